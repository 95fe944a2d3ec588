//! `file:` URIs and paths. Windows' rules are a parameter, so that they are tested everywhere.

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use crate::workspace::{FilePath, file_uri};

/// `None` for any other scheme: a diff view's `git:` URI must not stand for the file.
pub fn to_path(uri: &Url) -> Option<FilePath> {
    decode(uri, cfg!(windows)).map(FilePath::new)
}

/// The name of a buffer that has never been saved. Neovim's is a file without a path.
pub fn untitled_name(uri: &Url) -> Option<String> {
    let is_untitled = uri.scheme() == "untitled" || uri.scheme() == "file" && uri.path() == "/";
    let name = uri.path().replace(|c: char| !c.is_alphanumeric(), "-");
    is_untitled.then(|| format!("untitled ({})", name.trim_matches('-')))
}

pub fn from_path(path: &FilePath) -> Option<Url> {
    encode(path.to_str()?, cfg!(windows))
}

fn decode(uri: &Url, windows: bool) -> Option<String> {
    let path = percent_decode_str(uri.path()).decode_utf8().ok().filter(|_| uri.scheme() == "file")?;
    match (windows, uri.host_str()) {
        (false, None) => Some(path.into()),
        (false, Some(_)) => None,
        (true, Some(host)) => Some(format!("//{host}{path}").replace('/', "\\")),
        (true, None) => {
            let (drive, rest) = path.strip_prefix('/')?.split_once(':').filter(|(drive, _)| drive.len() == 1)?;
            Some(format!("{}:\\{}", drive.to_uppercase(), rest.trim_start_matches('/').replace('/', "\\")))
        }
    }
}

fn encode(path: &str, windows: bool) -> Option<Url> {
    Url::parse(&file_uri(path, windows)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_uri_gives_one_path() {
        for (uri, windows, path) in [
            ("file:///c%3A/app/%5Bid%5D/a%20b.tsx", true, Some(r"C:\app\[id]\a b.tsx")),
            ("file:///C:/app/[id]/a%20b.tsx", true, Some(r"C:\app\[id]\a b.tsx")),
            ("file://server/share/%40x.ts", true, Some(r"\\server\share\@x.ts")),
            ("file:///app/%2Bpage%23%C3%A9.svelte", false, Some("/app/+page#é.svelte")),
            ("git:/app/a.ts?ref=HEAD", false, None),
            ("untitled:Untitled-1", true, None),
        ] {
            assert_eq!(decode(&Url::parse(uri).unwrap(), windows).as_deref(), path, "{uri}");
        }
    }

    #[test]
    fn a_path_survives_the_way_there_and_back() {
        assert_eq!(encode(r"C:\app\[id]\a.ts", true).unwrap().as_str(), "file:///C:/app/%5Bid%5D/a.ts");
        for (path, windows) in
            [(r"C:\a b\100%\#é?.ts", true), (r"\\server\share\a.ts", true), (r"/a b/c:\d/%41#?.ts", false)]
        {
            assert_eq!(decode(&encode(path, windows).unwrap(), windows).unwrap(), path);
        }
    }
}

/// Text to insert, with places for the cursor. Built so that a project's text cannot act in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Snippet {
    marked: String,
    plain: String,
    stops: u32,
}

impl Snippet {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn text(mut self, text: &str) -> Self {
        for c in text.chars() {
            self.marked.extend(matches!(c, '$' | '}' | '\\').then_some('\\').into_iter().chain([c]));
        }
        self.plain.push_str(text);
        self
    }

    /// A place where the cursor stops.
    pub fn stop(mut self) -> Self {
        self.stops += 1;
        self.marked.push_str(&format!("${{{}}}", self.stops));
        self
    }

    /// In snippet syntax, if there is a stop to need it.
    pub fn marked(&self) -> Option<&str> {
        (self.stops > 0).then_some(&self.marked)
    }

    pub fn plain(&self) -> &str {
        &self.plain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_act_in_a_snippet() {
        let snippet = Snippet::new().text(r"${1:a}\=").stop().text("1");
        assert_eq!((snippet.marked(), snippet.plain()), (Some(r"\${1:a\}\\=${1}1"), r"${1:a}\=1"));
    }
}

//! Reads a case: its files, its marks and its expectations.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::project::Project;

#[derive(Default)]
pub struct Case {
    pub texts: BTreeMap<String, String>,
    flags: BTreeMap<String, String>,
    links: Vec<(String, String)>,
    /// Each mark's file and byte offset.
    pub marks: BTreeMap<String, (String, usize)>,
    pub settings: Value,
    pub roots: Vec<String>,
    pub lines: Vec<String>,
}

impl Case {
    pub fn parse(source: &str) -> Self {
        let mut sections: Vec<(&str, String)> = Vec::new();
        for line in source.lines() {
            match (line.strip_prefix("-- ").and_then(|rest| rest.strip_suffix(" --")), sections.last_mut()) {
                (Some(header), _) => sections.push((header, String::new())),
                (None, Some((_, body))) => body.extend([line, "\n"]),
                (None, None) => {}
            }
        }
        let mut case = Case { roots: vec![String::new()], ..Case::default() };
        for (header, body) in sections {
            match (header, header.split_once(" -> ")) {
                ("expect", _) => {
                    let lines = body.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
                    case.lines = lines.map(String::from).collect();
                }
                ("settings", _) => case.settings = serde_json::from_str(&body).unwrap(),
                ("roots", _) => case.roots = body.split_whitespace().map(String::from).collect(),
                (_, Some((name, target))) => case.links.push((name.into(), target.into())),
                _ => {
                    let (name, flags) =
                        header.strip_suffix(']').and_then(|rest| rest.rsplit_once(" [")).unwrap_or((header, ""));
                    let has = |flag| flags.split(' ').any(|given| given == flag);
                    case.flags.insert(name.into(), flags.into());
                    case.put(
                        name,
                        &body.replace(
                            '\n',
                            if has("crlf") {
                                "\r\n"
                            } else if has("cr") {
                                "\r"
                            } else {
                                "\n"
                            },
                        ),
                    );
                }
            }
        }
        case
    }

    /// Sets a file's text and records its marks.
    pub fn put(&mut self, name: &str, marked: &str) {
        let mut pieces = marked.split('‹');
        let mut text = pieces.next().unwrap().to_owned();
        for (mark, rest) in pieces.map(|piece| piece.split_once('›').unwrap()) {
            self.marks.insert(mark.into(), (name.into(), text.len()));
            text.push_str(rest);
        }
        self.texts.insert(name.into(), text);
    }

    pub fn save(&self, project: &Project, name: &str) {
        let (text, flags) = (&self.texts[name], self.flags.get(name).map_or("", String::as_str));
        let bytes: Vec<u8> = match flags {
            _ if flags.contains("utf16") => {
                format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            _ if flags.contains("latin1") => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            _ if flags.contains("bom") => format!("\u{FEFF}{text}").into(),
            _ => text.clone().into(),
        };
        project.write(name, bytes);
    }

    pub fn lay_out(&self) -> Project {
        let project = Project::new(&[]);
        self.texts.keys().for_each(|name| self.save(&project, name));
        self.links.iter().for_each(|(name, target)| project.link(name, target));
        project
    }
}

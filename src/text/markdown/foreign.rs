//! Markdown that someone else wrote. It is parsed and written anew, so none of it is passed through.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::Markdown;
use crate::text::limits;

impl Markdown {
    /// Keeps paragraphs, emphasis, lists, code and links to web pages. HTML is shown as text, and
    /// an image or any other link as its label.
    pub fn foreign(&mut self, source: &str) -> &mut Self {
        let source = &source[..source.floor_char_boundary(limits::DESCRIPTION_BYTES)];
        let mut events = Parser::new_ext(source, Options::ENABLE_TABLES);
        let mut writer = Writer { out: self.paragraph(), lists: Vec::new() };
        while let Some(event) = events.next() {
            writer.write(event, &mut events);
        }
        self.paragraph()
    }
}

struct Writer<'a> {
    out: &'a mut Markdown,
    /// For each open list, the number of its next item, if it has numbers.
    lists: Vec<Option<u64>>,
}

impl Writer<'_> {
    fn write(&mut self, event: Event<'_>, rest: &mut Parser<'_>) {
        let out = &mut *self.out;
        match event {
            Event::InlineHtml(html) if html.trim_end_matches(['>', '/', ' ']) == "<br" => out.push(" ", " "),
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => out.text(&text),
            Event::Code(code) => out.code(&code),
            Event::SoftBreak => out.push(" ", " "),
            Event::HardBreak => out.push("  \n", "\n"),
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => out.push("*", ""),
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => out.push("**", ""),
            Event::Start(Tag::Heading { .. }) => out.paragraph().push("**", ""),
            Event::End(TagEnd::Heading(_)) => out.push("**", "").paragraph(),
            Event::Start(Tag::Link { dest_url, .. }) => out.link(&text_until(TagEnd::Link, rest), &dest_url),
            Event::Start(Tag::CodeBlock(kind)) => {
                out.code_block(language(&kind), text_until(TagEnd::CodeBlock, rest).trim_end())
            }
            Event::Start(Tag::List(first)) => {
                self.lists.push(first);
                out
            }
            Event::Start(Tag::Item) => self.item(),
            Event::End(TagEnd::List(_)) => {
                self.lists.pop();
                if self.lists.is_empty() { out.paragraph() } else { out }
            }
            // A table becomes a list: in a table, a `|` would end a code span and let its text out.
            Event::Start(Tag::TableHead | Tag::TableRow) => out.line().push("-", "-"),
            Event::Start(Tag::TableCell) if out.marked.ends_with("\n-") || out.marked == "-" => out.push(" ", " "),
            Event::Start(Tag::TableCell) => out.push(" — ", " — "),
            Event::End(TagEnd::Paragraph | TagEnd::HtmlBlock | TagEnd::Table) | Event::Rule => out.paragraph(),
            _ => out,
        };
    }

    fn item(&mut self) -> &mut Markdown {
        let indent = "   ".repeat(self.lists.len().saturating_sub(1).min(4));
        let bullet = match self.lists.last_mut() {
            Some(Some(number)) => format!("{indent}{}. ", std::mem::replace(number, *number + 1)),
            _ => format!("{indent}- "),
        };
        self.out.line().push(&bullet, &bullet)
    }
}

impl Markdown {
    /// Ends the current line, if there is one.
    fn line(&mut self) -> &mut Self {
        if self.marked.is_empty() || self.marked.ends_with('\n') { self } else { self.push("\n", "\n") }
    }
}

fn text_until(end: TagEnd, events: &mut Parser<'_>) -> String {
    let mut all = String::new();
    for event in events.take_while(|event| *event != Event::End(end)) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => all.push_str(&text),
            Event::SoftBreak | Event::HardBreak => all.push(' '),
            _ => {}
        }
    }
    all
}

fn language<'a>(kind: &'a CodeBlockKind<'_>) -> &'a str {
    match kind {
        CodeBlockKind::Fenced(info) => info.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default(),
        CodeBlockKind::Indented => "",
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn shown(source: &str) -> String {
        Markdown::new().foreign(source).marked().to_owned()
    }

    #[test]
    fn ordinary_markup_is_kept() {
        let source = "A **bold** `<b>`\n\n- one\n- [two](https://example.com/2)\n\n```html\n<b>\n```";
        assert_eq!(shown(source), source);
        assert_eq!(shown("# Parts\na | b\n-|-\n`x` | y"), "**Parts**\n\n- a — b\n- `x` — y");
    }

    #[test]
    fn what_could_act_is_shown_as_text() {
        assert_eq!(shown("![a](https://example.com/a.png) [b](command:quit) <i>"), r"a b \<i\>");
        assert_eq!(shown("~~~\nopen"), "```\nopen\n```");
    }

    const PIECES: [&str; 24] = [
        "<img src=x>",
        "![",
        "[",
        "](command:x)",
        "](https://a.b/`)",
        "]",
        "]: file:///x",
        "<file:///x>",
        "`",
        "``",
        "```",
        "~~~",
        "\n",
        "\n\n",
        "\r",
        "    ",
        "- ",
        "1. ",
        "> ",
        "|",
        "-|-",
        "\\",
        "&#10;",
        "*a",
    ];

    proptest! {
        #![proptest_config(crate::seeded(4096))]

        #[test]
        fn no_source_gives_html_an_image_or_another_link(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..16)) {
            let mut hover = Markdown::new();
            hover.foreign(&pieces.concat()).link("end", "https://example.com");
            let events: Vec<_> = Parser::new_ext(hover.marked(), Options::ENABLE_TABLES).collect();
            for event in &events {
                let acts = match event {
                    Event::Start(Tag::Link { dest_url, .. }) => !dest_url.starts_with("https://"),
                    _ => matches!(event, Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Image { .. })),
                };
                prop_assert!(!acts, "{:?}", hover.marked());
            }
            prop_assert_eq!(&events[events.len() - 2], &Event::End(TagEnd::Link), "{:?}", hover.marked());
        }
    }
}

//! The long form of each code: its rule, a wrong example and the repair. The texts are Markdown, in `explanations/`.

use super::Code;

pub enum Passage {
    Prose(&'static str),
    Example(&'static str),
}

impl Code {
    pub(crate) fn explanation(self) -> impl Iterator<Item = Passage> {
        let parts = self.markdown().split("```").filter(|part| !part.trim().is_empty());
        parts.map(|part| match part.strip_prefix("java") {
            Some(example) => Passage::Example(example.trim()),
            None => Passage::Prose(part.trim()),
        })
    }
}

#[cfg(test)]
mod tests {
    use askama::Template;

    use super::Code;

    #[derive(Template)]
    #[template(path = "../translator/diagnostics/errors.md.askama", escape = "none")]
    struct Manual {
        codes: &'static [Code],
    }

    #[test]
    fn the_manual_is_made_from_the_table() {
        let manual = Manual { codes: Code::ALL }.render().unwrap();
        expect_test::expect_file!["../../docs/errors.md"].assert_eq(&manual);
    }
}

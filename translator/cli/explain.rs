//! `graft explain`.

use console::style;

use super::colour;
use crate::diagnostics::{Code, Passage};

pub fn list() -> String {
    let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or_default();
    Code::ALL.iter().map(|code| format!("{:width$}  {}\n", style(code.name()).bold(), code.summary())).collect()
}

pub fn explain(code: Code) -> String {
    let mut text = format!("{}: {}\n", style(code.name()).bold(), code.summary());
    for passage in code.explanation() {
        text.push('\n');
        match passage {
            Passage::Prose(prose) => text.extend([prose, "\n"]),
            Passage::Example(example) => {
                for line in colour::highlight(example).lines() {
                    text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
                }
            }
        }
    }
    text
}

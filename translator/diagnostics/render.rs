//! The three forms in which diagnostics are shown. Only this module knows codespan-reporting.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;

use anyhow::Result;
use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use codespan_reporting::term::{self, Config, DisplayStyle, WriteStyle};
use serde::Serialize;

use super::{Diagnostic, Edit};
use crate::source::{FileId, SourceFile, Span};

/// In bytes. A longer line, as generated code can have, would bury the message.
const MAX_QUOTED_LINE: usize = 1_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum MessageFormat {
    /// The source line, the cause and the repair
    #[default]
    Human,
    /// javac's `file:line: error:` form
    Short,
    /// One object a line, on standard output
    Json,
}

pub fn report(diagnostics: &[Diagnostic], sources: &[SourceFile], format: MessageFormat) -> Result<()> {
    match format {
        MessageFormat::Human => {
            // `Auto` heeds NO_COLOR and TERM.
            let colour = if io::stderr().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
            let mut out = BufferedStandardStream::stderr(colour);
            diagnostics.iter().try_for_each(|diagnostic| write_human(&mut out, diagnostic, sources))?;
            if let Some(first) = diagnostics.iter().find(|diagnostic| !diagnostic.code.is_warning()) {
                writeln!(out, "For the rule and an example, run `graft explain {}`.", first.code.name())?;
            }
            out.flush()?;
        }
        MessageFormat::Short => {
            let mut out = BufWriter::new(io::stderr());
            diagnostics.iter().try_for_each(|diagnostic| Record::new(diagnostic, sources).write_short(&mut out))?;
            out.flush()?;
        }
        MessageFormat::Json => {
            let mut out = io::stdout().lock();
            diagnostics.iter().try_for_each(|diagnostic| Record::new(diagnostic, sources).write_json(&mut out))?;
        }
    }
    Ok(())
}

fn write_human(out: &mut impl WriteStyle, diagnostic: &Diagnostic, sources: &[SourceFile]) -> Result<()> {
    let primary = Label::primary(diagnostic.file, diagnostic.span.range());
    let others = diagnostic.labels.iter();
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let severity =
        if diagnostic.code.is_warning() { diagnostic::Severity::Warning } else { diagnostic::Severity::Error };
    let rendered = diagnostic::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(&diagnostic.message)
        .with_label(primary)
        .with_labels_iter(others.map(|(file, span, text)| Label::secondary(*file, span.range()).with_message(text)))
        .with_notes_iter(notes.chain(diagnostic.help.iter().map(|help| format!("help: {help}"))));
    let places = diagnostic.labels.iter().map(|(file, span, _)| (*file, *span));
    let can_quote = places.chain([(diagnostic.file, diagnostic.span)]).all(|(file, span)| {
        let lines = sources[file.index()].lines();
        [span.start, span.end].into_iter().all(|offset| lines.range(lines.position(offset).0).len() <= MAX_QUOTED_LINE)
    });
    let display_style = if can_quote { DisplayStyle::Rich } else { DisplayStyle::Medium };
    Ok(term::emit_to_write_style(out, &Config { display_style, ..Config::default() }, &Sources(sources), &rendered)?)
}

/// Gives codespan Java's idea of a line.
struct Sources<'a>(&'a [SourceFile]);

impl<'a> Files<'a> for Sources<'a> {
    type FileId = FileId;
    type Name = std::path::Display<'a>;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<Self::Name, files::Error> {
        Ok(self.0[file.index()].path.display())
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(&self.0[file.index()].text)
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0[file.index()].lines().position(offset as u32).0 as usize - 1)
    }

    fn line_range(&'a self, file: FileId, index: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.0[file.index()].lines().range(index as u32 + 1))
    }

    fn column_number(&'a self, file: FileId, _: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0[file.index()].lines().position(offset as u32).1 as usize)
    }
}

/// A message with its places resolved, as `--message-format json` prints it.
#[derive(Serialize)]
pub struct Record<'a> {
    severity: &'a str,
    code: &'a str,
    #[serde(flatten)]
    primary: Remark<'a>,
    labels: Vec<Remark<'a>>,
    notes: Vec<&'a str>,
    help: Option<&'a str>,
    edits: Vec<Change<'a>>,
}

#[derive(Serialize)]
struct Remark<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Change<'a> {
    text: &'a str,
    #[serde(flatten)]
    place: Place,
}

#[derive(Serialize)]
struct Place {
    file: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl Place {
    fn new(source: &SourceFile, span: Span) -> Place {
        let (line, column) = source.lines().position(span.start);
        let (end_line, end_column) = source.lines().position(span.end);
        Place { file: source.path.display().to_string(), line, column, end_line, end_column }
    }
}

impl<'a> Record<'a> {
    fn new(diagnostic: &'a Diagnostic, sources: &[SourceFile]) -> Record<'a> {
        let remark = |message, file: FileId, span| Remark { message, place: Place::new(&sources[file.index()], span) };
        let record = Record {
            severity: if diagnostic.code.is_warning() { "warning" } else { "error" },
            code: diagnostic.code.name(),
            primary: remark(&diagnostic.message, diagnostic.file, diagnostic.span),
            labels: diagnostic.labels.iter().map(|(file, span, text)| remark(text, *file, *span)).collect(),
            notes: diagnostic.notes.iter().map(String::as_str).collect(),
            help: None,
            edits: Vec::new(),
        };
        record.with_repair(diagnostic.repair(), &diagnostic.edits, sources)
    }

    /// A message that javac gave.
    pub fn of_javac(severity: &'a str, message: &'a str, file: String, at: (u32, u32), notes: Vec<&'a str>) -> Self {
        let (line, column) = at;
        let primary = Remark { message, place: Place { file, line, column, end_line: line, end_column: column } };
        Record { severity, code: "javac", primary, labels: Vec::new(), notes, help: None, edits: Vec::new() }
    }

    pub fn with_repair(self, help: Option<&'a str>, edits: &'a [Edit], sources: &[SourceFile]) -> Self {
        let change =
            |edit: &'a Edit| Change { text: &edit.text, place: Place::new(&sources[edit.file.index()], edit.span) };
        Record { help, edits: edits.iter().map(change).collect(), ..self }
    }

    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}", serde_json::to_string(self)?)
    }

    fn write_short(&self, out: &mut impl Write) -> io::Result<()> {
        let Record { severity, code, primary: Remark { message, place: Place { file, line, .. } }, .. } = self;
        writeln!(out, "{file}:{line}: {severity}: [{code}] {message}")
    }
}

#[cfg(test)]
mod tests {
    use codespan_reporting::term::termcolor::NoColor;
    use serde_json::{Value, json};

    use super::*;
    use crate::diagnostics::Code;

    fn rendered(write: impl FnOnce(&mut Vec<u8>, &Diagnostic, &[SourceFile])) -> String {
        let sources = [SourceFile::new("src/A.graft", "one\ré two\r\n")];
        let diagnostic = Diagnostic::new(Code::Overlap, FileId(0), Span::new(7, 10), "two of them")
            .label(FileId(0), Span::new(0, 3), "the first")
            .note("a fact")
            .help("remove one")
            .replace(Span::new(7, 10), "");
        let mut out = Vec::new();
        write(&mut out, &diagnostic, &sources);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn human_form_shows_the_lines_and_the_repair() {
        let text =
            rendered(|out, diagnostic, sources| write_human(&mut NoColor::new(out), diagnostic, sources).unwrap());
        let expected = [
            "error[overlap]: two of them",
            "  ┌─ src/A.graft:2:3",
            "  │",
            "1 │ one",
            "  │ --- the first",
            "2 │ é two",
            "  │   ^^^",
            "  │",
            "  = note: a fact",
            "  = help: remove one",
            "",
        ];
        assert_eq!(text.lines().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn short_form_is_javacs() {
        let text = rendered(|out, diagnostic, sources| Record::new(diagnostic, sources).write_short(out).unwrap());
        assert_eq!(text, "src/A.graft:2: error: [overlap] two of them\n");
    }

    #[test]
    fn json_form_has_every_part() {
        let text = rendered(|out, diagnostic, sources| Record::new(diagnostic, sources).write_json(out).unwrap());
        let label = json!({
            "message": "the first", "file": "src/A.graft", "line": 1, "column": 1, "end_line": 1, "end_column": 4,
        });
        let edit = json!({ "text": "", "file": "src/A.graft", "line": 2, "column": 3, "end_line": 2, "end_column": 6 });
        let expected = json!({
            "severity": "error", "code": "overlap", "message": "two of them",
            "file": "src/A.graft", "line": 2, "column": 3, "end_line": 2, "end_column": 6,
            "labels": [label], "notes": ["a fact"], "help": "remove one", "edits": [edit],
        });
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), expected);
    }
}

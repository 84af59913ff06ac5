//! Shows javac's messages as being about the user's files. A translation keeps its source's line numbers.

use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use anyhow::Result;
use rustc_hash::FxHashMap;

use super::hints::Hints;
use crate::diagnostics::{Diagnostic, MessageFormat, Record};
use crate::source::{FileId, SourceFile};

/// The sources of the files that javac was given.
pub struct Origins<'a> {
    /// The folder of those files, with a final separator.
    root: String,
    sources: &'a [SourceFile],
    files: FxHashMap<String, FileId>,
}

impl<'a> Origins<'a> {
    pub fn new(root: &Path, sources: &'a [SourceFile]) -> Origins<'a> {
        Origins { root: format!("{}{MAIN_SEPARATOR}", root.display()), sources, files: FxHashMap::default() }
    }

    pub fn add(&mut self, path: &Path, source: Option<FileId>) {
        self.files.extend(source.map(|source| (path.display().to_string(), source)));
    }

    fn source(&self, path: &str) -> Option<&'a SourceFile> {
        self.files.get(path).map(|file| &self.sources[file.index()])
    }

    pub fn report(&self, messages: &str, hints: &Hints, format: MessageFormat) -> Result<()> {
        let print = |line: &str| writeln!(io::stderr(), "{}", self.rewrite_paths(line));
        let mut lines = messages.lines().peekable();
        while let Some(line) = lines.next() {
            let Some(heading) = Heading::parse(line) else {
                print(line)?;
                continue;
            };
            let mut body = Vec::new();
            // The rest of a message is indented, but for the line that it quotes above a caret.
            while let Some(&next) = lines.peek()
                && (next.starts_with(' ') || is_caret(next) || lines.clone().nth(1).is_some_and(is_caret))
            {
                body.extend(lines.next());
            }
            let details = [&[heading.message], &body[..]].concat();
            let suggestion = self
                .files
                .get(heading.path)
                .and_then(|&file| hints.for_name(self.sources, (file, heading.line), &details));
            let hint = suggestion.map_or_else(|| hints.for_message(heading.message, &body), |it| it.help.clone());
            if format == MessageFormat::Json {
                let edits = suggestion.map_or(&[][..], Diagnostic::edits);
                self.record(&heading, body)
                    .with_repair(hint.as_deref(), edits, self.sources)
                    .write_json(&mut io::stdout())?;
            } else {
                [line].into_iter().chain(body).try_for_each(print)?;
                hint.iter().try_for_each(|hint| print(&format!("  help: {hint}")))?;
            }
        }
        Ok(())
    }

    /// A generated file has no source, and goes by its path in the output.
    fn rewrite_paths(&self, line: &str) -> String {
        let mut parts = line.split(&self.root);
        let mut rewritten = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let mut splits = part.match_indices(".java").map(|(at, extension)| part.split_at(at + extension.len()));
            match splits.find_map(|(name, rest)| Some((self.source(&format!("{}{name}", self.root))?, rest))) {
                Some((source, rest)) => rewritten += &format!("{}{rest}", source.path.display()),
                None => rewritten += part,
            }
        }
        rewritten
    }

    fn record<'m>(&self, heading: &Heading<'m>, mut body: Vec<&'m str>) -> Record<'m> {
        let mut column = 1;
        if let Some(caret @ 1..) = body.iter().position(|line| is_caret(line)) {
            let before = body[caret - 1].encode_utf16().take(body[caret].len() - 1).collect::<Vec<_>>();
            let before = String::from_utf16_lossy(&before);
            // The column holds for the source only if no edit comes before it.
            if self.source_from(heading).is_some_and(|text| text.starts_with(&before)) {
                column += before.chars().count() as u32;
            }
            body.drain(caret - 1..=caret);
        }
        let notes = body.into_iter().map(str::trim).collect();
        let file = self.rewrite_paths(heading.path);
        Record::of_javac(heading.severity, heading.message, file, (heading.line, column), notes)
    }

    /// The source's text from the start of the message's line.
    fn source_from(&self, heading: &Heading) -> Option<&str> {
        let source = self.source(heading.path)?;
        source.text.get(source.lines().line_start(heading.line)? as usize..)
    }
}

/// `path:line: severity: message`
struct Heading<'m> {
    path: &'m str,
    line: u32,
    severity: &'m str,
    message: &'m str,
}

impl<'m> Heading<'m> {
    fn parse(text: &'m str) -> Option<Heading<'m>> {
        text.match_indices(": ").find_map(|(at, _)| {
            let (path, line) = text[..at].rsplit_once(':')?;
            let (severity, message) = text[at + 2..].split_once(": ")?;
            let heading = Heading { path, line: line.parse().ok()?, severity, message };
            if matches!(severity, "error" | "warning") { Some(heading) } else { None }
        })
    }
}

fn is_caret(line: &str) -> bool {
    line.trim_start() == "^"
}

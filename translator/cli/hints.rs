//! Advice for javac's errors about code that Graft passed through: a name that means nothing, or a value that it
//! could not type.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::program::Program;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::World;
use crate::source::{FileId, SourceFile};
use crate::translation;

const ADVICE: &str = "if only an annotation processor can tell this value's type, \
    cast the value to that type, or put it in a variable that is declared with it";

#[derive(Default)]
pub struct Hints {
    suggestions: Vec<Diagnostic>,
    /// The interfaces that have implementations, by simple name, which is how javac prints them unless two clash.
    interfaces: BTreeSet<String>,
    interface_by_method: BTreeMap<String, String>,
}

impl Hints {
    /// Enters the program again: a translation does not keep its model for the rare run that javac fails.
    pub fn new(program: &Program) -> Result<Hints> {
        let sources = Vec::from_iter(&program.sources);
        let (units, _) = translation::parse(&program.sources);
        let world = World::new(&sources, &units, &program.class_path)?;
        let mut hints = Hints { suggestions: program.check()?.diagnostics, ..Hints::default() };
        hints.suggestions.retain(|diagnostic| diagnostic.code == Code::UnresolvedName);
        for interface in world.implementations().iter().filter_map(|it| world.class_of(it.interface)) {
            let name = world.show_class(interface);
            hints.interfaces.insert(simple_name(&name).to_owned());
            for method in &world.members(interface).methods {
                hints.interface_by_method.insert(method.name.to_string(), name.clone());
            }
        }
        Ok(hints)
    }

    /// The suggestion for the name that javac misses on a line. `details` is its message without the quoted code.
    pub fn for_name(
        &self,
        sources: &[SourceFile],
        (file, line): (FileId, u32),
        details: &[&str],
    ) -> Option<&Diagnostic> {
        let source = &sources[file.index()];
        let missed =
            details.iter().filter(|it| it.trim_start().starts_with("symbol:") || it.ends_with(" does not exist"));
        let words: Vec<&str> = missed.flat_map(|it| it.split([' ', '(', '.', '>'])).collect();
        self.suggestions.iter().find(|it| {
            it.file == file
                && source.lines().position(it.span.start).0 == line
                && words.contains(&source.slice(it.span))
        })
    }

    /// `body` is the lines after the message's first.
    pub fn for_message(&self, message: &str, body: &[&str]) -> Option<String> {
        let details = || [message].into_iter().chain(body.iter().map(|line| line.trim()));
        if let Some(method) = details().find_map(missing_method) {
            let interface = self.interface_by_method.get(method)?;
            return Some(format!("Graft found no implementation of `{interface}` to call `{method}` on; {ADVICE}"));
        }
        let interface = details().filter_map(conversion_target).find(|&name| self.interfaces.contains(name))?;
        Some(format!("Graft found no implementation of `{interface}` to convert with; {ADVICE}"))
    }
}

/// From `symbol:   method show(int)`.
fn missing_method(line: &str) -> Option<&str> {
    let (name, _) = line.strip_prefix("symbol:")?.trim_start().strip_prefix("method ")?.split_once('(')?;
    name.rsplit('>').next()
}

/// From `String cannot be converted to Show<T>`, which may stand in parentheses.
fn conversion_target(line: &str) -> Option<&str> {
    let (_, target) = line.split_once(" cannot be converted to ")?;
    target.split(['<', ')']).next().map(simple_name)
}

fn simple_name(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

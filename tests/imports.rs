//! Imports point one way: between the top folders of `translator/`, and between the parts of each folder.
//!
//! A name counts as an import of the file that defines it, through any `pub use`. There is one allowance. A type such
//! as `World` or `Checker` has fields from many files, and its methods are spread over those files. So a file with
//! an `impl World` may import `World`, and that alone.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may import only those before it.
const TOP_FOLDERS: [&str; 15] = [
    "source",
    "diagnostics",
    "syntax",
    "grammar",
    "classpath",
    "model",
    "check",
    "writer",
    "modules",
    "lower",
    "erase",
    "emit",
    "translation",
    "cli",
    "main",
];

/// From the root of the crate: `model/types.rs` is `["model", "types"]`, and `model/mod.rs` is `["model"]`.
type ModulePath = Vec<String>;

/// What one file says of names.
#[derive(Default)]
struct Module {
    /// Each path that it imports or writes out. A glob ends in `*`.
    paths: Vec<Vec<String>>,
    /// The paths of its `pub use` lines.
    passed_on: Vec<Vec<String>>,
    defined: BTreeSet<String>,
    /// The types that it has an `impl` for.
    extended: BTreeSet<String>,
}

impl Module {
    fn of(text: &str) -> Module {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut module = Module::default();
        for line in code.lines().filter(|line| !line.starts_with(' ')) {
            module.read_item(&tokens(line));
        }
        let tokens = tokens(code);
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let paths = match (&tokens[..tokens.len() - rest.len()], rest) {
                ([.., "pub" | ")", "use"], _) => &mut module.passed_on,
                ([.., "use"], _) => &mut module.paths,

                ([.., before], [first, "::", ..])
                    if !matches!(*before, "in" | "::") && first.starts_with(char::is_lowercase) =>
                {
                    &mut module.paths
                }
                _ => {
                    rest = &rest[1..];
                    continue;
                }
            };
            read_tree(&mut rest, Vec::new(), paths);
        }
        module
    }

    /// Reads the first line of a top-level item.
    fn read_item(&mut self, line: &[&str]) {
        let declares = |word: &&str| ["struct", "enum", "trait", "type", "const", "static", "fn"].contains(word);
        if line.first() == Some(&"impl") {
            let mut depth = 0;
            for &token in line {
                depth += i32::from(token == "<") - i32::from(token == ">");
                if depth == 0 && token.starts_with(char::is_uppercase) {
                    self.extended.insert(token.to_owned());
                }
            }
        } else if let Some(index) = line.iter().rposition(declares) {
            self.defined.extend(line.get(index + 1).map(|name| name.to_string()));
        }
    }
}

/// Words, `::` and single characters, without the lines of comments.
fn tokens(code: &str) -> Vec<&str> {
    let is_word_part = |char: char| char.is_alphanumeric() || char == '_';
    let mut tokens = Vec::new();
    for line in code.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        let mut rest = line;
        while let Some(first) = rest.chars().next() {
            let length = if is_word_part(first) {
                rest.find(|char| !is_word_part(char)).unwrap_or(rest.len())
            } else if rest.starts_with("::") {
                2
            } else {
                first.len_utf8()
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Reads `a::{b, c::d}` as `a::b` and `a::c::d`.
fn read_tree(tokens: &mut &[&str], mut prefix: Vec<String>, paths: &mut Vec<Vec<String>>) {
    let first = *tokens.split_off_first().unwrap();
    if first == "{" {
        while tokens[0] != "}" {
            read_tree(tokens, prefix.clone(), paths);
            while !matches!(tokens[0], "," | "}") {
                tokens.split_off_first();
            }
            *tokens = tokens.strip_prefix(&[","]).unwrap_or(tokens);
        }
        tokens.split_off_first();
        return;
    }
    if first != "self" {
        prefix.push(first.to_owned());
    }
    match tokens.strip_prefix(&["::"]) {
        Some(rest) => {
            *tokens = rest;
            read_tree(tokens, prefix, paths);
        }
        None => paths.push(prefix),
    }
}

struct Crate(BTreeMap<ModulePath, Module>);

/// A name that one file takes from another.
struct Import<'c> {
    from: &'c ModulePath,
    to: ModulePath,
    name: &'c str,
}

impl Crate {
    fn of(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Crate {
        let mut modules = BTreeMap::new();
        for (file, text) in files {
            let parts = file.as_ref().trim_end_matches(".rs").split('/');
            let path = parts.filter(|part| !matches!(*part, "mod" | "lib")).map(str::to_owned).collect();
            modules.insert(path, Module::of(text.as_ref()));
        }
        Crate(modules)
    }

    /// The file that defines what a path names. `None` if that is in another crate.
    fn resolve(&self, from: &ModulePath, path: &[String]) -> Option<ModulePath> {
        let mut module = from.clone();
        for (index, segment) in path.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => _ = module.pop(),
                _ if self.0.contains_key(&child) => module = child,
                _ if index == 0 => return None,
                name => return self.definition(&module, name),
            }
        }
        Some(module)
    }

    fn definition(&self, module: &ModulePath, name: &str) -> Option<ModulePath> {
        let paths = [&self.0[module].passed_on[..], &self.0[module].paths].concat();
        if self.0[module].defined.contains(name) || name == "*" {
            return Some(module.clone());
        }
        if let Some(passed_on) = paths.iter().find(|path| path.last().is_some_and(|last| last == name)) {
            return self.resolve(module, passed_on);
        }
        let globs = paths.iter().filter(|path| path.last().is_some_and(|last| last == "*"));
        let mut sources = globs.filter_map(|glob| self.resolve(module, glob));
        Some(sources.find(|source| self.0[source].defined.contains(name)).unwrap_or(module.clone()))
    }

    fn imports(&self) -> Vec<Import<'_>> {
        let mut imports = Vec::new();
        for (from, module) in &self.0 {
            // Passing on a name from within its own folder is no use of it.
            let from_outside = module.passed_on.iter().filter(|path| matches!(path[0].as_str(), "crate" | "super"));
            for path in module.paths.iter().chain(from_outside) {
                if let (Some(to), Some(name)) = (self.resolve(from, path), path.last()) {
                    imports.push(Import { from, to, name });
                }
            }
        }
        imports
    }

    fn upward_imports(&self) -> Vec<String> {
        let rank = |top: &str| TOP_FOLDERS.iter().position(|&it| it == top).expect("a top folder has no place yet");
        let mut found = Vec::new();
        for Import { from, to, name } in self.imports() {
            let (Some(own), Some(other)) = (from.first(), to.first()) else { continue };
            if rank(own) < rank(other) {
                found.push(format!("{} imports {name} from {}", from.join("/"), to.join("/")));
            }
        }
        found
    }

    /// The imports that lie on a circle between the files and subfolders of one folder.
    fn circular_imports(&self) -> Vec<String> {
        let mut imports = self.imports();
        imports.retain(|import| !self.0[import.from].extended.contains(import.name));
        let edges: Vec<_> = imports.iter().map(|import| siblings(import.from, &import.to)).collect();
        let mut found = Vec::new();
        for (Import { from, to, name }, (own, other)) in imports.iter().zip(&edges) {
            if !from.is_empty() && from.first() == to.first() && own != other && reaches(&edges, other, own) {
                found.push(format!("{} imports {name} from {}", from.join("/"), to.join("/")));
            }
        }
        found
    }
}

/// The parts of the innermost folder around both modules that hold them. A folder's own file is called `mod`.
fn siblings(a: &ModulePath, b: &ModulePath) -> (String, String) {
    let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let part = |path: &ModulePath| format!("{}/{}", path[..shared].join("/"), path.get(shared).map_or("mod", |it| it));
    (part(a), part(b))
}

fn reaches(edges: &[(String, String)], from: &str, goal: &str) -> bool {
    let mut seen = BTreeSet::new();
    let mut open = vec![from];
    while let Some(part) = open.pop() {
        if seen.insert(part) {
            open.extend(edges.iter().filter(|edge| edge.0 == part).map(|edge| edge.1.as_str()));
        }
    }
    seen.contains(goal)
}

/// The path below `translator/` and the text of each file, but for those of tests.
fn translator_files() -> Vec<(String, String)> {
    fn read(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) {
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if name.trim_end_matches(".rs") == "tests" {
                continue;
            } else if entry.path().is_dir() {
                read(&entry.path(), &format!("{prefix}{name}/"), files);
            } else if name.ends_with(".rs") {
                files.push((format!("{prefix}{name}"), fs::read_to_string(entry.path()).unwrap()));
            }
        }
    }
    let mut files = Vec::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("translator"), "", &mut files);
    files
}

#[test]
fn no_top_folder_imports_a_later_one() {
    let found = Crate::of(&translator_files()).upward_imports();
    assert!(found.is_empty(), "these imports point the wrong way:\n{}", found.join("\n"));
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let found = Crate::of(&translator_files()).circular_imports();
    assert!(found.is_empty(), "these imports form circles:\n{}", found.join("\n"));
}

#[test]
fn each_outside_concern_stays_in_its_folders() {
    let concerns: [(&str, &[&str]); 4] = [
        ("std::fs", &["source/", "classpath/", "emit/", "cli/"]),
        ("std::process", &["cli/", "main.rs"]),
        ("codespan_reporting", &["diagnostics/"]),
        ("tree_sitter", &["syntax/", "grammar.rs", "cli/colour.rs", "main.rs"]),
    ];
    for (file, text) in translator_files() {
        for (path, folders) in concerns {
            assert!(!text.contains(path) || folders.iter().any(|it| file.starts_with(it)), "{file} uses {path}");
        }
        assert!(!file.starts_with("model/") || !text.contains("crate::diagnostics"), "{file} reports an error");
    }
}

#[test]
fn javas_checker_reaches_the_features_only_through_hooks() {
    let files = translator_files();
    let words_after = |is_java: bool, before: &[&str]| -> BTreeSet<&str> {
        let of_checker = files.iter().filter(|(file, text)| file.starts_with("check/") && text.contains(" Checker<"));
        let texts = of_checker.filter(|(file, _)| file.starts_with("check/java/") == is_java);
        let all: Vec<&str> = texts.flat_map(|(_, text)| tokens(text)).collect();
        all.windows(before.len() + 1).filter(|it| it.starts_with(before)).map(|it| it[before.len()]).collect()
    };
    let of_features = &words_after(false, &["pub", "fn"]) - &words_after(true, &["fn"]);
    let (_, listing) = files.iter().find(|(file, _)| file == "check/hooks/mod.rs").unwrap();
    let called = &words_after(true, &["self", "."]) & &of_features;
    assert!(called.contains("on_invocation"));
    for method in called {
        assert!(
            method.starts_with("on_") || listing.contains(&format!("`{method}`")),
            "`{method}` is not a listed hook"
        );
    }
}

#[test]
fn an_upward_import_is_found_in_a_list_and_in_an_expression() {
    let files = [
        ("model/mod.rs", "use crate::{check::Facts, source::Span};\nfn f() {\n    g(crate::check::solve());\n}\n"),
        ("check/mod.rs", "pub struct Facts;\npub fn solve() {}\n"),
        ("source/mod.rs", "pub struct Span;\n"),
    ];
    assert_eq!(
        Crate::of(&files).upward_imports(),
        ["model imports Facts from check", "model imports solve from check"]
    );
}

#[test]
fn a_circle_is_found_through_subfolders_and_names_that_are_passed_on() {
    let circles = |members: &str| {
        let files = [
            ("model/mod.rs", "pub use world::World;\n"),
            ("model/world.rs", "use super::mixins::Table;\npub struct World<'a>(Table);\n"),
            ("model/mixins/mod.rs", "pub struct Table;\n"),
            ("model/mixins/members.rs", members),
        ];
        Crate::of(&files).circular_imports()
    };
    assert_eq!(
        circles("use crate::model::World;\nfn f(world: &World) {}\n"),
        ["model/mixins/members imports World from model/world", "model/world imports Table from model/mixins"]
    );
    assert!(circles("use crate::model::World;\nimpl<'a> World<'a> {}\n").is_empty());
}

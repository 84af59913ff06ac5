//! The `lombok.config` files that apply to a source. Lombok reads those in its folder and in every folder above.

use std::fs;
use std::path::Path;

const NAME: &str = "lombok.config";
const STOP: &str = "config.stopBubbling";

/// An `import` may name the file that holds it.
const MAX_IMPORT_DEPTH: usize = 8;

/// Their lines, the outermost file's first, so that a later line overrules an earlier one. `None` if there is no file.
pub fn applying_to(source: &Path) -> Option<String> {
    let mut texts = Vec::new();
    for folder in source.ancestors().skip(1) {
        let Some(text) = read(&folder.join(NAME), MAX_IMPORT_DEPTH) else { continue };
        let stops = |line: &str| {
            line.split_once('=')
                .is_some_and(|(key, value)| key.trim().eq_ignore_ascii_case(STOP) && value.trim() == "true")
        };
        let is_last = text.lines().any(stops);
        texts.insert(0, text);
        if is_last {
            break;
        }
    }
    (!texts.is_empty()).then(|| texts.concat())
}

fn read(path: &Path, depth: usize) -> Option<String> {
    let text = String::from_utf8_lossy(&fs::read(path).ok()?).into_owned();
    let expanded = text.lines().map(|line| match line.trim().strip_prefix("import ") {
        Some(other) if depth > 0 => read(&path.with_file_name(other.trim()), depth - 1).unwrap_or_default(),
        _ => format!("{line}\n"),
    });
    Some(expanded.collect())
}

/// The name and the text of a file that gives the translation these settings, wherever that is compiled.
pub fn for_output(settings: &str) -> (&'static str, String) {
    (
        NAME,
        format!(
            "# Written by Graft: the settings that apply to the sources of this folder.\n{settings}{STOP} = true\n"
        ),
    )
}

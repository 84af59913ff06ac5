//! `graft show`: the Java for one file, whole or as its differences from the source.

use std::path::Path;

use anyhow::{Result, ensure};
use console::{Style, style};
use similar::udiff::UnifiedHunkHeader;
use similar::{ChangeTag, InlineChange, TextDiff};

use super::arguments::Options;
use super::colour;
use super::outcome::{ERRORS_IN_PROGRAM, SUCCESS, print};
use super::program::{Program, is_same_path};
use crate::emit::OutputFile;

pub fn show(file: &Path, as_diff: bool, mut options: Options) -> Result<i32> {
    ensure!(!file.is_dir(), "{} is a folder; name the file to show, and then the rest of the program", file.display());
    let is_source = file.exists() || options.sources.is_empty();
    if is_source {
        // Last, so that a file in one of the folders is translated just as it is with them alone.
        options.sources.push(file.to_owned());
    }
    let program = Program::load(&options, None)?;
    let Some(translation) = program.translate()? else { return Ok(ERRORS_IN_PROGRAM) };

    let is_wanted = |output: &&OutputFile| {
        if is_source {
            program.source_of(output).is_some_and(|source| is_same_path(&source.path, file))
        } else {
            output.path.ends_with(file)
        }
    };
    let outputs: Vec<_> = translation.files.iter().filter(is_wanted).collect();
    ensure!(is_source || !outputs.is_empty(), "{} is neither a source nor a file that Graft writes", file.display());
    for output in &outputs {
        if as_diff {
            let source = program.source_of(output);
            print(diff(source.map_or((Path::new("/dev/null"), ""), |source| (&source.path, &source.text)), output))?;
            continue;
        }
        if outputs.len() > 1 {
            print(format!("{}\n", style(format_args!("// {}", output.path.display())).bold()))?;
        }
        print(colour::highlight(&output.text))?;
        if outputs.len() > 1 && !output.text.ends_with('\n') {
            print("\n")?;
        }
    }
    Ok(SUCCESS)
}

/// In the unified form, without unchanged lines. It is empty if nothing changed.
fn diff((source_path, source): (&Path, &str), output: &OutputFile) -> String {
    let diff = TextDiff::from_lines(source, &output.text);
    let mut text = String::new();
    for hunk in diff.grouped_ops(0) {
        if text.is_empty() {
            for (mark, path) in [("---", source_path), ("+++", &output.path)] {
                text += &format!("{}\n", style(format_args!("{mark} {}", path.display())).bold());
            }
        }
        text += &format!("{}\n", style(UnifiedHunkHeader::new(&hunk)).cyan());
        text.extend(hunk.iter().flat_map(|edit| diff.iter_inline_changes(edit)).map(|change| line(&change)));
    }
    text
}

/// The words that changed stand out from the rest.
fn line(change: &InlineChange<str>) -> String {
    let plain = if change.tag() == ChangeTag::Delete { Style::new().red() } else { Style::new().green() };
    let mut line = plain.apply_to(change.tag()).to_string();
    for (has_changed, words) in change.iter_strings_lossy() {
        let style = if has_changed { plain.clone().reverse() } else { plain.clone() };
        line += &style.apply_to(words.trim_end_matches(['\r', '\n'])).to_string();
    }
    line + "\n"
}

//! Runs programs and their twins, and says where they disagree.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_128;

use super::batch::{Outcome, Tool, run_all};
use super::holes::Dialect;
use super::program::Program;
use super::recipe::Recipe;
use crate::support::write_file;

/// Enough programs to pay for a JVM and for compiling the runtime.
const BATCH: usize = 60;

const WRONG_TWIN: &str = "the twin is wrong";

#[derive(Clone)]
pub struct Disagreement {
    /// The same for the programs that are likely to show one fault.
    pub cause: String,
    pub details: String,
    /// The program with its twin's output, as a conformance case.
    pub case: String,
}

impl Disagreement {
    /// Whether javac rejects the plain Java, or it throws. That says nothing of Graft.
    pub fn is_of_twin(&self) -> bool {
        self.cause.starts_with(WRONG_TWIN)
    }
}

/// One verdict for each recipe, in their order.
pub fn compare(jdk: &Path, recipes: &[Recipe]) -> Vec<Option<Disagreement>> {
    let (erased, plain): (Vec<_>, Vec<_>) = recipes.iter().enumerate().partition(|(_, recipe)| recipe.erase);
    let batches: Vec<_> = plain.chunks(BATCH).chain(erased.chunks(BATCH)).collect();
    let mut verdicts: Vec<_> = batches.par_iter().flat_map(|batch| compare_batch(jdk, batch)).collect();
    verdicts.sort_by_key(|(number, _)| *number);
    verdicts.into_iter().map(|(_, verdict)| verdict).collect()
}

fn compare_batch(jdk: &Path, batch: &[(usize, &Recipe)]) -> Vec<(usize, Option<Disagreement>)> {
    let programs: Vec<_> =
        batch.iter().map(|(number, recipe)| Program::new(recipe, &format!("p{number}"), Dialect::Graft)).collect();
    let tool = if batch[0].1.erase { Tool::GraftErasing } else { Tool::Graft };
    let outcomes = run_all(jdk, tool, &programs.iter().collect::<Vec<_>>());
    let twins = twin_outcomes(jdk, batch);

    let mut verdicts = Vec::new();
    for ((&(number, recipe), twin), outcome) in batch.iter().zip(&twins).zip(&outcomes) {
        let verdict = match twin {
            Outcome::Ran { output, warning, .. } if !output.contains("threw ") => {
                let case = as_case(recipe, Dialect::Graft, output);
                difference(output, warning.is_none(), outcome).map(|(cause, details)| Disagreement {
                    cause,
                    details,
                    case,
                })
            }
            Outcome::Ran { output: text, .. }
            | Outcome::Rejected(text)
            | Outcome::Refused(text)
            | Outcome::Crashed(text) => {
                let cause = format!("{WRONG_TWIN}: {}", gist(text));
                Some(Disagreement { cause, details: text.clone(), case: as_case(recipe, Dialect::Twin, "") })
            }
        };
        verdicts.push((number, verdict));
    }
    verdicts
}

/// A twin that has run is not run again: its outcome is kept under the hash of its text.
fn twin_outcomes(jdk: &Path, batch: &[(usize, &Recipe)]) -> Vec<Outcome> {
    let cache_file = |recipe: &Recipe| -> PathBuf {
        let text = format!("{jdk:?} {:?}", Program::new(recipe, "p", Dialect::Twin).files);
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mixing/twins/{:032x}", xxh3_128(text.as_bytes())))
    };
    let cached = |recipe: &Recipe| serde_json::from_slice(&fs::read(cache_file(recipe)).ok()?).ok();
    let known: Vec<Option<Outcome>> = batch.iter().map(|(_, recipe)| cached(recipe)).collect();

    let unknown = batch.iter().zip(&known).filter(|(_, outcome)| outcome.is_none());
    let twins: Vec<_> =
        unknown.map(|((number, recipe), _)| Program::new(recipe, &format!("p{number}"), Dialect::Twin)).collect();
    let mut fresh = run_all(jdk, Tool::Javac, &twins.iter().collect::<Vec<_>>()).into_iter();
    let mut keep_next = |recipe: &Recipe| {
        let outcome = fresh.next().unwrap();
        if let Outcome::Ran { .. } = outcome {
            write_file(&cache_file(recipe), serde_json::to_vec(&outcome).unwrap());
        }
        outcome
    };
    batch.iter().zip(known).map(|((_, recipe), outcome)| outcome.unwrap_or_else(|| keep_next(recipe))).collect()
}

/// The cause and the details.
fn difference(wanted: &str, is_lint_free: bool, outcome: &Outcome) -> Option<(String, String)> {
    let (kind, details) = match outcome {
        Outcome::Refused(error) => ("Graft refuses", error.clone()),
        Outcome::Crashed(message) => ("Graft crashes", message.clone()),
        Outcome::Rejected(error) => ("javac rejects", error.clone()),
        Outcome::Ran { output, warning, is_warned_of_identity } => {
            let is_compared = |line: &&str| !(*is_warned_of_identity && line.starts_with("by identity"));
            let [wanted, got] = [wanted, output].map(|text| text.lines().filter(is_compared).collect::<Vec<_>>());
            if let Some(start) = output.find("threw ") {
                ("throws", output[start..].to_owned())
            } else if let Some(line) = (0..wanted.len().max(got.len())).find(|&line| wanted.get(line) != got.get(line))
            {
                let [wanted, got] = [wanted, got].map(|lines| lines.get(line).copied().unwrap_or("nothing"));
                ("prints otherwise", format!("{got}\nand not\n{wanted}"))
            } else if is_lint_free {
                ("javac warns", warning.clone()?)
            } else {
                return None;
            }
        }
    };
    Some((format!("{kind}: {}", gist(&details)), details))
}

/// The start of a message, without its place and without the words that look like the program's names.
fn gist(message: &str) -> String {
    let line = message.trim_start().lines().next().unwrap_or_default();
    let text =
        [": error", ": warning"].iter().find_map(|marker| line.split_once(marker)).map_or(line, |(_, text)| text);
    let is_name = |word: &str| {
        let has_mark = word.contains(|letter: char| letter.is_ascii_digit() || "$<>`#".contains(letter));
        has_mark || (word.contains(char::is_uppercase) && !word.starts_with("java.lang."))
    };
    let words = text.trim_start_matches(':').split_whitespace().filter(|word| !is_name(word));
    words.take(8).collect::<Vec<_>>().join(" ")
}

fn as_case(recipe: &Recipe, dialect: Dialect, output: &str) -> String {
    let mut case = format!("{recipe}\njdk: 25\nmain: p.app.Main\n");
    for (path, text) in Program::new(recipe, "p", dialect).files {
        case += &format!("-- {} --\n{text}", path.trim_start_matches("app/"));
    }
    case + "-- stdout --\n" + output
}

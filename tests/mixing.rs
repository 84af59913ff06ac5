//! Random programs that take one value through many constructs, each compared with its twin in plain Java.
//!
//! A program is a chain of *flows*, such as an argument, a lambda or a pattern, hosted in *kinds* of classes, such as
//! a record or a mixin. `mixing/templates/` has both, and says how to add one. In the twin, classes say `implements`,
//! mixins are subclasses, and modules are packages. The program must translate, compile (without a warning, if its
//! twin does) and print what the twin prints. Every fourth seed uses `--erase`. The long run is
//!
//!     GRAFT_SEEDS=0..5000 cargo test --test integration mixing -- --nocapture
//!
//! | Variable | Meaning |
//! | --- | --- |
//! | `GRAFT_SEEDS` | the range of seeds |
//! | `GRAFT_BINARY` | the absolute path of another `graft` to test |
//! | `GRAFT_SHRINK` | for how many causes, the commonest first, a program is shrunk; 5 by default |
//!
//! Each program that fails is left as a conformance case, beside its messages, in `target/tmp/mixing/failures/`.

mod batch;
mod catalog;
mod compare;
mod holes;
mod program;
mod recipe;
mod shrink;
mod table;
mod types;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use catalog::CATALOG;
use recipe::Recipe;
use shrink::Failure;

use crate::support::{jdks, write_file};

#[test]
fn programs_agree_with_their_twins() {
    // Switches on patterns and record patterns need a recent JDK.
    let Some(jdk) = jdks::version(25) else { return };
    let seeds = seeds();
    let recipes: Vec<_> = seeds.clone().map(Recipe::new).collect();
    let verdicts = compare::compare(&jdk, &recipes);

    let total = recipes.len();
    let mut by_cause: BTreeMap<String, Vec<Failure>> = BTreeMap::new();
    for ((seed, recipe), verdict) in seeds.zip(recipes).zip(verdicts) {
        if let Some(disagreement) = verdict {
            by_cause.entry(disagreement.cause.clone()).or_default().push(Failure { seed, recipe, disagreement });
        }
    }
    let failed: usize = by_cause.values().map(Vec::len).sum();
    let invalid = by_cause.values().flatten().filter(|failure| failure.disagreement.is_of_twin()).count();
    println!(
        "{} programs agree with their twins, {} differ, and {invalid} twins are wrong",
        total - failed,
        failed - invalid
    );
    // In a long run the templates meet a few quirks of javac's.
    if failed > invalid || invalid > total / 1000 {
        report(&jdk, by_cause.into_values().collect());
        panic!("{failed} of {total} programs disagree with their twins");
    }
}

#[test]
fn a_long_run_uses_every_template() {
    let mut used = BTreeSet::new();
    for recipe in (0..5000).map(Recipe::new) {
        used.insert(&recipe.subject.name);
        for link in recipe.links() {
            used.insert(&link.flow.name);
            used.extend(link.kind.map(|kind| &kind.name));
        }
    }
    let templates = CATALOG.subjects.iter().chain(&CATALOG.kinds).chain(&CATALOG.flows);
    let names: Vec<_> = templates.map(|template| &template.name).collect();
    let unused: Vec<_> = names.iter().filter(|name| !used.contains(*name)).collect();
    assert!(unused.is_empty(), "no program can use {unused:?}");
    assert_eq!(names.len(), used.len(), "two templates have one name");
}

fn seeds() -> Range<u64> {
    let range = env::var("GRAFT_SEEDS").unwrap_or_else(|_| "0..120".into());
    let (first, end) = range.split_once("..").expect("GRAFT_SEEDS is a range, such as 0..100");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Prints the groups of failures, and then the smallest program of each.
fn report(jdk: &Path, mut groups: Vec<Vec<Failure>>) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mixing/failures");
    let _ = fs::remove_dir_all(&folder);
    for failure in groups.iter().flatten() {
        keep(&folder, failure);
    }

    groups.sort_by_key(|group| Reverse(group.len()));
    let mut examples = Vec::new();
    for mut group in groups {
        group.sort_by_key(|failure| failure.recipe.size());
        println!("{:5} {}", group.len(), group[0].disagreement.cause);
        for failure in group.iter().take(5) {
            println!("        seed {}: {}", failure.seed, failure.recipe);
        }
        examples.push(group.swap_remove(0));
    }

    let wanted = env::var("GRAFT_SHRINK").map_or(5, |count| count.parse().expect("GRAFT_SHRINK is a number"));
    let shrunk = examples.len().min(wanted);
    shrink::shrink(jdk, &mut examples[..shrunk]);
    for (index, failure) in examples.iter().enumerate() {
        println!("\nFAIL {failure}\n{}", keep(&folder, failure).display());
        if index < shrunk {
            println!("{}", failure.disagreement.case);
        }
    }
}

/// Returns the path of the case.
fn keep(folder: &Path, failure: &Failure) -> PathBuf {
    let case = folder.join(format!("seed-{}.case", failure.seed));
    write_file(&case, &failure.disagreement.case);
    write_file(&case.with_extension("txt"), format!("{failure}\n"));
    case
}

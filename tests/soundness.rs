//! Random programs that mix the five features, and small mutations of them.
//!
//! A program must translate, compile and print what the generator's own model predicts. A mutant may be rejected, but one
//! that gets through must not throw. For a longer run than the default:
//!
//!     GRAFT_SEEDS=0..2000 cargo test --test integration soundness -- --nocapture

mod batch;
mod library;
mod model;
mod probes;
mod program;

use std::env;

use rayon::prelude::*;

use batch::{Tally, Verdict, Way};
use program::Program;

/// One javac run takes this many seeds, each with a program and a mutant.
const BATCH: usize = 6;

#[test]
fn what_is_accepted_compiles_and_does_what_the_model_says() {
    let range = env::var("GRAFT_SEEDS").unwrap_or_else(|_| "0..24".into());
    let (first, end) = range.split_once("..").expect("GRAFT_SEEDS is a range, such as 0..100");
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();

    let verdicts = seeds.par_chunks(BATCH).flat_map(|seeds| {
        let programs = seeds.iter().flat_map(|&seed| [Program::new(seed), Program::mutant(seed)]);
        let number = seeds[0] as usize / BATCH;
        batch::judge(programs.collect(), Way { apart: number % 2 == 1, erase: number % 4 >= 2 })
    });
    let mut tally = Tally::new();
    let mut faults = Vec::new();
    for verdict in verdicts.collect::<Vec<_>>() {
        match verdict {
            Verdict::Fine(outcome) => *tally.entry(outcome).or_default() += 1,
            Verdict::Fault(report) => faults.push(report),
        }
    }
    println!("{tally:#?}");
    assert!(faults.is_empty(), "{}\n{} faults", faults.join("\n"), faults.len());
}

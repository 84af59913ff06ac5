//! Random programs in plain Java, each of which must print the same with and without `--erase`.
//!
//! An even seed gives a hierarchy of classes that override one method, and an odd one gives functions in the arguments
//! of constructor calls. For a longer run than the default:
//!
//!     GRAFT_SEEDS=0..4000 cargo test --test integration erase::random -- --nocapture
//!
//! `GRAFT_COMMAND` names another build of `graft` to try. A program that differs is left in `target/tmp/erase/`.

mod batch;
mod constructors;
mod hierarchy;
mod overriding;
mod types;

use std::env;

use batch::{Program, Verdict};

const BATCH: usize = 40;

#[test]
fn a_program_prints_the_same_when_it_is_erased() {
    let range = env::var("GRAFT_SEEDS").unwrap_or_else(|_| "0..80".into());
    let (first, end) = range.split_once("..").expect("GRAFT_SEEDS is a range, such as 0..100");
    let seeds: Vec<u64> = (first.parse().unwrap()..end.parse().unwrap()).collect();

    let mut agreeing = 0;
    let mut invalid = 0;
    let mut differing = 0;
    for seeds in seeds.chunks(BATCH) {
        for verdict in batch::judge(seeds.iter().copied().map(program).collect()) {
            match verdict {
                Verdict::Agrees => agreeing += 1,
                Verdict::Invalid => invalid += 1,
                Verdict::Differs(report) => {
                    differing += 1;
                    println!("{report}");
                }
            }
        }
    }
    println!("{agreeing} programs agree, {differing} differ, and javac fails on {invalid} as they are written");
    assert_eq!(differing, 0);
    assert!(agreeing > invalid, "most programs should be valid Java");
}

fn program(seed: u64) -> Program {
    if seed.is_multiple_of(2) { overriding::program(seed) } else { constructors::program(seed) }
}

/// One of a few things, at random.
fn pick<T: Clone>(random: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}

fn chance(random: &mut fastrand::Rng, percent: u32) -> bool {
    random.u32(..100) < percent
}

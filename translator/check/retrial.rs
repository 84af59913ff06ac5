//! Checks a file again where Java's least upper bounds are too weak for their uses.
//!
//! A bound's use can come much later than the bound, through a chain of calls or a `var`. So the first pass takes
//! Java's bounds, and each failure names the sources that influence it. Only those get further readings:
//!
//! | Use | Reading that succeeds |
//! | --- | --- |
//! | `List<Record> all = Stream.of(square, circle).toList();` | Java's, so there is no second pass |
//! | `Stream.of(square, circle).mapToInt(Shape::area)` | the join `Record & Shape` |
//! | `List<Shape> all = Stream.of(house, field).toList();` | `Shape` alone, since the classes share nothing else |
//!
//! A source only moves on through the stages of a `Trial`, so the passes come to an end.

use rustc_hash::FxHashMap;

use super::facts::Facts;
use super::java::{Checker, Failure, Influences};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Limit, Reading, World};
use crate::source::{FileId, Span};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trial {
    Join,
    Interface,
    /// Nothing mends every failure. With the join, the errors are those that `implements` would leave too.
    KeepsJoin,
    /// The join breaks code that Java accepts, so the errors are at the uses that need it.
    KeepsJava,
}

type Trials = FxHashMap<Span, Trial>;

pub fn check_file<'w>(world: &'w World<'w>, file: FileId) -> Facts<'w> {
    if world.source(file).is_plain {
        let mut checker = Checker::new(world, file, world.is_extended());
        checker.check_plain_file();
        return checker.facts;
    }
    let mut trials = Trials::default();
    let mut checker = pass(world, file, &trials);
    let rejected_by_java: Vec<Span> = checker.influences.failures.iter().map(|failure| failure.span).collect();
    loop {
        let next = next_trials(&trials, &checker.influences.failures, &rejected_by_java);
        if next == trials {
            break;
        }
        trials = next;
        checker = pass(world, file, &trials);
    }
    warn_of_passed_over(&mut checker, trials);
    checker.choose_parts_of_intersections();
    debug_assert!(world.is_extended() || checker.facts.type_uses.is_empty(), "plain Java pays for no feature");
    checker.facts
}

fn pass<'w>(world: &'w World<'w>, file: FileId, trials: &Trials) -> Checker<'w> {
    let reading = |(&source, trial): (&Span, &Trial)| match trial {
        Trial::Join | Trial::KeepsJoin => Some((source, Reading::Join)),
        Trial::Interface => Some((source, Reading::Interface)),
        Trial::KeepsJava => None,
    };
    let mut checker = Checker::new(world, file, world.is_extended());
    checker.influences = Influences::new(trials.iter().filter_map(reading).collect());
    Limit::take_passed();
    checker.check_file();
    checker
}

fn next_trials(trials: &Trials, failures: &[Failure], rejected_by_java: &[Span]) -> Trials {
    let mut next = trials.clone();
    for failure in failures {
        let has_untried = failure.sources.iter().any(|source| !trials.contains_key(source));
        let is_javas = !rejected_by_java.iter().any(|&rejected| failure.span.contains(rejected));
        for &source in &failure.sources {
            let trial = match trials.get(&source) {
                None => Trial::Join,
                Some(&trial) if has_untried => trial,
                Some(Trial::Join | Trial::KeepsJoin) if is_javas => Trial::KeepsJava,
                Some(Trial::Join) => Trial::Interface,
                Some(Trial::Interface) => Trial::KeepsJoin,
                Some(&kept) => kept,
            };
            next.entry(source).and_modify(|other| *other = trial.max(*other)).or_insert(trial);
        }
    }
    next
}

/// A bound that stays Java's can hide an overload for the interface. One more pass shows it, and gives only that.
fn warn_of_passed_over(checker: &mut Checker, mut trials: Trials) {
    let tried = trials.len();
    for &source in &checker.influences.before_overloads {
        trials.entry(source).or_insert(Trial::Join);
    }
    if trials.len() == tried {
        return;
    }
    let mut found = pass(checker.world, checker.file, &trials).facts.diagnostics;
    let known = &mut checker.facts.diagnostics;
    let is_known = |new: &Diagnostic| known.iter().any(|old| old.code == new.code && old.span == new.span);
    found.retain(|diagnostic| diagnostic.code == Code::PassedOver && !is_known(diagnostic));
    known.append(&mut found);
}

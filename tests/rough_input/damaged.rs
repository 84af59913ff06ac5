//! A short, seeded run of each fuzz target. `tests/fuzz/run` makes a long one.

#[path = "../fuzz/targets.rs"]
mod targets;

use targets::{Reader, Target};

use crate::support::jdks;

fn survives_damage(reader: Reader) {
    let target = Target::new(reader, &jdks::default());
    let mut random = fastrand::Rng::with_seed(1);
    let mut is_refused = |seed: &Vec<u8>| {
        let mut input = seed.clone();
        for _ in 0..input.len().min(random.usize(1..20)) {
            input[random.usize(..seed.len())] = random.u8(..);
        }
        !target.run(&input)
    };
    rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build().unwrap().install(|| {
        assert!(target.seeds.iter().all(|seed| target.run(seed)), "a seed does not reach the end of a translation");
        assert!(target.seeds.iter().cycle().take(60).filter(|seed| is_refused(seed)).count() > 0);
    });
}

#[test]
fn sources() {
    survives_damage(Reader::Source);
}

#[test]
fn class_files() {
    survives_damage(Reader::ClassFile);
}

#[test]
fn metadata() {
    survives_damage(Reader::Metadata);
}

#[test]
fn metadata_that_the_fuzzer_found() {
    let target = Target::new(Reader::Metadata, &jdks::default());
    let no_subject = (r#""subjects":["TX;"]"#, r#""subjects":[]"#);
    let wrong_header = ("signature library.Clock;", "module library.Other implements Clock;");
    let two_headers = ("now(); }", "now(); } module library.Late<C implements Clock>; class Time { C.Time time; }");
    for (old, new) in [no_subject, wrong_header, two_headers] {
        let seed = target.seeds.iter().map(|seed| String::from_utf8_lossy(seed)).find(|seed| seed.contains(old));
        assert!(!target.run(seed.unwrap().replace(old, new).as_bytes()), "{new}");
    }
}

#[test]
fn the_jdks_image() {
    survives_damage(Reader::Image);
}

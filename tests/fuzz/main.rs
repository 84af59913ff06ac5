//! Joins a target to libFuzzer. `run` builds it once under each reader's name.

#![no_main]

#[allow(dead_code)]
#[path = "../support/jdks.rs"]
mod jdks;
mod targets;

use std::sync::LazyLock;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use rayon::{ThreadPool, ThreadPoolBuilder};
use targets::{Reader, Target};

static READER: LazyLock<Reader> = LazyLock::new(|| match env!("CARGO_BIN_NAME") {
    "source" => Reader::Source,
    "class_file" => Reader::ClassFile,
    "metadata" => Reader::Metadata,
    _ => Reader::Image,
});
static TARGET: LazyLock<Target> = LazyLock::new(|| Target::new(*READER, &jdks::default()));
/// With the command's stack.
static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 20).build().unwrap());

fuzz_target!(|input: &[u8]| {
    POOL.install(|| TARGET.run(input));
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let mutant = match (random.u8(..32), *READER) {
        (0, _) => random.choice(&TARGET.seeds).unwrap().clone(),
        // Most changes to a text's bytes would end at its parser.
        (4.., Reader::Source | Reader::Metadata) if size > 0 => with_words_moved(&data[..size], &mut random),
        _ => return fuzzer_mutate(data, size, max_size),
    };
    let size = mutant.len().min(max_size);
    data[..size].copy_from_slice(&mutant[..size]);
    size
});

/// Puts a name, or a run of tokens, in the place of another.
fn with_words_moved(text: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    let mut tokens: Vec<_> = text.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric()).collect();
    let is_name = |token: &[u8]| token[0].is_ascii_alphanumeric();
    let to = random.usize(..tokens.len());
    let is_alike = |from: &usize| match is_name(tokens[to]) {
        true => is_name(tokens[*from]) && tokens[*from][0].is_ascii_uppercase() == tokens[to][0].is_ascii_uppercase(),
        false => tokens[*from] == tokens[to],
    };
    let from = random.choice((0..tokens.len()).filter(is_alike).collect::<Vec<_>>()).unwrap_or(to);
    let last = random.choice(*b";,)>}]\n").filter(|_| !is_name(tokens[to]));
    let run = |start: usize| {
        let length = last.and_then(|last| tokens[start..].iter().position(|token| token[0] == last));
        start..=start + length.unwrap_or(0)
    };
    let replaced = run(to);
    let replacement = tokens[run(from)].to_vec();
    tokens.splice(replaced, replacement);
    tokens.concat()
}

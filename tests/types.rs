//! The Java front end: `graft types` against javac on the programs in `tests/types`, and on Java that javac rejects.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use graft::{ClassPath, Options, SearchPath, SourceFile};
use rayon::prelude::*;

use crate::support::{self, Project, jdks};

fn tests_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests")
}

/// The member and type of each row, by its file, position and kind.
fn rows(text: &str) -> BTreeMap<[&str; 3], [&str; 2]> {
    let rows = text.lines().map(|line| match line.split('\t').collect::<Vec<_>>()[..] {
        [file, position, kind, member, ty] => ([file, position, kind], [member, ty]),
        _ => panic!("not a row: {line}"),
    });
    rows.collect()
}

#[test]
fn every_row_agrees_with_javac() {
    let Some(jdk) = jdks::version(25) else { return };
    let folder = tests_folder();
    let javac = support::run(support::java(&jdk, &folder).args(["agreement/JavacTypes.java", "types"])).succeeds();
    let graft = support::run(support::graft(&jdk, &folder).args(["types", "types"])).succeeds();
    let javac = rows(&javac);
    let graft = rows(&graft);
    assert!(javac.len() > 1000, "javac gave only {} rows", javac.len());

    let difference = |place: &[&str; 3]| {
        let wanted = javac.get(place);
        let found = graft.get(place);
        let pairs = wanted.zip(found).map(|(wanted, found)| wanted.iter().zip(found));
        let agrees = pairs.is_some_and(|mut pairs| pairs.all(|(wanted, found)| *wanted == "*" || wanted == found));
        (!agrees).then(|| format!("{}: javac {wanted:?}, graft {found:?}", place.join(":")))
    };
    let places: BTreeSet<_> = javac.keys().chain(graft.keys()).collect();
    let differences: Vec<_> = places.into_iter().filter_map(difference).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// Fails unless `member` has rows, and all of them have the type `ty`.
#[track_caller]
fn assert_type(output: &str, member: &str, ty: &str) {
    let types: BTreeSet<_> = rows(output).into_values().filter(|row| row[0] == member).map(|row| row[1]).collect();
    assert_eq!(types, BTreeSet::from([ty]), "{member} in\n{output}");
}

fn types_of(source: &str) -> String {
    Project::new(&[("src/Main.java", source)]).graft("types src").succeeds()
}

#[test]
fn members_that_cannot_be_found_pass_through() {
    let source = r#"
        @lombok.Data @lombok.Builder
        class Main {
            String name;
            int run(java.util.List<Main> all) {
                var made = Main.builder().name(name.trim()).build();
                log.info("{}", made.getName(), new Main(name, 1));
                all.stream().map(Main::getName).forEach(each -> each.shout(all.isEmpty()));
                for (var friend : getFriends()) friend.age += 1;
                return all.size();
            }
        }"#;
    let project = Project::new(&[("src/Main.java", source)]);
    let outcome = project.graft("translate src -d out");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    assert_eq!(project.names("out"), ["Main.java"]);
    assert_eq!(project.read("out/Main.java"), source.as_bytes());

    let output = project.graft("types src").succeeds();
    assert_type(&output, "trim()", "java.lang.String");
    assert_type(&output, "stream()", "java.util.stream.Stream");
    assert_type(&output, "isEmpty()", "boolean");
    assert_type(&output, "size()", "int");
    assert_type(&output, "getName()", "java.lang.String");
    assert!(!output.contains("getFriends"), "{output}");
}

#[test]
fn the_release_decides_what_a_call_resolves_to() {
    let source = "class Main { void run(java.nio.ByteBuffer bytes) { bytes.flip(); } }";
    let project = Project::new(&[("src/Main.java", source)]);
    assert_type(&project.graft("types src").succeeds(), "flip()", "java.nio.ByteBuffer");
    assert_type(&project.graft("types src --release 11").succeeds(), "flip()", "java.nio.ByteBuffer");
    assert_type(&project.graft("types src --release 8").succeeds(), "flip()", "java.nio.Buffer");
}

/// A program whose variable `result` has the type of `expression`.
fn with_result(expression: &str) -> String {
    format!(
        "import java.util.*;
        import java.util.function.*;
        class Main {{
            static <A, R> R let(A value, Function<? super A, ? extends R> body) {{ return body.apply(value); }}
            static <R> R call(Supplier<R> body) {{ return body.get(); }}
            Object run(String x0) {{ var result = {expression}; return result; }}
        }}"
    )
}

#[test]
fn generic_lambdas_nest_deeply() {
    let levels: [fn(String, usize) -> String; 4] = [
        |body, level| format!("let(x{level}, x{} -> {body})", level + 1),
        |body, level| format!("let(x{level}, (String x{}) -> {{ return {body}; }})", level + 1),
        |body, level| format!("Optional.of(x{level}).map(x{} -> {body}).get()", level + 1),
        |body, level| format!("call(() -> {{ var x{} = x{level}; return {body}; }})", level + 1),
    ];
    for level in levels {
        let nested = (0..25).rev().fold("x25.length()".into(), level);
        assert_type(&types_of(&with_result(&nested)), "result", "java.lang.Integer");
    }
}

#[test]
fn a_map_has_many_entries() {
    let entry = |index: usize| format!("Map.entry(\"{index}\", List.of({index}{}))", ["", "L", "f"][index % 3]);
    let entries: Vec<_> = (0..60).map(entry).collect();
    let source = with_result(&format!("Map.ofEntries({}).get(x0).get(0).byteValue()", entries.join(", ")));
    let output = types_of(&source);
    assert_type(&output, "get(java.lang.Object)", "java.util.List");
    assert_type(&output, "result", "byte");
}

/// Such errors in plain Java are javac's to report, so the text passes through and what follows is still typed.
#[track_caller]
fn assert_survives(declarations: &str) {
    let source = format!("{declarations}\nclass Sound {{ int size = \"\".length(); }}");
    let project = Project::new(&[("src/Main.java", &source)]);
    assert_type(&project.graft("types src").succeeds(), "length()", "int");
    project.graft("translate src -d out").succeeds();
    assert_eq!(project.read("out/Main.java"), source.as_bytes());
}

#[test]
fn cyclic_inheritance_ends() {
    for declarations in [
        "class A extends A { Missing m = new A().lost(field); }",
        "class A extends B { String s = new A(); } class B extends A { Object o = true ? new A() : \"\"; }",
        "interface I<T> extends J<I<T>> {} interface J<T> extends I<T[]> { I<String> F = x -> x.lost(); }",
        "class A extends A.B { static class B extends C {} C c = new B().lost; }",
        "class A extends B.X {} class B extends A.Y { X x = new Y(); }",
        "class A { void run() { class L extends L {} for (var x : new L() {}) x.lost(); } }",
        "interface N<T> {} class C<T> implements N<N<? super C<C<T>>>> { \
            void take(N<? super C<T>> n) { take(new C<T>()); take(new C<>()); } }",
    ] {
        assert_survives(declarations);
    }
}

#[test]
fn cyclic_bounds_end() {
    for declarations in [
        "class A<T extends T> { T t; int n = t.hashCode() + t; A<?> a = new A<>(); Object o = a.t.lost; }",
        "class A<T extends U, U extends T> { Object pick(T t, U u) { for (var x : t) {} return t == u ? t : u; } }",
        "class A { <T extends U, U extends T & Runnable> T make(U u) { make(make(u)).run(); return () -> {}; } }",
        "class A<T extends T[]> { Object first(T t, A<?> a) { return first(t[0], a); } }",
    ] {
        assert_survives(declarations);
    }
}

#[test]
fn cyclic_constants_end() {
    for declarations in [
        "class A { static final int X = A.X + 1; byte b; long n = Math.abs(true ? b : X); }",
        "interface A { int X = B.Y; } interface B { int Y = A.X; int N = Math.abs(true ? 'c' : Y); }",
        "class A { void run() { final int x = x + 1; var y = y; var z = true ? 'c' : x + y; } }",
    ] {
        assert_survives(declarations);
    }
}

/// A linear congruential generator, so that a seed gives the same mutant everywhere.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
}

/// Words and single characters, which join to give the text again.
fn tokens(text: &str) -> Vec<&str> {
    let mut starts: Vec<_> = text.char_indices().map(|(start, _)| start).collect();
    starts.dedup_by(|next, start| is_word(&text[*start..]) && is_word(&text[*next..]));
    starts.push(text.len());
    starts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
}

/// Deletes, swaps or replaces a few tokens. Words change places with words, so that many mutants still parse.
fn mutate(text: &str, random: &mut Random) -> String {
    let mut tokens = tokens(text);
    let solid: Vec<_> = (0..tokens.len()).filter(|&index| !tokens[index].trim().is_empty()).collect();
    for _ in 0..=random.below(3) {
        let one = solid[random.below(solid.len())];
        let alike: Vec<_> = solid.iter().filter(|&&index| is_word(tokens[index]) == is_word(tokens[one])).collect();
        let other = *alike[random.below(alike.len())];
        match random.below(4) {
            0 => tokens[one] = "",
            1 => tokens.swap(one, other),
            _ => tokens[one] = tokens[other],
        }
    }
    tokens.concat()
}

/// The name and text of each source in a conformance case.
fn sources_of(case: &str) -> Vec<(&str, &str)> {
    let sections = case.split("\n-- ").filter_map(|section| section.split_once(" --\n"));
    sections.filter(|(name, _)| name.ends_with(".java") || name.ends_with(".graft")).collect()
}

/// `GRAFT_MUTANTS` sets how many mutants of each case are tried.
#[test]
fn mutated_programs_never_cause_a_panic() {
    let count = env::var("GRAFT_MUTANTS").map_or(3, |count| count.parse().unwrap());
    let class_path = ClassPath::open(&SearchPath { jdk: jdks::default(), ..SearchPath::default() }).unwrap();
    let files = support::files_below(&tests_folder().join("conformance"));
    let cases = files.iter().map(|(name, bytes)| (name, sources_of(str::from_utf8(bytes).unwrap())));
    let cases: Vec<_> = cases.filter(|(name, sources)| name.ends_with(".case") && !sources.is_empty()).collect();
    assert!(cases.len() > 100, "only {} cases were read", cases.len());

    let try_mutant = |case: &str, originals: &[(&str, &str)], number: u32| {
        let mut random = Random(xxhash_rust::xxh3::xxh3_64(format!("{case} {number}").as_bytes()));
        let chosen = random.below(originals.len());
        let name = originals[chosen].0;
        let mutant = mutate(originals[chosen].1, &mut random);
        let mut sources: Vec<_> = originals.iter().map(|&(name, text)| SourceFile::new(name, text)).collect();
        sources[chosen] = SourceFile::new(name, mutant.as_str());
        panic::catch_unwind(AssertUnwindSafe(|| graft::translate(&sources, &class_path, Options::default()))).err()?;
        let kept = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("mutants/{case}-{number}/{name}"));
        support::write_file(&kept, mutant);
        Some(format!("{case} panics with {}", kept.display()))
    };
    let mutants: Vec<_> = cases.iter().flat_map(|case| (0..count).map(move |number| (case, number))).collect();
    let pool = rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build().unwrap();
    let panics: Vec<_> = pool.install(|| {
        mutants.par_iter().filter_map(|((case, sources), number)| try_mutant(case, sources, *number)).collect()
    });
    assert!(panics.is_empty(), "{}", panics.join("\n"));
}

//! The programs that users are shown: `samples/`, and the examples in the README and the manual.

use crate::support::manual::{assert_marked_messages, blocks, copy_of};
use crate::support::{Project, compile, compile_with, maven};

const README: &str = include_str!("../README.md");
const MANUAL: &str = concat!(
    include_str!("../docs/interfaces.md"),
    include_str!("../docs/reified.md"),
    include_str!("../docs/mixins.md"),
    include_str!("../docs/families.md")
);

/// Translates into `java/`, and compiles that into `classes/` with every warning as an error.
fn build_without_warnings(project: &Project, sources: &str) {
    project.graft(&format!("translate {sources} -d java")).succeeds();
    compile(project, "java", "classes", &[]);
}

fn outline() -> Project {
    let project = copy_of("outline", "src");
    build_without_warnings(&project, "src");
    project
}

#[test]
fn the_readmes_first_command_outlines_the_recipe() {
    let command = README.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let expected = r#"recipe @name=Flatbread @serves=4
  ingredients
    item @grams=300
      "flour"
    item @grams=180
      "water"
  step
    "Knead, rest for an hour, and bake in a dry pan."
  note
    (CDATA of length 25)
"#;
    assert_eq!(copy_of("outline", "samples/outline").graft(command).succeeds(), expected);
}

#[test]
fn outline_explains_a_wrong_call_or_file() {
    let project = outline();
    project.write("bad.xml", "<a>\n</b>");
    project.java("-cp classes Main").fails(2, "usage: ");
    project.java("-cp classes Main absent.xml").fails(1, "cannot read absent.xml");
    project.java("-cp classes Main bad.xml").fails(1, "bad.xml:2: cannot parse the XML");
}

#[test]
fn outline_reads_no_file_but_the_given_one() {
    let project = outline();
    project.write("other.txt", "from another file");
    project.write("other.dtd", "<!ATTLIST a added CDATA 'by the DTD'>");
    project.write(
        "a.xml",
        "<!DOCTYPE a SYSTEM 'other.dtd' [
            <!ENTITY inner 'from this file'>
            <!ENTITY outer SYSTEM 'other.txt'>
            <!ENTITY % declarations SYSTEM 'other.dtd'> %declarations;
        ]><a><?skipped?><!-- skipped --><b>&inner;</b><c>&outer;</c></a>",
    );
    assert_eq!(project.java("-cp classes Main a.xml").succeeds(), "a\n  b\n    \"from this file\"\n  c\n");
}

#[test]
fn expressions_builds_as_its_readme_says() {
    let [("sh", commands), ("text", expected)] = blocks(include_str!("../samples/expressions/README.md"))[..] else {
        panic!("wanted the commands, then their output");
    };
    let project = copy_of("expressions", ".");
    let commands = if cfg!(windows) { commands.replace(':', ";") } else { commands.to_owned() };
    let output = commands.lines().map(|line| project.graft(line.strip_prefix("graft ").unwrap()).succeeds());
    assert_eq!(output.collect::<String>(), expected);

    build_without_warnings(&project, "core product printing app");
    assert_eq!(project.java("-cp classes Main").succeeds(), expected);
}

#[test]
fn collisions_dispatches_on_both_objects() {
    let project = copy_of("collisions", "src");
    build_without_warnings(&project, "src");
    let expected = "\
Ball hits Wall: bounces
Ball hits IceWall: cracks the ice
Fireball hits Wall: leaves a scorch mark
Fireball hits IceWall: melts through
Ball joins Ball: a bigger ball
Ball joins Fireball: a bigger ball
Fireball joins Ball: a bigger ball
Fireball joins Fireball: an inferno
";
    assert_eq!(project.java("-cp classes Main").succeeds(), expected);
}

/// The sample's README has the command that runs it, and the output.
fn assert_runs_as_its_readme_says(sample: &str) {
    let folder = format!("samples/{sample}");
    let project = copy_of(sample, &folder);
    let readme = String::from_utf8(project.read(&format!("{folder}/README.md"))).unwrap();
    let [("sh", command), ("text", expected)] = blocks(&readme)[..] else {
        panic!("wanted the command, then its output");
    };
    assert_eq!(command, format!("graft run {folder}\n"));
    build_without_warnings(&project, &folder);
    assert_eq!(project.java("-cp classes Main").succeeds(), expected);
}

#[test]
fn events_are_delivered_by_type() {
    assert_runs_as_its_readme_says("events");
}

#[test]
fn streams_count_and_retry() {
    assert_runs_as_its_readme_says("streams");
}

#[test]
fn machines_are_extended_twice() {
    assert_runs_as_its_readme_says("machines");
}

#[test]
fn spreadsheet_uses_all_five_features() {
    assert_runs_as_its_readme_says("spreadsheet");
}

#[test]
fn the_larger_samples_pass_their_own_tests() {
    let report = maven::run(&copy_of("", "."), "", "test");
    for suite in ["modes.ModesTest", "server.ServerTest", "xpath.XPathTest"] {
        let passed = |line: &str| line.ends_with(suite) && line.contains("Failures: 0, Errors: 0, Skipped: 0");
        assert!(report.stdout.lines().any(passed), "{suite} did not pass:\n{}", report.stdout);
    }
    report.succeeds();
}

#[test]
fn the_mistakes_that_their_readmes_show_do_not_translate() {
    for (sample, sources) in [("collections", "src/main/java"), ("web", "site/src/main/java/html")] {
        let project = copy_of(sample, ".");
        let readme = String::from_utf8(project.read("README.md")).unwrap();
        let (_, mistakes) = blocks(&readme).into_iter().find(|(language, _)| *language == "java").unwrap();
        assert_marked_messages(mistakes, project.path(sources).to_str().unwrap());
    }
}

#[test]
fn the_readmes_program_prints_and_becomes_what_it_shows() {
    let [
        ("java", program),
        ("text", output),
        ("java", translation),
        ("java", dictionary),
        ("java", wrapper),
        ("java", erased),
        ..,
    ] = blocks(README)[..]
    else {
        panic!("wanted a program, its output and its translation");
    };
    let project = Project::new(&[("Main.graft", program)]);
    assert_eq!(project.graft("run Main.graft").succeeds(), output);
    project.graft("translate Main.graft -d java").succeeds();
    assert_eq!(String::from_utf8(project.read("java/Main.java")).unwrap(), translation);
    project.graft("translate Main.graft -d erased --erase").succeeds();
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for (part, file) in
        [(dictionary, "java/Show$for$Number.java"), (wrapper, "java/Show$249d12.java"), (erased, "erased/Main.java")]
    {
        let text = String::from_utf8(project.read(file)).unwrap();
        assert!(words(&text).contains(&words(part)), "{file} should have\n{part}\nbut is\n{text}");
    }
}

/// An example is followed by its output, or else marks its wrong lines with `// error: code`.
#[test]
fn the_manuals_examples_do_what_it_says() {
    let blocks = blocks(MANUAL);
    let examples: Vec<_> = blocks.iter().enumerate().filter(|(_, (language, _))| *language == "java").collect();
    assert!(!examples.is_empty());
    for (index, (_, program)) in examples {
        // Shown only if the test fails.
        println!("{program}");
        let project = Project::new(&[("Main.graft", program)]);
        if let Some(("text", output)) = blocks.get(index + 1) {
            project.graft("translate Main.graft -d java").succeeds();
            compile_with(&[], &project, "java", "classes", &[]);
            assert_eq!(project.java("-cp classes Main").succeeds(), *output);
        } else {
            assert_marked_messages(program, "");
        }
    }
}

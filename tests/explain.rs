//! `graft explain`, and the examples that it shows.

use rayon::prelude::*;

use crate::support::manual::{assert_marked_messages, blocks};
use crate::support::{Project, compile};

/// Each code with its section of the manual, which a unit test keeps the same as the command's text.
fn sections() -> Vec<(&'static str, &'static str)> {
    let sections = include_str!("../docs/errors.md").split("\n## `").skip(1);
    sections.map(|section| section.split_once("`\n").unwrap()).collect()
}

#[test]
fn every_code_is_listed_and_explained() {
    let project = Project::new(&[]);
    let list = project.graft("explain").succeeds();
    let listed: Vec<_> = list.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(listed, sections().iter().map(|(code, _)| *code).collect::<Vec<_>>());

    for (code, section) in sections() {
        let text = project.graft(&format!("explain {code}")).succeeds();
        let mut lines = section.lines().filter(|line| !line.starts_with("```"));
        assert!(text.starts_with(code) && lines.all(|line| text.contains(line)), "{text}");
    }
    project.graft("explain overlaps").fails(2, "a similar value exists: 'overlap'");
}

#[test]
fn each_wrong_example_gets_its_code_and_each_repair_compiles() {
    sections().into_par_iter().for_each(|(code, section)| {
        let [("java", wrong), ("java", repaired)] = blocks(section)[..] else { panic!("{code} needs two examples") };
        let options = if code == "not-erased" { "--erase" } else { "" };
        assert!(wrong.contains(&format!(": {code}\n")), "the example of {code} shows another code");
        let library = Project::new(&[]);
        let (wrong, with_jar) = with_library(wrong, options, &library);
        assert_marked_messages(wrong, &with_jar);

        let project = Project::new(&[("Main.graft", repaired)]);
        let outcome = project.graft(&format!("translate Main.graft -d java {options}"));
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""), "the repair of {code}");
        compile(&project, "java", "classes", &[]);
    });
}

/// Builds what stands before the program of an example. Returns that program, and the options that it then needs.
fn with_library<'e>(example: &'e str, options: &str, library: &Project) -> (&'e str, String) {
    let Some((sources, program)) = example.split_once("// In the program:\n") else { return (example, options.into()) };
    library.write("Library.graft", sources);
    library.graft("build Library.graft --jar library.jar").succeeds();
    (program, format!("{options} -cp {}", library.path("library.jar").display()))
}

#[test]
fn an_error_points_to_its_explanation() {
    Project::new(&[("A.graft", "class A {")]).graft("check A.graft").fails(1, "run `graft explain syntax`");
}

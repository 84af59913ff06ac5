//! Follows `docs/tutorial.md` as a reader would.

use crate::support::{Project, maven};

const TUTORIAL: &str = include_str!("../docs/tutorial.md");

#[test]
fn each_step_prints_what_the_page_shows() {
    let project = Project::new(&[]);
    let run = |command: &str| match command.trim_end().split_once(' ').unwrap() {
        ("graft", arguments) => project.graft(arguments).succeeds(),
        ("mvn", arguments) => maven::run(&project, "", arguments).succeeds(),
        _ => panic!("cannot run {command}"),
    };
    let mut printed = None;
    let mut compared = 0;
    let parts: Vec<_> = TUTORIAL.split("```").collect();
    for step in parts.chunks_exact(2) {
        let quoted: Vec<_> = step[0].split('`').skip(1).step_by(2).collect();
        for command in quoted.iter().filter(|it| it.starts_with("graft ")) {
            run(command);
        }
        match step[1].split_once('\n').unwrap() {
            ("sh", command) => printed = Some(run(command)),
            ("text", shown) => {
                let printed = printed.take().expect("a command comes before its output");
                assert!(printed.contains(shown.trim_end()), "{printed}");
                compared += 1;
            }
            (_, text) => project.write(quoted.last().expect("the text names the file"), text),
        }
    }
    assert_eq!(compared, 2);
}

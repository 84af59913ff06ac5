//! A message's edits mend the program. `repairs/README.md` describes the cases.

use std::cmp::Reverse;
use std::path::Path;

use serde::Deserialize;

use crate::support::{Project, compile_with, files_below};

macro_rules! topics {
    ($($topic:ident),*) => {
        $(#[test] fn $topic() { mend_all(stringify!($topic)) })*

        #[test]
        fn each_file_is_run() {
            let files = files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/repairs"));
            let topics: Vec<_> = files.keys().filter_map(|name| name.strip_suffix(".txt")).collect();
            assert_eq!(topics, [$(stringify!($topic)),*]);
        }
    };
}

topics!(interfaces, mixins, modules, names, reified, syntax);

#[derive(Debug, Deserialize)]
struct Message {
    code: String,
    help: Option<String>,
    edits: Vec<Edit>,
}

#[derive(Debug, Deserialize)]
struct Edit {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    text: String,
}

fn messages(project: &Project, command: &str) -> Vec<Message> {
    let outcome = project.graft(&format!("{command} --message-format json"));
    outcome.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn apply(project: &Project, edits: &[Edit]) {
    let mut last_first: Vec<_> = edits.iter().enumerate().collect();
    last_first.sort_by_key(|(index, edit)| Reverse((edit.line, edit.column, *index)));
    for (_, edit) in last_first {
        let mut text = String::from_utf8(project.read(&edit.file)).unwrap();
        let offset = |line: usize, column: usize| {
            let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
            start + text[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>()
        };
        let range = offset(edit.line, edit.column)..offset(edit.end_line, edit.end_column);
        text.replace_range(range, &edit.text);
        project.write(&edit.file, text);
    }
}

fn mend_all(topic: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/repairs/{topic}.txt"));
    let text = std::fs::read_to_string(path).unwrap();
    let cases: Vec<_> = text.split("\n== ").skip(1).collect();
    assert!(!cases.is_empty());
    let failed = cases.into_iter().filter(|case| std::panic::catch_unwind(|| mend(case)).is_err());
    let failed: Vec<_> = failed.filter_map(|case| case.lines().next()).collect();
    assert!(failed.is_empty(), "{failed:#?}");
}

fn mend(case: &str) {
    let (title, rest) = case.split_once('\n').unwrap();
    let (code, _) = title.split_once(": ").unwrap();
    let (program, output) = rest.split_once("-- stdout --\n").unwrap();
    let project = Project::new(&[]);
    for file in format!("\n-- Main.graft --\n{program}").split("\n-- ").skip(1) {
        let (name, text) = file.split_once(" --\n").unwrap();
        project.write(&format!("src/{name}"), text);
    }

    let found = messages(&project, "check src");
    assert!(matches!(&found[..], [only] if only.code == code && !only.edits.is_empty()), "{title}\n{found:#?}");
    apply(&project, &found[0].edits);
    let left = messages(&project, "check src");
    assert!(left.is_empty(), "{title}\n{:#?}\n{left:#?}", found[0].edits);

    project.graft("translate src -d java").succeeds();
    compile_with(&[], &project, "java", "classes", &[]);
    assert_eq!(project.java("-cp classes Main").succeeds().trim_end(), output.trim_end(), "{title}");
}

const MISSPELLED: &str = r#"interface Show { String show(); }
implementation Show [String] { String show() { return this + "!"; } }
public class Main { public static void main(String[] args) { System.out.println("hi".shwo()); } }
"#;

#[test]
fn a_build_leaves_the_name_to_javac_and_adds_the_repair_to_its_error() {
    let project = Project::new(&[("Main.graft", MISSPELLED)]);
    assert!(messages(&project, "translate Main.graft -d java").is_empty());
    project.graft("run Main.graft").fails(1, "help: did you mean `show`?");

    let found = messages(&project, "run Main.graft");
    assert!(matches!(&found[..], [only] if only.code == "javac" && only.help.is_some()), "{found:#?}");
    apply(&project, &found[0].edits);
    assert_eq!(project.graft("run Main.graft").succeeds().trim_end(), "hi!");
}

//! What users are shown: the samples, and the examples in Markdown.

use std::path::Path;

use super::{Project, files_below};

/// A project with a copy of one sample at the given place.
pub fn copy_of(sample: &str, place: &str) -> Project {
    let project = Project::new(&[]);
    copy_into(&project, &format!("samples/{sample}"), place);
    project
}

/// Copies a folder of the repository, without what a build may have left in it.
pub fn copy_into(project: &Project, folder: &str, place: &str) {
    for (name, contents) in files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)) {
        if !name.split('/').any(|part| matches!(part, "target" | "build" | ".gradle")) {
            project.write(&format!("{place}/{name}"), contents);
        }
    }
}

/// The language and the text of each fenced block.
pub fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// Checks that Graft reports just what `program` marks with `// error: code` and `// warning: code`.
#[track_caller]
pub fn assert_marked_messages(program: &str, options: &str) {
    let mark = |(text, line): (&str, u64)| {
        let mark = text.rsplit_once("// ")?.1;
        (mark.starts_with("error: ") || mark.starts_with("warning: ")).then(|| format!("{line}: {mark}"))
    };
    let marked: Vec<_> = program.lines().zip(1..).filter_map(mark).collect();
    assert!(!marked.is_empty(), "no line is marked in\n{program}");

    let project = Project::new(&[("Main.graft", program)]);
    let outcome = project.graft(&format!("check Main.graft --message-format json {options}"));
    let reported = outcome.stdout.lines().map(|line| {
        let message: serde_json::Value = line.parse().unwrap();
        format!("{}: {}: {}", message["line"], message["severity"], message["code"]).replace('"', "")
    });
    assert_eq!(reported.collect::<Vec<_>>(), marked, "{program}\n{outcome:#?}");
    assert_eq!(outcome.status, Some(marked.iter().any(|mark| mark.contains("error: ")).into()));
}

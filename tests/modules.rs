//! Modules: the manual, the sample, and what a conformance case cannot show.

use crate::support::manual::{assert_marked_messages, blocks, copy_of};
use crate::support::{Project, compile};

const CLOCK: &str = "signature time.Clock;\nclass Now { static long millis(); }";
const STAMPED: &str = "signature time.Logging;
class Log { String line(); }

module time.Stamped<C implements Clock> implements Logging;
class Log {
    String line() { return \"at \" + 100 / C.Now.millis(); }
}";

fn clock(name: &str, millis: u32) -> String {
    format!("module {name} implements time.Clock;\nclass Now {{ static long millis() {{ return {millis}; }} }}")
}

fn main_with(clock: &str) -> String {
    format!(
        "package app;
bind time.Logging L = time.Stamped<{clock}>;
public class Main {{ public static void main(String[] args) {{ System.out.print(new L.Log().line()); }} }}"
    )
}

/// The library in `lib/`, and in `app/` a program that links it to a clock of its own.
fn project(millis: u32) -> Project {
    let clock = clock("app.Frozen", millis);
    let main = main_with("Frozen");
    Project::new(&[
        ("lib/Clock.graft", CLOCK),
        ("lib/Stamped.graft", STAMPED),
        ("app/Frozen.graft", &clock),
        ("app/Main.graft", &main),
    ])
}

#[test]
fn the_manuals_examples_do_what_it_says() {
    let blocks = blocks(include_str!("../docs/modules.md"));
    for (index, (_, program)) in blocks.iter().enumerate().filter(|(_, (language, _))| *language == "java") {
        match blocks.get(index + 1) {
            Some(("text", output)) => {
                assert_eq!(Project::new(&[("Main.graft", program)]).graft("run Main.graft").succeeds(), *output);
            }
            _ => assert_marked_messages(program, ""),
        }
    }
}

#[test]
fn the_ledger_runs_as_its_readme_says() {
    let [("sh", commands), ("text", expected)] = blocks(include_str!("../samples/ledger/README.md"))[..] else {
        panic!("wanted the commands, then their output");
    };
    let project = copy_of("ledger", ".");
    let output = commands.lines().map(|line| project.graft(line.strip_prefix("graft ").unwrap()).succeeds());
    assert_eq!(output.collect::<String>(), expected);

    project.graft("translate ledger app test -d java").succeeds();
    compile(&project, "java", "classes", &[]);
    project.java("-cp classes app.Main ada -301").fails(1, "1 cents are missing");
    project.java("-cp classes app.Main ../ada 1").fails(1, "only letters and digits");
}

#[test]
fn a_stack_trace_has_the_modules_names_and_lines() {
    let project = project(0);
    project.graft("build lib --jar lib.jar").succeeds();
    let trace = project.graft("run app -cp lib.jar").stderr;
    let frame = trace.lines().nth(1).unwrap().trim();
    assert!(frame.starts_with("at time.Stamped_Frozen_") && frame.ends_with(".Log.line(Log.java:6)"), "{trace}");
}

#[test]
fn an_instantiation_is_the_same_from_sources_and_from_classes() {
    let project = project(4);
    project.graft("translate app lib -d together").succeeds();
    project.graft("translate lib -d java").succeeds();
    compile(&project, "java", "classes", &[]);
    project.graft("translate app -cp classes -d apart").succeeds();
    let instantiation =
        |folder| Vec::from_iter(project.files(folder).into_iter().filter(|it| it.0.starts_with("time/")));
    assert_eq!(instantiation("together").len(), 1);
    assert_eq!(instantiation("together"), instantiation("apart"));
}

#[test]
fn the_order_of_the_files_does_not_matter() {
    let project = project(4);
    project.graft("translate app lib -d one").succeeds();
    project.graft("translate lib app -d other").succeeds();
    assert_eq!(project.files("one"), project.files("other"));
}

#[test]
fn a_linked_program_runs_on_the_module_path() {
    let project = project(4);
    project.write("lib/Noon.graft", clock("time.Noon", 2));
    project.write("lib/Uses.graft", main_with("time.Noon").replace("package app", "package time"));
    project.write("lib/module-info.java", "module lib { exports time.Noon; }");
    project.write("app/module-info.java", "module app { requires lib; }");
    project.graft("build lib --jar modules/lib.jar").succeeds();
    project.graft("build app -p modules/lib.jar --jar modules/app.jar").succeeds();
    assert_eq!(project.java("-p modules -m app/app.Main").succeeds(), "at 25");
    assert_eq!(project.java("-p modules -m lib/time.Main").succeeds(), "at 50");
}

#[test]
fn an_earlier_build_on_the_class_path_does_not_hide_a_change() {
    let project = project(4);
    project.graft("build lib app -d old").succeeds();
    project.write("lib/Stamped.graft", STAMPED.replace("at ", "since "));
    assert_eq!(project.graft("run lib app -cp old").succeeds(), "since 25");
}

#[test]
fn javacs_error_in_an_instantiation_is_shown_in_the_module() {
    let project = project(4);
    project.write("lib/Stamped.graft", STAMPED.replace("return", "String unused ="));
    project.graft("build lib app -d classes").fails(1, "Stamped.graft:6: error: missing return statement");
}

#[test]
fn a_jars_module_that_lacks_a_class_is_reported_at_the_bind() {
    let project = project(4);
    project.write("extra/Tools.java", "package extra; public class Tools { public static final int SCALE = 1; }");
    project.write("lib/Stamped.graft", STAMPED.replace("100", "extra.Tools.SCALE"));
    project.graft("build extra --jar extra.jar").succeeds();
    project.graft("build lib -cp extra.jar --jar lib.jar").succeeds();
    let outcome = project.graft("check app -cp lib.jar");
    assert!(outcome.stderr.contains("Main.graft:2:"), "{}", outcome.stderr);
    outcome.fails(1, "Stamped.graft:6 in lib.jar");
}

#[test]
fn an_error_keeps_its_column_after_names_that_linking_replaces() {
    let project = project(4);
    let line = "class Bad { L.Log log = new L.Log(); int n = L.Log.class.hashCode() + log.size(); }";
    project.write(
        "app/Bad.graft",
        format!("module app.Early;\nmodule app.Late;\nbind time.Logging L = time.Stamped<Frozen>;\n{line}"),
    );
    project.graft("check lib app").fails(1, &format!("Bad.graft:4:{}", line.find("size").unwrap() + 1));
}

#[test]
fn too_many_instantiations_are_an_error() {
    let level = |n: u32| format!("module M{n}<A implements S>; bind S X = M{0}<L<A>>; bind S Y = M{0}<R<A>>;\n", n + 1);
    let modules: String = (0..20).map(level).chain(["module M20<A implements S>;".to_owned()]).collect();
    let modules = modules.replace("S>;", "S> implements S;");
    let leaves = "signature S; module L<A implements S> implements S; module R<A implements S> implements S;";
    let project = Project::new(&[("All.graft", &format!("{leaves}\n{modules}"))]);
    project.graft("check All.graft").fails(1, "more than 10000 instantiations");
}

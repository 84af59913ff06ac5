//! The commands: their options, their exit statuses, and how they drive the JDK.

use std::fs::{self, File};

use serde_json::Value;

use crate::support::{Project, jdks, run};

fn main_class(name: &str, body: &str) -> String {
    format!("public class {name} {{ public static void main(String[] args) throws Exception {{ {body} }} }}")
}

#[test]
fn prints_its_version() {
    assert_eq!(Project::new(&[]).graft("--version").succeeds(), concat!("graft ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn a_wrong_call_has_status_2() {
    let project = Project::new(&[("A.java", "class A {}"), ("bad.jar", "no zip")]);
    let calls = [
        ("", "Usage"),
        ("translate A.java", "-d <DIR>"),
        ("build A.java", "--jar <FILE>"),
        ("build A.java -d out --jar a.jar", "cannot be used with"),
        ("translate A.java -d A.java", "cannot create the folder A.java"),
        ("check A.java --runtime elsewhere", "embedded, external"),
        ("check A.java --release 99", "has no release 99"),
        ("check A.java -cp bad.jar", "cannot read bad.jar: it is damaged"),
        ("check @absent", "cannot read the argument file absent"),
    ];
    for (arguments, reason) in calls {
        project.graft(arguments).fails(2, reason);
    }
    assert_eq!(project.names(""), ["A.java", "bad.jar"]);
}

#[test]
fn the_jdk_is_the_named_one_else_java_home_else_that_on_the_path() {
    let project = Project::new(&[("A.java", "class A {}")]);
    let check = || project.command("check A.java");
    run(check().env("JAVA_HOME", "absent").arg("--jdk").arg(&project.jdk)).succeeds();
    run(check().args(["--jdk", "."])).fails(2, "`--jdk` names ., which is not a JDK");
    run(check().env("JAVA_HOME", "absent")).fails(2, "JAVA_HOME names absent, which is not a JDK");
    run(check().env("JAVA_HOME", "").env("PATH", project.jdk.join("bin"))).succeeds();
    run(check().env_remove("JAVA_HOME").env("PATH", project.path(""))).fails(2, "cannot find a JDK");
}

#[test]
fn errors_come_in_three_formats() {
    let project = Project::new(&[("src/A.graft", "class A {\n    int i = ;\n}\n")]);
    project.graft("check src").fails(1, "2 │     int i = ;");
    project.graft("check src --message-format short").fails(1, "src/A.graft:2: error: [syntax] ");
    let outcome = project.graft("check src --message-format json");
    let error: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(1), ""));
    assert!(error["code"] == "syntax" && error["file"] == "src/A.graft" && error["line"] == 2, "{error}");
}

#[test]
fn every_command_that_translates_shows_warnings() {
    let source = format!("implementation Cloneable [String] {{}}\n{}", main_class("Main", ""));
    let project = Project::new(&[("Main.graft", &source)]);
    for command in ["check", "translate -d java", "build -d classes", "run", "show"] {
        let outcome = project.graft(&format!("{command} Main.graft --message-format short"));
        assert_eq!(outcome.status, Some(0), "{outcome:#?}");
        assert!(outcome.stderr.contains("Main.graft:1: warning: [unseen-implementation] "), "{outcome:#?}");
    }
}

#[test]
fn a_suppressed_place_leaves_the_warning_of_erasure_to_the_next() {
    let quiet = "@SuppressWarnings(\"not-erased\") enum A {}\n";
    let project = Project::new(&[("A.java", quiet), ("B.java", "enum B {}")]);
    let warnings = |files: &str| project.graft(&format!("check {files} --erase --message-format short")).stderr;
    assert_eq!(warnings("A.java"), "");
    assert!(warnings("A.java B.java").starts_with("B.java:1: warning: [not-erased] "));
}

#[test]
fn types_prints_a_row_for_each_call() {
    let project = Project::new(&[("src/A.java", r#"class A { int i = "".length(); }"#)]);
    assert_eq!(project.graft("types src").succeeds(), "A.java\t1:29\tcall\tlength()\tint\n");
}

#[test]
fn javacs_spellings_work() {
    let project = Project::new(&[
        ("lib/Lib.java", "public class Lib { static int one() { return 1; } }"),
        ("my app/Main.java", &main_class("Main", r#"System.out.print(Lib.one() + "é");"#)),
        ("arguments", "\"my app\" # the sources\n-classpath 'the jars/*' -encoding UTF-8\n--release 8"),
    ]);
    run(project.command("build lib --release 8 --jar").arg("the jars/lib.jar")).succeeds();
    project.graft("build @arguments -d out").succeeds();
    assert_eq!(project.read("out/Main.class")[7], 52, "not the class file version of Java 8");
    assert!(project.graft("run @arguments --main Main").succeeds().starts_with('1'));
}

#[test]
fn javacs_errors_are_shown_in_the_users_files() {
    let text = "package p;\nclass A {\n\tint é() { int i; return i; }\n}\n";
    let project = Project::new(&[("src/p/A.graft", text)]);
    let message = "variable i might not have been initialized";
    project.graft("build src -d out").fails(1, &format!("src/p/A.graft:3: error: {message}"));

    let outcome = project.graft("build src -d out --message-format json");
    let error: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert!(error["code"] == "javac" && error["message"] == message, "{error}");
    assert!(error["file"] == "src/p/A.graft" && error["line"] == 3 && error["column"] == 26, "{error}");
    assert!(!project.path("out").exists());
}

#[test]
fn run_passes_arguments_input_and_status_on_and_cleans_up() {
    let body = "System.out.print(java.util.List.of(args)); System.in.transferTo(System.out); System.exit(7);";
    let project = Project::new(&[("Echo.graft", &main_class("Echo", body)), ("input", " typed\n")]);
    fs::create_dir(project.path("tmp")).unwrap();
    let mut command = project.command("run Echo.graft --main Echo -- -cp @file --");
    let outcome = run(command.env("TMPDIR", project.path("tmp")).stdin(File::open(project.path("input")).unwrap()));
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(7), "[-cp, @file, --] typed\n"));
    assert_eq!(project.path("tmp").read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn run_passes_a_request_to_stop_on_and_cleans_up() {
    use std::io::Read;
    use std::process::Stdio;

    let project = Project::new(&[("Wait.java", &main_class("Wait", "System.out.println(); System.in.read();"))]);
    fs::create_dir(project.path("tmp")).unwrap();
    let mut command = project.command("run Wait.java --main Wait");
    command.env("TMPDIR", project.path("tmp")).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut graft = command.spawn().unwrap();
    let _open_input = graft.stdin.take();
    graft.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // SAFETY: `kill` touches no memory.
    unsafe { libc::kill(graft.id() as libc::pid_t, libc::SIGTERM) };
    assert_eq!(graft.wait().unwrap().code(), Some(128 + libc::SIGTERM));
    assert_eq!(project.path("tmp").read_dir().unwrap().count(), 0);
}

#[test]
fn run_needs_one_main_class() {
    let project = Project::new(&[("src/Plain.java", "class Plain {}")]);
    project.graft("run src").fails(2, "no class has a `main` method");
    project.graft("run src --main Absent").fails(2, "`--main` names Absent, but there is no such class");
    project.write("src/One.java", main_class("One", "System.out.print(1);"));
    assert_eq!(project.graft("run src").succeeds(), "1");
    project.write("src/Two.java", main_class("Two", "System.out.print(2);"));
    project.graft("run src").fails(2, "choose one with `--main`: One, Two");
    assert_eq!(project.graft("run src --main Two").succeeds(), "2");
}

#[test]
fn a_file_need_not_lie_in_the_folder_of_its_package() {
    let main = format!("import shop.*; {}", main_class("Main", "System.out.print(Item.NAME);"));
    let item = "package shop; public class Item { public static String NAME = \"item\"; }";
    assert_eq!(Project::new(&[("src/Main.java", &main), ("src/Item.java", item)]).graft("run src").succeeds(), "item");
}

#[test]
fn a_jar_with_one_main_class_can_be_started() {
    // The name does not fit on one line of the manifest.
    let name = "Long".repeat(20);
    let project = Project::new(&[(&format!("src/{name}.java"), &main_class(&name, "System.out.print(1);"))]);
    project.graft("build src --jar app.jar").succeeds();
    assert_eq!(project.java("-jar app.jar").succeeds(), "1");
}

#[test]
fn the_module_path_serves_plain_and_modular_programs() {
    let body = "System.out.print(Main.class.getModule().getName() + l.Lib.one());";
    let project = Project::new(&[
        ("lib/module-info.java", "module lib { exports l; }"),
        ("lib/l/Lib.java", "package l; public class Lib { public static int one() { return 1; } }"),
        ("app/a/Main.java", &format!("package a; {}", main_class("Main", body))),
    ]);
    project.graft("build lib --jar modules/lib.jar").succeeds();
    assert_eq!(project.graft("run app -p modules --main a.Main").succeeds(), "null1");
    project.write("app/module-info.java", "module app { requires lib; }");
    assert_eq!(project.graft("run app --module-path modules --main a.Main").succeeds(), "app1");
}

#[test]
fn run_uses_the_named_jdk() {
    let Some(jdk) = jdks::version(25) else { return };
    let project = Project::new(&[("Main.java", "void main() { IO.print(Runtime.version().feature()); }")]);
    assert_eq!(run(project.command("run Main.java --main Main --jdk").arg(jdk)).succeeds(), "25");
}

//! What a translated jar tells a later translation, when javac and `jar` built it and when it cannot be read.

use crate::support::{Project, classes, compile, joined};

const LIBRARY: &str = r#"package lib;
public interface Quote {
    String quote();
    static <X implements Quote> String twice(X value) { return value.quote() + value.quote(); }
}
implementation Quote [String] { String quote() { return "<" + this + ">"; } }
"#;

const MAIN: &str = r##"import lib.Quote;
implementation Quote [Integer] { String quote() { return "#" + this; } }
public class Main {
    public static void main(String[] args) { System.out.print("a".quote() + Quote.twice(1)); }
}
"##;

/// A project whose `quotes.jar` was built by the JDK's tools, after `edit` had its way with `Unit.java`.
fn with_library(edit: impl Fn(&str) -> String) -> Project {
    let project = Project::new(&[("lib/Quote.graft", LIBRARY), ("Main.graft", MAIN)]);
    project.graft("translate lib -d java").succeeds();
    let unit = project.names("java").into_iter().find(|name| name.starts_with("graft/unit/")).unwrap();
    let unit = format!("java/{unit}");
    project.write(&unit, edit(str::from_utf8(&project.read(&unit)).unwrap()));
    compile(&project, "java", "classes", &[]);
    classes::pack(&project.path("classes"), &project.path("quotes.jar")).unwrap();
    project
}

#[track_caller]
fn assert_refused(old: &str, new: &str, reason: &str) {
    let project = with_library(|unit| {
        assert!(unit.contains(old), "no `{old}` in {unit}");
        unit.replacen(old, new, 1)
    });
    let outcome = project.graft("translate Main.graft -cp quotes.jar -d out");
    assert!(outcome.stderr.contains("quotes.jar"), "{outcome:#?}");
    outcome.fails(2, reason);
    assert!(!project.path("out/Main.java").exists());
}

#[test]
fn implementations_and_constraints_survive_javac_and_jar() {
    let project = with_library(str::to_owned);
    project.graft("translate Main.graft -cp quotes.jar -d out").succeeds();
    compile(&project, "out", "main", &["quotes.jar"]);
    assert_eq!(project.java(&format!("-cp {} Main", joined(&["main", "quotes.jar"]))).succeeds(), "<a>#1#1");

    project.write("Unmet.graft", "class Unmet { String text = lib.Quote.twice(1.5); }");
    project.graft("check Unmet.graft -cp quotes.jar").fails(1, "[unsatisfied-constraint]");
    project.write("Again.graft", "implementation lib.Quote [String] { String quote() { return this; } }");
    project.graft("check Again.graft -cp quotes.jar").fails(1, "[overlap]");
}

#[test]
fn a_newer_format_asks_for_an_upgrade() {
    assert_refused("FORMAT = ", "FORMAT = 1000 + ", "upgrade graft");
}

#[test]
fn metadata_without_a_format_is_damaged() {
    assert_refused("FORMAT = ", "OTHER = ", "is damaged");
}

#[test]
fn metadata_that_does_not_parse_is_damaged() {
    assert_refused("METADATA_0 = \"{", "METADATA_0 = \"", "is damaged");
}

#[test]
fn metadata_that_parses_but_was_changed_is_damaged() {
    assert_refused("java/lang/", "java/util/", "is damaged");
}

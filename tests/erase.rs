//! `--erase`: the manual, and what a conformance case cannot show.

mod random;

use std::path::Path;

use crate::support::manual::{assert_marked_messages, blocks};
use crate::support::{Project, files_below, javac, jdks, joined};

const MANUAL: &str = include_str!("../docs/erase.md");

const BOX: &str = "package kit;
public class Box<T extends Comparable<T>> implements Comparable<Box<T>>, Cloneable {
    public T value;
    @SafeVarargs public Box(T... values) { value = values[0]; }
    public int compareTo(Box<T> other) { return value.compareTo(other.value); }
    @Override public Box<T> clone() { return this; }
}";

fn text(project: &Project, name: &str) -> String {
    String::from_utf8(project.read(name)).unwrap()
}

/// The line and the message of each warning.
fn warnings(project: &Project, arguments: &str) -> Vec<(u64, String)> {
    let json = project.graft(&format!("{arguments} --erase --message-format json")).succeeds();
    let warning = |line: &str| {
        let message: serde_json::Value = line.parse().unwrap();
        assert_eq!(message["code"], "not-erased");
        (message["line"].as_u64().unwrap(), message["message"].as_str().unwrap().replace("`--erase` keeps ", ""))
    };
    json.lines().map(warning).collect()
}

#[test]
fn the_manual_shows_what_is_written() {
    let java: Vec<&str> = blocks(MANUAL).into_iter().filter(|block| block.0 == "java").map(|block| block.1).collect();
    assert_eq!(java.len(), 4);
    for pair in java.chunks(2) {
        let project = Project::new(&[("Example.java", pair[0])]);
        project.graft("translate Example.java -d out --erase").succeeds();
        assert_eq!(text(&project, "out/Example.java"), pair[1]);
    }
}

#[test]
fn each_kind_that_stays_has_one_warning_and_a_row_in_the_manual() {
    let Some(jdk) = jdks::version(25) else { return };
    let program = include_str!("erase/Stays.java");
    let mut project = Project::new(&[("Stays.java", program), ("Unknown.java", "class Unknown { void f() { g(); } }")]);
    project.jdk = jdk;
    let take = "public static <T extends Runnable & java.io.Serializable> void take(T task) {}";
    project.write("lib/Library.java", format!("package kit; public class Library {{ {take} }}"));
    project.graft("build lib --jar lib.jar").succeeds();
    let marks = program.lines().zip(1..).filter_map(|(text, line)| Some((line, text.split_once("// ")?.1.to_owned())));
    let mut marked: Vec<_> = marks.collect();
    assert_eq!(warnings(&project, "build Stays.java -d classes -cp lib.jar"), marked);
    assert_eq!(project.java("-cp classes Stays").succeeds(), "ran");

    marked.extend(warnings(&project, "check Unknown.java"));
    let table = MANUAL.split("| Needs Java |").nth(1).unwrap().lines().skip(2).take_while(|row| !row.is_empty());
    let mut rows: Vec<&str> = table.map(|row| row.split('|').nth(1).unwrap().trim()).collect();
    rows.sort();
    marked.sort_by(|a, b| a.1.cmp(&b.1));
    assert_eq!(Vec::from_iter(marked.iter().map(|mark| &mark.1)), rows);
}

/// A comment is put after every token, where any rewriting that drops or repeats text would show.
#[test]
fn comments_and_lines_survive_wherever_they_are() {
    let cases = files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance/erase"));
    for name in ["generics", "lambdas", "exceptions", "switches"] {
        let case = String::from_utf8(cases[&format!("{name}.case")].clone()).unwrap();
        let (program, wanted) = case.split_once("-- Main.java --\n").unwrap().1.split_once("-- stdout --\n").unwrap();
        let (commented, count) = with_comments(program);
        let project = Project::new(&[("Main.java", &commented)]);
        project.graft("translate Main.java -d out --erase").succeeds();
        let erased = text(&project, "out/Main.java");
        let own = erased.split("\n\n\n// Written by Graft").next().unwrap();
        assert_eq!(own.trim_end().lines().count(), commented.trim_end().lines().count(), "{name}");
        for number in 0..count {
            assert_eq!(erased.matches(&format!("//{number}\n")).count(), 1, "comment {number} of {name} in\n{erased}");
        }
        let path = |name: &str| project.path(name).display().to_string();
        javac::compile(&project.jdk, &["-d".into(), path("classes"), path("out/Main.java")]).unwrap();
        assert_eq!(project.java("-cp classes Main").succeeds(), wanted);
    }
}

/// Ends a line with a numbered comment at each blank, and around each bracket and separator, outside literals.
fn with_comments(program: &str) -> (String, usize) {
    let mut commented = String::new();
    let mut count = 0;
    for line in program.lines().map(|line| line.split("// ").next().unwrap().trim()) {
        let mut quote = None;
        for char in line.chars().chain([' ']) {
            let is_separator = quote.is_none() && " (){}[],;".contains(char);
            for side in [None, Some(char)] {
                commented.extend(side);
                if is_separator {
                    commented += &format!(" //{count}\n");
                    count += 1;
                }
            }
            quote = if quote == Some(char) { None } else { quote.or(Some(char).filter(|it| "\"'".contains(*it))) };
        }
    }
    (commented, count)
}

#[test]
fn a_program_sees_the_generics_of_an_erased_jar_and_is_erased_with_it() {
    let main = "import kit.Box;
public class Main {
    static class Label extends Box<String> {
        Label() { super(\"label\", \"unused\"); }
        @Override public int compareTo(Box<String> other) { return other.clone().value.length(); }
    }
    public static void main(String[] args) {
        Comparable<Box<String>> label = new Label();
        System.out.print(label.compareTo(new Box<>(\"four\")) + new Box<>(1).value);
    }
}";
    let wrong = "interface Shown { String show(); }
implementation Shown [String] { String show() { return this; } }
class Wrong { String f(kit.Box<Integer> box) { return box.value.show(); } }";
    let project = Project::new(&[("lib/Box.java", BOX), ("app/Main.java", main), ("Wrong.graft", wrong)]);
    project.graft("build lib --jar lib.jar --erase").succeeds();
    project.graft("build app -d classes -cp lib.jar").succeeds();
    assert_eq!(project.java(&format!("-cp {} Main", joined(&["classes", "lib.jar"]))).succeeds(), "5");
    project.graft("check Wrong.graft -cp lib.jar").fails(1, "Integer");
}

#[test]
fn a_program_that_does_not_use_an_erased_jar_stays_as_written() {
    let main = "class Main { java.util.List<String> names; }";
    let project = Project::new(&[("lib/Box.java", BOX), ("app/Main.java", main)]);
    project.graft("build lib --jar lib.jar --erase").succeeds();
    project.graft("translate app -d out -cp lib.jar").succeeds();
    assert_eq!(
        (project.names("out"), text(&project, "out/Main.java")),
        (vec!["Main.java".to_owned()], main.to_owned())
    );
}

#[test]
fn an_erased_program_runs_with_a_runtime_that_is_not() {
    let main = "interface Shown { String show(); }
implementation Shown [Integer] { String show() { return \"#\" + this; } }
class Cell<reified T> { boolean holds(Object value) { return value instanceof T; } }
public class Main {
    public static void main(String[] args) {
        for (Shown shown : java.util.Arrays.<Shown>asList(1, 2)) System.out.print(shown.show());
        System.out.print(new Cell<String>().holds(\"text\"));
    }
}";
    let project = Project::new(&[("Main.graft", main)]);
    assert_eq!(warnings(&project, "translate Main.graft -d out --runtime external"), []);
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("templates/runtime");
    let mut arguments = vec!["-d".to_owned(), project.path("classes").display().to_string()];
    arguments.extend(project.java_names("out").iter().map(|name| project.path("out").join(name).display().to_string()));
    assert!(!arguments.iter().any(|path| path.ends_with("Wrapper.java")));
    arguments.extend(
        files_below(&runtime)
            .keys()
            .filter(|name| name.ends_with(".java"))
            .map(|name| runtime.join(name).display().to_string()),
    );
    javac::compile(&project.jdk, &arguments).unwrap();
    assert_eq!(project.java("-cp classes Main").succeeds(), "#1#2true");
}

#[test]
fn what_has_no_erased_form_is_refused() {
    let program = "import java.util.function.*;
class Hiding {
    class Object {}
    class java {}
    <T> void take(T value) {} // error: unsupported
}
class Doubler<T> implements UnaryOperator<Integer> { public Integer apply(Integer number) { return 2 * number; } }
interface Constant { default Integer apply(Object value) { return 1; } } // warning: not-erased
class Both extends Doubler implements Constant {} // error: unsupported
interface Counted { Number size(); }
interface Ordered { Comparable<?> size(); }
abstract class Measure<T extends Number & Comparable<T>> implements Counted, Ordered {
    public abstract T size(); // error: unsupported
}
class Holder<T> { public Integer apply(T value) { return 2; } }
interface Step { default Integer apply(Integer value) { return 1; } }
interface Stride extends Step {}
class Held extends Holder<Integer> implements Step {}
class Again extends Held implements Stride {
    Integer first() {
        return Stride.super // warning: not-erased
            .apply(0); // error: unsupported
    }
}
class Outer {
    class Inner {}
    static <T> T same(T value) { return value; }
    int count(Outer outer) { return same(outer.new Inner() { int count; }).count; } // error: unsupported
}";
    assert_marked_messages(program, "--erase");

    let ranked = "package kit; public interface Ranked<T> extends Comparable<T> {}";
    let project =
        Project::new(&[("lib/Ranked.java", ranked), ("Rank.java", "enum Rank implements kit.Ranked<Rank> {}")]);
    project.graft("build lib --jar lib.jar --erase").succeeds();
    project.graft("check Rank.java -cp lib.jar").fails(1, "build that jar without `--erase`");
}

#[test]
fn erasure_hides_no_mistake_that_javac_would_report() {
    let program = "import java.util.*;
class Main {
    String first(List<Integer> numbers) { return numbers.get(0); } // error: type-mismatch
    List<String> names = new ArrayList<Integer>(); // error: type-mismatch
    Byte small = 1;
    void all(List<Object> values) { for (String value : values) {} } // error: type-mismatch
}";
    assert_marked_messages(program, "--erase");

    let mistakes = [
        ("@Override public String toSting() { return null; }", "does not override"),
        (
            "void f(java.util.Optional<String> text) { text.orElseThrow(java.io.IOException::new); }",
            "unreported exception",
        ),
        ("void f(java.io.Reader reader) { try (reader) {} }", "unreported exception"),
        ("Runnable task = () -> { throw new Exception(); };", "unreported exception"),
    ];
    for (member, message) in mistakes {
        let project = Project::new(&[("Main.java", &format!("class Main {{ {member} }}"))]);
        project.graft("build Main.java -d classes --erase").fails(1, message);
    }
}

//! Large code is accepted, and code past a limit is refused at its place. Work that doubled at each step would run
//! into the tests' patience.

use std::fs::File;

use crate::support::{Outcome, Project};

const SHOW: &str = "\
import java.util.*;
interface Show { String show(); }
implementation Show [String] { String show() { return this; } }
implementation<X> Show [List<X>] where X implements Show { String show() { return get(0).show(); } }
";

/// The text starts on line 5.
fn with_show(command: &str, text: &str) -> Outcome {
    Project::new(&[("A.graft", &format!("{SHOW}{text}"))]).graft(&format!("{command} A.graft"))
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn long_chains_run() {
    let program = format!(
        r#"public class A {{
            static String pick(int i, String s) {{ {} return s; }}
            public static void main(String[] args) {{
                String s = "s";
                System.out.print((""{}).length() + s{} + new StringBuilder(){}.length() + pick(499, s));
            }}
        }}"#,
        each(500, |i| format!("if (i == {i}) return s.show() + {i}; else ")),
        " + s.show()".repeat(500),
        ".show()".repeat(500),
        ".append(s.show())".repeat(500),
    );
    assert_eq!(with_show("run", &program).succeeds(), "500s500s499");
}

#[test]
fn a_file_of_100_000_lines_is_translated() {
    let methods =
        each(25, |i| format!("    String m{i}(String s) {{\n        s = s.show();\n        return s;\n    }}\n"));
    let java = with_show("show", &each(1_000, |i| format!("class C{i} {{\n{methods}}}\n"))).succeeds();
    assert_eq!((java.lines().count(), java.matches(".show(s);").count()), (102_004, 25_000));
}

#[test]
fn stacked_diamonds_and_long_rows_of_constants_are_accepted() {
    let diamond = |i| {
        format!(
            "interface L{i} extends D{i} {{}} interface R{i} extends D{i} {{}} interface D{} extends L{i}, R{i} {{}}\n",
            i + 1
        )
    };
    let constants = each(2_000, |i| format!("static final int K{i} = A.K{} + 0;\n", i + 1));
    let class = format!("class A implements D50 {{ {constants} static final int K2000 = 1; byte b = K0; }}");
    with_show("check", &format!("interface D0 {{}}\n{}{class}", each(50, diamond))).succeeds();
}

#[test]
fn a_type_that_doubles_at_each_step_is_refused_unless_the_program_is_plain_java() {
    let classes = each(60, |i| format!("class C{}<T> extends C{i}<Map<T, T>> {{}}\n", i + 1));
    let uses = "class A { C0<?> up(C60<String> c) { var d = c; return d; } }";
    let program = format!("class C0<T> {{}}\n{classes}{uses}");
    with_show("check", &program).fails(1, "a type here has more than 10000 parts");
    Project::new(&[("A.java", &format!("import java.util.*;\n{program}"))]).graft("check A.java").succeeds();
}

#[test]
fn an_error_at_the_limit_of_entailment_says_so() {
    let show = |depth| {
        let ty = format!("{}String{}", "List<".repeat(depth), ">".repeat(depth));
        with_show("check", &format!("class A {{ String show({ty} deep) {{\nreturn deep.show(); }} }}"))
    };
    show(90).succeeds();
    let outcome = show(110);
    assert!(outcome.stderr.contains("A.graft:6:13"), "{outcome:#?}");
    outcome.fails(1, "gave up here at its limit of 100 levels");
}

#[test]
fn nesting_past_the_limit_is_refused_without_quoting_the_line() {
    let nested = |depth| format!("class A {{ Show s = {}\"\"{}; }}", "(".repeat(depth), ")".repeat(depth));
    with_show("check", &nested(4_900)).succeeds();
    let outcome = with_show("check", &nested(100_000));
    assert!(outcome.stderr.starts_with("A.graft:5:") && outcome.stderr.len() < 500, "{outcome:#?}");
    outcome.fails(1, "nested more than 5000 levels deep");
}

#[test]
fn a_file_full_of_mistakes_gets_its_first() {
    let outcome = with_show("check", &format!("class A {{\n{}}}", "int i = ;\n".repeat(20_000)));
    outcome.fails(1, "A.graft:6:");
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let project = Project::new(&[]);
    File::create(project.path("A.java")).unwrap().set_len((64 << 20) + 1).unwrap();
    project.graft("check A.java").fails(2, "A.java is too large: a source can have 64 MiB");
}

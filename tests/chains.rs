//! What a conformance case cannot say of reified generics and mixins: the chains in messages, and the size of the output.

use crate::support::Project;

/// The message for the program's one error names these, in this order.
#[track_caller]
fn assert_notes(program: &str, code: &str, parts: &[&str]) {
    let outcome = Project::new(&[("Main.graft", program)]).graft("check Main.graft");
    assert!(outcome.stderr.starts_with(&format!("error[{code}]")), "{outcome:#?}");
    let mut rest = &*outcome.stderr.lines().filter(|line| !line.contains('│')).collect::<String>();
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part} in its place:\n{}", outcome.stderr)).1;
    }
}

#[test]
fn a_type_that_cannot_be_had_is_traced_to_its_use() {
    let program = "class Main {
        static <A> Object inner() { return new A[0]; }
        static <B> Object outer(java.util.List<B> list) { return Main.<B>inner(); }
        Object use(java.util.List<?> list) { return outer(list); }
    }";
    assert_notes(program, "not-reifiable", &["`B` of `outer", "`A` of `inner", "an array of `A`"]);
}

#[test]
fn a_cycle_of_superclasses_is_shown() {
    let program = "class Wrap<T> extends T {}\nclass Hen extends Wrap<Egg> {}\nclass Egg extends Wrap<Hen> {}";
    assert_notes(program, "cyclic-hierarchy", &["Hen", "Egg", "Hen"]);
}

/// The bytes of Java for `stacks` classes, each under `depth` different mixins.
fn output_size(stacks: usize, depth: usize) -> usize {
    let mixin =
        |n| format!("class M{n}<T extends Root> extends T {{ int n{n}; int f() {{ return super.f() + n{n}; }} }}\n");
    let stack = |n| {
        let applied = (0..depth).fold(format!("C{n}"), |inner, m| format!("M{m}<{inner}>"));
        format!("class C{n} extends Root {{ Root make() {{ return new {applied}(); }} }}\n")
    };
    let classes: String = (0..depth).map(mixin).chain((0..stacks).map(stack)).collect();
    let project = Project::new(&[("Main.graft", &format!("class Root {{ int f() {{ return 0; }} }}\n{classes}"))]);
    project.graft("translate Main.graft -d java --runtime external").succeeds();
    project.files("java").iter().filter(|(name, _)| name.ends_with(".java")).map(|(_, text)| text.len()).sum()
}

#[test]
fn output_grows_in_step_with_applications_and_with_layers() {
    let ten = output_size(10, 1);
    let hundred = output_size(100, 1);
    assert!(hundred <= 12 * ten, "{ten} bytes for ten applications, and {hundred} for a hundred");
    let one = output_size(1, 1);
    let ten = output_size(1, 10);
    assert!(ten <= 12 * one, "{one} bytes for one layer, and {ten} for ten");
}

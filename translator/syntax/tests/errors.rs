//! Syntax errors, and what survives them.

use super::*;

/// Each diagnostic as `line: message`.
fn errors(text: &str) -> Vec<String> {
    let line = |span: Span| text[..span.start as usize].matches('\n').count() + 1;
    parse(text).1.iter().map(|it| format!("{}: {}", line(it.span), it.message)).collect()
}

#[track_caller]
fn each_gives_one_error(cases: &[(&str, &str)]) {
    let found: Vec<_> = cases.iter().map(|(text, _)| errors(text).join(" AND ")).collect();
    let wrong: Vec<_> = cases.iter().zip(&found).filter(|((_, expected), found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_mistake_is_explained_by_its_repair() {
    each_gives_one_error(&[
        ("\nimplementation Size [String {\n int size() { return 1; }\n}", "2: expected `]` before `{`"),
        ("class C {\n int a = 1\n int b;\n}", "2: expected `;` after `1`"),
        ("import a.B\nclass C {}", "1: expected `;` after `B`"),
        ("class C { void m() {\n f(a, g(b);\n} }", "2: expected `)` before `;`"),
        ("class C { void m() {\n f(a b);\n} }", "2: expected `,` before `b`"),
        ("class C { int a = 1 + ; }", "1: expected an expression before `;`"),
        ("class { }", "1: expected a name before `{`"),
        ("class C { List<String a; }", "1: expected `>` before `a`"),
        ("class C {\n void m() {}\n", "2: expected `}` after `}`"),
        ("class C {\n void m() {\n  f();\n\n void n() {}\n}", "3: expected `}` after this line"),
        ("class C {}\n}", "2: unexpected `}`"),
        ("class C { int a = 1 ` + 2; }", "1: unexpected ```"),
        ("class C { void m() {\n else f();\n} }", "2: unexpected `else`"),
        ("class C extends A B C D {\n}", "1: unexpected `B`"),
        ("class C {\n String s = \"abc;\n int b;\n}", "2: this string is not closed on its line"),
        ("class C { void m() {\n f(\"abc);\n g(\"x\");\n} }", "2: this string is not closed on its line"),
        ("class C {\n /* int a;\n}", "2: this comment is never closed"),
        ("class C {} // c:\\users", "1: expected four hexadecimal digits after `\\u`"),
    ]);
}

#[test]
fn a_wrong_repair_has_no_echo() {
    for mistake in ["if a == null) {\n f();\n } else {\n }", "f(a,\n g(b) c d,\n e);", "if (a) )\n f();\n }"] {
        let found = errors(&format!("class C {{ void m() {{\n {mistake}\n }}\n void n() {{}} }}"));
        assert_eq!(found.len(), 1, "{mistake}: {found:?}");
    }
}

#[test]
fn what_only_the_grammar_allows() {
    let cases = [
        ("f();", "a statement can stand only in a body"),
        ("int a;", "only in a file with a top-level method"),
        ("class C {} import a.B;", "imports must come before"),
        ("import a.B; package c;", "must be the first thing"),
        ("void m() { package a; }", "only at the top level"),
        ("void m() { a + b; }", "is not an assignment"),
        ("void m() { if (a) int b; }", "needs a block"),
        ("void m() { f(STR.\"a\"); }", "no string templates"),
        ("void m() { f(\"\\{a}\"); }", "not an escape sequence"),
        ("void m() { f(\"\"\"a\"\"\"); }", "expected a line break"),
        ("void m() { f('ab'); }", "exactly one `char`"),
        ("void m() { f(2147483649); }", "too large for an `int`"),
        ("void m() { f((List<T>) -a); }", "needs parentheses"),
        ("void m() { f()[A, B].m(); }", "the name of a type"),
        ("class C { m() {} }", "expected a result type"),
        ("class C { C(); }", "expected a body"),
        ("class C { C {} }", "expected `(`"),
        ("interface I implements J {}", "expected `extends`"),
        ("class C { implementation I [C] {} }", "only at the top level"),
        ("implementation I [C] { int a; }", "holds only methods"),
        ("class C where A*B extends D {}", "only one type"),
    ];
    for (text, expected) in cases {
        let found = errors(text);
        assert!(matches!(&*found, [error] if error.contains(expected)), "{text}: {found:?}");
    }
}

#[test]
fn declarations_survive_mistakes() {
    let text =
        "package p;\nimport a.B;\nclass A {\n int a\n void m() {\n f(;\n }\n}\nclass B { void n( {} }\nclass C {}";
    assert_eq!(errors(text), ["4: expected `;` after `a`", "6: expected `)` before `;`", "9: expected `)` before `{`"]);
    let (unit, _) = parse(text);
    assert_eq!((unit.package.unwrap().name.as_str(), unit.imports.len()), ("p", 1));
    assert_eq!(slices(text, unit.classes.iter().map(|class| class.name.span)), ["A", "B", "C"]);
    assert_eq!(unit.classes.iter().map(|class| class.members.len()).collect::<Vec<_>>(), [2, 1, 0]);
}

#[test]
fn whole_declarations_survive_what_cannot_be_repaired() {
    let (unit, diagnostics) = parse("package p; import a.B; class A {} class B { void m() { if (a) { f(");
    assert_eq!(diagnostics.len(), 1, "{diagnostics:?}");
    assert_eq!((unit.package.is_some(), unit.imports.len(), unit.classes[0].name.name.as_str()), (true, 1, "A"));
}

#[test]
fn each_feature_counts_as_new_syntax() {
    let texts = [
        "class C<reified T> {}",
        "class C<T with { init(A); }> {}",
        "class C { static generic int a; }",
        "class C<T> { static T a; }",
        "class C { int a = C<A>.b; }",
        "class M<T> extends T {}",
        "class C { A#B#C a; }",
    ];
    texts.iter().for_each(|text| assert!(valid(text).has_new_syntax, "{text}"));
    assert!(!valid("class C<T> { static <T> T same(T a) { return a; } static class D<T> { T a; } }").has_new_syntax);
}

#[test]
fn long_chains_parse_up_to_the_limit() {
    let test = || {
        for (start, link) in [("s = a", " + a"), ("a", ".b()"), ("", "if (a) b(); else ")] {
            let text = |length| format!("void m() {{ {start}{}; }}", link.repeat(length));
            valid(&text(4_900));
            assert_eq!(errors(&text(50_000)), ["1: this is nested more than 5000 levels deep, which is Graft's limit"]);
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn damaged_text_gives_spans_inside_it() {
    let text = "package p; implementation<X> I [é] where X implements J { int m(int... a) {\r\n\
        for (var b : a) switch (b) { case R(_) -> f('\\u0041', \"\\n\", 0x1p1, (T) x -> e.m::I()); } /* c */ } }";
    valid(text);
    for (offset, character) in text.char_indices() {
        let head = &text[..offset];
        let tail = &text[offset + character.len_utf8()..];
        for damaged in [head.to_owned(), tail.to_owned(), format!("{head}{tail}"), format!("{head}\"{tail}")] {
            for diagnostic in parse(&damaged).1 {
                assert!(damaged.get(diagnostic.span.range()).is_some(), "{damaged}\n{diagnostic:?}");
            }
        }
    }
}

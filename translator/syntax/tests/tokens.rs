//! Literals, names, escapes and line ends.

use super::*;

#[test]
fn literals_have_their_values() {
    let cases = [
        ("1__000", Literal::Int(1000)),
        ("2147483648", Literal::Int(i32::MIN)),
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("0x1e", Literal::Int(30)),
        ("0_17", Literal::Int(15)),
        ("0b101L", Literal::Long(5)),
        ("9223372036854775808L", Literal::Long(i64::MIN)),
        ("09f", Literal::Float(9.0)),
        ("1_0.e-1", Literal::Double(1.0)),
        (".5D", Literal::Double(0.5)),
        ("0x1.8p1", Literal::Double(3.0)),
        ("0x.fp4f", Literal::Float(15.0)),
        ("0x1.fffffeP+127f", Literal::Float(f32::MAX)),
        ("0x1.fffffffffffffP+1023", Literal::Double(f64::MAX)),
        ("0x0.0000000000001P-1022", Literal::Double(f64::from_bits(1))),
        ("0x1.000001p0f", Literal::Float(1.0)),
        ("0x1.00000100000000000001p0f", Literal::Float(1.0 + f32::EPSILON)),
        ("'é'", Literal::Char(0xe9)),
        (r"'\''", Literal::Char(0x27)),
        (r"'\377'", Literal::Char(0xff)),
        (r"'\u0000'", Literal::Char(0)),
        ("'\0'", Literal::Char(0)),
        (r"'\uD800'", Literal::Char(0xd800)),
        (r"'\u005c\u005c'", Literal::Char(0x5c)),
        (r#""\\u \u005c"""#, Literal::String),
        (r"n\uuu0075ll", Literal::Null),
    ];
    for (text, expected) in cases {
        let found = with_expr(text, |expr, _| format!("{:?}", expr.kind));
        assert_eq!(found, format!("{:?}", ExprKind::Literal(expected)), "{text}");
    }
}

#[test]
fn text_blocks_end_at_their_own_quotes() {
    for content in
        ["", r#"\""" "#, r#""" "#, r#""\\"#, r#"""\""#, "a\\\n b", "\\\r\n", r"\t/* a", r"\t// a", r#""a"\s"#]
    {
        let block = format!("\"\"\" \n{content}\"\"\"");
        with_expr(&format!("{block} + \"\"\"\n*/\"\"\""), |expr, text| {
            let ExprKind::Binary { left, .. } = &expr.kind else { panic!("{content}") };
            assert_eq!(text[left.span.range()], block);
        });
    }
}

#[test]
fn spans_are_offsets_into_the_text_as_written() {
    let text = r"\u0063lass caf\u00e9 \u007b \u007d class \uD835\uDC00b\u200b {}";
    let unit = valid(text);
    assert_eq!(unit.classes.iter().map(|class| class.name.name.as_str()).collect::<Vec<_>>(), ["café", "𝐀b"]);
    let spans = unit.classes.iter().flat_map(|class| [class.name.span, class.body]);
    assert_eq!(slices(text, spans), [r"caf\u00e9", r"\u007b \u007d", r"\uD835\uDC00b\u200b", "{}"]);
}

#[test]
fn every_line_end_ends_a_comment() {
    for end in ["\n", "\r", "\r\n", r"\u000a"] {
        assert_eq!(valid(&format!("// a \0 {end}\x0cclass C {{}}")).classes.len(), 1, "{end:?}");
    }
}

#[test]
fn no_contextual_word_is_reserved() {
    let words = "implementation receiver where as with init generic reified signature module bind This \
        record sealed permits when open opens yield to var exports requires transitive uses provides non";
    let programs = [
        "package W.W; import W.W; import static W.W.W; import W.*; @W(W = W) @W.W class W<T> extends W implements W {}",
        "@W open module W.W { requires W; requires static W.W; exports W to W, W; uses W; provides W with W, W.W; }",
        "class C<W extends W, @W W> { W W; W W = W, W[]; W<W> W; W.W.W W; <W> W W(W W, W... W) throws W {} }",
        "class W { W(W W) { W.super(W); } public W() {} W C() {} static W C() {} } record W<W>(W W) { W {} }",
        "interface W<T> extends W { W W(); static W W = W; W<W> W(); } enum W implements W { W, @W W(W), W {} }",
        "sealed class C extends W permits W, W.W {} @interface W { W W() default W; }",
        "W W; W<W> W; W W[] = {}; W.W W = W; W W() {} static W W(W W) {} W<W> W() {}",
        "void m() { W.W W; final W W; W<W> W; W[] W; W = W; W++; W[W] = W; W.W(W); W.<W>W(); W: for (;;) break W; }",
        "void m() { C W = W; a.W.C W; for (W W : W) continue W; try (W; W.W; W W = W) {} catch (W | W W) {} }",
        "void m() { f(W -> W, (W) -> W, (W, W) -> W, (W W) -> W, W::W, W.W::W, W::new, W[]::new, W.class, W.this); }",
        "void m() { f((W) W, (W<W>) W, new W<W>(), new W[W], W.new W(), W < W); }",
        "void m() { f(W instanceof W, W instanceof W W, W instanceof W(W W)); }",
        "void m() { switch (W) { case W, W.W -> W(); case W W when W -> {} case W(W W) when W.W -> {} } }",
        "void m() { switch (W) { case W: W(); case W.W W: W = W; } }",
    ];
    for word in words.split(' ') {
        // `yield a;` is a statement, and the Java that has top-level fields has no type of that name.
        for program in programs.iter().filter(|program| word != "yield" || !program.starts_with("W W;")) {
            let text = program.replace('W', word);
            assert!(!valid(&text).has_new_syntax, "{text}");
        }
    }
}

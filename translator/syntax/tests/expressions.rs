//! How expressions and statements are read, above all where two readings are close.

use super::*;

/// The structure of `expr`, with a pair of braces for each operator.
fn show(expr: &Expr, text: &str) -> String {
    let show = |expr: &Expr| show(expr, text);
    let source = |span: Span| &text[span.range()];
    let list = |exprs: &[Expr]| exprs.iter().map(show).collect::<Vec<_>>().join(", ");
    match &expr.kind {
        ExprKind::Name(name) => name.to_string(),
        ExprKind::Literal(_) => source(expr.span).into(),
        ExprKind::Field { target, name } => format!("{}.{}", show(target), name.name),
        ExprKind::This(Some(outer)) => format!("{{this of {}}}", source(outer.span)),
        ExprKind::Super(Some(outer)) => format!("{{super of {}}}", source(outer.span)),
        ExprKind::Type(ty) => format!("{{type {}}}", source(ty.span)),
        ExprKind::Implementation(it) => {
            format!("{{{} for {:?}}}", source(it.interface.span), slices(text, it.heads.iter().map(|ty| ty.span)))
        }
        ExprKind::Parenthesized(inner) => format!("({})", show(inner)),
        ExprKind::Index { array, index } => format!("{}[{}]", show(array), show(index)),
        ExprKind::Call(call) => {
            let target = call.target.as_ref().map_or(String::new(), |target| show(target) + ".");
            let interface = call.interface.as_ref().map_or(String::new(), |it| format!("{{of {}}}", source(it.span)));
            format!("{target}{}{interface}({})", call.name.name, list(&call.args.values))
        }
        ExprKind::NewArray(new) => format!("{{array of {}: {}}}", new.dimensions, list(&new.lengths)),
        ExprKind::Unary { op, operand } => format!("{{{op:?} {}}}", show(operand)),
        ExprKind::Binary { op, left, right } => format!("{{{} {op:?} {}}}", show(left), show(right)),
        ExprKind::Assign { op, target, value } => format!("{{{} = {op:?} {}}}", show(target), show(value)),
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("{{{} ? {} : {}}}", show(condition), show(then), show(otherwise))
        }
        ExprKind::Cast { operand, .. } => format!("{{cast {}}}", show(operand)),
        ExprKind::InstanceOf { operand, test } => match &**test {
            TypeTest::Type(ty) => format!("{{{} is {}}}", show(operand), source(ty.span)),
            TypeTest::Pattern(pattern) => format!("{{{} matches {}}}", show(operand), show_pattern(pattern, text)),
        },
        ExprKind::Lambda(lambda) => match &lambda.body {
            LambdaBody::Expr(body) => format!("{{lambda {}}}", show(body)),
            LambdaBody::Block(_) => "{lambda}".into(),
        },
        ExprKind::MethodRef(it) => format!("{{{}::{}}}", show(&it.target), it.name.name),
        ExprKind::Switch(switch) => switch.cases.iter().map(|case| show_case(case, text)).collect(),
        other => panic!("no test shows {other:?}"),
    }
}

fn show_case(case: &Case, text: &str) -> String {
    let labels = case.labels.iter().map(|label| match label {
        CaseLabel::Default => "default".into(),
        CaseLabel::Constant(constant) => show(constant, text),
        CaseLabel::Pattern(pattern) => show_pattern(pattern, text),
    });
    let guard = case.guard.as_ref().map_or(String::new(), |guard| format!(" if {}", show(guard, text)));
    let body = match &case.body {
        CaseBody::Expr(value) => show(value, text),
        CaseBody::Statements(statements) => match &**statements {
            [Stmt { kind: StmtKind::Yield(value), .. }] => format!("yield {}", show(value, text)),
            _ => format!("{} statements", statements.len()),
        },
        CaseBody::Stmt(_) => "statement".into(),
    };
    format!("[{}{guard}: {body}]", labels.collect::<Vec<_>>().join(" | "))
}

fn show_pattern(pattern: &Pattern, text: &str) -> String {
    match pattern {
        Pattern::Binding(variable) => format!("<{}>", &text[variable.span.range()]),
        Pattern::Record { ty, components, .. } => {
            let components: String = components.iter().map(|component| show_pattern(component, text)).collect();
            format!("<{} of {components}>", &text[ty.span.range()])
        }
    }
}

#[track_caller]
fn reads(cases: &[(&str, &str)]) {
    for (expr, expected) in cases {
        assert_eq!(with_expr(expr, show), *expected, "{expr}");
    }
}

#[test]
fn casts() {
    reads(&[
        ("(a) - b", "{(a) Subtract b}"),
        ("(a.b) + c * d", "{(a.b) Add {c Multiply d}}"),
        ("x * (a) - (b) - (c) + d", "{{{{x Multiply (a)} Subtract (b)} Subtract (c)} Add d}"),
        ("(a & b) - c", "{({a BitAnd b}) Subtract c}"),
        ("(a) ++", "{Step (a)}"),
        ("(a) ++ - b", "{{Step (a)} Subtract b}"),
        ("(signature) - 1", "{(signature) Subtract 1}"),
        ("(int) -1", "{cast {Minus 1}}"),
        ("(int) (a) - b", "{{cast (a)} Subtract b}"),
        ("(T) a + b", "{{cast a} Add b}"),
        ("(T) (a) + b", "{{cast (a)} Add b}"),
        ("(T) a++", "{cast {Step a}}"),
        ("(T) !a", "{cast {Not a}}"),
        ("(T) a.b::c", "{cast {a.b::c}}"),
        ("(A & B) x -> x + 1", "{cast {lambda {x Add 1}}}"),
        ("(A & B) switch (x) { default -> 1; }", "{cast [default: 1]}"),
    ]);
}

#[test]
fn operators() {
    reads(&[
        ("-a++", "{Minus {Step a}}"),
        ("a++ + ++b", "{{Step a} Add {Step b}}"),
        ("f(a < b, c > d)", "f({a Less b}, {c Greater d})"),
        ("f(a < b, c > (d))", "f({a Less b}, {c Greater (d)})"),
        ("i < j || k > (l)", "{{i Less j} Or {k Greater (l)}}"),
        ("a < b >> c", "{a Less {b ShiftRight c}}"),
        ("a instanceof B && c", "{{a is B} And c}"),
        ("a == b instanceof final C c", "{a Equal {b matches <final C c>}}"),
        ("a + b instanceof C<?> ? d : e", "{{{a Add b} is C<?>} ? d : e}"),
        ("x -> y = z", "{lambda {y = None z}}"),
        ("a >>>= b = c", "{a = Some(ShiftRightUnsigned) {b = None c}}"),
        ("a ? b : c -> d ? e : f", "{a ? b : {lambda {d ? e : f}}}"),
        ("(non-sealed)", "({non Subtract sealed})"),
    ]);
}

#[test]
fn targets() {
    reads(&[
        ("new int[3][4][]", "{array of 3: 3, 4}"),
        ("new int[] {}[0]", "{array of 1: }[0]"),
        ("a[i]::m", "{a[i]::m}"),
        ("int[]::new", "{{type int[]}::new}"),
        ("a.b.C::m", "{a.b.C::m}"),
        ("A<T>.B::new", "{{type A<T>.B}::new}"),
        ("a.B.super::m", "{{super of a.B}::m}"),
        ("B.super.m(a.B.this.x)", "{super of B}.m({this of a.B}.x)"),
    ]);
}

#[test]
fn switches() {
    reads(&[
        ("switch (x) { case A.B() -> List.of(1); }", "[<A.B of >: List.of(1)]"),
        ("switch (x) { case R(S(), _, var y) -> 1; }", "[<R of <S of ><_><var y>>: 1]"),
        ("switch (x) { case A _, B _ when c -> 1; }", "[<A _> | <B _> if c: 1]"),
        ("switch (x) { case null, default -> { } }", "[null | default: statement]"),
        ("switch (x) { case A -> b -> c -> d; }", "[A: {lambda {lambda d}}]"),
        ("switch (x) { case A a when b == c -> d -> e; }", "[<A a> if {b Equal c}: {lambda e}]"),
        ("switch (x) { case A a when (b) -> (c) -> d; }", "[<A a> if (b): {lambda d}]"),
        ("switch (x) { case A a when (b) -> (F) c -> d; }", "[<A a> if (b): {cast {lambda d}}]"),
        ("switch (x) { case A a when f(b -> c) -> d; }", "[<A a> if f({lambda c}): d]"),
        ("switch (x) { case 1: case 2: yield (1); }", "[1: 0 statements][2: yield (1)]"),
        ("switch (x) { default: yield -y; }", "[default: yield {Minus y}]"),
        ("switch (x) { default: yield y; }", "[default: yield y]"),
        ("switch (x) { default: yield ++y; }", "[default: yield {Step y}]"),
    ]);
}

#[test]
fn calls_of_generalized_interfaces() {
    reads(&[
        ("e.m::I(x)", "e.m{of I}(x)"),
        ("m::a.b.I(x).n()", "m{of a.b.I}(x).n()"),
        ("e.<T>m::I<A>(x)", "e.m{of I<A>}(x)"),
        ("e.m::I<A>(x)", "e.m{of I<A>}(x)"),
        ("I[T].m()", "I[T].m()"),
        ("a.I[List<T>].m()", r#"{a.I for ["List<T>"]}.m()"#),
        ("I<A>[List<T>, U].m()", r#"{I<A> for ["List<T>", "U"]}.m()"#),
    ]);
}

#[test]
fn the_sections_of_a_for_loop() {
    let cases = [
        (";;", (0, false, 0)),
        ("int i = 0;;", (1, false, 0)),
        ("int i = 0, j; i < 1; i++", (1, true, 1)),
        ("i = 0, j = 0;; i++, j++", (2, false, 2)),
        ("; c;", (0, true, 0)),
    ];
    for (header, expected) in cases {
        let unit = valid(&format!("void m() {{ for ({header}); }}"));
        let body = method(&unit.classes[0], 0).body.as_ref().unwrap();
        let StmtKind::For(it) = &body.statements[0].kind else { panic!("not a loop") };
        assert_eq!((it.init.len(), it.condition.is_some(), it.update.len()), expected, "{header}");
    }
}

#[test]
fn a_switch_statement_is_no_operand() {
    let unit = valid("void m() { switch (x) {}; switch (x) {} ++i; switch (x) {} (a).b(); }");
    let statements = &method(&unit.classes[0], 0).body.as_ref().unwrap().statements;
    assert_eq!(statements.iter().filter(|it| matches!(it.kind, StmtKind::Switch(_))).count(), 3);
}

//! The top level, classes and members.

use super::*;

#[test]
fn package_and_imports() {
    let unit =
        valid("@A package a.b; import c.D; import c.*; import static c.D.e; import static c.D.*; import module m;");
    assert_eq!(unit.package.unwrap().name, "a.b");
    let imports: Vec<_> = unit.imports.iter().map(|import| (import.kind, import.path.len())).collect();
    use ImportKind::*;
    assert_eq!(imports, [(Single, 2), (OnDemand, 1), (Static, 3), (StaticOnDemand, 2), (Module, 1)]);
}

#[test]
fn a_module_declaration_tells_what_every_reader_sees() {
    let unit = valid("module a.m { requires transitive b; requires static c; exports d.e; exports f to g; }");
    let module = unit.module.unwrap();
    assert_eq!(format!("{} {:?}", module.name, (module.exports.len(), module.requires_transitive.len())), "a.m (1, 1)");
    assert_eq!([module.exports[0], module.requires_transitive[0]], ["d.e", "b"]);
}

#[test]
fn a_compact_class_holds_all_but_the_implementations() {
    let unit = valid("module m; class C {} implementation I [C] {} void main() {}");
    let kinds: Vec<_> = unit.classes.iter().map(|class| class.kind).collect();
    assert_eq!(kinds, [ClassKind::Compact, ClassKind::Implementation]);
    assert!(matches!(*unit.classes[0].members, [Member::Field(_), Member::Class(_), Member::Method(_)]));
}

#[test]
fn a_method() {
    let text = "class C { @a.B public <T> int m(C this, final int a[], @N T[] @N ... b)[] throws E, F {} }";
    let unit = valid(text);
    let method = method(&unit.classes[0], 0);
    assert_eq!((method.modifiers.flags, method.modifiers.annotations[0].name.as_str()), (Flags::PUBLIC, "B"));
    assert_eq!((method.type_params.params.len(), method.extra_dimensions, method.throws.len()), (1, 1, 2));
    let spans = method.params.iter().flat_map(|param| [param.span, param.type_span]);
    assert_eq!(slices(text, spans), ["final int a[]", "int", "@N T[] @N ... b", "T[]"]);
    let shapes: Vec<_> = method.params.iter().map(|param| (param.extra_dimensions, param.is_varargs)).collect();
    assert_eq!(shapes, [(1, false), (0, true)]);
}

#[test]
fn an_implementation() {
    let text = "implementation<X> I<X> [A, B] as N extends J [C] where X*A implements K & L, X extends M {
        receiver A { void a() {} } private void helper() {} receiver B { void b() {} } }";
    let unit = valid(text);
    let class = &unit.classes[0];
    let header = class.implementation.as_ref().unwrap();
    let spans =
        [class.name.span, header.subject.span, header.alias.unwrap().span, header.extends.as_ref().unwrap().span];
    assert_eq!(slices(text, spans), ["implementation", "I<X> [A, B]", "N", "J [C]"]);
    let constraints = class.where_clause.as_ref().unwrap().constraints.iter();
    let constraints: Vec<_> = constraints.map(|it| (it.subjects.len(), it.relation, it.bounds.len())).collect();
    assert_eq!(constraints, [(2, Relation::Implements, 2), (1, Relation::Extends, 1)]);
    assert_eq!(slices(text, class.receivers.iter().map(|block| block.opening)), ["receiver A {", "receiver B {"]);
    assert_eq!([0, 1, 2].map(|index| method(class, index).receiver_block), [Some(0), None, Some(1)]);
}

#[test]
fn each_construct_of_generalized_interfaces_is_new_syntax() {
    let texts = [
        "implementation I [C] {}",
        "interface I [A, B] {}",
        "interface I { receiver A {} }",
        "interface I { static int m(); }",
        "class C<X implements I> {}",
        "class C { C() where X implements I {} }",
        "class C { List<? implements I> a; }",
        "class C { int a = m::I(); }",
        "class C { int a = I[A, B].m(); }",
    ];
    for text in texts {
        assert!(valid(text).has_new_syntax, "{text}");
    }
}

import java.util.*;

class NameCorners<T> extends AbstractMap<String, T> {
    public Set<Entry<String, T>> entrySet() { return Set.of(new SimpleEntry<>("", null)); }

    interface Limits { long MAX = 1; static char of(int number) { return 0; } }
    interface Left extends Limits {}
    interface Right extends Limits {}
    static double of(long number) { return 0; }

    static class Joined implements Left, Right {
        double staticMethodsOfInterfacesAreNotInherited() { return of(1) + MAX; }
    }

    static class Parent { String field; static class Kind { byte size; } Object make() { return null; } }
    static class Child extends Parent {
        int field;
        static class Kind extends Parent.Kind { short size; }
        Object hiding(Child child) { return super.field + ((Parent) child).field + child.field + new Kind().size; }
        class Part { Object outer = Child.super.field + Child.this.field; }
    }

    static class Outer<A> {
        class Link extends Outer<List<A>> { A own; Object both() { held.get(0); return Outer.this.held; } }
        A held;
    }

    static class Secretive<S> {
        private S secret;
        static void reveal(Secretive<String> other) { new Secretive<Long>() { Object seen = other.secret; }; }
        class Heir extends Secretive<Long> { Object seen = secret; }
    }

    void anonymousArgumentsAreOutsideTheBody(char field) {
        new ArrayList<Parent>(field) { { add(new Parent() { Object own = field; }); get(0); } };
        new Thread(toString()) { Object name = getName(), entries = entrySet(), copy = NameCorners.this.get(""); };
    }

    void contextualKeywords(int record, long var, String yield, List<String> when, Object module) {
        var sealed = record + var;
        if (module instanceof String permits && when.contains(permits)) yield.length();
        long \u0061scii = sealed, größe = ascii, 𝑥 = größe;
        𝑥++;
    }
}

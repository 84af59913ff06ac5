import java.util.*;

class Patterns {
    double bound;

    sealed interface Result<T> {}
    record Good<T>(T value) implements Result<T> {}
    record Many<T>(List<T> values) implements Result<List<T>> {}
    record Both<A extends Number, B>(A left, B right) {}

    Object operators(Object any) {
        if (any instanceof String bound && bound.isEmpty()) return bound; else if (bound > 0) return bound;
        if (!(any instanceof Long bound) || bound > 0) return null; else any = bound;
        return bound;
    }

    Object conditionals(Object any) {
        Object one = any instanceof String bound ? bound : bound;
        Object other = !(any instanceof Byte bound) ? bound : bound;
        return any instanceof Long bound || bound > 0;
    }

    void statements(Object any, boolean flag) {
        { if (!(any instanceof String bound)) throw new Error(); any = bound; }
        { if (!(any instanceof String bound)) any = null; any = bound; }
        { if (any instanceof String bound) {} else { while (true) {} } any = bound; }
        { while (!(any instanceof String bound)) any = bound; any = bound; }
        { while (!(any instanceof String bound)) { if (flag) break; } any = bound; }
        { while (!(any instanceof String bound)) { switch (1) { default: break; } } any = bound; }
        { do { any = bound; } while (!(any instanceof String bound)); any = bound; }
        { for (; any instanceof String bound; any = bound) any = bound; any = bound; }
        { for (; !(any instanceof String bound); any = bound) {} any = bound; }
        { label: if (!(any instanceof String bound)) return; any = bound; }
    }

    Object records(Result<List<String>> result, Result<? extends Number> wild, Object any) {
        if (wild instanceof Good(var number)) return number;
        if (any instanceof Both(var left, Good(var value))) return left + "" + value;
        if (any instanceof Both(Integer left, _)) return left;
        return switch (result) {
            case Good(var list) when list.isEmpty() -> list.get(0);
            case Good<List<String>> good -> good.value().get(0);
            case Many(var values) -> values.get(0);
        };
    }

    Object switches(Object any) {
        switch (any) {
            case String bound: return bound;
            case List<?> list when list.get(0) instanceof Long bound: return bound;
            case Byte _, Short _: return bound;
            case null, default: return bound;
        }
    }
}

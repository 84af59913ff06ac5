import java.util.*;
import java.util.function.*;
import java.util.stream.*;

class MethodReferences {
    static <A, R> R apply(A argument, Function<A, R> function) { return null; }
    static <A, B, R> R apply(A one, B other, BiFunction<A, B, R> function) { return null; }
    static <A, R> A argumentOf(Function<A, R> function) { return null; }
    static <T> List<T> listOf(T item) { return null; }
    static char count(String... texts) { return 0; }

    record Pair<A, B>(A first, B second) {}
    class Inner { Inner(int size) {} }

    void inexact(List<String> texts) {
        apply(1L, Math::abs);
        apply('c', Math::abs);
        apply(1, 2f, Math::max);
        apply(new StringBuilder(), 1, StringBuilder::append);
        apply("", "", MethodReferences::count);
        apply("", MethodReferences::listOf).get(0);
        apply("", MethodReferences::<CharSequence>listOf).get(0);
        apply(0, texts::remove);
    }

    void rawQualifiers(List<String> texts, Map.Entry<String, ? extends Number> entry) {
        apply(texts, List::getFirst);
        apply(new ArrayList<Long>(), 0, List::get);
        apply(entry, Map.Entry::getValue);
        apply("", Object::getClass).cast(null);
        Stream.of(texts).flatMap(Collection::stream).findAny().get();
    }

    void constructors(List<String> texts) {
        apply(texts, ArrayList::new).get(0);
        apply("", 1, Pair::new).second();
        apply(1, Inner::new);
        apply(1, int[][]::new);
        apply(new long[0], long[]::clone);
        texts.toArray(CharSequence[]::new);
    }

    void exact() {
        argumentOf(String::length);
        argumentOf(Inner::new);
        Comparator.comparing(String::length).reversed();
        Stream.of("").map(super::equals).findAny().get();
    }
}

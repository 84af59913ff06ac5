import java.io.IOException;
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

class Inference {
    static <T> T any() { return null; }
    static <T> T same(T value) { return value; }
    static <T extends Number> T number() { return null; }
    static <T> T[] array(T... items) { return items; }
    static <A, B extends A> A widen(B value, List<A> witness) { return value; }

    long targets(boolean flag) {
        String text = any();
        int primitive = any();
        double widened = same(1);
        Object cast = (String) any();
        CharSequence chosen = flag ? any() : (same(""));
        String[] texts = {any()};
        text = any();
        text += any();
        Runnable both = number();
        array(array(""), array(""));
        Object[] empty = array();
        widen(1, new ArrayList<Number>());
        if (any()) return number();
        return same(same(1));
    }

    static class Cell<T> {
        T value;
        Cell(T value) {}
        <U extends T> Cell(U one, List<U> more) {}
        Cell(Supplier<T> source, int count) {}
    }

    void diamonds() {
        new Cell<>(new Cell<>("")).value.value.length();
        new Cell<>(1L, List.of()).value.intValue();
        new Cell<>(() -> 'c', 1).value.charValue();
        Cell<Number> wide = new Cell<>(any());
        Comparator<? super String> order = new Comparator<>() {
            public int compare(String one, String other) { return one.length(); }
        };
        new TreeMap<>(Map.of("", 1)).firstEntry().getValue();
    }

    static <A, B, C> C chain(Function<B, C> second, Function<A, B> first, A start) { return null; }

    void lambdas(List<String> texts, boolean flag) {
        chain(size -> size * 1f, text -> text.length(), "");
        texts.stream().collect(Collectors.groupingBy(text -> text.charAt(0), TreeMap::new,
                Collectors.mapping(text -> text.length(), Collectors.toList()))).firstEntry().getValue().get(0);
        texts.sort(Comparator.comparing(text -> text.length(), (one, other) -> one - other));
        Function<? super String, ? extends Function<? super Long, ?>> curried = text -> size -> text + size;
        Consumer<? super Integer> explicit = (Number number) -> number.intValue();
        BinaryOperator<Long> inferred = (var one, var _) -> one;
        Optional.of("").map(text -> { if (flag) return new IOException(); return new Error(); }).get();
        Optional.of("").map(text -> null).get();
        Optional.of("").flatMap(text -> flag ? Optional.empty() : Optional.of(text.length())).get();
        Stream.of(1).reduce("", (text, number) -> text + number, String::concat);
    }

    interface Task<E extends Throwable> { void run() throws E; }
    static <E extends Throwable> E attempt(Task<E> task) throws E { return null; }
    static <E extends Throwable> E quiet(Task<E> task) { return null; }
    static void read() throws IOException {}

    void thrownTypes(java.io.Reader reader) throws Throwable {
        attempt(() -> {});
        quiet(() -> {});
        attempt(() -> read());
        attempt(Inference::read);
        attempt(() -> { read(); Thread.sleep(1); });
        attempt(() -> { try { read(); } catch (IOException e) {} });
        attempt(() -> { try { read(); } catch (Exception e) { throw e; } });
        attempt(() -> { try (reader) {} });
        attempt(() -> { try { read(); } finally { return; } });
        attempt(() -> attempt(() -> new java.io.FileReader("")));
        attempt(() -> { Task<IOException> later = () -> read(); });
        attempt(() -> { throw new IllegalStateException(); });
    }
}

import java.io.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;

class InferenceCorners {
    static <T> T any() { return null; }
    static <T> T same(T value) { return value; }
    static <T> T either(T one, T other) { return one; }
    static <T> T into(List<? super T> one, List<? super T> other) { return null; }
    static <T extends Comparable<T>> T ordered() { return null; }
    static <T, L extends List<T>> T head(L list) { return null; }
    static <T> List<? extends T> some(T value) { return null; }
    static <T> T element(T[] array) { return null; }

    void bounds(List<Number> numbers, List<Integer> ints, List<? extends Long[]> arrays, Class<? extends Enum> type) {
        into(numbers, ints);
        ordered();
        head(ints);
        head(new ArrayList<>(ints));
        same(some(1)).get(0);
        List<? extends Number> wide = same(some(1L));
        element(arrays.get(0));
        either(arrays.get(0), new Long[0]);
        type.getEnumConstants()[0].ordinal();
        long widened = either(1, 2);
        double mixed = Collections.max(ints);
        var negated = -same('c');
        int[] sized = new int[same(1)];
        for (String text : same(List.of(""))) synchronized (any()) { assert same(true) : any(); }
    }

    void functionTypes(boolean flag) {
        Supplier<Supplier<String>> nested = same(() -> () -> any());
        Function<String, Object> chosen = flag ? text -> text : switch (1) { default -> text -> text.length(); };
        Comparator<? extends Number> order = (one, other) -> one.intValue();
        Map<String, Function<Long, Object>> table = Map.of("", number -> number, "?", Long::intValue);
        CompletableFuture.supplyAsync(() -> "").thenCompose(text -> CompletableFuture.completedFuture(text.length()))
                .handle((size, failure) -> failure == null ? size : 0L).join();
        Stream.of("").collect(ArrayList::new, List::add, List::addAll).get(0);
        Stream.of("").map(text -> new Object() { int size = text.length(); })
                .map(sized -> sized.size).findAny().get();
        Stream.of("").map(text -> { record Sized(long size) {} return new Sized(1); })
                .map(it -> it.size()).findAny().get();
        Stream.of(Map.entry("", 1)).sorted(Map.Entry.<String, Integer>comparingByValue().thenComparing(it -> it.getKey()));
    }

    interface Numeric<N extends Number> { N apply(N number); }
    interface Ordering { boolean equals(Object other); char rank(String text); }
    interface RawSink { void accept(List list); }
    interface TypedSink { void accept(List<String> list); }
    interface Sink extends TypedSink, RawSink {}
    interface Maker { <T> List<T> make(); }
    static char use(Maker maker) { return 0; }
    static int use(String text) { return 0; }

    void descriptors() {
        Numeric<?> numeric = number -> number;
        Numeric raw = number -> number;
        Ordering ordering = text -> any();
        Sink sink = list -> list.get(0);
        use(ArrayList::new);
    }

    static <T extends Runnable> char bounded(T task) { return 0; }
    static int bounded(String text) { return 0; }
    static char sink(char[] letters) { return 0; }
    static int sink(Object any) { return 0; }
    static <T extends CharSequence> T text() { return null; }
    static <T> char mapped(ToIntFunction<T> function, T value) { return 0; }
    static <T> int mapped(ToLongFunction<T> function, T value) { return 0; }
    static char deep(Supplier<IntSupplier> source) { return 0; }
    static int deep(Callable<Supplier<Integer>> source) { return 0; }

    void overloadsOfPolyArguments() {
        sink(any());
        sink(text());
        bounded(new Thread());
        mapped((String text) -> 1L, "");
        deep(() -> () -> 1);
    }

    class Failure implements Closeable { public void close() {} }
    interface Reads { void run() throws IOException, InterruptedException; }
    interface Opens { void run() throws FileNotFoundException; }
    interface Both extends Reads, Opens {}

    void thrownTypes(Both both, Optional<String> text) throws Throwable {
        Inference.attempt(() -> both.run());
        Inference.attempt(() -> { try (var failure = new Failure()) {} });
        Inference.attempt(() -> text.orElseThrow(EOFException::new));
        Inference.attempt(() -> new FileReader("") {});
        Inference.attempt(() -> { class Later { void run() throws IOException { Inference.read(); } } });
    }
}

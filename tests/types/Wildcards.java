import java.io.*;
import java.util.*;
import java.util.function.*;

class Wildcards {
    static class Bounded<N extends Number, L extends List<N>> { N number; L list; N[] numbers; }
    static class Self<S extends Self<S>> { S self() { return null; } }

    static <T> T first(List<T> list) { return null; }
    static <T> List<List<T>> wrap(List<T> list) { return null; }
    static <T> T either(T one, T other) { return one; }

    void capture(Bounded<?, ?> any, Bounded<? extends Integer, ?> upper, Bounded<? super Long, ?> lower, Self<?> self) {
        any.number.intValue();
        any.list.get(0);
        any.numbers.clone();
        upper.list.get(0);
        lower.number.intValue();
        self.self().self();
    }

    void captureOfArguments(List<? extends List<? extends Number>> lists, List<? super String> sink) {
        first(lists).get(0);
        wrap(lists).get(0).get(0).get(0);
        first(sink);
        for (var list : lists) for (var number : list) number.intValue();
    }

    <T extends List<? extends Number>, U extends T> void boundsAreCaptured(U list, List<? extends int[]> arrays) {
        list.get(0);
        int size = arrays.get(0).length;
    }

    <T extends Object & Comparable<T> & Supplier<String>> void intersections(T both, Object any) {
        both.get();
        both.compareTo(both);
        ((Runnable & Supplier<Long>) any).get();
        var task = (IntSupplier & Serializable) () -> 1;
        task.getAsInt();
    }

    void leastUpperBounds(boolean flag, List<Integer> ints, Set<Long> longs) {
        either(ints, longs).iterator().next().intValue();
        (flag ? ints : longs).size();
        either(new ArrayList<String>(), new LinkedList<String>()).get(0);
        either(new IOException(), new RuntimeException());
        either(new IOException[0], new Error[0]);
        either(new int[0], new long[0]).hashCode();
        either("", new StringBuilder()).charAt(0);
        either(ints, null);
        either(ints, (List) ints).get(0);
        try { new FileReader("").close(); }
        catch (FileNotFoundException | EOFException e) { var copy = e; copy.getCause(); }
        catch (IOException e) { either(e, e); }
    }
}

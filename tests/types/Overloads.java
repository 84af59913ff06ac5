import java.io.Serializable;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.function.*;

class Overloads {
    void phase(long number) {}
    void phase(Integer number) {}
    void phase(Object any) {}
    void phase(int... numbers) {}

    void unbox(double number) {}
    void unbox(int number) {}
    void unbox(String... texts) {}

    void rest(Object... all) {}
    void rest(String... texts) {}
    void rest(int first, Number... numbers) {}

    void phases(Short boxed, Character letter, Long wide) {
        phase(1); phase('c'); phase(1f); phase(boxed); phase(); phase(1, boxed); phase(new int[0]);
        unbox(boxed); unbox(letter); unbox(wide); unbox(null);
        rest(); rest("", ""); rest("", 1); rest(null); rest(new int[0]); rest(new String[0][0]);
        new ArrayList<Integer>().remove(letter);
        new ArrayList<Character>().remove('c');
    }

    <T> void generic(T any) {}
    <T extends Number> void generic(T number) {}
    <T> void generic(Collection<T> items) {}
    <T extends Comparable<T>> void generic(List<T> items) {}
    <T> void generic(T[] items) {}

    void generics(List<Object> objects, List<String> texts) {
        generic(1); generic(""); generic(objects); generic(texts); generic(new int[0]); generic(new int[0][]);
        this.<Object>generic(1);
        generic(new HashSet<>());
    }

    void result(IntSupplier source) {}
    void result(Supplier<Integer> source) {}
    void act(Runnable task) {}
    <T> void act(Callable<T> task) {}
    void narrow(Supplier<CharSequence> source) {}
    void narrow(Callable<String> source) {}
    void arity(Supplier<String> source) {}
    void arity(Function<String, String> function) {}
    void shape(Consumer<String> action) {}
    void shape(Function<String, Object> function) {}

    void functions(boolean flag, Integer boxed, String text) {
        result(() -> 1); result(() -> boxed); result(text::length); result(() -> flag ? 1 : 2);
        result(() -> Objects.requireNonNull(1)); result(() -> { return (1); });
        act(() -> text.length()); act(() -> {}); act(() -> { throw new Error(); }); act(() -> { while (true) {} });
        act(System::gc); act(text::length); act(flag ? () -> 1 : () -> 2);
        narrow(() -> text); narrow(text::trim);
        arity(() -> text); arity(any -> any); arity(String::trim);
        shape(any -> { any.trim(); }); shape(any -> { return any; }); shape(any -> (any.trim()));
        shape((String any) -> any.trim());
        shape(any -> { do { if (flag) break; } while (true); });
    }

    static class Pair<T> { void put(T any) {} void put(Number number) {} }

    void afterSubstitution(Pair<Integer> ints, Pair<Object> objects) {
        ints.put(1);
        objects.put(1);
    }

    static class Keeper<T> extends ArrayList<T> implements java.util.function.Function<T, Object> {
        public boolean add(Object any) { return true; }
        public Integer apply(Object any) { return 1; }
    }

    void overriddenByErasure(Keeper<String> keeper) {
        keeper.add("");
        keeper.apply("");
    }

    void polyArguments(boolean flag) {
        phase(flag ? 1 : 'c'); phase(flag ? 1 : null); phase(flag ? 1 : "");
        phase(Objects.requireNonNull(1L));
        unbox(switch (1) { case 0 -> 1; default -> 2f; });
    }
}

import java.util.*;
import java.util.function.*;

class RawTypes {
    static class Plain { List<String> names; List<String> names() { return names; } }
    static class Box<N extends Number> extends Plain implements Supplier<String> {
        static List<String> shared;
        List<String> own;
        N number;
        public String get() { return ""; }
        <T> T same(T any) { return any; }
        static <T> T keep(T any) { return any; }
        class Lid { List<String> labels; }
    }
    static class Heir extends Box {}

    void members(Box box, Box.Lid lid, Heir heir) {
        box.own.get(0);
        box.number.intValue();
        box.same("");
        box.<String>same("");
        box.keep("");
        box.shared.get(0);
        box.names.get(0);
        box.names().get(0);
        lid.labels.get(0);
        heir.own.get(0);
        heir.same(1);
    }

    static <T extends Number> List<T> copy(List<T> list, T more) { return list; }
    static <T> T pick(List<String> list, T any) { return any; }
    static List<String> plain(List<String> list) { return list; }

    void uncheckedCallsEraseTheResult(List raw, Class type, Comparator order) {
        copy(raw, 1).get(0);
        pick(raw, "");
        plain(raw).get(0);
        new ArrayList<>(raw).get(0);
        Enum.valueOf(type, "");
        Collections.max(List.of(""), order);
        Optional.of(raw).get();
        raw.stream().map(any -> any).findFirst().get();
        for (var any : raw) any.hashCode();
        Function function = any -> any;
    }

    interface Counter { default Integer count(Integer step) { return step; } }
    static class Tally<T> { public T count(T step) { return step; } }
    static class Score<X> extends Tally<Integer> implements Counter {}

    void aRawTypeUncoversWhatAnInheritedMethodImplements(Score raw, Score<String> score, Integer step) {
        raw.count(step);
        score.count(step);
    }

    <T extends Box> void rawBounds(T box, List<String> list) {
        box.own.get(0);
        list.getClass().cast(list).get(0);
    }
}

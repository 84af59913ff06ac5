import java.util.*;
import java.util.function.*;

class Classes<T> {
    class Inner<U> { T outer; U own; class Deep { Map<T, U> both; } }
    class Plain { T get() { return null; } }

    static class Strings extends Classes<String> {
        class Heir extends Inner<Long> { int size() { return outer.length() + own.intValue(); } }
        void inherited(Plain plain) { plain.get(); new Plain().get(); new Inner<>().outer.length(); }
    }

    static class Detached extends Classes<Byte>.Plain {
        Detached(Classes<Byte> outer) { outer.super(); get(); }
    }

    void qualified(Classes<String> outer, Classes<? extends Number> wild, library.Base base) {
        outer.new Inner<Long>().new Deep().both.keySet().iterator().next();
        wild.new Plain().get();
        outer.new Plain() { int size = get().length(); };
        base.new Inner('c');
        base.new Inner(1L);
    }

    <N extends Number> void local(N number) {
        class Cell<V> { V value; N number() { return number; } Cell(V value) { this.value = value; } }
        new Cell<>("").value.length();
        new Cell<>(1).number();
        var counter = new Object() { short count; List<String> names() { return null; } };
        counter.count++;
        List.of(counter).get(0).names().get(0);
        new ArrayList<>(List.of("")) { private String first() { return get(0); } }.first();
        interface Shape { double area(); }
        enum Unit implements Shape { ONE; public double area() { return ordinal(); } }
        Unit.values()[0].area();
    }

    interface Wide { Object get(); default Number size() { return 0; } }
    interface Narrow { CharSequence get(); }
    interface Both extends Wide, Narrow {}
    abstract static class Concrete { public String get() { return ""; } }
    static class Joined extends Concrete implements Both {
        public Integer size() { return Both.super.size().intValue(); }
    }

    void mostSpecificResult(Both both, Joined joined) {
        both.get();
        both.getClass().cast(null);
        both.hashCode();
        joined.get();
        joined.size();
    }

    static class Early extends Thread {
        long start;
        Early(int number) { var name = "" + number; start = number; super(name.trim()); }
    }
}

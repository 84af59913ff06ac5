package bench;

import java.lang.reflect.Array;
import java.util.function.Supplier;

final class Box<T> {
    private final Class<T> type;
    private final Supplier<T> maker;

    Box(Class<T> type, Supplier<T> maker) {
        this.type = type;
        this.maker = maker;
    }

    static Box<?>[] mixture() {
        return Mixture.of(new Box<?>[0], n -> new Box<>(Reified.A.class, Reified.A::new), n -> new Box<>(Reified.B.class, Reified.B::new),
            n -> new Box<>(Reified.C.class, Reified.C::new), n -> new Box<>(Reified.D.class, Reified.D::new));
    }

    T make() { return maker.get(); }

    @SuppressWarnings("unchecked")
    T[] array(int length) { return (T[]) Array.newInstance(type, length); }

    boolean isLike(Object o) { return o instanceof Box<?> box && box.type == type; }
}

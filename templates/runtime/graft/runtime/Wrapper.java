package graft.runtime;

import java.io.Serializable;
import java.util.function.Function;

/** An object, seen at an interface that its class implements retroactively. */
public abstract class Wrapper extends Wrapped implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Never null, and never a wrapper. No constant of an interface will have its name. */
    @SuppressWarnings("serial")
    protected final Object target$;

    protected Wrapper(Object target) {
        this.target$ = target;
    }

    @Override
    final Object target$() {
        return target$;
    }

    public static Object unwrap(Object value) {
        return value instanceof Wrapped ? ((Wrapped) value).target$() : value;
    }

    /** Quicker where the value is likely to be of that class, which no wrapper is. */
    public static Object unwrap(Object value, Class<?> likely) {
        return likely.isInstance(value) ? value : unwrap(value);
    }

    /** `a == b` */
    public static boolean same(Object a, Object b) {
        return a == b || unwrap(a) == unwrap(b);
    }

    /** An object that a call dispatches on. */
    public static Object operand(Object value) {
        if (value == null) {
            throw new NullPointerException("a call cannot dispatch on null");
        }
        return unwrap(value);
    }

    /** A conversion that Graft has checked and that javac cannot follow. */
    @SuppressWarnings("unchecked")
    public static <T> T cast(Object value) {
        return (T) value;
    }

    /** Throws an exception whose type Graft has checked. It is declared to return, so that a caller can write throw. */
    @SuppressWarnings("unchecked")
    public static <E extends Throwable> RuntimeException rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }

    /** Tells javac of an exception that a call through a mixin's interface throws. */
    public static <E extends Throwable> Class<?> throwing(Class<?> layer) throws E {
        return layer;
    }

    /** Evaluates what stands before a static member, for its effects alone. */
    public static <T> T discard(Object value) {
        return null;
    }

    /** Keeps an operand that is needed twice for the call of `held` that follows at once. */
    public static <T> T hold(T value) {
        Held.VALUE.set(value);
        return value;
    }

    public static Object held() {
        Object value = Held.VALUE.get();
        Held.VALUE.remove();
        return value;
    }

    private static final class Held {
        static final ThreadLocal<Object> VALUE = new ThreadLocal<Object>();
    }

    /** Evaluates the receiver of a method reference once, for the lambda that replaces the reference. */
    public static <R, F> F bind(R receiver, Function<R, F> function) {
        if (receiver == null) {
            throw new NullPointerException();
        }
        return function.apply(receiver);
    }

    @Override
    public final boolean equals(Object other) {
        return target$.equals(unwrap(other));
    }

    @Override
    public final int hashCode() {
        return target$.hashCode();
    }

    @Override
    public final String toString() {
        return target$.toString();
    }
}

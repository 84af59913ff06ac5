package graft.runtime;

import java.io.Serializable;

/**
 * An object of a generic interface, seen with other type arguments: a {@code List<Square>} as a list of wrappers, or a
 * {@code Comparator<Shape>} as one that takes bare squares. Each call goes to the object, so the view is live.
 *
 * <p>The names of the instance members have a {@code $}, so that they clash with no interface's.
 */
public abstract class View extends Wrapped implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Never null. */
    @SuppressWarnings("serial")
    protected final Object target$;

    /** The conversion that made this view, if it is one that can come to be converted again. */
    Serializable maker$;

    protected View(Object target) {
        this.target$ = target;
    }

    @Override
    final Object target$() {
        return Wrapper.unwrap(target$);
    }

    /** The operand of a cast or a pattern: a view that has the interface stays, and all else is unwrapped. */
    public static Object keptAs(Object value, Class<?> type) {
        return value instanceof View && type.isInstance(value) ? value : Wrapper.unwrap(value);
    }

    /** The selector of a switch: a view stays if it matches the same patterns as its object. */
    public static Object keptForCases(Object value, Class<?>... types) {
        Object object = Wrapper.unwrap(value);
        if (!(value instanceof View)) {
            return object;
        }
        for (Class<?> type : types) {
            if (type.isInstance(value) != type.isInstance(object)) {
                return object;
            }
        }
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return target$.equals(Wrapper.unwrap(other));
    }

    @Override
    public int hashCode() {
        return target$.hashCode();
    }

    @Override
    public final String toString() {
        return target$.toString();
    }
}

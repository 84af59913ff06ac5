package graft.runtime;

import java.util.Arrays;

/** The conversion that puts an object of one generic interface in a view. */
public abstract class Viewing extends Conversion {
    private static final long serialVersionUID = 1L;

    /** One for each type parameter of the interface. */
    protected final Conversion[] parts;

    protected Viewing(Conversion[] parts) {
        this.parts = parts;
    }

    /** The view of an object that is not null. */
    protected abstract Object create(Object target);

    /** The same interface's, with other parts. */
    protected abstract Viewing with(Conversion[] others);

    /** Views do not pile up: one that converts so already stays, and one that does the opposite is taken off. */
    @Override
    public final Object out(Object value) {
        if (value == null) {
            return null;
        }
        if (value instanceof View) {
            View view = (View) value;
            if (equals(view.maker$)) {
                return view;
            } else if (isReversible() && inverse().equals(view.maker$)) {
                return view.target$;
            }
        }
        Object created = create(value);
        if (created instanceof View) {
            ((View) created).maker$ = this;
        }
        return created;
    }

    @Override
    public final Object in(Object value) {
        return inverse().out(value);
    }

    @Override
    public final Conversion inverse() {
        Conversion[] inverses = new Conversion[parts.length];
        for (int index = 0; index < parts.length; index++) {
            inverses[index] = parts[index].inverse();
        }
        return with(inverses);
    }

    @Override
    final boolean isReversible() {
        for (Conversion part : parts) {
            if (!part.isReversible()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public final boolean equals(Object other) {
        return other != null && other.getClass() == getClass() && Arrays.equals(((Viewing) other).parts, parts);
    }

    @Override
    public final int hashCode() {
        return Arrays.hashCode(parts);
    }
}

package graft.runtime;

import java.io.Serializable;

/** A wrapper without static methods, for an interface that has a method with the signature of one of `Wrapper`'s. */
public abstract class PlainWrapper extends Wrapped implements Serializable {
    private static final long serialVersionUID = 1L;

    static {
        if (!Wrapped.class.isAssignableFrom(Wrapper.class)) {
            throw new LinkageError("an older Graft runtime comes first on the class path; put the newest one before it");
        }
    }

    /** Never null, and never a wrapper. */
    @SuppressWarnings("serial")
    protected final Object target$;

    protected PlainWrapper(Object target) {
        this.target$ = target;
    }

    @Override
    final Object target$() {
        return target$;
    }

    @Override
    public final boolean equals(Object other) {
        return target$.equals(Wrapper.unwrap(other));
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

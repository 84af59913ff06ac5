package graft.runtime;

/** Makes the wrappers of one interface, for code that knows the interface only as a {@code Class}. */
public interface Wrapping {
    /** The value with a wrapper, if it needs one and has an implementation. */
    Object view(Object value);
}

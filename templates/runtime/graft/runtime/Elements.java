package graft.runtime;

/** Stores into the arrays of reified type parameters. */
public final class Elements {
    private Elements() {}

    /** The value as an array of this type takes it: in a wrapper, if the type is an interface that calls for one. */
    @SuppressWarnings("unchecked")
    public static <T> T of(Type type, T value) {
        if (type.factories.length == 0 || type.erasure == null || type.erasure.isInstance(value)) {
            return value;
        }
        Factory view = type.findFactory(Factory.VIEW);
        return view == null ? value : (T) view.run(type, new Object[] {value});
    }
}

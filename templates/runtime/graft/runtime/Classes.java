package graft.runtime;

/** The methods of {@code Class} that test types, with the implementations in force among those. */
public final class Classes {
    private Classes() {}

    public static boolean isInstance(Class<?> type, Object value) {
        Object object = Wrapper.unwrap(value);
        return type.isInstance(object) || object != null && Wrappers.covers(type, object.getClass());
    }

    public static <T> T cast(Class<T> type, Object value) {
        return type.cast(Wrappers.as(type, Wrapper.unwrap(value)));
    }

    public static boolean isAssignableFrom(Class<?> type, Class<?> other) {
        return type.isAssignableFrom(other) || Wrappers.covers(type, other);
    }

    @SuppressWarnings("unchecked")
    public static <U> Class<? extends U> asSubclass(Class<?> type, Class<U> above) {
        return isAssignableFrom(above, type) ? (Class<? extends U>) type : type.asSubclass(above);
    }
}

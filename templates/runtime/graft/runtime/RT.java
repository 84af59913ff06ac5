package graft.runtime;

/** What a Graft program can ask of the run-time library. The other classes here serve generated code. */
public final class RT {
    private RT() {}

    /**
     * Puts the implementations that a class loader can see in force.
     *
     * @throws LinkageError if they break a global check; the set in force then stays as it was
     */
    public static void addImplementations(ClassLoader loader) {
        Registry.add(loader);
    }

    /** Takes the implementations that a class loader defined out of force, so that it can be collected. */
    public static void removeImplementations(ClassLoader loader) {
        Registry.remove(loader);
    }

    /**
     * Loads a class through the thread's context loader, together with the implementations of its loader.
     *
     * @throws LinkageError if they break a global check, or leave the class with an ambiguous or incomplete
     *     implementation of one of the interfaces
     */
    public static Class<?> classForName(String name, Class<?>... interfaces) throws ClassNotFoundException {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        Class<?> type = Class.forName(name, false, context);
        Registry.add(context);
        Registry.add(type.getClassLoader());
        for (Class<?> required : interfaces) {
            Registry.table(required).verify(type);
        }
        return Class.forName(name, true, context);
    }

    /**
     * The object's full type, such as {@code shop.Pair<java.lang.String, shop.Item>}. An erased argument of a class that
     * has reified ones shows as {@code ?}.
     *
     * @throws IllegalStateException if plain Java created the object, and so supplied no arguments
     */
    public static String typeName(Object object) {
        return Instances.typeOf(Wrapper.operand(object)).known().toString();
    }

    /**
     * The type argument as the JDK's reflection would give it, for libraries that take a {@code Type}. Graft puts the
     * answer in the place of each call.
     *
     * @throws IllegalStateException if plain Java calls it
     */
    public static <T> java.lang.reflect.Type type() {
        throw new IllegalStateException("RT.type() needs its type argument, and plain Java supplies none");
    }

    /** The object inside a wrapper, or else the value itself. */
    public static Object unwrap(Object value) {
        return Wrapper.unwrap(value);
    }
}

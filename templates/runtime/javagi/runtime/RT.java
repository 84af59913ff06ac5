package javagi.runtime;

/** {@link graft.runtime.RT}, under the name that programs written for JavaGI use. */
public final class RT {
    private RT() {}

    public static void addImplementations(ClassLoader loader) {
        graft.runtime.RT.addImplementations(loader);
    }

    public static void removeImplementations(ClassLoader loader) {
        graft.runtime.RT.removeImplementations(loader);
    }

    public static Class<?> classForName(String name, Class<?>... interfaces) throws ClassNotFoundException {
        return graft.runtime.RT.classForName(name, interfaces);
    }

    public static Object unwrap(Object value) {
        return graft.runtime.RT.unwrap(value);
    }
}

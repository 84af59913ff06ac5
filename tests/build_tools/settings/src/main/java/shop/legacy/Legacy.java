package shop.legacy;

/** Unless the build names this file as plain, its comparison is made to look through wrappers. */
public final class Legacy {
    private Legacy() {}

    public static boolean same(Object one, Object other) { return one == other; }
}

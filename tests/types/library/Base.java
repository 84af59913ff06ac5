package library;

/** Members of every access level, for use from another package. */
public class Base {
    public static final long LIMIT = 1;
    public static String Twin = "";
    protected int guarded;
    String hidden;
    private String secret;

    public Base(Object any) {}
    protected Base(CharSequence text) {}
    Base(String text) {}

    public Object pick(Object any) { return secret; }
    protected CharSequence pick(CharSequence text) { return text; }
    Comparable<?> pick(String text) { return text; }
    private int pick(int number) { return number; }

    public static long make(long number) { return number; }
    protected static int make(int number) { return number; }
    static short make(short number) { return number; }

    public static class Twin { public static char Twin; }
    public static class Entry { public byte getKey() { return 0; } }
    public class Inner { public Inner(int number) {} public Inner(Object any) {} }
    protected interface Hook { float run(); }
    static class Hidden { public int value; }
}

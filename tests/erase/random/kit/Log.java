package kit;

/** What a random program has done. The overloads of {@code show} tell the static type of a value. */
public final class Log {
    /** Keeps an endless recursion from filling the disk. */
    private static final int LONGEST_LINE = 1000;
    private static final StringBuilder TEXT = new StringBuilder();
    private static int lineStart;

    private Log() {}

    public static void line(String label) {
        lineStart = TEXT.length();
        TEXT.append('\n').append(label).append(':');
    }

    public static String add(String word) {
        if (TEXT.length() - lineStart < LONGEST_LINE) TEXT.append(' ').append(word);
        return word;
    }

    public static void show(Object value) {
        add(value instanceof Object[] ? "array" : "Object=" + value);
    }

    public static void show(Number value) {
        add("Number=" + value);
    }

    public static void show(Integer value) {
        add("Integer=" + value);
    }

    public static void show(int value) {
        add("int=" + value);
    }

    /** A class that does not link, or a bridge that calls itself, is the compiler's fault. */
    public static void thrown(Throwable thrown) {
        boolean isBroken = thrown instanceof LinkageError || thrown instanceof StackOverflowError
            || thrown instanceof NullPointerException;
        line((isBroken ? "broken: " : "thrown: ") + thrown.getClass().getName());
    }

    static String take() {
        String text = TEXT.toString();
        TEXT.setLength(0);
        lineStart = 0;
        return text;
    }
}

package other;

public class Tools extends library.Base {
    public static final char MARK = 'm';

    public Tools() { super(""); }

    public static String make(String text) { return text; }
    public static boolean max(boolean one, boolean other) { return one; }
    public static float abs(float number) { return number; }

    public enum Level { LOW, HIGH }
}

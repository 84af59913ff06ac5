import java.lang.reflect.InvocationTargetException;

/** Runs the program in each of the given packages, and ends its output with a zero byte. */
final class Driver {
    private Driver() {}

    public static void main(String[] roots) throws ReflectiveOperationException {
        for (String root : roots) {
            try {
                Class.forName(root + ".app.Main").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
            } catch (InvocationTargetException | LinkageError e) {
                Throwable cause = e.getCause() == null ? e : e.getCause();
                System.out.println("threw " + cause);
                StackTraceElement[] frames = cause.getStackTrace();
                for (int i = 0; i < Math.min(frames.length, 4); i++) {
                    System.out.println("    at " + frames[i]);
                }
            }
            System.out.print('\0');
        }
        System.out.flush();
    }
}

package kit;

import java.lang.reflect.InvocationTargetException;

/** Runs the program in each package that is named, and prints what it logs, followed by a zero byte. */
public final class Runner {
    private Runner() {}

    public static void main(String[] packages) throws ReflectiveOperationException {
        for (String name : packages) {
            try {
                Class<?> main = Class.forName(name + ".Main");
                main.getMethod("run").invoke(main.getConstructor().newInstance());
            } catch (InvocationTargetException failure) {
                Log.thrown(failure.getCause());
            } catch (LinkageError failure) {
                Log.thrown(failure);
            }
            System.out.print(Log.take() + "\0");
        }
    }
}

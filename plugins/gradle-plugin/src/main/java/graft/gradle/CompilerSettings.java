package graft.gradle;

import java.io.File;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.gradle.api.GradleException;
import org.gradle.api.tasks.compile.CompileOptions;
import org.gradle.api.tasks.compile.JavaCompile;

/** What a compiler task will be told, so that Graft sees the program that javac will. */
final class CompilerSettings {
    private final JavaCompile compile;

    CompilerSettings(JavaCompile compile) {
        this.compile = compile;
    }

    /** Empty for the JDK's own. */
    String release() {
        // A script may have put strings of Groovy's in the list.
        List<?> arguments = compile.getOptions().getCompilerArgs();
        for (int i = 0; i + 1 < arguments.size(); i++) {
            if (arguments.get(i).toString().equals("--release")) {
                return arguments.get(i + 1).toString();
            }
        }
        Object release = follow(compile.getOptions(), "getRelease", "getOrNull");
        return release == null ? "" : release.toString();
    }

    /** The one that the compiler is forked in, else its toolchain, else the JDK that runs Gradle. */
    File jdk() {
        CompileOptions options = compile.getOptions();
        Object home = options.isFork() ? follow(options.getForkOptions(), "getJavaHome") : null;
        if (home == null) {
            home = follow(compile, "getJavaCompiler", "getOrNull", "getMetadata", "getInstallationPath", "getAsFile");
        }
        return home == null ? new File(System.getProperty("java.home")) : (File) home;
    }

    /** Calls getters that not every version of Gradle has. The result is null if one is missing or gives null. */
    private static Object follow(Object start, String... getters) {
        Object value = start;
        try {
            for (int i = 0; i < getters.length && value != null; i++) {
                Method getter = value.getClass().getMethod(getters[i]);
                // The class that implements one of Gradle's interfaces need not be public.
                getter.setAccessible(true);
                value = getter.invoke(value);
            }
            return value;
        } catch (NoSuchMethodException | IllegalAccessException otherVersion) {
            return null;
        } catch (InvocationTargetException failure) {
            throw new GradleException(failure.getCause().getMessage(), failure.getCause());
        }
    }
}

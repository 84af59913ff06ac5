package graft.runtime;

import java.io.File;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLConnection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Finds the translations that a class loader can see. Each has one class {@code graft.unit.u<hash>.Unit}; a service
 * file would not do, since javac copies no resources.
 */
public final class Units {
    private static final String FOLDER = "graft/unit/";

    private static final Map<Class<?>, String[]> UNITS = Collections.synchronizedMap(new WeakHashMap<Class<?>, String[]>());
    private static final Map<Class<?>, WeakReference<Implementation>> IMPLEMENTATIONS =
            Collections.synchronizedMap(new WeakHashMap<Class<?>, WeakReference<Implementation>>());

    private Units() {}

    /** Called by a unit. It gives names, because a class of the unnamed package cannot be referred to from another. */
    public static void declare(Class<?> unit, String... implementations) {
        UNITS.put(unit, implementations);
    }

    /** Called by an implementation's class, which keeps the result in a field. */
    public static Implementation declare(Implementation implementation) {
        IMPLEMENTATIONS.put(implementation.getClass(), new WeakReference<>(implementation));
        return implementation;
    }

    static List<Implementation> visibleTo(ClassLoader loader) {
        List<Implementation> found = new ArrayList<>();
        for (Class<?> unit : units(loader)) {
            String[] implementations = UNITS.get(unit);
            for (String className : implementations == null ? new String[0] : implementations) {
                WeakReference<Implementation> implementation = IMPLEMENTATIONS.get(initialize(className, unit.getClassLoader()));
                if (implementation != null) {
                    found.add(implementation.get());
                }
            }
        }
        return found;
    }

    static List<Class<?>> units(ClassLoader loader) {
        List<Class<?>> units = new ArrayList<>();
        for (String name : names(loader)) {
            // A JVM takes tens of milliseconds to link its first `+` on strings.
            Class<?> unit = initialize("graft.unit.".concat(name).concat(".Unit"), loader);
            if (unit != null) {
                units.add(unit);
            }
        }
        return units;
    }

    /** Null if the class is not there, or needs one that is not, as with an optional dependency. */
    static Class<?> initialize(String name, ClassLoader loader) {
        try {
            return Class.forName(name, true, loader);
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
            return null;
        }
    }

    private static Set<String> names(ClassLoader loader) {
        Set<String> names = new TreeSet<>();
        try {
            for (URL folder : Collections.list(loader.getResources(FOLDER))) {
                list(folder, names);
            }
            for (ClassLoader level = loader; level != null; level = level.getParent()) {
                for (File jar : jars(level)) {
                    listIfWithoutFolders(jar, names);
                }
            }
        } catch (IOException | URISyntaxException cause) {
            throw new LinkageError("cannot list the Graft implementations of " + loader, cause);
        }
        if (System.getProperty("jdk.module.main") != null || System.getProperty("jdk.module.path") != null) {
            listModules(names);
        }
        return names;
    }

    private static void list(URL folder, Set<String> names) throws IOException, URISyntaxException {
        if (folder.getProtocol().equals("file")) {
            String[] children = file(folder).list();
            Collections.addAll(names, children == null ? new String[0] : children);
        } else if (folder.getProtocol().equals("jar")) {
            URLConnection connection = folder.openConnection();
            // A cached jar would stay open after its loader is closed.
            connection.setUseCaches(false);
            if (connection instanceof JarURLConnection) {
                String prefix = ((JarURLConnection) connection).getEntryName();
                try (ZipFile jar = ((JarURLConnection) connection).getJarFile()) {
                    list(jar, prefix, names);
                }
            }
        }
    }

    private static void list(ZipFile jar, String prefix, Set<String> names) {
        for (Enumeration<? extends ZipEntry> entries = jar.entries(); entries.hasMoreElements();) {
            String name = entries.nextElement().getName();
            if (name.startsWith(prefix) && name.endsWith("/Unit.class")) {
                names.add(name.substring(prefix.length(), name.lastIndexOf('/')));
            }
        }
    }

    private static File file(URL url) throws URISyntaxException {
        // A URL made from a file's name alone may hold characters that a URI cannot.
        File unescaped = new File(url.getPath());
        return unescaped.exists() ? unescaped : new File(url.toURI());
    }

    private static List<File> jars(ClassLoader loader) throws URISyntaxException {
        List<File> files = new ArrayList<>();
        if (loader instanceof URLClassLoader) {
            for (URL url : ((URLClassLoader) loader).getURLs()) {
                if (url.getProtocol().equals("file") && url.getAuthority() == null && url.getPath().endsWith(".jar")) {
                    files.add(file(url));
                }
            }
        } else if (loader == ClassLoader.getSystemClassLoader()) {
            for (String entry : System.getProperty("java.class.path", "").split(File.pathSeparator)) {
                files.add(new File(entry));
            }
        }
        return files;
    }

    /** A loader finds no folder in a jar that has entries only for its files. */
    private static void listIfWithoutFolders(File file, Set<String> names) {
        if (!file.isFile()) {
            return;
        }
        try (ZipFile jar = new ZipFile(file)) {
            for (Enumeration<? extends ZipEntry> entries = jar.entries(); entries.hasMoreElements();) {
                ZipEntry entry = entries.nextElement();
                if (!entry.getName().startsWith("META-INF/") && entry.getName().contains("/")) {
                    if (!entry.isDirectory()) {
                        list(jar, FOLDER, names);
                    }
                    return;
                }
            }
        } catch (IOException notAJar) {
            // The loader passes over such a file too.
        }
    }

    /** The module path and linked images list packages, not folders. Their API is newer than Java 8. */
    private static void listModules(Set<String> names) {
        try {
            Class<?> layer = Class.forName("java.lang.ModuleLayer");
            for (Object module : (Collection<?>) layer.getMethod("modules").invoke(layer.getMethod("boot").invoke(null))) {
                for (Object name : (Collection<?>) module.getClass().getMethod("getPackages").invoke(module)) {
                    if (name.toString().startsWith("graft.unit.")) {
                        names.add(name.toString().substring("graft.unit.".length()));
                    }
                }
            }
        } catch (ReflectiveOperationException cause) {
            throw new LinkageError("cannot list the Graft implementations in modules", cause);
        }
    }
}

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares Graft's table of the JDK with the JDK that runs this. It prints each public method of {@code java.lang},
 * {@code java.util} and the packages below that which may compare, store or cast elements and has neither a row nor a
 * reason, and each line of the table that names no method.
 */
public final class Coverage {
    /** The methods whose signatures do not show that they compare. */
    private static final Pattern BY_NAME = Pattern.compile(
            "(weakC|c)ompareAnd.*|attempt(Mark|Stamp)|sorted|isAssignableFrom|asSubclass|newWeakHashMap");

    private Coverage() {}

    public static void main(String[] arguments) throws IOException, ClassNotFoundException {
        Set<String> listed = listed(Path.of(arguments[0]));
        Set<String> unused = new TreeSet<>(listed);
        for (Class<?> type : classes(listed)) {
            for (Executable member : members(type)) {
                String name = type.getName() + " " + (member instanceof Method ? member.getName() : "new");
                List<String> keys = List.of(name + parameters(member), name, type.getName() + " *");
                keys.forEach(unused::remove);
                if (isSuspect(member) && !overrides(member) && keys.stream().noneMatch(listed::contains)) {
                    System.out.println("missing " + keys.get(0));
                }
            }
        }
        unused.forEach(key -> System.out.println("unused " + key));
    }

    private static Set<String> listed(Path table) throws IOException {
        Set<String> listed = new HashSet<>();
        String owner = "";
        for (String line : Files.readAllLines(table)) {
            List<String> words = List.of(line.strip().split(" +"));
            if (line.startsWith(" ")) {
                for (String method : words.subList(0, Math.max(1, words.indexOf("because")))) {
                    listed.add(owner + " " + method);
                }
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                owner = line;
            }
        }
        return listed;
    }

    /** Those of the packages, and any other that the table names. */
    private static List<Class<?>> classes(Set<String> listed) throws IOException, ClassNotFoundException {
        Set<String> owners = listed.stream().map(key -> key.split(" ")[0]).collect(Collectors.toSet());
        List<Class<?>> classes = new ArrayList<>();
        try (Stream<Path> files = Files.walk(FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules"))) {
            for (Path file : files.filter(path -> path.toString().endsWith(".class")).sorted().toList()) {
                String name = file.subpath(2, file.getNameCount()).toString().replaceFirst("\\.class$", "").replace('/', '.');
                if (name.startsWith("java.util.") || name.matches("java\\.lang\\.[^.]*") || owners.contains(name)) {
                    classes.add(Class.forName(name, false, ClassLoader.getPlatformClassLoader()));
                }
            }
        }
        classes.removeIf(type -> !isPublic(type));
        return classes;
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass());
    }

    private static List<Executable> members(Class<?> type) {
        Stream<Executable> all = Stream.concat(Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors()));
        return all.filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic()).toList();
    }

    private static String parameters(Executable member) {
        return Arrays.stream(member.getParameterTypes()).map(Class::getSimpleName).collect(Collectors.joining(",", "(", ")"));
    }

    private static boolean isSuspect(Executable member) {
        if (member instanceof Method method) {
            if (method.getReturnType() != Object.class && hidesElements(method.getGenericReturnType())) {
                return true;
            }
            if (BY_NAME.matcher(method.getName()).matches() && isGeneric(method)) {
                return true;
            }
        }
        return member instanceof Constructor<?> && isSortedOrWeak(member.getDeclaringClass())
                || Arrays.stream(member.getGenericParameterTypes()).anyMatch(Coverage::hidesElements)
                || member.toGenericString().contains("Comparable");
    }

    /** Tells a method for objects from its namesake for numbers. */
    private static boolean isGeneric(Method method) {
        Stream<Type> types = Stream.concat(Stream.of(method.getGenericReturnType()), Arrays.stream(method.getGenericParameterTypes()));
        return types.anyMatch(type -> !(type instanceof Class<?>));
    }

    private static boolean isSortedOrWeak(Class<?> type) {
        return type.getSimpleName().matches("(Identity|Weak).*")
                || Arrays.stream(type.getMethods()).anyMatch(method -> method.getName().equals("comparator"));
    }

    /** Whether elements pass through this type at another than their own, or with an order. */
    private static boolean hidesElements(Type type) {
        if (type instanceof ParameterizedType generic && generic.getRawType() instanceof Class<?> raw) {
            return raw == Comparator.class
                    || Iterable.class.isAssignableFrom(raw) && Arrays.stream(generic.getActualTypeArguments()).anyMatch(Coverage::isUnbounded);
        }
        return type == Object.class || type == Object[].class || type instanceof GenericArrayType;
    }

    private static boolean isUnbounded(Type type) {
        return type instanceof WildcardType wildcard && wildcard.getLowerBounds().length == 0 && wildcard.getUpperBounds()[0] == Object.class;
    }

    private static boolean overrides(Executable member) {
        return member instanceof Method method && !Modifier.isStatic(method.getModifiers())
                && parents(method.getDeclaringClass()).anyMatch(parent -> declares(parent, method));
    }

    private static Stream<Class<?>> parents(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.isInterface() ? Object.class : type.getSuperclass()), Arrays.stream(type.getInterfaces()));
    }

    private static boolean declares(Class<?> type, Method method) {
        boolean isOwn = isPublic(type) && members(type).stream()
                .anyMatch(own -> own.getName().equals(method.getName()) && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
        return isOwn || parents(type).anyMatch(parent -> declares(parent, method));
    }
}

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes of one translation, and those that it had in sight. Names have slashes. */
final class Classes {
    private static final String RUNTIME = "graft/runtime/";
    private static final Map<String, Optional<ClassNode>> JDK = new HashMap<>();

    /** Without the runtime, which is plain Java and knows no interface of the program. */
    final List<ClassNode> audited;
    /** The interfaces that have an implementation in sight. */
    final Set<String> retroactive = new TreeSet<>();
    private final Map<String, ClassNode> byName = new HashMap<>();

    Classes(Path translation, List<Path> classPath) throws IOException {
        audited = read(translation);
        List<ClassNode> all = new ArrayList<>(audited);
        for (Path entry : classPath) {
            all.addAll(read(entry));
        }
        for (ClassNode type : all) {
            byName.putIfAbsent(type.name, type);
            if ((RUNTIME + "Implementation").equals(type.superName)) {
                retroactive.add(firstClassConstant(type, "<init>"));
            }
        }
    }

    private static List<ClassNode> read(Path entry) throws IOException {
        if (Files.isRegularFile(entry)) {
            try (FileSystem jar = FileSystems.newFileSystem(entry)) {
                return read(jar.getPath("/"));
            }
        }
        List<ClassNode> classes = new ArrayList<>();
        try (Stream<Path> files = Files.walk(entry)) {
            for (Path file : files.sorted().toList()) {
                String name = entry.relativize(file).toString().replace('\\', '/');
                if (name.endsWith(".class") && !name.startsWith(RUNTIME)) {
                    classes.add(parse(Files.readAllBytes(file), ClassReader.SKIP_FRAMES));
                }
            }
        }
        return classes;
    }

    private static ClassNode parse(byte[] bytes, int options) {
        var type = new ClassNode();
        new ClassReader(bytes).accept(type, options);
        return type;
    }

    private static Optional<ClassNode> readFromJdk(String name) {
        try (InputStream file = ClassLoader.getPlatformClassLoader().getResourceAsStream(name + ".class")) {
            return file == null ? Optional.empty() : Optional.of(parse(file.readAllBytes(), ClassReader.SKIP_CODE));
        } catch (IOException thrown) {
            throw new UncheckedIOException(thrown);
        }
    }

    /** An implementation's constructor and a helper's initializer both start with their interface. */
    private static String firstClassConstant(ClassNode type, String methodName) {
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (method.name.equals(methodName) && instruction instanceof LdcInsnNode ldc
                        && ldc.cst instanceof Type constant) {
                    return constant.getInternalName();
                }
            }
        }
        throw new IllegalStateException(type.name + " does not name its interface in " + methodName);
    }

    Optional<ClassNode> find(String name) {
        return Optional.ofNullable(byName.get(name)).or(() -> JDK.computeIfAbsent(name, Classes::readFromJdk));
    }

    /** The interface whose wrapper and dispatchers the class holds, if it is a helper. */
    Optional<String> helped(String name) {
        return find(name)
                .filter(type -> type.fields.stream().anyMatch(field -> field.desc.equals("L" + RUNTIME + "Table;")))
                .map(helper -> firstClassConstant(helper, "<clinit>"));
    }

    boolean isSubclass(String below, String above) {
        if (below.equals(above)) {
            return true;
        }
        return find(below).stream()
                .flatMap(type -> Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream()))
                .anyMatch(parent -> isSubclass(parent, above));
    }

    /** In the JVM's sense, where an implementation does not count. */
    boolean isSubtype(Type below, Type above) {
        if (below.getSort() == Type.ARRAY && above.getSort() == Type.ARRAY) {
            return isSubtype(component(below), component(above));
        }
        boolean areClasses = below.getSort() == Type.OBJECT && above.getSort() == Type.OBJECT;
        return areClasses && isSubclass(below.getInternalName(), above.getInternalName());
    }

    private static Type component(Type array) {
        return Type.getType(array.getDescriptor().substring(1));
    }
}

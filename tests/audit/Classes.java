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
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The classes of one translation, and those that it had in sight. Names have slashes. */
final class Classes {
    /** A method, with the class that declares it. */
    record Member(ClassNode owner, MethodNode method) {
        boolean is(int flag) {
            return (method.access & flag) != 0;
        }
    }

    private static final String RUNTIME = "graft/runtime/";
    private static final Map<String, Optional<ClassNode>> JDK = new HashMap<>();

    /** Without the runtime, which is plain Java and knows no interface of the program. */
    final List<ClassNode> audited;
    /** The interfaces that have an implementation in sight. */
    final Set<String> retroactive = new TreeSet<>();
    /** Whether the translation's metadata says that it was erased. */
    final boolean isErased;
    private final Map<String, ClassNode> byName = new HashMap<>();

    Classes(Path translation, List<Path> classPath) throws IOException {
        audited = read(translation);
        isErased = audited.stream()
                .filter(type -> type.name.startsWith("graft/unit/"))
                .flatMap(unit -> unit.fields.stream())
                .anyMatch(field -> field.value instanceof String text && text.contains("\"erased\":{"));
        List<ClassNode> all = new ArrayList<>(audited);
        for (Path entry : classPath) {
            all.addAll(read(entry));
        }
        for (ClassNode type : all) {
            byName.putIfAbsent(type.name, type);
            if ((RUNTIME + "Implementation").equals(type.superName)) {
                retroactive.add(interfaceOfImplementation(type));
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

    private static List<String> classConstants(ClassNode type, String methodName) {
        List<String> constants = new ArrayList<>();
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions) {
                if (method.name.equals(methodName) && instruction instanceof LdcInsnNode ldc
                        && ldc.cst instanceof Type constant) {
                    constants.add(constant.getInternalName());
                }
            }
        }
        return constants;
    }

    /** An implementation's constructor starts with its interface. */
    private static String interfaceOfImplementation(ClassNode implementation) {
        return classConstants(implementation, "<init>").get(0);
    }

    /** A helper's initializer ends with `Table.of(I.class, Helper.class, ..)`. */
    private static String interfaceOfHelper(ClassNode helper) {
        List<String> constants = classConstants(helper, "<clinit>");
        return constants.get(constants.lastIndexOf(helper.name) - 1);
    }

    Optional<ClassNode> find(String name) {
        return Optional.ofNullable(byName.get(name)).or(() -> JDK.computeIfAbsent(name, Classes::readFromJdk));
    }

    /** The interface whose wrapper and dispatchers the class holds, if it is a helper. */
    Optional<String> helped(String name) {
        return find(name)
                .filter(type -> type.fields.stream().anyMatch(field -> field.desc.equals("L" + RUNTIME + "Table;")))
                .map(Classes::interfaceOfHelper);
    }

    boolean isSubclass(String below, String above) {
        if (below.equals(above)) {
            return true;
        }
        return find(below).stream().flatMap(Classes::parents).anyMatch(parent -> isSubclass(parent, above));
    }

    private static Stream<String> parents(ClassNode type) {
        return Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream());
    }

    /** The class itself, and those in sight that extend or implement it. */
    List<ClassNode> subclasses(String name) {
        return byName.values().stream().filter(type -> isSubclass(type.name, name)).toList();
    }

    /** The methods of these types and of their supertypes. */
    List<Member> members(List<String> types) {
        List<Member> members = new ArrayList<>();
        for (ClassNode type : types.stream().flatMap(name -> find(name).stream()).toList()) {
            type.methods.forEach(method -> members.add(new Member(type, method)));
            members.addAll(members(parents(type).toList()));
        }
        return members.stream().distinct().toList();
    }

    /** The declarations of one method among them. */
    List<Member> declarations(List<String> types, String name, String descriptor) {
        return members(types).stream()
                .filter(member -> member.method.name.equals(name) && member.method.desc.equals(descriptor))
                .toList();
    }

    /** Those of them that the JVM can select for an object of all these types (JVMS 5.4.6). */
    List<Member> selected(List<String> types, String name, String descriptor) {
        List<Member> all = declarations(types, name, descriptor);
        return all.stream().filter(one -> all.stream().noneMatch(other -> wins(other.owner, one.owner))).toList();
    }

    private boolean wins(ClassNode type, ClassNode over) {
        if (isInterface(type) != isInterface(over)) {
            return isInterface(over);
        }
        return type != over && isSubclass(type.name, over.name);
    }

    private static boolean isInterface(ClassNode type) {
        return (type.access & Opcodes.ACC_INTERFACE) != 0;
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

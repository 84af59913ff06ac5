import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** A library and its tests, as javac understands them. */
final class Program {
    private static final Set<String> MOVED_FROM_JDK =
            Set.of("java.lang.Comparable", "java.lang.Iterable", "java.lang.CharSequence");

    final Trees trees;
    final Types types;
    final Elements elements;
    final List<CompilationUnitTree> files = new ArrayList<>();
    /** Every class and interface of the sources, the anonymous ones too. */
    final Map<TypeElement, TreePath> classes = new LinkedHashMap<>();
    private final Path library;

    Program(Path library, Path tests, String classPath) throws IOException {
        this.library = library;
        List<Path> paths;
        try (Stream<Path> all = Stream.concat(Files.walk(library), Files.walk(tests))) {
            paths = all.filter(path -> path.toString().endsWith(".java")).sorted().toList();
        }
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        var manager = javac.getStandardFileManager(null, null, StandardCharsets.ISO_8859_1);
        var messages = new DiagnosticCollector<JavaFileObject>();
        var options = List.of("--release", "8", "-proc:none", "-nowarn", "-cp", classPath);
        var sources = manager.getJavaFileObjectsFromPaths(paths);
        var task = (JavacTask) javac.getTask(null, manager, messages, options, null, sources);
        trees = Trees.instance(task);
        types = task.getTypes();
        elements = task.getElements();
        task.parse().forEach(files::add);
        task.analyze();
        for (var message : messages.getDiagnostics()) {
            if (message.getKind() == Diagnostic.Kind.ERROR) {
                throw new IOException("the original does not compile: " + message);
            }
        }
        var finder = new TreePathScanner<Void, Void>() {
            @Override
            public Void visitClass(ClassTree tree, Void nothing) {
                classes.put((TypeElement) trees.getElement(getCurrentPath()), getCurrentPath());
                return super.visitClass(tree, nothing);
            }
        };
        files.forEach(file -> finder.scan(file, null));
    }

    static Path pathOf(CompilationUnitTree file) {
        return Path.of(file.getSourceFile().toUri());
    }

    /** Whether the library declares it, rather than its tests, a dependency or the JDK. */
    boolean isOwn(Element type) {
        TreePath path = classes.get(type);
        return path != null && pathOf(path.getCompilationUnit()).startsWith(library);
    }

    /** Whether the twin implements the interface retroactively, where it can. */
    boolean moves(TypeElement type) {
        return isOwn(type) || MOVED_FROM_JDK.contains(type.toString());
    }

    /** Whether code at the top level of its file can name it. */
    static boolean canBeNamed(TypeElement type) {
        return switch (type.getNestingKind()) {
            case TOP_LEVEL -> true;
            case MEMBER -> !type.getModifiers().contains(Modifier.PRIVATE)
                    && canBeNamed((TypeElement) type.getEnclosingElement());
            case LOCAL, ANONYMOUS -> false;
        };
    }

    TypeElement element(TypeMirror type) {
        return (TypeElement) types.asElement(type);
    }

    /** Null for `Object` and for an interface. */
    TypeElement superclass(TypeElement type) {
        return element(type.getSuperclass());
    }

    boolean isSubclass(TypeElement below, TypeElement above) {
        return types.isSubtype(types.erasure(below.asType()), types.erasure(above.asType()));
    }

    /** The interfaces among a type and its supertypes, each with the arguments that it has there. */
    Map<TypeElement, DeclaredType> interfaces(TypeMirror type) {
        Map<TypeElement, DeclaredType> found = new LinkedHashMap<>();
        for (TypeMirror above : types.directSupertypes(type)) {
            found.putAll(interfaces(above));
        }
        if (element(type).getKind().isInterface()) {
            found.put(element(type), (DeclaredType) type);
        }
        return found;
    }

    /** The instance methods that a type declares. */
    static List<ExecutableElement> methods(TypeElement type) {
        return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
                .filter(method -> !method.getModifiers().contains(Modifier.STATIC))
                .toList();
    }

    /** A class and its superclasses, nearest first. */
    Set<TypeElement> chain(TypeElement type) {
        Set<TypeElement> chain = new LinkedHashSet<>();
        for (TypeElement link = type; link != null; link = superclass(link)) {
            chain.add(link);
        }
        return chain;
    }
}

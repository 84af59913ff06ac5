import com.sun.source.tree.CompilationUnitTree;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.TypeElement;

/**
 * Writes the twin of a library and its tests, and prints what moved and what stayed.
 *
 * <pre>Twin ORIGINAL TWIN CLASS_PATH [KEPT_CLASS...]</pre>
 *
 * ORIGINAL has the folders `main` and `test`, and TWIN gets them.
 */
final class Twin {
    private Twin() {}

    public static void main(String[] args) throws IOException {
        Path original = Path.of(args[0]).toRealPath();
        var program = new Program(original.resolve("main"), original.resolve("test"), args[2]);
        var plan = new Plan(program, Set.copyOf(List.of(args).subList(3, args.length)));
        for (CompilationUnitTree file : program.files) {
            Path twin = Path.of(args[1]).resolve(original.relativize(Program.pathOf(file)));
            Files.createDirectories(twin.getParent());
            Files.writeString(twin, Rewriter.twin(program, plan, file), StandardCharsets.ISO_8859_1);
        }
        printCounts(program, plan);
    }

    private static void printCounts(Program program, Plan plan) {
        int moved = 0;
        int implementations = 0;
        int declared = 0;
        Map<Plan.Reason, List<String>> left = new EnumMap<>(Plan.Reason.class);
        for (TypeElement type : program.classes.keySet()) {
            Plan.Change change = plan.of(type);
            moved += change.moved.size();
            implementations += change.implementations.size();
            declared += change.declared.size();
            // An anonymous class has no clause to move an interface from.
            if (!type.getSimpleName().isEmpty()) {
                String name = type.getSimpleName().toString();
                change.left.values().forEach(why -> left.computeIfAbsent(why, key -> new ArrayList<>()).add(name));
            }
        }
        System.out.printf("%d interfaces moved out of `implements` clauses%n", moved);
        System.out.printf("%d implementations written, and %d abstract methods%n", implementations, declared);
        left.forEach((why, names) -> System.out.printf("%d left: %s%n    %s%n", names.size(), why.text, names));
    }
}

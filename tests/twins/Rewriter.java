import static java.util.stream.Collectors.joining;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;

/** Writes the plan into one file. Every line keeps its number. */
final class Rewriter extends TreePathScanner<Void, Void> {
    private record Edit(int start, int end, String text) {}

    private final Program program;
    private final Plan plan;
    private final CompilationUnitTree file;
    private final String text;
    /** The last comes first. It is a set because javac's tree has the supertype of an anonymous class twice. */
    private final Set<Edit> edits =
            new TreeSet<>(Comparator.comparing(Edit::start).thenComparing(Edit::text).reversed());
    private final Set<Tree> rewrittenClauses = new HashSet<>();
    private final Set<String> imports = new TreeSet<>();
    private final StringBuilder implementations = new StringBuilder();

    private Rewriter(Program program, Plan plan, CompilationUnitTree file) throws IOException {
        this.program = program;
        this.plan = plan;
        this.file = file;
        this.text = file.getSourceFile().getCharContent(true).toString();
    }

    static String twin(Program program, Plan plan, CompilationUnitTree file) throws IOException {
        var rewriter = new Rewriter(program, plan, file);
        rewriter.scan(file, null);
        return rewriter.result();
    }

    private String result() {
        for (String name : imports) {
            edits.add(new Edit(end(file.getPackage()), end(file.getPackage()), " import " + name + ";"));
        }
        var result = new StringBuilder(text);
        int edited = text.length();
        for (Edit edit : edits) {
            if (edit.end > edited) {
                throw new IllegalStateException("edits overlap in " + Program.pathOf(file));
            }
            edited = edit.start;
            String lineEnds = text.substring(edit.start, edit.end).replaceAll("[^\n]", "");
            result.replace(edit.start, edit.end, edit.text + lineEnds);
        }
        return result.append(implementations).toString();
    }

    @Override
    public Void scan(Tree tree, Void nothing) {
        return rewrittenClauses.contains(tree) ? null : super.scan(tree, nothing);
    }

    @Override
    public Void visitClass(ClassTree tree, Void nothing) {
        var type = (TypeElement) program.trees.getElement(getCurrentPath());
        Plan.Change change = plan.of(type);
        if (!change.moved.isEmpty()) {
            rewriteClause(tree, change);
        }
        if (!change.declared.isEmpty()) {
            String afterConstants = type.getKind() == ElementKind.ENUM ? ";" : "";
            String methods = change.declared.stream().map(method -> declaration(type, method)).collect(joining());
            edits.add(new Edit(end(tree) - 1, end(tree) - 1, afterConstants + methods));
        }
        for (DeclaredType instance : change.implementations.values()) {
            String header = typeParameters(variables(type.asType())) + " " + instance + " [" + type.asType() + "]";
            implementations.append("\nimplementation").append(header).append(" {}\n");
        }
        return super.visitClass(tree, nothing);
    }

    private void rewriteClause(ClassTree tree, Plan.Change change) {
        List<? extends Tree> listed = tree.getImplementsClause();
        List<String> names = new ArrayList<>();
        for (Tree one : listed) {
            TypeMirror type = program.trees.getTypeMirror(new TreePath(getCurrentPath(), one));
            if (!change.moved.contains(program.element(type))) {
                names.add(one.toString());
            }
        }
        change.added.values().forEach(instance -> names.add(instance.toString()));
        String clause = names.isEmpty() ? "" : "implements " + String.join(", ", names);
        int keyword = text.lastIndexOf("implements", start(listed.get(0)));
        edits.add(new Edit(keyword, end(listed.get(listed.size() - 1)), clause));
        rewrittenClauses.addAll(listed);
    }

    /** Drops `@Override` where javac may no longer see what is overridden. */
    @Override
    public Void visitMethod(MethodTree tree, Void nothing) {
        var method = (ExecutableElement) program.trees.getElement(getCurrentPath());
        for (AnnotationTree annotation : tree.getModifiers().getAnnotations()) {
            if (annotation.getAnnotationType().toString().equals("Override") && overridesWhatMoved(method)) {
                edits.add(new Edit(start(annotation), end(annotation), ""));
            }
        }
        return super.visitMethod(tree, nothing);
    }

    private boolean overridesWhatMoved(ExecutableElement method) {
        var type = (TypeElement) method.getEnclosingElement();
        return program.interfaces(type.asType()).keySet().stream()
                .filter(name -> !plan.of(type).javaInterfaces.contains(name))
                .flatMap(name -> Program.methods(name).stream())
                .anyMatch(above -> plan.matches(type, method, above));
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, Void nothing) {
        importForCallOn(tree.getExpression());
        return super.visitMemberSelect(tree, nothing);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, Void nothing) {
        importForCallOn(tree.getQualifierExpression());
        return super.visitMemberReference(tree, nothing);
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, Void nothing) {
        Element member = program.trees.getElement(getCurrentPath());
        importIfDefault(member);
        // What javac adds to the tree, such as the type of a lambda's parameter, has no end.
        if (member != null && end(tree) >= 0 && isFromWhatMoved(member)) {
            edits.add(new Edit(start(tree), end(tree), member.getEnclosingElement() + "." + tree));
        }
        return null;
    }

    /** An implementation does not bring the interface's constants and member types into the class's scope. */
    private boolean isFromWhatMoved(Element member) {
        boolean isStatic = member.getModifiers().contains(Modifier.STATIC);
        if (!isStatic || !(member.getEnclosingElement() instanceof TypeElement owner)) {
            return false;
        }
        for (TreePath path = getCurrentPath(); path != null; path = path.getParentPath()) {
            if (path.getLeaf() instanceof ClassTree && program.trees.getElement(path) instanceof TypeElement around) {
                boolean inherits = program.interfaces(around.asType()).containsKey(owner);
                if (inherits && !plan.of(around).javaInterfaces.contains(owner)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void importForCallOn(Tree receiver) {
        TypeMirror type = program.trees.getTypeMirror(new TreePath(getCurrentPath(), receiver));
        if (type instanceof DeclaredType declared && declared.asElement().getKind().isClass()) {
            importIfDefault(program.trees.getElement(getCurrentPath()));
        }
    }

    /** A retroactive call finds only the interfaces that the file can name by their simple names. */
    private void importIfDefault(Element member) {
        boolean isDefault = member != null && member.getModifiers().contains(Modifier.DEFAULT);
        if (isDefault && program.isOwn(member.getEnclosingElement())) {
            imports.add(member.getEnclosingElement().toString());
        }
    }

    private String declaration(TypeElement type, ExecutableElement method) {
        ExecutableType signature = plan.signature(type, method);
        List<String> parameters = new ArrayList<>();
        for (TypeMirror parameter : signature.getParameterTypes()) {
            parameters.add(parameter + " p" + parameters.size());
        }
        String thrown = signature.getThrownTypes().stream().map(Object::toString).collect(joining(", "));
        return "public abstract %s %s %s(%s)%s; ".formatted(
                typeParameters(signature.getTypeVariables()),
                signature.getReturnType(),
                method.getSimpleName(),
                String.join(", ", parameters),
                thrown.isEmpty() ? "" : " throws " + thrown);
    }

    /** Those of a class, after those of the classes that it is an inner class of. */
    private static List<TypeVariable> variables(TypeMirror type) {
        List<TypeVariable> variables = new ArrayList<>();
        if (type instanceof DeclaredType declared) {
            variables.addAll(variables(declared.getEnclosingType()));
            declared.getTypeArguments().forEach(argument -> variables.add((TypeVariable) argument));
        }
        return variables;
    }

    private static String typeParameters(List<? extends TypeVariable> variables) {
        return variables.isEmpty() ? "" : variables.stream().map(Rewriter::withBound).collect(joining(", ", "<", ">"));
    }

    private static String withBound(TypeVariable variable) {
        TypeMirror bound = variable.getUpperBound();
        List<? extends TypeMirror> parts = bound instanceof IntersectionType all ? all.getBounds() : List.of(bound);
        List<String> names = parts.stream().map(Object::toString).filter(n -> !n.equals("java.lang.Object")).toList();
        return names.isEmpty() ? variable.toString() : variable + " extends " + String.join(" & ", names);
    }

    private int start(Tree tree) {
        return (int) program.trees.getSourcePositions().getStartPosition(file, tree);
    }

    private int end(Tree tree) {
        return (int) program.trees.getSourcePositions().getEndPosition(file, tree);
    }
}

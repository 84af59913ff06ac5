import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeMirror;

/**
 * Decides what becomes of each class. The library's own interfaces move out, as do `Comparable`, `Iterable` and
 * `CharSequence`. All others stay:
 *
 * <pre>{@code
 * interface Bag<E> extends Collection<E> { int count(E e); }
 * abstract class Base<E> implements Bag<E> {}
 * }</pre>
 *
 * becomes
 *
 * <pre>{@code
 * abstract class Base<E> implements Collection<E> { public abstract int count(E p0); }
 * implementation<E> Bag<E> [Base<E>] {}
 * }</pre>
 */
final class Plan {
    /** Why a class goes on listing an interface that moves elsewhere. */
    enum Reason {
        UNNAMED("the class or the interface is private or local, so no implementation can name it"),
        OVERLAP("the class has the interface through a supertype that stays, so an implementation would overlap"),
        HIDDEN_OVERRIDE("a subclass that cannot be named overrides a default method, and would need an implementation"),
        LENT_DEFAULT("a default method stands in for a superinterface's, which an empty implementation would lack"),
        ASKED("the list of expected differences keeps it");

        final String text;

        Reason(String text) {
            this.text = text;
        }
    }

    /** The twin of one class. */
    static final class Change {
        /** What leaves its `implements` clause. */
        final Set<TypeElement> moved = new LinkedHashSet<>();
        final Map<TypeElement, Reason> left = new LinkedHashMap<>();
        /** The superinterfaces of what moved that stay, and that it now lists itself. */
        final Map<TypeElement, DeclaredType> added = new LinkedHashMap<>();
        final Map<TypeElement, DeclaredType> implementations = new LinkedHashMap<>();
        /** The abstract methods that it had only from what moved, and now declares. */
        final List<ExecutableElement> declared = new ArrayList<>();
        /** The interfaces that javac will see it have. */
        final Set<TypeElement> javaInterfaces = new LinkedHashSet<>();
    }

    private final Program program;
    private final Set<String> kept;
    private final Map<TypeElement, Change> changes = new HashMap<>();

    /** The classes whose full names start with one of `kept` keep their clauses. */
    Plan(Program program, Set<String> kept) {
        this.program = program;
        this.kept = kept;
    }

    Change of(TypeElement type) {
        if (!changes.containsKey(type)) {
            changes.put(type, decide(type));
        }
        return changes.get(type);
    }

    private Change decide(TypeElement type) {
        var change = new Change();
        if (type.getKind().isInterface() || !program.classes.containsKey(type)) {
            change.javaInterfaces.addAll(program.interfaces(type.asType()).keySet());
            return change;
        }
        change.javaInterfaces.addAll(of(program.superclass(type)).javaInterfaces);
        List<TypeMirror> movable = new ArrayList<>();
        for (TypeMirror listed : type.getInterfaces()) {
            TypeElement name = program.element(listed);
            if (program.moves(name)) {
                obstacle(type, listed).ifPresentOrElse(why -> change.left.put(name, why), () -> movable.add(listed));
            }
            if (!movable.contains(listed)) {
                change.javaInterfaces.addAll(program.interfaces(listed).keySet());
            }
        }
        movable.forEach(listed -> listWhatStays(listed, change));
        for (TypeMirror listed : movable) {
            if (change.javaInterfaces.contains(program.element(listed))) {
                change.left.put(program.element(listed), Reason.OVERLAP);
            } else {
                move(type, listed, change);
            }
        }
        implementOverriddenDefaults(type, change);
        declareAbstractMethods(type, change);
        return change;
    }

    private Optional<Reason> obstacle(TypeElement type, TypeMirror listed) {
        Set<TypeElement> interfaces = program.interfaces(listed).keySet();
        if (!Program.canBeNamed(type) || !interfaces.stream().allMatch(Program::canBeNamed)) {
            return Optional.of(Reason.UNNAMED);
        }
        if (kept.stream().anyMatch(start -> type.toString().startsWith(start))) {
            return Optional.of(Reason.ASKED);
        }
        for (ExecutableElement method : movedDefaults(interfaces)) {
            if (inClasses(type, method).isPresent()) {
                continue;
            }
            if (overridesAny(method, interfaces)) {
                return Optional.of(Reason.LENT_DEFAULT);
            }
            for (TypeElement below : program.classes.keySet()) {
                if (!Program.canBeNamed(below) && program.isSubclass(below, type) && isFirstOverride(below, method)) {
                    return Optional.of(Reason.HIDDEN_OVERRIDE);
                }
            }
        }
        return Optional.empty();
    }

    /** With a `Collection` that stays, the class keeps its `Iterable` too. */
    private void listWhatStays(TypeMirror listed, Change change) {
        program.interfaces(listed).forEach((name, instance) -> {
            if (!program.moves(name) && !change.javaInterfaces.contains(name)) {
                change.added.put(name, instance);
                change.javaInterfaces.addAll(program.interfaces(instance).keySet());
            }
        });
    }

    /** Each superinterface needs an implementation too, unless a superclass has one. */
    private void move(TypeElement type, TypeMirror listed, Change change) {
        change.moved.add(program.element(listed));
        program.interfaces(listed).forEach((name, instance) -> {
            boolean isNew = name == program.element(listed) || !program.isSubclass(program.superclass(type), name);
            if (isNew && !change.javaInterfaces.contains(name)) {
                change.implementations.put(name, instance);
            }
        });
    }

    /** A superclass's implementation runs the default method, whatever a subclass declares. */
    private void implementOverriddenDefaults(TypeElement type, Change change) {
        program.interfaces(type.asType()).forEach((name, instance) -> {
            boolean overrides = movedDefaults(Set.of(name)).stream().anyMatch(method -> isFirstOverride(type, method));
            if (overrides && !change.javaInterfaces.contains(name)) {
                change.implementations.put(name, instance);
            }
        });
    }

    private void declareAbstractMethods(TypeElement type, Change change) {
        // Subinterfaces come last in the plan, and have the narrowest results.
        List<TypeElement> interfaces = new ArrayList<>(change.implementations.keySet());
        Collections.reverse(interfaces);
        for (TypeElement name : interfaces) {
            for (ExecutableElement method : Program.methods(name)) {
                if (!method.isDefault() && !hasInJava(type, change, method)) {
                    change.declared.add(method);
                }
            }
        }
    }

    /** Whether the twin of the class has a method that an empty implementation can forward this one to. */
    private boolean hasInJava(TypeElement type, Change change, ExecutableElement wanted) {
        List<ExecutableElement> members = new ArrayList<>(change.declared);
        for (TypeElement link : program.chain(type)) {
            members.addAll(Program.methods(link));
            members.addAll(link == type ? List.of() : of(link).declared);
        }
        change.javaInterfaces.forEach(name -> members.addAll(Program.methods(name)));
        var types = program.types;
        TypeMirror result = types.erasure(signature(type, wanted).getReturnType());
        return members.stream().filter(member -> matches(type, member, wanted)).anyMatch(member -> {
            TypeMirror own = types.erasure(signature(type, member).getReturnType());
            return own.getKind() == result.getKind() && (types.asElement(own) == null || types.isSubtype(own, result));
        });
    }

    ExecutableType signature(TypeElement type, ExecutableElement method) {
        return (ExecutableType) program.types.asMemberOf((DeclaredType) type.asType(), method);
    }

    boolean matches(TypeElement type, ExecutableElement method, ExecutableElement above) {
        return method.getSimpleName().equals(above.getSimpleName())
                && program.types.isSubsignature(signature(type, method), signature(type, above));
    }

    /** The highest method, in the class and its superclasses, that overrides the given one. */
    private Optional<ExecutableElement> inClasses(TypeElement type, ExecutableElement method) {
        return program.chain(type).stream()
                .flatMap(link -> Program.methods(link).stream())
                .filter(member -> matches(type, member, method))
                .reduce((nearer, further) -> further);
    }

    private boolean isFirstOverride(TypeElement type, ExecutableElement method) {
        return inClasses(type, method).filter(first -> first.getEnclosingElement() == type).isPresent();
    }

    private List<ExecutableElement> movedDefaults(Collection<TypeElement> interfaces) {
        return interfaces.stream()
                .filter(name -> program.moves(name) && interfaces.stream().noneMatch(other -> holdsBack(other, name)))
                .flatMap(name -> Program.methods(name).stream())
                .filter(ExecutableElement::isDefault)
                .toList();
    }

    /** Whether an interface that stays keeps its superinterface from moving. */
    private boolean holdsBack(TypeElement below, TypeElement above) {
        return !program.moves(below) && program.isSubclass(below, above);
    }

    private boolean overridesAny(ExecutableElement method, Set<TypeElement> interfaces) {
        var owner = (TypeElement) method.getEnclosingElement();
        return interfaces.stream()
                .flatMap(name -> Program.methods(name).stream())
                .anyMatch(above -> program.elements.overrides(method, above, owner));
    }
}

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Says whether a value may be bare: an object that has an interface retroactively, without the wrapper that the JVM
 * needs to see that. Each way to be sure that it is not is a rule here, with its reason.
 */
final class Values {
    record Callee(String owner, String name, String descriptor, boolean isStatic) {}

    private record Question(AbstractInsnNode source, Type wanted) {}

    private record Call(Flow flow, AbstractInsnNode instruction) {}

    private final Classes classes;
    private final Map<MethodNode, Flow> flows = new HashMap<>();
    /** The questions that are being answered. A value that only comes from itself is not bare. */
    private final Set<Question> open = new HashSet<>();

    Values(Classes classes) {
        this.classes = classes;
    }

    Flow flow(ClassNode owner, MethodNode method) {
        return flows.computeIfAbsent(method, key -> new Flow(owner, method));
    }

    /** Where the operand of an instruction comes from, if it may be bare there. */
    Optional<String> doubt(Flow flow, AbstractInsnNode user, int depth, Type wanted) {
        Set<AbstractInsnNode> sources = flow.operand(user, depth);
        for (AbstractInsnNode source : sources) {
            var question = new Question(source, wanted);
            if (open.add(question)) {
                Optional<String> doubt = doubt(flow, source, wanted);
                open.remove(question);
                if (doubt.isPresent() && !wasTested(flow, user, sources, wanted)) {
                    return doubt;
                }
            }
        }
        return Optional.empty();
    }

    /** A bare object fails the JVM's `instanceof`, so it does not get past one. */
    private boolean wasTested(Flow flow, AbstractInsnNode user, Set<AbstractInsnNode> sources, Type wanted) {
        return flow.isGuarded(user, test -> test.getOpcode() == Opcodes.INSTANCEOF
                && classes.isSubtype(Type.getObjectType(((TypeInsnNode) test).desc), wanted)
                && flow.operand(test, 0).equals(sources));
    }

    private Optional<String> doubt(Flow flow, AbstractInsnNode source, Type wanted) {
        // Null passes every cast, and the JVM sees to it that a value has its declared type.
        if (source.getOpcode() == Opcodes.ACONST_NULL || classes.isSubtype(declaredType(source), wanted)) {
            return Optional.empty();
        }
        if (source.getOpcode() == Opcodes.CHECKCAST) {
            return doubt(flow, source, 0, wanted);
        }
        if (source.getOpcode() == Opcodes.AALOAD) {
            return doubt(flow, source, 1, Type.getType("[" + wanted)).map(array -> "an element of " + array);
        }
        if (source instanceof MethodInsnNode call) {
            return doubtResult(flow, call, wanted);
        }
        if (source instanceof Flow.Given given && given.position >= 0) {
            return doubtParameter(flow, given.position, wanted);
        }
        if (source instanceof FieldInsnNode field) {
            // A live view is only made of an object that has the view's interface in Java's sense.
            boolean isViewed = field.name.equals("target$") && field.owner.contains("$view$")
                    && classes.isSubtype(Type.getObjectType(field.owner), wanted);
            return isViewed ? Optional.empty() : Optional.of("the field " + field.name);
        }
        return Optional.of("a " + declaredType(source).getClassName());
    }

    private Optional<String> doubtResult(Flow flow, MethodInsnNode call, Type wanted) {
        if (isView(call.owner, call.name, wanted)) {
            return Optional.empty();
        }
        // These return their argument.
        if (calls(call, "Wrapper", "cast") || calls(call, "Wrapper", "hold")) {
            return doubt(flow, call, 0, wanted);
        }
        // A dictionary is an instance of a class that lists the interface.
        if (calls(call, "Implementation", "dictionary") || calls(call, "Implementation", "dictionaryFor")) {
            return Optional.empty();
        }
        // So is a live view, or it is null.
        if (calls(call, "Conversion", "view") || calls(call, "Conversion", "viewAlike")) {
            return Optional.empty();
        }
        // So is the view that a mixin's layer has for an interface that it lists.
        if (call.owner.endsWith("$Mixin") && call.name.matches("as\\d+\\$\\p{XDigit}+")) {
            return Optional.empty();
        }
        // Nothing overrides a static method, so its own code says what it returns.
        boolean isKnown = call.getOpcode() == Opcodes.INVOKESTATIC || hasWidenedResult(call);
        if (isKnown && !bodies(call).isEmpty() && bodies(call).stream().allMatch(it -> returnsSafely(it, wanted))) {
            return Optional.empty();
        }
        return Optional.of("the result of " + call.name);
    }

    /** Java 1.4 cannot narrow a result, so erasure gives an override the type of the method above it, and casts. */
    private boolean hasWidenedResult(MethodInsnNode call) {
        return classes.isErased && classes.declarations(List.of(call.owner), call.name, call.desc).size() > 1;
    }

    /** The methods in sight that can answer a call. */
    private List<Classes.Member> bodies(MethodInsnNode call) {
        boolean isVirtual = call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE;
        List<String> receivers = new ArrayList<>(List.of(call.owner));
        if (isVirtual) {
            classes.subclasses(call.owner).forEach(type -> receivers.add(type.name));
        }
        return receivers.stream().flatMap(it -> classes.selected(List.of(it), call.name, call.desc).stream()).toList();
    }

    private boolean returnsSafely(Classes.Member callee, Type wanted) {
        if (callee.method().instructions.size() == 0) {
            // The JDK's code is not read.
            return callee.is(Opcodes.ACC_ABSTRACT) && !callee.owner().name.startsWith("java/");
        }
        Flow flow = flow(callee.owner(), callee.method());
        return Stream.of(callee.method().instructions.toArray())
                .filter(instruction -> instruction.getOpcode() == Opcodes.ARETURN)
                .allMatch(exit -> doubt(flow, exit, 0, wanted).isEmpty());
    }

    /** A helper's `view` and `wrap` add the wrapper to every object that has an implementation. */
    boolean isView(String owner, String name, Type wanted) {
        return (name.equals("view") || name.equals("wrap"))
                && classes.helped(owner).filter(it -> classes.isSubtype(Type.getObjectType(it), wanted)).isPresent();
    }

    /** Whether the instruction calls that method of the runtime. */
    static boolean calls(AbstractInsnNode instruction, String owner, String name) {
        return instruction instanceof MethodInsnNode call
                && call.owner.equals("graft/runtime/" + owner)
                && call.name.equals(name);
    }

    private Optional<String> doubtParameter(Flow flow, int position, Type wanted) {
        MethodNode method = flow.method;
        String kind = (method.access & Opcodes.ACC_BRIDGE) == 0 ? "" : ", a bridge";
        var callee = new Callee(flow.owner.name, method.name, method.desc, (method.access & Opcodes.ACC_STATIC) != 0);
        return doubtArgument(callee, position, wanted)
                .map(origin -> "parameter " + (position + 1) + " of " + method.name + kind + origin);
    }

    /**
     * Only generated code calls a generated method, so its calls say what an argument is. Any other method can get
     * anything, and the answer is then an empty text.
     */
    Optional<String> doubtArgument(Callee callee, int position, Type wanted) {
        if (!isGenerated(callee)) {
            return Optional.of("");
        }
        int depth = Type.getArgumentCount(callee.descriptor) - 1 - position;
        for (Call call : callsOf(callee)) {
            if (call.instruction instanceof InvokeDynamicInsnNode) {
                return Optional.of(", which generic code can call");
            }
            Optional<String> doubt = doubt(call.flow, call.instruction, depth, wanted);
            if (doubt.isPresent()) {
                return Optional.of(", from " + call.flow.place(call.instruction) + ": " + doubt.get());
            }
        }
        return Optional.empty();
    }

    private boolean isGenerated(Callee callee) {
        boolean isInGeneratedClass = classes.helped(callee.owner).isPresent()
                || classes.isSubclass(callee.owner, "graft/runtime/Implementation");
        return callee.name.contains("$") || isInGeneratedClass && callee.isStatic;
    }

    private List<Call> callsOf(Callee callee) {
        List<Call> calls = new ArrayList<>();
        for (ClassNode type : classes.audited) {
            for (MethodNode method : type.methods) {
                for (AbstractInsnNode instruction : method.instructions) {
                    if (canRun(instruction, callee)) {
                        calls.add(new Call(flow(type, method), instruction));
                    }
                }
            }
        }
        return calls;
    }

    private boolean canRun(AbstractInsnNode instruction, Callee callee) {
        if (instruction instanceof InvokeDynamicInsnNode dynamic) {
            return List.of(dynamic.bsmArgs).stream()
                    .anyMatch(it -> it instanceof Handle h && canRun(h.getOwner(), h.getName(), h.getDesc(), callee));
        }
        return instruction instanceof MethodInsnNode call && canRun(call.owner, call.name, call.desc, callee);
    }

    private boolean canRun(String owner, String name, String descriptor, Callee callee) {
        return name.equals(callee.name)
                && descriptor.equals(callee.descriptor)
                && (classes.isSubclass(owner, callee.owner) || classes.isSubclass(callee.owner, owner));
    }

    private static Type declaredType(AbstractInsnNode source) {
        if (source instanceof Flow.Given given) {
            return given.type;
        }
        if (source instanceof MethodInsnNode call) {
            return Type.getReturnType(call.desc);
        }
        if (source instanceof InvokeDynamicInsnNode dynamic) {
            return Type.getReturnType(dynamic.desc);
        }
        if (source instanceof FieldInsnNode field) {
            return Type.getType(field.desc);
        }
        if (source instanceof TypeInsnNode named) {
            Type type = Type.getObjectType(named.desc);
            return source.getOpcode() == Opcodes.ANEWARRAY ? Type.getType("[" + type) : type;
        }
        if (source instanceof MultiANewArrayInsnNode array) {
            return Type.getType(array.desc);
        }
        boolean isText = source instanceof LdcInsnNode ldc && ldc.cst instanceof String;
        return Type.getType(isText ? String.class : Object.class);
    }
}

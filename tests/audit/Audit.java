import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Finds the casts in a translation's class files that throw on an object which has the interface retroactively.
 * javac writes most casts unasked, so the translated text does not show them:
 *
 * <pre>{@code
 * Shape first = shapes.get(0);                       invokeinterface List.get; checkcast Shape    found
 * Shape first = Shape$.wrap(shapes.get(0));          invokeinterface List.get; invokestatic wrap  fine
 * }</pre>
 *
 * Each line of standard input is a request: the translation's folder or jar, then its class path, with tabs between
 * them. Each answer is a line for each such cast, a line with their number, and a zero byte.
 */
final class Audit {
    private final Classes classes;
    private final Values values;
    private final List<String> findings = new ArrayList<>();

    private Audit(Classes classes) {
        this.classes = classes;
        this.values = new Values(classes);
    }

    public static void main(String[] args) throws IOException {
        var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String request; (request = requests.readLine()) != null; ) {
            List<Path> paths = Stream.of(request.split("\t")).map(Path::of).toList();
            List<String> findings = new Audit(new Classes(paths.get(0), paths.subList(1, paths.size()))).run();
            String answer = String.join("\n", findings) + "\n" + findings.size() + "\0";
            System.out.write(answer.getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        }
    }

    private List<String> run() {
        for (ClassNode type : classes.audited) {
            for (MethodNode method : type.methods) {
                if (!isBridgeToAbstractMethod(type, method)) {
                    checkMethod(type, method);
                }
            }
            if ((type.access & Opcodes.ACC_ABSTRACT) == 0) {
                checkInheritedBridges(type.name, List.of(type.name), List.of());
            }
        }
        return findings;
    }

    private void checkMethod(ClassNode type, MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof TypeInsnNode cast && cast.getOpcode() == Opcodes.CHECKCAST) {
                checkCast(type, method, cast);
            } else if (instruction instanceof InvokeDynamicInsnNode dynamic && isLambda(dynamic)) {
                checkLambda(type, method, dynamic);
                checkInheritedBridges(values.flow(type, method).place(dynamic), interfaces(dynamic), methods(dynamic));
            }
        }
    }

    /** Such a bridge runs only in the classes and lambdas that have none of their own, so it is judged there. */
    private boolean isBridgeToAbstractMethod(ClassNode type, MethodNode method) {
        boolean isBridge = (method.access & Opcodes.ACC_BRIDGE) != 0 || classes.isErased;
        if (!isBridge || (type.access & Opcodes.ACC_ABSTRACT) == 0) {
            return false;
        }
        List<MethodInsnNode> calls = Stream.of(method.instructions.toArray())
                .flatMap(instruction -> instruction instanceof MethodInsnNode call ? Stream.of(call) : Stream.empty())
                .toList();
        if (calls.size() != 1 || !calls.get(0).name.equals(method.name)) {
            return false;
        }
        List<Classes.Member> targets = classes.selected(List.of(type.name), method.name, calls.get(0).desc);
        return !targets.isEmpty() && targets.stream().allMatch(target -> target.is(Opcodes.ACC_ABSTRACT));
    }

    /** `own` has the names and descriptors of the methods that the heir has besides those of its types. */
    private void checkInheritedBridges(String heir, List<String> types, List<String> own) {
        for (Classes.Member member : classes.members(types)) {
            MethodNode method = member.method();
            if (isBridgeToAbstractMethod(member.owner(), method)
                    && !own.contains(method.name + method.desc)
                    && classes.selected(types, method.name, method.desc).contains(member)) {
                int known = findings.size();
                checkMethod(member.owner(), method);
                findings.subList(known, findings.size()).replaceAll(text -> text + ", which " + heir + " inherits");
            }
        }
    }

    /** The lambda's interface, and the others of an intersection. */
    private static List<String> interfaces(InvokeDynamicInsnNode lambda) {
        Stream<Type> all = Stream.concat(Stream.of(Type.getReturnType(lambda.desc)), extras(lambda));
        return all.filter(type -> type.getSort() == Type.OBJECT).map(Type::getInternalName).toList();
    }

    /** The method that the lambda's class implements, and its bridges. */
    private static List<String> methods(InvokeDynamicInsnNode lambda) {
        Stream<Type> all = Stream.concat(Stream.of((Type) lambda.bsmArgs[0]), extras(lambda));
        return all.filter(type -> type.getSort() == Type.METHOD).map(type -> lambda.name + type).toList();
    }

    /** The types among the arguments that only `altMetafactory` takes. */
    private static Stream<Type> extras(InvokeDynamicInsnNode lambda) {
        return Stream.of(lambda.bsmArgs).skip(3).filter(Type.class::isInstance).map(Type.class::cast);
    }

    private void checkCast(ClassNode type, MethodNode method, TypeInsnNode cast) {
        Type wanted = Type.getObjectType(cast.desc);
        // A serialized lambda gets back what it captured, which had the type then.
        if (!isRetroactive(wanted) || method.name.equals("$deserializeLambda$")) {
            return;
        }
        Flow flow = values.flow(type, method);
        if (!isDispatchToListingClass(flow, cast)) {
            values.doubt(flow, cast, 0, wanted).ifPresent(value -> report(flow, cast, wanted, value));
        }
    }

    /** A dispatcher casts its receiver once the table has no implementation for it. Its class lists the interface. */
    private boolean isDispatchToListingClass(Flow flow, TypeInsnNode cast) {
        return classes.helped(flow.owner.name).equals(Optional.of(cast.desc))
                && Stream.of(flow.method.instructions.toArray()).anyMatch(it -> Values.calls(it, "Table", "find"))
                && flow.operand(cast, 0).stream().allMatch(it -> Values.calls(it, "Wrapper", "operand"));
    }

    private static boolean isLambda(InvokeDynamicInsnNode dynamic) {
        return dynamic.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory");
    }

    /** The class that the JVM makes for a lambda casts from the interface's erased types to the lambda's, and back. */
    private void checkLambda(ClassNode type, MethodNode method, InvokeDynamicInsnNode lambda) {
        var erased = (Type) lambda.bsmArgs[0];
        var body = (Handle) lambda.bsmArgs[1];
        Type[] parameters = ((Type) lambda.bsmArgs[2]).getArgumentTypes();
        String implemented = Type.getReturnType(lambda.desc).getInternalName();
        var callee = new Values.Callee(implemented, lambda.name, erased.getDescriptor(), false);
        for (int i = 0; i < parameters.length; i++) {
            Type parameter = parameters[i];
            if (isRetroactive(parameter) && !classes.isSubtype(erased.getArgumentTypes()[i], parameter)) {
                String value = "parameter " + (i + 1) + " of a lambda";
                values.doubtArgument(callee, i, parameter)
                        .ifPresent(origin -> report(values.flow(type, method), lambda, parameter, value + origin));
            }
        }
        Type wanted = erased.getReturnType();
        boolean creates = body.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        Type result = creates ? Type.getObjectType(body.getOwner()) : Type.getReturnType(body.getDesc());
        boolean isWrapped = classes.isSubtype(result, wanted) || values.isView(body.getOwner(), body.getName(), wanted);
        if (isRetroactive(wanted) && !isWrapped) {
            report(values.flow(type, method), lambda, wanted, "the result of a reference to " + body.getName());
        }
    }

    private boolean isRetroactive(Type type) {
        return type.getSort() == Type.OBJECT && classes.retroactive.contains(type.getInternalName());
    }

    private void report(Flow flow, AbstractInsnNode instruction, Type wanted, String value) {
        findings.add(flow.place(instruction) + " casts to " + wanted.getClassName() + ": " + value);
    }
}

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** For each value in one method, the instructions that can have made it. Local variables are seen through. */
final class Flow {
    /** Stands for the source of a value that no instruction made. */
    static final class Given extends InsnNode {
        /** The position of a parameter, or -1 for `this` and for a caught exception. */
        final int position;
        final Type type;

        Given(int position, Type type) {
            super(Opcodes.NOP);
            this.position = position;
            this.type = type;
        }
    }

    final ClassNode owner;
    final MethodNode method;
    private final Frame<SourceValue>[] frames;
    private final Map<Integer, Set<Integer>> successors = new HashMap<>();

    Flow(ClassNode owner, MethodNode method) {
        this.owner = owner;
        this.method = method;
        var analyzer = new Analyzer<SourceValue>(new Sources()) {
            @Override
            protected void newControlFlowEdge(int from, int to) {
                successors.computeIfAbsent(from, key -> new HashSet<>()).add(to);
            }

            @Override
            protected boolean newControlFlowExceptionEdge(int from, int to) {
                newControlFlowEdge(from, to);
                return true;
            }
        };
        try {
            frames = analyzer.analyze(owner.name, method);
        } catch (AnalyzerException thrown) {
            throw new IllegalStateException("cannot follow " + owner.name + "." + method.name, thrown);
        }
    }

    private final class Sources extends SourceInterpreter {
        private final Map<TryCatchBlockNode, SourceValue> caught = new HashMap<>();
        private int position = (method.access & Opcodes.ACC_STATIC) == 0 ? -1 : 0;

        Sources() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue newParameterValue(boolean isInstanceMethod, int local, Type type) {
            return new SourceValue(type.getSize(), new Given(position++, type));
        }

        @Override
        public SourceValue newExceptionValue(TryCatchBlockNode block, Frame<SourceValue> frame, Type type) {
            return caught.computeIfAbsent(block, key -> new SourceValue(1, new Given(-1, type)));
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }
    }

    /** The sources of an operand, counted from the top of the stack. Code that never runs has none. */
    Set<AbstractInsnNode> operand(AbstractInsnNode instruction, int depth) {
        Frame<SourceValue> frame = frames[method.instructions.indexOf(instruction)];
        return frame == null ? Set.of() : frame.getStack(frame.getStackSize() - 1 - depth).insns;
    }

    /** Whether every way to the instruction passes one of these tests, and finds it true. */
    boolean isGuarded(AbstractInsnNode instruction, Predicate<AbstractInsnNode> isTest) {
        Set<Integer> reached = new HashSet<>(Set.of(0));
        Deque<Integer> pending = new ArrayDeque<>(reached);
        while (!pending.isEmpty()) {
            int from = pending.pop();
            for (int to : successors.getOrDefault(from, Set.of())) {
                if (!needsTest(from, to, isTest) && reached.add(to)) {
                    pending.push(to);
                }
            }
        }
        return !reached.contains(method.instructions.indexOf(instruction));
    }

    private boolean needsTest(int from, int to, Predicate<AbstractInsnNode> isTest) {
        if (!(method.instructions.get(from) instanceof JumpInsnNode jump)) {
            return false;
        }
        boolean isWayIfTrue = switch (jump.getOpcode()) {
            case Opcodes.IFEQ -> to == from + 1;
            case Opcodes.IFNE -> to == method.instructions.indexOf(jump.label);
            default -> false;
        };
        return isWayIfTrue && operand(jump, 0).stream().allMatch(isTest);
    }

    /** As in a stack trace. */
    String place(AbstractInsnNode instruction) {
        AbstractInsnNode before = instruction;
        while (before != null && !(before instanceof LineNumberNode)) {
            before = before.getPrevious();
        }
        String line = before instanceof LineNumberNode number ? ":" + number.line : "";
        return owner.name.replace('/', '.') + "." + method.name + "(" + owner.sourceFile + line + ")";
    }
}

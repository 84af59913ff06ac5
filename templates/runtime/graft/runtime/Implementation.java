package graft.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One implementation of an interface. Its generated subclass describes it in its constructor, and holds its methods. */
public abstract class Implementation {
    /** An array of the JDK's classes alone, so that a pooled thread keeps no class loader alive. */
    private static final ThreadLocal<Object[]> RECEIVER = new ThreadLocal<>();

    final Type implemented;
    final Type[] heads;
    final int variableCount;
    /** Each is a bound, followed by the types that must meet it. */
    final List<Type[]> conditions = new ArrayList<>();
    /** The heads that some method does not dispatch on. */
    final List<Integer> hiddenHeads = new ArrayList<>();
    private final List<String> overridden = new ArrayList<>();
    String abstractMethod;
    private volatile Object dictionary;
    private volatile Object statics;

    protected Implementation(int variableCount, Type implemented, Type... heads) {
        this.variableCount = variableCount;
        this.implemented = implemented;
        this.heads = heads;
    }

    protected final void requires(Type... boundAndSubjects) {
        conditions.add(boundAndSubjects);
    }

    protected final void hides(int head) {
        hiddenHeads.add(head);
    }

    protected final void overridesDefault(String method) {
        overridden.add(method);
    }

    protected final void leavesAbstract(String method) {
        abstractMethod = method;
    }

    /** An object with the interface's instance methods. Making it may initialize the interface, so that waits. */
    protected abstract Object newDictionary();

    /** An object with the interface's static methods. */
    protected Object newStatics() {
        return null;
    }

    public final Object dictionary() {
        Object known = dictionary;
        if (known == null) {
            dictionary = known = newDictionary();
        }
        return known;
    }

    final Object statics() {
        Object known = statics;
        if (known == null) {
            statics = known = newStatics();
        }
        return known;
    }

    /**
     * The dictionary, ready for one call on an object. The interface is the only type that every translation shares, and
     * its methods have no parameter for the receiver, so that is handed over beside the call.
     */
    public final Object dictionaryFor(Object receiver) {
        Object ready = dictionary();
        Object[] slot = RECEIVER.get();
        if (slot == null) {
            slot = new Object[1];
            RECEIVER.set(slot);
        }
        slot[0] = receiver;
        return ready;
    }

    /** What a dictionary's method asks for before it does anything else. */
    public static Object takeReceiver() {
        Object[] slot = RECEIVER.get();
        Object receiver = slot[0];
        slot[0] = null;
        return receiver;
    }

    /** Whether this has a method of its own in the place of a default one. */
    public final boolean overrides(String method) {
        return overridden.contains(method);
    }

    /** The value of one of the implementation's type parameters, where its heads stand for these types. */
    public final Type argument(int variable, Type... actual) {
        return Subtyping.substitute(Type.variable(variable), match(actual));
    }

    /** The same, where one head is the class of this receiver. */
    public final Type argumentOf(int variable, int head, Object receiver) {
        return Subtyping.substitute(Type.variable(variable), match(head, Wrapper.unwrap(receiver)));
    }

    /** The instantiation of the interface that this gives to an object. */
    final Type implementedFor(Object object) {
        return Subtyping.substitute(implemented, match(0, object));
    }

    private Type[] match(int head, Object object) {
        Type[] values = new Type[variableCount];
        Class<?> owner = Instances.ownerOf(object, heads[head]);
        for (int i = 0; i < heads[head].parts.length; i++) {
            Type argument = Instances.argument(object, owner, i);
            if (argument != null && argument != Type.ANY) {
                Subtyping.match(heads[head].parts[i], argument, values);
            }
        }
        return values;
    }

    final Type[] match(Type[] actual) {
        Type[] values = new Type[variableCount];
        for (int i = 0; i < heads.length; i++) {
            if (heads[i].erasure.isAssignableFrom(actual[i].erasure)) {
                Subtyping.match(heads[i], Subtyping.as(actual[i], heads[i].isAnyLayer() ? heads[i].mixin : heads[i].erasure), values);
            }
        }
        return values;
    }

    /** Whether each of this one's implementing classes is a subclass of the other's. */
    final boolean isBelow(Implementation other) {
        for (int i = 0; i < heads.length; i++) {
            if (!other.heads[i].erasure.isAssignableFrom(heads[i].erasure)) {
                return false;
            }
        }
        return true;
    }

    /** Whether none of its classes would keep its own loader alive. */
    final boolean isOrphan() {
        List<Type> types = new ArrayList<>(Arrays.asList(heads));
        types.add(implemented);
        for (Type type : types) {
            if (type.erasure.getClassLoader() == getClass().getClassLoader()) {
                return false;
            }
        }
        return true;
    }

    /** What an abstract method of the implementation throws. */
    public final AbstractMethodError incomplete(String method, Object subject) {
        Object type = subject instanceof Type ? subject : subject.getClass().getName();
        return new AbstractMethodError(method + " is abstract in " + this + ", and nothing supplies it for " + type);
    }

    @Override
    public final String toString() {
        return "implementation " + implemented + " [" + Type.join(heads) + "] (" + getClass().getName() + ")";
    }
}

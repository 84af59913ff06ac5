package graft.runtime;

/**
 * The descriptors of an object under construction. Its superclass's constructor and its own field initializers run
 * before its constructor could store them, so they wait here.
 */
public final class Pending {
    private static final ThreadLocal<Pending> INNERMOST = new ThreadLocal<>();

    private final Class<?> owner;
    private final Type[] descriptors;
    private final Pending outer;

    private Pending(Class<?> owner, Type[] descriptors, Pending outer) {
        this.owner = owner;
        this.descriptors = descriptors;
        this.outer = outer;
    }

    public static Pending push(Class<?> owner, Type... descriptors) {
        Pending pending = new Pending(owner, descriptors, INNERMOST.get());
        INNERMOST.set(pending);
        return pending;
    }

    public static Type peek(Class<?> owner, int index) {
        Pending pending = find(owner);
        return pending == null ? Type.UNKNOWN : pending.descriptors[index];
    }

    /** Taking the last descriptor ends the wait, also for constructions inside this one that threw. */
    public static Type take(Class<?> owner, int index) {
        Pending pending = find(owner);
        if (index == pending.descriptors.length - 1) {
            INNERMOST.set(pending.outer);
        }
        return pending.descriptors[index];
    }

    private static Pending find(Class<?> owner) {
        Pending pending = INNERMOST.get();
        while (pending != null && pending.owner != owner) {
            pending = pending.outer;
        }
        return pending;
    }
}

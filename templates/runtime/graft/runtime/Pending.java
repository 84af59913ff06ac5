package graft.runtime;

import java.lang.ref.WeakReference;

/**
 * The descriptors of an object under construction. Its superclass's constructor and its own field initializers run
 * before its constructor can store them, so they wait here.
 */
public final class Pending {
    /** Only the constructor holds an entry, so one that throws leaves no class behind. */
    private static final ThreadLocal<WeakReference<Pending>> INNERMOST = new ThreadLocal<WeakReference<Pending>>();

    private final Class<?> owner;
    private final Type[] descriptors;
    private final WeakReference<Pending> before;
    private final Pending outer;

    private Pending(Class<?> owner, Type[] descriptors) {
        this.owner = owner;
        this.descriptors = descriptors;
        this.before = INNERMOST.get();
        this.outer = before == null ? null : before.get();
    }

    public static Pending push(Class<?> owner, Type... descriptors) {
        Pending pending = new Pending(owner, descriptors);
        INNERMOST.set(new WeakReference<Pending>(pending));
        return pending;
    }

    public static Type peek(Class<?> owner, int index) {
        WeakReference<Pending> innermost = INNERMOST.get();
        Pending pending = innermost == null ? null : innermost.get();
        while (pending != null && pending.owner != owner) {
            pending = pending.outer;
        }
        return pending == null ? Type.of(owner).argument(index) : pending.descriptors[index];
    }

    /** Ends the wait, also for constructions inside this one that threw. */
    public void end() {
        INNERMOST.set(before);
    }
}

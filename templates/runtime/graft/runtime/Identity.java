package graft.runtime;

import java.util.concurrent.atomic.AtomicMarkableReference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.atomic.AtomicStampedReference;

/**
 * The JDK's comparisons of references, for values that may be wrappers. An object can have many of those, so each method
 * expects the one that is held, and tries again if another thread has put in a second one of the same object.
 */
public final class Identity {
    private Identity() {}

    /** What a weak reference must hold: the wrapper would be collected before its object. */
    @SuppressWarnings("unchecked")
    public static <T> T object(T value) {
        return (T) Wrapper.unwrap(value);
    }

    public static <V> boolean compareAndSet(AtomicReference<V> reference, V expected, V update) {
        return Wrapper.same(compareAndExchange(reference, expected, update), expected);
    }

    public static <V> V compareAndExchange(AtomicReference<V> reference, V expected, V update) {
        V held = reference.get();
        while (Wrapper.same(held, expected) && !reference.compareAndSet(held, update)) {
            held = reference.get();
        }
        return held;
    }

    public static <E> boolean compareAndSet(AtomicReferenceArray<E> array, int index, E expected, E update) {
        return Wrapper.same(compareAndExchange(array, index, expected, update), expected);
    }

    public static <E> E compareAndExchange(AtomicReferenceArray<E> array, int index, E expected, E update) {
        E held = array.get(index);
        while (Wrapper.same(held, expected) && !array.compareAndSet(index, held, update)) {
            held = array.get(index);
        }
        return held;
    }

    public static <T, V> boolean compareAndSet(AtomicReferenceFieldUpdater<T, V> field, T owner, V expected, V update) {
        for (V held = field.get(owner); Wrapper.same(held, expected); held = field.get(owner)) {
            if (field.compareAndSet(owner, held, update)) {
                return true;
            }
        }
        return false;
    }

    public static <V> boolean compareAndSet(AtomicMarkableReference<V> reference, V expected, V update, boolean mark, boolean newMark) {
        boolean[] heldMark = new boolean[1];
        for (V held = reference.get(heldMark); Wrapper.same(held, expected) && heldMark[0] == mark; held = reference.get(heldMark)) {
            if (reference.compareAndSet(held, update, mark, newMark)) {
                return true;
            }
        }
        return false;
    }

    public static <V> boolean compareAndSet(AtomicStampedReference<V> reference, V expected, V update, int stamp, int newStamp) {
        int[] heldStamp = new int[1];
        for (V held = reference.get(heldStamp); Wrapper.same(held, expected) && heldStamp[0] == stamp; held = reference.get(heldStamp)) {
            if (reference.compareAndSet(held, update, stamp, newStamp)) {
                return true;
            }
        }
        return false;
    }

    /** Like the JDK's, it may fail for no reason. */
    public static <V> boolean attemptMark(AtomicMarkableReference<V> reference, V expected, boolean mark) {
        V held = reference.getReference();
        return Wrapper.same(held, expected) && reference.attemptMark(held, mark);
    }

    /** Like the JDK's, it may fail for no reason. */
    public static <V> boolean attemptStamp(AtomicStampedReference<V> reference, V expected, int stamp) {
        V held = reference.getReference();
        return Wrapper.same(held, expected) && reference.attemptStamp(held, stamp);
    }
}

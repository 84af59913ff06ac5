package graft.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** The classes that have an implementation of any interface. Only their objects are ever wrapped. */
final class Implementing {
    /** Guarded by the registry's lock. */
    private static final List<WeakReference<Class<?>>> HEADS = new ArrayList<>();
    /** Made when it is first needed, and again once there are more implementations. */
    private static volatile ClassValue<Boolean> answers;

    private Implementing() {}

    static void add(Class<?> head) {
        HEADS.add(new WeakReference<Class<?>>(head));
        answers = null;
    }

    static boolean includes(Class<?> type) {
        ClassValue<Boolean> known = answers;
        if (known == null) {
            synchronized (Registry.LOCK) {
                answers = known = new Answers();
            }
        }
        return known.get(type);
    }

    private static final class Answers extends ClassValue<Boolean> {
        @Override
        protected Boolean computeValue(Class<?> type) {
            synchronized (Registry.LOCK) {
                for (WeakReference<Class<?>> reference : HEADS) {
                    Class<?> head = reference.get();
                    if (head != null && head.isAssignableFrom(type)) {
                        return true;
                    }
                }
                return false;
            }
        }
    }
}

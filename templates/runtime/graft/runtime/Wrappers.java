package graft.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * What the implementations in force mean for a {@code Class}. The values of a {@code ClassValue} hang on the classes of
 * the JDK, so those here are the JDK's own, and keep no loader alive.
 */
public final class Wrappers {
    /** For the interfaces whose implementations were translated too early to make wrappers. Guarded by itself. */
    private static final Map<Class<?>, WeakReference<Wrapping>> SUPPLIED = new WeakHashMap<>();

    private static final ClassValue<WeakReference<Table>> TABLES = new ClassValue<WeakReference<Table>>() {
        @Override
        protected WeakReference<Table> computeValue(Class<?> type) {
            Registry.join(Wrappers.class.getClassLoader());
            Registry.join(type.getClassLoader());
            return new WeakReference<>(Registry.table(type));
        }
    };

    private static final ClassValue<WeakReference<Wrapping>> WRAPPINGS = new ClassValue<WeakReference<Wrapping>>() {
        @Override
        protected WeakReference<Wrapping> computeValue(Class<?> type) {
            Table table = table(type);
            List<Implementation> inForce = new ArrayList<>();
            synchronized (Registry.LOCK) {
                inForce.addAll(table.inForce());
            }
            for (Implementation implementation : inForce) {
                if (implementation instanceof Wrapping) {
                    return new WeakReference<>((Wrapping) implementation);
                }
            }
            synchronized (SUPPLIED) {
                return SUPPLIED.containsKey(type) ? SUPPLIED.get(type) : new WeakReference<Wrapping>(null);
            }
        }
    };

    private Wrappers() {}

    /** Called by a generated class, which keeps the result in a field. */
    public static Wrapping supply(Class<?> implemented, Wrapping wrapping) {
        synchronized (SUPPLIED) {
            SUPPLIED.put(implemented, new WeakReference<>(wrapping));
        }
        return wrapping;
    }

    /** Null unless the type is an interface with an implementation in force. */
    static Wrapping of(Class<?> type) {
        if (!type.isInterface()) {
            return null;
        }
        Wrapping wrapping = WRAPPINGS.get(type).get();
        if (wrapping == null) {
            // An implementation may join later.
            WRAPPINGS.remove(type);
        }
        return wrapping;
    }

    /** Whether an implementation gives a class this type. */
    static boolean covers(Class<?> type, Class<?> implementing) {
        return type.isInterface() && table(type).coversClass(implementing);
    }

    /** The value as an instance of the type, in whichever form that takes. If there is none, the bare object. */
    static Object as(Class<?> type, Object value) {
        if (value == null || type.isInstance(value)) {
            return value;
        }
        Object object = Wrapper.unwrap(value);
        Wrapping wrapping = !type.isInstance(object) && covers(type, object.getClass()) ? of(type) : null;
        return wrapping == null ? object : wrapping.view(object);
    }

    /** The registry holds a table for as long as its interface lives. */
    private static Table table(Class<?> type) {
        return TABLES.get(type).get();
    }
}

package graft.runtime;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Compares containers of which one may hold wrappers, and the other their objects. */
public final class Equality {
    private Equality() {}

    /** `a.equals(b)` */
    public static boolean equal(Object a, Object b) {
        if (a.equals(Wrapper.unwrap(b))) {
            return true;
        }
        Object plainA = withoutWrappers(a);
        Object plainB = withoutWrappers(b);
        return (plainA != Wrapper.unwrap(a) || plainB != Wrapper.unwrap(b)) && plainA.equals(plainB);
    }

    /** `Objects.equals(a, b)` */
    public static boolean equalOrNull(Object a, Object b) {
        return a == b || a != null && equal(a, b);
    }

    public static <T> Predicate<T> isEqual(final Object wanted) {
        return new Predicate<T>() {
            @Override
            public boolean test(T value) {
                return wanted == null ? value == null : equal(wanted, value);
            }
        };
    }

    /** The list itself, or a copy if it holds wrappers. */
    public static List<?> contents(List<?> list) {
        return (List<?>) withoutWrappers(list);
    }

    /** The same for an array. */
    public static Object[] contents(Object[] array) {
        return unwrapped(array, false);
    }

    /** The same, through arrays of arrays. */
    public static Object[] deepContents(Object[] array) {
        return unwrapped(array, true);
    }

    public static Object deepContents(Object value) {
        return value instanceof Object[] ? unwrapped((Object[]) value, true) : Wrapper.unwrap(value);
    }

    private static Object[] unwrapped(Object[] array, boolean isDeep) {
        Object[] copy = array;
        for (int i = 0; array != null && i < array.length; i++) {
            Object object = isDeep ? deepContents(array[i]) : Wrapper.unwrap(array[i]);
            if (object != array[i]) {
                if (copy == array) {
                    copy = new Object[array.length];
                    System.arraycopy(array, 0, copy, 0, array.length);
                }
                copy[i] = object;
            }
        }
        return copy;
    }

    /** The object itself, or a copy of it if it is a container with a wrapper at any depth. */
    private static Object withoutWrappers(Object value) {
        Object object = Wrapper.unwrap(value);
        if (object instanceof List) {
            return copied((List<?>) object, new ArrayList<Object>());
        }
        if (object instanceof Set) {
            return copied((Set<?>) object, new HashSet<Object>());
        }
        if (object instanceof Map) {
            return copied((Map<?, ?>) object);
        }
        if (object instanceof Map.Entry) {
            return copied((Map.Entry<?, ?>) object);
        }
        if (object instanceof Optional && ((Optional<?>) object).isPresent()) {
            Object content = ((Optional<?>) object).get();
            Object plain = withoutWrappers(content);
            return plain == content ? object : Optional.of(plain);
        }
        return object;
    }

    private static Object copied(Collection<?> collection, Collection<Object> copy) {
        boolean differs = false;
        for (Object element : collection) {
            Object plain = withoutWrappers(element);
            differs |= plain != element;
            copy.add(plain);
        }
        return differs ? copy : collection;
    }

    private static Object copied(Map<?, ?> map) {
        Map<Object, Object> copy = new HashMap<>();
        boolean differs = false;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            Map.Entry<?, ?> plain = copied(entry);
            differs |= plain != entry;
            copy.put(plain.getKey(), plain.getValue());
        }
        return differs ? copy : map;
    }

    private static Map.Entry<?, ?> copied(Map.Entry<?, ?> entry) {
        Object key = entry.getKey();
        Object value = entry.getValue();
        Object plainKey = withoutWrappers(key);
        Object plainValue = withoutWrappers(value);
        return plainKey == key && plainValue == value ? entry : new AbstractMap.SimpleImmutableEntry<Object, Object>(plainKey, plainValue);
    }
}

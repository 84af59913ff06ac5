package graft.runtime;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.Vector;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Stores into arrays whose run-time type may need an object's other form: an array of an interface takes its wrapper, and
 * an array of a class the object itself. What fits in neither form throws {@code ArrayStoreException}, as in Java.
 */
public final class Stores {
    private Stores() {}

    /** `array[index] = value` */
    public static <T> T set(T[] array, int index, T value) {
        Object[] any = array;
        any[index] = array.getClass() == Object[].class ? value : Wrappers.as(elementType(array), value);
        return value;
    }

    public static void fill(Object[] array, Object value) {
        Arrays.fill(array, Wrappers.as(elementType(array), value));
    }

    public static void fill(Object[] array, int from, int to, Object value) {
        Arrays.fill(array, from, to, Wrappers.as(elementType(array), value));
    }

    public static <T> void setAll(T[] array, IntFunction<? extends T> generator) {
        Arrays.<Object>setAll(array, fitting(array, generator));
    }

    public static <T> void parallelSetAll(T[] array, IntFunction<? extends T> generator) {
        Arrays.<Object>parallelSetAll(array, fitting(array, generator));
    }

    public static void arraycopy(Object source, int from, Object target, int to, int length) {
        if (!(source instanceof Object[]) || !(target instanceof Object[]) || source.getClass() == target.getClass()) {
            System.arraycopy(source, from, target, to, length);
            return;
        }
        Object[] values = (Object[]) source;
        Object[] array = (Object[]) target;
        if (from < 0 || to < 0 || length < 0 || length > values.length - from || length > array.length - to) {
            // The JDK has the exception and its message.
            System.arraycopy(source, from, target, to, length);
        }
        copy(values, from, array, to, length);
    }

    public static <T, U> T[] copyOf(U[] original, int length, Class<? extends T[]> type) {
        return filled(Stores.<T>newArray(type, length), Arrays.copyOf(original, length));
    }

    public static <T, U> T[] copyOfRange(U[] original, int from, int to, Class<? extends T[]> type) {
        Object[] values = Arrays.copyOfRange(original, from, to);
        return filled(Stores.<T>newArray(type, values.length), values);
    }

    /** It calls only this overload of `toArray`, since a collection may have built the others on it. */
    public static <T> T[] toArray(Collection<?> collection, T[] array) {
        Class<?> type = elementType(array);
        if (type == Object.class) {
            return objects(collection.toArray(array));
        }
        if (Wrappers.of(type) == null) {
            try {
                return collection.toArray(array);
            } catch (ArrayStoreException wrapper) {
                // The copy below unwraps it, or throws again.
            }
        }
        Object[] values = collection.toArray(new Object[0]);
        if (array.length > values.length) {
            array[values.length] = null;
        }
        return filled(array.length < values.length ? Stores.<T>newArray(array.getClass(), values.length) : array, values);
    }

    public static <T> T[] toArray(Collection<?> collection, IntFunction<T[]> generator) {
        return toArray(collection, generator.apply(0));
    }

    public static <A> A[] streamToArray(Stream<?> stream, IntFunction<A[]> generator) {
        Object[] values = stream.toArray();
        return filled(generator.apply(values.length), values);
    }

    public static void copyInto(Vector<?> vector, Object[] array) {
        Object[] values = vector.toArray();
        arraycopy(values, 0, array, 0, values.length);
    }

    /** Takes the wrappers off the elements of a new `Object[]`. */
    public static <T> T[] objects(T[] array) {
        Object[] any = array;
        if (array.getClass() == Object[].class) {
            for (int i = 0; i < any.length; i++) {
                any[i] = Wrapper.unwrap(any[i]);
            }
        }
        return array;
    }

    private static <T> T[] filled(T[] array, Object[] values) {
        copy(values, 0, array, 0, values.length);
        return array;
    }

    private static void copy(Object[] values, int from, Object[] array, int to, int length) {
        Class<?> type = elementType(array);
        int done = 0;
        if (length > 0 && type != Object.class && type.isInstance(values[from])) {
            try {
                System.arraycopy(values, from, array, to, length);
                return;
            } catch (ArrayStoreException otherForm) {
                done = 1;
            }
        }
        Wrapping wrapping = Wrappers.of(type);
        for (int i = done; i < length; i++) {
            Object value = values[from + i];
            array[to + i] = wrapping == null ? Wrapper.unwrap(value) : wrapping.view(value);
        }
    }

    private static IntFunction<Object> fitting(Object[] array, final IntFunction<?> generator) {
        if (generator == null) {
            return null;
        }
        final Class<?> type = elementType(array);
        return new IntFunction<Object>() {
            @Override
            public Object apply(int index) {
                return Wrappers.as(type, generator.apply(index));
            }
        };
    }

    @SuppressWarnings("unchecked")
    private static <T> T[] newArray(Class<?> type, int length) {
        return (T[]) Array.newInstance(type.getComponentType(), length);
    }

    private static Class<?> elementType(Object[] array) {
        return array.getClass().getComponentType();
    }
}

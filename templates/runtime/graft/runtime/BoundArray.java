package graft.runtime;

import java.lang.reflect.Array;
import java.util.function.UnaryOperator;

/** A {@code T[]} for plain Java, which casts it to an array of the bound of {@code T}. One that is no such array is copied. */
public final class BoundArray {
    private final Object[] original;
    private final Object[] bounded;

    /** {@code view} gives an element its wrapper. */
    public BoundArray(Object array, Class<?> bound, UnaryOperator<Object> view) {
        original = (Object[]) array;
        boolean fits = array == null || bound.isAssignableFrom(array.getClass().getComponentType());
        bounded = fits ? original : copy(original, bound, view);
    }

    public Object get() {
        return bounded;
    }

    /** Makes what plain Java has stored in a copy show in the original. */
    public void copyBack() {
        for (int i = 0; bounded != original && i < original.length; i++) {
            original[i] = Wrapper.unwrap(bounded[i]);
        }
    }

    /** A result that plain Java made of the copy, as it would have been made of the original. */
    public Object restore(Object result) {
        if (bounded == original || result == null || result.getClass() != bounded.getClass()) {
            return result;
        }
        return result == bounded ? original : copy((Object[]) result, original.getClass().getComponentType(), Wrapper::unwrap);
    }

    private static Object[] copy(Object[] array, Class<?> element, UnaryOperator<Object> convert) {
        Object[] copy = (Object[]) Array.newInstance(element, array.length);
        for (int i = 0; i < copy.length; i++) {
            copy[i] = convert.apply(array[i]);
        }
        return copy;
    }
}

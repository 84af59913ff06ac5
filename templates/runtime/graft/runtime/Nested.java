package graft.runtime;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Map;

/**
 * Keys that are containers themselves, such as a {@code List<Square>} among {@code List<Shape>}s. No form of such a key
 * suits every container, so it is replaced by the element that has the same objects.
 */
final class Nested extends ArrayList<Object> {
    private static final long serialVersionUID = 1L;

    Nested(Collection<?> keys) {
        super(keys);
    }

    /** For each key the element that stands for it, or else the key. */
    ArrayList<Object> foundIn(Collection<?> elements) {
        ArrayList<Object> found = new ArrayList<>();
        for (Object key : this) {
            found.add(key == null ? null : find(elements, key));
        }
        return found;
    }

    private static Object find(Collection<?> elements, Object key) {
        int hash = key.hashCode();
        for (Object element : elements) {
            if (element != null && element.hashCode() == hash && Equality.equal(key, element)) {
                // A map may use its entry again once it has changed.
                return element instanceof Map.Entry ? new AbstractMap.SimpleImmutableEntry<Object, Object>((Map.Entry<?, ?>) element) : element;
            }
        }
        return key;
    }
}

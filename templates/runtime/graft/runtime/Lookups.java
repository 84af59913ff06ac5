package graft.runtime;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Look-ups among elements whose form the static types do not show. A wrapper equals its object, but the object knows
 * nothing of the wrapper, and a sorted or an enum set may take only one of the two.
 */
public final class Lookups {
    private Lookups() {}

    public static boolean contains(Collection<?> collection, Object element) {
        return collection.contains(elementOf(collection, element));
    }

    public static boolean remove(Collection<?> collection, Object element) {
        return collection.remove(elementOf(collection, element));
    }

    public static int frequency(Collection<?> collection, Object element) {
        return Collections.frequency(collection, elementOf(collection, element));
    }

    public static int indexOf(List<?> list, Object element) {
        return list.indexOf(elementOf(list, element));
    }

    public static int lastIndexOf(List<?> list, Object element) {
        return list.lastIndexOf(elementOf(list, element));
    }

    public static boolean removeFirstOccurrence(Deque<?> deque, Object element) {
        return deque.removeFirstOccurrence(elementOf(deque, element));
    }

    public static boolean removeLastOccurrence(Deque<?> deque, Object element) {
        return deque.removeLastOccurrence(elementOf(deque, element));
    }

    public static boolean containsKey(Map<?, ?> map, Object key) {
        return map.containsKey(keyOf(map, key));
    }

    public static boolean containsValue(Map<?, ?> map, Object value) {
        return map.containsValue(hasChoice(map, value) ? choose(map.values(), value) : value);
    }

    public static <V> V get(Map<?, V> map, Object key) {
        return map.get(keyOf(map, key));
    }

    public static <V> V getOrDefault(Map<?, V> map, Object key, V otherwise) {
        return map.getOrDefault(keyOf(map, key), otherwise);
    }

    public static <V> V removeKey(Map<?, V> map, Object key) {
        return map.remove(keyOf(map, key));
    }

    private static Object elementOf(Collection<?> collection, Object element) {
        return hasChoice(collection, element) ? choose(collection, element) : element;
    }

    private static Object keyOf(Map<?, ?> map, Object key) {
        return hasChoice(map, key) ? choose(map.keySet(), key) : key;
    }

    /** Only a container of the JDK is asked twice. Any other might notice. */
    private static boolean hasChoice(Object container, Object value) {
        return value != null
                && (Wrapper.unwrap(value) != value || Implementing.includes(value.getClass()))
                && container.getClass().getClassLoader() == null;
    }

    /** The form in which the collection finds the value, or else one that it accepts. */
    private static Object choose(Collection<?> collection, Object value) {
        Object object = Wrapper.unwrap(value);
        Object wrapper = object == value ? new Probe(object) : value;
        try {
            if (collection.contains(wrapper)) {
                return wrapper;
            }
        } catch (ClassCastException takesObjects) {
            return object;
        }
        try {
            return collection.contains(object) ? object : wrapper;
        } catch (ClassCastException takesWrappers) {
            return wrapper;
        }
    }

    /** Equals its object, and every wrapper of that. */
    private static final class Probe extends Wrapper {
        private static final long serialVersionUID = 1L;

        Probe(Object object) {
            super(object);
        }
    }

    /**
     * The argument of `containsAll`, `removeAll` or `retainAll`, which either hands its elements to the receiver or is
     * asked for the receiver's.
     *
     * @param theirs the interface of the receiver's elements, or `Object` if they are bare
     * @param own the same for this collection's
     */
    public static Collection<?> matching(Collection<?> collection, Class<?> theirs, Class<?> own) {
        return collection == null ? null : new Matching(collection, theirs, own);
    }

    private static final class Matching extends AbstractCollection<Object> {
        private final Collection<?> collection;
        private final Class<?> theirs;
        private final Class<?> own;

        Matching(Collection<?> collection, Class<?> theirs, Class<?> own) {
            this.collection = collection;
            this.theirs = theirs;
            this.own = own;
        }

        @Override
        public int size() {
            return collection.size();
        }

        @Override
        public boolean contains(Object element) {
            return Lookups.contains(collection, Wrappers.as(own, Wrapper.unwrap(element)));
        }

        @Override
        public Iterator<Object> iterator() {
            final Iterator<?> elements = collection.iterator();
            return new Iterator<Object>() {
                @Override
                public boolean hasNext() {
                    return elements.hasNext();
                }

                @Override
                public Object next() {
                    return Wrappers.as(theirs, Wrapper.unwrap(elements.next()));
                }
            };
        }
    }
}

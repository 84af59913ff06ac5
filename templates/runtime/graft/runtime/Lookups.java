package graft.runtime;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Dictionary;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import java.util.Vector;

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

    public static boolean containsAll(Collection<?> collection, Collection<?> elements) {
        return collection.containsAll(soughtIn(collection, elements));
    }

    public static boolean removeAll(Collection<?> collection, Collection<?> elements) {
        return collection.removeAll(soughtIn(collection, elements));
    }

    public static boolean retainAll(Collection<?> collection, Collection<?> elements) {
        return collection.retainAll(soughtIn(collection, elements));
    }

    public static boolean disjoint(Collection<?> collection, Collection<?> elements) {
        return Collections.disjoint(collection, soughtIn(collection, elements));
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

    public static int indexOf(Vector<?> vector, Object element, int start) {
        return vector.indexOf(elementOf(vector, element), start);
    }

    public static int lastIndexOf(Vector<?> vector, Object element, int start) {
        return vector.lastIndexOf(elementOf(vector, element), start);
    }

    public static boolean removeElement(Vector<?> vector, Object element) {
        return vector.removeElement(elementOf(vector, element));
    }

    public static int search(Stack<?> stack, Object element) {
        return stack.search(elementOf(stack, element));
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
        return map.containsValue(valueOf(map, value));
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

    public static boolean removeEntry(Map<?, ?> map, Object key, Object value) {
        return map.remove(keyOf(map, key), valueOf(map, value));
    }

    public static <V> V getFrom(Dictionary<?, V> dictionary, Object key) {
        return dictionary.get(keyIn(dictionary, key));
    }

    public static <V> V removeFrom(Dictionary<?, V> dictionary, Object key) {
        return dictionary.remove(keyIn(dictionary, key));
    }

    /** Marks the key of one of the methods above as a container whose contents may have the other form. */
    public static Object nested(Object key) {
        return new Nested(Collections.singleton(key));
    }

    /** The same for each element of a collection. */
    public static Collection<?> allNested(Collection<?> keys) {
        return new Nested(keys);
    }

    /** Each dictionary of the JDK is a map too. */
    private static Object keyIn(Dictionary<?, ?> dictionary, Object key) {
        return dictionary instanceof Map ? keyOf((Map<?, ?>) dictionary, key) : key instanceof Nested ? ((Nested) key).get(0) : key;
    }

    private static Object valueOf(Map<?, ?> map, Object value) {
        return hasChoice(map, value) ? choose(map.values(), value) : value;
    }

    private static Object elementOf(Collection<?> collection, Object element) {
        return hasChoice(collection, element) ? choose(collection, element) : element;
    }

    private static Object keyOf(Map<?, ?> map, Object key) {
        return hasChoice(map, key) ? choose(map.keySet(), key) : key;
    }

    /** Only a container of the JDK is asked twice. Any other might notice. */
    private static boolean hasChoice(Object container, Object value) {
        return value instanceof Nested
                || value != null
                && (Wrapper.unwrap(value) != value || Implementing.includes(value.getClass()))
                && container.getClass().getClassLoader() == null;
    }

    /** The form in which the collection finds the value, or else one that it accepts. */
    static Object choose(Collection<?> collection, Object value) {
        if (value == null) {
            return null;
        }
        if (value instanceof Nested) {
            return ((Nested) value).foundIn(collection).get(0);
        }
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
        return collection == null ? null : new Matching(collection, null, theirs, own);
    }

    /** The same, where the receiver has to be asked for the form of each element. */
    private static Collection<?> soughtIn(Collection<?> receiver, Collection<?> elements) {
        if (elements instanceof Nested) {
            return ((Nested) elements).foundIn(receiver);
        }
        boolean isAsked = elements != null && receiver.getClass().getClassLoader() == null;
        return isAsked ? new Matching(elements, receiver, Object.class, Object.class) : elements;
    }

    private static final class Matching extends AbstractCollection<Object> {
        private final Collection<?> collection;
        /** Null if `theirs` says all. */
        private final Collection<?> receiver;
        private final Class<?> theirs;
        private final Class<?> own;

        Matching(Collection<?> collection, Collection<?> receiver, Class<?> theirs, Class<?> own) {
            this.collection = collection;
            this.receiver = receiver;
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
                    Object element = elements.next();
                    return receiver == null ? Wrappers.as(theirs, Wrapper.unwrap(element)) : elementOf(receiver, element);
                }
            };
        }
    }
}

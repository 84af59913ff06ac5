package graft.runtime;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.PriorityBlockingQueue;

/**
 * Natural order for objects that the JDK could not cast to {@code Comparable}: wrappers, and objects that have it
 * retroactively. A translation that sees such an implementation generates a quicker subclass.
 */
public class NaturalOrder implements Comparator<Object>, Serializable {
    private static final long serialVersionUID = 1L;

    private static final NaturalOrder NATURAL = new NaturalOrder(false);
    private static final NaturalOrder IMPLIED = new NaturalOrder(true);

    /** Whether translated code gets null for this comparator, as it would for the JDK's natural order. */
    private final boolean isImplied;

    protected NaturalOrder(boolean isImplied) {
        this.isImplied = isImplied;
    }

    public static <T> Comparator<T> natural() {
        return NATURAL.ofAny();
    }

    public static <T> Comparator<T> implied() {
        return IMPLIED.ofAny();
    }

    public static <T> Comparator<T> reverse() {
        return Collections.reverseOrder(NaturalOrder.<T>natural());
    }

    @SuppressWarnings("unchecked")
    protected final <T> Comparator<T> ofAny() {
        return (Comparator<T>) this;
    }

    @Override
    @SuppressWarnings("unchecked")
    public int compare(Object a, Object b) {
        return ((Comparable<Object>) Wrappers.as(Comparable.class, a)).compareTo(argument(a, b));
    }

    /** Compiled code that lists a subinterface of `Comparable` takes its argument at that interface. */
    protected static Object argument(Object receiver, Object value) {
        Object object = Wrapper.unwrap(value);
        boolean keepsWrapper = object != value && value instanceof Comparable && Wrapper.unwrap(receiver) instanceof Comparable;
        return keepsWrapper ? value : object;
    }

    /** For a comparator that the JDK takes null for. */
    @SuppressWarnings("unchecked")
    public static <T> Comparator<T> ifNull(Comparator<T> given, Comparator<Object> order) {
        return given != null ? given : (Comparator<T>) order;
    }

    /** The order of `Arrays.compare`. */
    public static <T> Comparator<T> nullsFirst(Comparator<T> order) {
        return Comparator.nullsFirst(order);
    }

    /** What translated code gets from `comparator()`. */
    public static <C> C unlessImplied(C comparator) {
        return comparator instanceof NaturalOrder && ((NaturalOrder) comparator).isImplied ? null : comparator;
    }

    // A copy constructor has no overload with a comparator, but takes over that of a collection of its own kind.

    public static <E> SortedSet<E> sortedSet(Collection<? extends E> elements, Comparator<Object> order) {
        SortedSet<E> set = new TreeSet<E>(order);
        set.addAll(elements);
        return set;
    }

    public static <K, V> SortedMap<K, V> sortedMap(Map<? extends K, ? extends V> entries, Comparator<Object> order) {
        SortedMap<K, V> map = new TreeMap<K, V>(order);
        map.putAll(entries);
        return map;
    }

    public static <E> Collection<E> queue(Collection<E> elements, Comparator<Object> order) {
        boolean hasOrder = elements instanceof PriorityQueue && ((PriorityQueue<?>) elements).comparator() != null;
        return hasOrder || isSorted(elements) ? elements : heap(elements, new PriorityQueue<E>(order), order);
    }

    public static <E> Collection<E> blockingQueue(Collection<E> elements, Comparator<Object> order) {
        boolean hasOrder = elements instanceof PriorityBlockingQueue && ((PriorityBlockingQueue<?>) elements).comparator() != null;
        return hasOrder || isSorted(elements) ? elements : heap(elements, new PriorityBlockingQueue<E>(1, order), order);
    }

    private static boolean isSorted(Collection<?> elements) {
        return elements instanceof SortedSet && ((SortedSet<?>) elements).comparator() != null;
    }

    /** A queue's iteration shows its heap. Adding a heap's elements in their order moves none, so this one is the JDK's. */
    private static <E> Queue<E> heap(Collection<E> elements, Queue<E> queue, Comparator<Object> order) {
        List<Ranked<E>> ranked = new ArrayList<>();
        for (E element : elements) {
            ranked.add(new Ranked<E>(element, order));
        }
        for (Ranked<E> next : new PriorityQueue<>(ranked)) {
            queue.add(next.element);
        }
        return queue;
    }

    private static final class Ranked<E> implements Comparable<Ranked<E>> {
        final E element;
        private final Comparator<Object> order;

        Ranked(E element, Comparator<Object> order) {
            this.element = element;
            this.order = order;
        }

        @Override
        public int compareTo(Ranked<E> other) {
            return order.compare(element, other.element);
        }
    }

    /** A stream names no generated class, so any translation reads it. */
    protected final Object writeReplace() {
        return isImplied ? IMPLIED : NATURAL;
    }

    @Override
    public final boolean equals(Object other) {
        return other instanceof NaturalOrder;
    }

    @Override
    public final int hashCode() {
        return 1;
    }

    @Override
    public final String toString() {
        return "natural order";
    }
}

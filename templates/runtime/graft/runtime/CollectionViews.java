package graft.runtime;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The views of {@code Iterable} and {@code Collection}. These and their subclasses are raw, as are the generated views
 * that extend them. They pass on the default methods too, which the object may have made faster or atomic.
 */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class CollectionViews {
    private CollectionViews() {}

    public static class OfIterable extends View implements Iterable {
        private static final long serialVersionUID = 1L;

        final Conversion elements$;

        protected OfIterable(Object target, Conversion elements) {
            super(target);
            this.elements$ = elements;
        }

        private Iterable iterable$() {
            return (Iterable) target$;
        }

        @Override
        public Iterator iterator() {
            return new CursorViews.OfIterator(iterable$().iterator(), elements$);
        }

        @Override
        public Spliterator spliterator() {
            return new CursorViews.OfSpliterator(iterable$().spliterator(), elements$);
        }

        @Override
        public void forEach(Consumer action) {
            Objects.requireNonNull(action);
            iterable$().forEach(element -> action.accept(elements$.out(element)));
        }
    }

    public static class OfCollection extends OfIterable implements Collection {
        private static final long serialVersionUID = 1L;

        protected OfCollection(Object target, Conversion elements) {
            super(target, elements);
        }

        private Collection collection$() {
            return (Collection) target$;
        }

        /** The conversion for what goes into the collection. */
        final Conversion settled$() {
            return elements$.settledBy(collection$());
        }

        /** A value in the form in which the collection finds it. */
        protected final Object key$(Object value) {
            return elements$.key(value, collection$());
        }

        /** Another collection, with its elements as this one has them. */
        final Collection inward$(Collection other) {
            return (Collection) Views.COLLECTION.of(settled$()).in(other);
        }

        @Override
        public int size() {
            return collection$().size();
        }

        @Override
        public boolean isEmpty() {
            return collection$().isEmpty();
        }

        @Override
        public boolean contains(Object value) {
            return collection$().contains(key$(value));
        }

        @Override
        public boolean containsAll(Collection other) {
            for (Object value : other) {
                if (!contains(value)) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public Object[] toArray() {
            Object[] array = collection$().toArray();
            // Before Java 9, `Arrays.asList` gives an array of the elements' class.
            if (array.getClass() != Object[].class) {
                array = Arrays.copyOf(array, array.length, Object[].class);
            }
            for (int index = 0; index < array.length; index++) {
                array[index] = elements$.out(array[index]);
            }
            return array;
        }

        @Override
        public Object[] toArray(Object[] array) {
            Object[] held = collection$().toArray();
            Class<?> type = array.getClass().getComponentType();
            if (array.length < held.length) {
                array = (Object[]) Array.newInstance(type, held.length);
            } else if (array.length > held.length) {
                array[held.length] = null;
            }
            for (int index = 0; index < held.length; index++) {
                Object converted = elements$.out(held[index]);
                array[index] = type.isInstance(converted) ? converted : held[index];
            }
            return array;
        }

        @Override
        public boolean add(Object element) {
            return collection$().add(settled$().in(element));
        }

        @Override
        public boolean addAll(Collection other) {
            return collection$().addAll(inward$(other));
        }

        @Override
        public boolean remove(Object value) {
            return collection$().remove(key$(value));
        }

        @Override
        public boolean removeAll(Collection other) {
            return collection$().removeAll(inward$(other));
        }

        @Override
        public boolean retainAll(Collection other) {
            return collection$().retainAll(inward$(other));
        }

        @Override
        public boolean removeIf(Predicate filter) {
            Objects.requireNonNull(filter);
            return collection$().removeIf(element -> filter.test(elements$.out(element)));
        }

        @Override
        public void clear() {
            collection$().clear();
        }

        @Override
        public Stream stream() {
            return collection$().stream().map(elements$::out);
        }

        @Override
        public Stream parallelStream() {
            return collection$().parallelStream().map(elements$::out);
        }
    }
}

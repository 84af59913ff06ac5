package graft.runtime;

import java.util.Comparator;
import java.util.Iterator;
import java.util.ListIterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;

/** The views of {@code Iterator}, {@code ListIterator} and {@code Spliterator}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class CursorViews {
    private CursorViews() {}

    public static class OfIterator extends View implements Iterator {
        private static final long serialVersionUID = 1L;

        final Conversion elements$;

        protected OfIterator(Object target, Conversion elements) {
            super(target);
            this.elements$ = elements;
        }

        private Iterator iterator$() {
            return (Iterator) target$;
        }

        @Override
        public boolean hasNext() {
            return iterator$().hasNext();
        }

        @Override
        public Object next() {
            return elements$.out(iterator$().next());
        }

        @Override
        public void remove() {
            iterator$().remove();
        }

        @Override
        public void forEachRemaining(Consumer action) {
            Objects.requireNonNull(action);
            iterator$().forEachRemaining(element -> action.accept(elements$.out(element)));
        }
    }

    public static class OfListIterator extends OfIterator implements ListIterator {
        private static final long serialVersionUID = 1L;

        protected OfListIterator(Object target, Conversion elements) {
            super(target, elements);
        }

        private ListIterator cursor$() {
            return (ListIterator) target$;
        }

        @Override
        public boolean hasPrevious() {
            return cursor$().hasPrevious();
        }

        @Override
        public Object previous() {
            return elements$.out(cursor$().previous());
        }

        @Override
        public int nextIndex() {
            return cursor$().nextIndex();
        }

        @Override
        public int previousIndex() {
            return cursor$().previousIndex();
        }

        @Override
        public void set(Object element) {
            cursor$().set(elements$.in(element));
        }

        @Override
        public void add(Object element) {
            cursor$().add(elements$.in(element));
        }
    }

    public static class OfSpliterator extends View implements Spliterator {
        private static final long serialVersionUID = 1L;

        private final Conversion elements$;

        protected OfSpliterator(Object target, Conversion elements) {
            super(target);
            this.elements$ = elements;
        }

        private Spliterator spliterator$() {
            return (Spliterator) target$;
        }

        @Override
        public boolean tryAdvance(Consumer action) {
            Objects.requireNonNull(action);
            return spliterator$().tryAdvance(element -> action.accept(elements$.out(element)));
        }

        @Override
        public void forEachRemaining(Consumer action) {
            Objects.requireNonNull(action);
            spliterator$().forEachRemaining(element -> action.accept(elements$.out(element)));
        }

        @Override
        public Spliterator trySplit() {
            return (Spliterator) Views.SPLITERATOR.of(elements$).out(spliterator$().trySplit());
        }

        @Override
        public long estimateSize() {
            return spliterator$().estimateSize();
        }

        @Override
        public int characteristics() {
            return spliterator$().characteristics();
        }

        @Override
        public Comparator getComparator() {
            return (Comparator) Views.COMPARATOR.of(elements$).out(spliterator$().getComparator());
        }
    }
}

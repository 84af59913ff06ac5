package graft.runtime;

import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;

/** The views of {@code Set}, {@code SortedSet} and {@code NavigableSet}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class SetViews {
    private SetViews() {}

    public static class OfSet extends CollectionViews.OfCollection implements Set {
        private static final long serialVersionUID = 1L;

        protected OfSet(Object target, Conversion elements) {
            super(target, elements);
        }

        @Override
        public boolean equals(Object other) {
            if (!(other instanceof Set) || ((Set) other).size() != size()) {
                return false;
            }
            try {
                return containsAll((Set) other);
            } catch (ClassCastException | NullPointerException foreign) {
                // A set may refuse to look for what it could not hold.
                return false;
            }
        }
    }

    public static class OfSortedSet extends OfSet implements SortedSet {
        private static final long serialVersionUID = 1L;

        protected OfSortedSet(Object target, Conversion elements) {
            super(target, elements);
        }

        private SortedSet sorted$() {
            return (SortedSet) target$;
        }

        final <S extends SortedSet> S part$(S part) {
            return (S) Views.SET.of(elements$).out(part);
        }

        @Override
        public Comparator comparator() {
            return (Comparator) Views.COMPARATOR.of(settled$()).out(sorted$().comparator());
        }

        @Override
        public Object first() {
            return elements$.out(sorted$().first());
        }

        @Override
        public Object last() {
            return elements$.out(sorted$().last());
        }

        @Override
        public SortedSet subSet(Object from, Object to) {
            return part$(sorted$().subSet(key$(from), key$(to)));
        }

        @Override
        public SortedSet headSet(Object to) {
            return part$(sorted$().headSet(key$(to)));
        }

        @Override
        public SortedSet tailSet(Object from) {
            return part$(sorted$().tailSet(key$(from)));
        }
    }

    public static class OfNavigableSet extends OfSortedSet implements NavigableSet {
        private static final long serialVersionUID = 1L;

        protected OfNavigableSet(Object target, Conversion elements) {
            super(target, elements);
        }

        private NavigableSet navigable$() {
            return (NavigableSet) target$;
        }

        @Override
        public Object lower(Object value) {
            return elements$.out(navigable$().lower(key$(value)));
        }

        @Override
        public Object floor(Object value) {
            return elements$.out(navigable$().floor(key$(value)));
        }

        @Override
        public Object ceiling(Object value) {
            return elements$.out(navigable$().ceiling(key$(value)));
        }

        @Override
        public Object higher(Object value) {
            return elements$.out(navigable$().higher(key$(value)));
        }

        @Override
        public Object pollFirst() {
            return elements$.out(navigable$().pollFirst());
        }

        @Override
        public Object pollLast() {
            return elements$.out(navigable$().pollLast());
        }

        @Override
        public NavigableSet descendingSet() {
            return part$(navigable$().descendingSet());
        }

        @Override
        public Iterator descendingIterator() {
            return new CursorViews.OfIterator(navigable$().descendingIterator(), elements$);
        }

        @Override
        public NavigableSet subSet(Object from, boolean hasFrom, Object to, boolean hasTo) {
            return part$(navigable$().subSet(key$(from), hasFrom, key$(to), hasTo));
        }

        @Override
        public NavigableSet headSet(Object to, boolean hasTo) {
            return part$(navigable$().headSet(key$(to), hasTo));
        }

        @Override
        public NavigableSet tailSet(Object from, boolean hasFrom) {
            return part$(navigable$().tailSet(key$(from), hasFrom));
        }
    }
}

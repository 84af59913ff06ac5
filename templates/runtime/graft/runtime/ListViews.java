package graft.runtime;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;

/** The views of {@code List}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class ListViews {
    private ListViews() {}

    public static class OfList extends CollectionViews.OfCollection implements List {
        private static final long serialVersionUID = 1L;

        protected OfList(Object target, Conversion elements) {
            super(target, elements);
        }

        private List list$() {
            return (List) target$;
        }

        @Override
        public Object get(int index) {
            return elements$.out(list$().get(index));
        }

        @Override
        public Object set(int index, Object element) {
            return elements$.out(list$().set(index, settled$().in(element)));
        }

        @Override
        public void add(int index, Object element) {
            list$().add(index, settled$().in(element));
        }

        @Override
        public boolean addAll(int index, Collection other) {
            return list$().addAll(index, inward$(other));
        }

        @Override
        public Object remove(int index) {
            return elements$.out(list$().remove(index));
        }

        @Override
        public int indexOf(Object value) {
            return list$().indexOf(key$(value));
        }

        @Override
        public int lastIndexOf(Object value) {
            return list$().lastIndexOf(key$(value));
        }

        @Override
        public ListIterator listIterator() {
            return new CursorViews.OfListIterator(list$().listIterator(), settled$());
        }

        @Override
        public ListIterator listIterator(int index) {
            return new CursorViews.OfListIterator(list$().listIterator(index), settled$());
        }

        @Override
        public List subList(int from, int to) {
            return (List) Views.LIST.of(elements$).out(list$().subList(from, to));
        }

        @Override
        public void replaceAll(UnaryOperator operator) {
            Objects.requireNonNull(operator);
            Conversion settled = settled$();
            list$().replaceAll(element -> settled.in(operator.apply(settled.out(element))));
        }

        @Override
        public void sort(Comparator order) {
            Comparator natural = (first, second) -> ((Comparable) first).compareTo(second);
            list$().sort((Comparator) Views.COMPARATOR.of(elements$).in(order == null ? natural : order));
        }

        @Override
        public boolean equals(Object other) {
            if (!(other instanceof List)) {
                return false;
            }
            Iterator theirs = ((List) other).iterator();
            for (Object element : this) {
                if (!theirs.hasNext() || !Objects.equals(element, theirs.next())) {
                    return super.equals(other);
                }
            }
            return !theirs.hasNext();
        }
    }

    static final class OfRandomAccess extends OfList implements RandomAccess {
        private static final long serialVersionUID = 1L;

        OfRandomAccess(Object target, Conversion elements) {
            super(target, elements);
        }
    }
}

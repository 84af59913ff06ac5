package graft.runtime;

import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.ListIterator;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Queue;
import java.util.RandomAccess;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The JDK's types whose views are written here. That of any other interface is generated.
 *
 * <p>Code that takes a collection tests it for more than it asks for, so a view has the most specific of these
 * interfaces that its object has.
 */
public enum Views {
    ITERABLE, COLLECTION, LIST, SET, QUEUE, MAP, ENTRY, ITERATOR, SPLITERATOR, COMPARATOR, COLLECTOR,
    // These need no view, since they can map their own values.
    STREAM, OPTIONAL, FUTURE;

    /** Takes a conversion for each type parameter. */
    public Conversion of(Conversion... parts) {
        return new Known(this, parts);
    }

    private static final class Known extends Viewing {
        private static final long serialVersionUID = 1L;

        private final Views kind;

        Known(Views kind, Conversion[] parts) {
            super(parts);
            this.kind = kind;
        }

        @Override
        protected Viewing with(Conversion[] others) {
            return new Known(kind, others);
        }

        @Override
        protected Object create(Object target) {
            Conversion first = parts[0];
            switch (kind) {
                case LIST:
                    return list(target, first);
                case SET:
                    return set(target, first);
                case QUEUE:
                    return queue(target, first);
                case MAP:
                    return map(target, first, parts[1]);
                case ENTRY:
                    return new MapViews.OfEntry(target, first, parts[1]);
                case ITERATOR:
                    return iterator(target, first);
                case SPLITERATOR:
                    return new CursorViews.OfSpliterator(target, first);
                case COMPARATOR:
                    return new FunctionViews.OfComparator(target, first);
                case COLLECTOR:
                    return new FunctionViews.OfCollector(target, first, parts[2]);
                case STREAM:
                    return ((Stream<?>) target).map(first::out);
                case OPTIONAL:
                    return ((Optional<?>) target).map(first::out);
                case FUTURE:
                    return ((CompletableFuture<?>) target).thenApply(first::out);
                default:
                    return iterable(target, first);
            }
        }
    }

    static View iterable(Object target, Conversion elements) {
        if (target instanceof List) {
            return list(target, elements);
        } else if (target instanceof Set) {
            return set(target, elements);
        } else if (target instanceof Queue) {
            return queue(target, elements);
        } else if (target instanceof Collection) {
            return new CollectionViews.OfCollection(target, elements);
        }
        return new CollectionViews.OfIterable(target, elements);
    }

    static View list(Object target, Conversion elements) {
        if (target instanceof RandomAccess) {
            return new ListViews.OfRandomAccess(target, elements);
        }
        return new ListViews.OfList(target, elements);
    }

    static View set(Object target, Conversion elements) {
        if (target instanceof NavigableSet) {
            return new SetViews.OfNavigableSet(target, elements);
        } else if (target instanceof SortedSet) {
            return new SetViews.OfSortedSet(target, elements);
        }
        return new SetViews.OfSet(target, elements);
    }

    static View queue(Object target, Conversion elements) {
        if (target instanceof Deque) {
            return new QueueViews.OfDeque(target, elements);
        }
        return new QueueViews.OfQueue(target, elements);
    }

    static View map(Object target, Conversion keys, Conversion values) {
        if (target instanceof NavigableMap) {
            return new SortedMapViews.OfNavigableMap(target, keys, values);
        } else if (target instanceof SortedMap) {
            return new SortedMapViews.OfSortedMap(target, keys, values);
        }
        return new MapViews.OfMap(target, keys, values);
    }

    static View iterator(Object target, Conversion elements) {
        if (target instanceof ListIterator) {
            return new CursorViews.OfListIterator(target, elements);
        }
        return new CursorViews.OfIterator(target, elements);
    }
}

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
public final class Views {
    public static final Views ITERABLE = new Views("iterable");
    public static final Views COLLECTION = new Views("collection");
    public static final Views LIST = new Views("list");
    public static final Views SET = new Views("set");
    public static final Views QUEUE = new Views("queue");
    public static final Views MAP = new Views("map");
    public static final Views ENTRY = new Views("entry");
    public static final Views ITERATOR = new Views("iterator");
    public static final Views SPLITERATOR = new Views("spliterator");
    public static final Views COMPARATOR = new Views("comparator");
    public static final Views COLLECTOR = new Views("collector");
    // These need no view, since they can map their own values.
    public static final Views STREAM = new Views("stream");
    public static final Views OPTIONAL = new Views("optional");
    public static final Views FUTURE = new Views("future");

    /** A name, since `--erase` would keep an enum. It is what a serialized view has. */
    private final String kind;

    private Views(String kind) {
        this.kind = kind;
    }

    /** Takes a conversion for each type parameter. */
    public Conversion of(Conversion... parts) {
        return new Known(kind, parts);
    }

    private static final class Known extends Viewing {
        private static final long serialVersionUID = 1L;

        private final String kind;

        Known(String kind, Conversion[] parts) {
            super(parts);
            this.kind = kind;
        }

        @Override
        protected Viewing with(Conversion[] others) {
            return new Known(kind, others);
        }

        @Override
        protected Object create(Object target) {
            switch (kind) {
                case "list":
                    return list(target, parts[0]);
                case "set":
                    return set(target, parts[0]);
                case "queue":
                    return queue(target, parts[0]);
                case "map":
                    return map(target, parts[0], parts[1]);
                case "entry":
                    return new MapViews.OfEntry(target, parts[0], parts[1]);
                case "iterator":
                    return iterator(target, parts[0]);
                case "spliterator":
                    return new CursorViews.OfSpliterator(target, parts[0]);
                case "comparator":
                    return new FunctionViews.OfComparator(target, parts[0]);
                case "collector":
                    return new FunctionViews.OfCollector(target, parts[0], parts[2]);
                case "stream":
                    return ((Stream<?>) target).map(parts[0]::out);
                case "optional":
                    return ((Optional<?>) target).map(parts[0]::out);
                case "future":
                    return ((CompletableFuture<?>) target).thenApply(parts[0]::out);
                default:
                    return iterable(target, parts[0]);
            }
        }
    }

    private static View iterable(Object target, Conversion elements) {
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

    private static View list(Object target, Conversion elements) {
        if (target instanceof RandomAccess) {
            return new ListViews.OfRandomAccess(target, elements);
        }
        return new ListViews.OfList(target, elements);
    }

    private static View set(Object target, Conversion elements) {
        if (target instanceof NavigableSet) {
            return new SetViews.OfNavigableSet(target, elements);
        } else if (target instanceof SortedSet) {
            return new SetViews.OfSortedSet(target, elements);
        }
        return new SetViews.OfSet(target, elements);
    }

    private static View queue(Object target, Conversion elements) {
        if (target instanceof Deque) {
            return new QueueViews.OfDeque(target, elements);
        }
        return new QueueViews.OfQueue(target, elements);
    }

    private static View map(Object target, Conversion keys, Conversion values) {
        if (target instanceof NavigableMap) {
            return new SortedMapViews.OfNavigableMap(target, keys, values);
        } else if (target instanceof SortedMap) {
            return new SortedMapViews.OfSortedMap(target, keys, values);
        }
        return new MapViews.OfMap(target, keys, values);
    }

    private static View iterator(Object target, Conversion elements) {
        if (target instanceof ListIterator) {
            return new CursorViews.OfListIterator(target, elements);
        }
        return new CursorViews.OfIterator(target, elements);
    }
}

package graft.runtime;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedMap;

/** The views of {@code SortedMap} and {@code NavigableMap}. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class SortedMapViews {
    private SortedMapViews() {}

    public static class OfSortedMap extends MapViews.OfMap implements SortedMap {
        private static final long serialVersionUID = 1L;

        protected OfSortedMap(Object target, Conversion keys, Conversion values) {
            super(target, keys, values);
        }

        private SortedMap sorted$() {
            return (SortedMap) target$;
        }

        final <M extends SortedMap> M part$(M part) {
            return (M) Views.MAP.of(keys$, values$).out(part);
        }

        @Override
        public Comparator comparator() {
            return (Comparator) Views.COMPARATOR.of(settledKeys$()).out(sorted$().comparator());
        }

        @Override
        public Object firstKey() {
            return keys$.out(sorted$().firstKey());
        }

        @Override
        public Object lastKey() {
            return keys$.out(sorted$().lastKey());
        }

        @Override
        public SortedMap subMap(Object from, Object to) {
            return part$(sorted$().subMap(key$(from), key$(to)));
        }

        @Override
        public SortedMap headMap(Object to) {
            return part$(sorted$().headMap(key$(to)));
        }

        @Override
        public SortedMap tailMap(Object from) {
            return part$(sorted$().tailMap(key$(from)));
        }
    }

    public static class OfNavigableMap extends OfSortedMap implements NavigableMap {
        private static final long serialVersionUID = 1L;

        protected OfNavigableMap(Object target, Conversion keys, Conversion values) {
            super(target, keys, values);
        }

        private NavigableMap navigable$() {
            return (NavigableMap) target$;
        }

        private Map.Entry entry$(Map.Entry entry) {
            return (Map.Entry) Views.ENTRY.of(keys$, values$).out(entry);
        }

        @Override
        public Map.Entry lowerEntry(Object key) {
            return entry$(navigable$().lowerEntry(key$(key)));
        }

        @Override
        public Object lowerKey(Object key) {
            return keys$.out(navigable$().lowerKey(key$(key)));
        }

        @Override
        public Map.Entry floorEntry(Object key) {
            return entry$(navigable$().floorEntry(key$(key)));
        }

        @Override
        public Object floorKey(Object key) {
            return keys$.out(navigable$().floorKey(key$(key)));
        }

        @Override
        public Map.Entry ceilingEntry(Object key) {
            return entry$(navigable$().ceilingEntry(key$(key)));
        }

        @Override
        public Object ceilingKey(Object key) {
            return keys$.out(navigable$().ceilingKey(key$(key)));
        }

        @Override
        public Map.Entry higherEntry(Object key) {
            return entry$(navigable$().higherEntry(key$(key)));
        }

        @Override
        public Object higherKey(Object key) {
            return keys$.out(navigable$().higherKey(key$(key)));
        }

        @Override
        public Map.Entry firstEntry() {
            return entry$(navigable$().firstEntry());
        }

        @Override
        public Map.Entry lastEntry() {
            return entry$(navigable$().lastEntry());
        }

        @Override
        public Map.Entry pollFirstEntry() {
            return entry$(navigable$().pollFirstEntry());
        }

        @Override
        public Map.Entry pollLastEntry() {
            return entry$(navigable$().pollLastEntry());
        }

        @Override
        public NavigableMap descendingMap() {
            return part$(navigable$().descendingMap());
        }

        @Override
        public NavigableSet navigableKeySet() {
            return (NavigableSet) Views.SET.of(keys$).out(navigable$().navigableKeySet());
        }

        @Override
        public NavigableSet descendingKeySet() {
            return (NavigableSet) Views.SET.of(keys$).out(navigable$().descendingKeySet());
        }

        @Override
        public NavigableMap subMap(Object from, boolean hasFrom, Object to, boolean hasTo) {
            return part$(navigable$().subMap(key$(from), hasFrom, key$(to), hasTo));
        }

        @Override
        public NavigableMap headMap(Object to, boolean hasTo) {
            return part$(navigable$().headMap(key$(to), hasTo));
        }

        @Override
        public NavigableMap tailMap(Object from, boolean hasFrom) {
            return part$(navigable$().tailMap(key$(from), hasFrom));
        }
    }
}

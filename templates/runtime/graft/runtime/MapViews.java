package graft.runtime;

import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The views of {@code Map} and its entries. */
@SuppressWarnings({"overrides", "rawtypes", "unchecked"})
public final class MapViews {
    private MapViews() {}

    public static class OfMap extends View implements Map {
        private static final long serialVersionUID = 1L;

        final Conversion keys$;
        final Conversion values$;

        protected OfMap(Object target, Conversion keys, Conversion values) {
            super(target);
            this.keys$ = keys;
            this.values$ = values;
        }

        private Map map$() {
            return (Map) target$;
        }

        final Object key$(Object key) {
            return keys$.key(key, map$().keySet());
        }

        private Object value$(Object value) {
            return values$.key(value, map$().values());
        }

        /** The conversions for what goes into the map. */
        final Conversion settledKeys$() {
            return keys$.settledBy(map$().keySet());
        }

        private Conversion settledValues$() {
            return values$.settledBy(map$().values());
        }

        /** A function of a key and a value, for the map itself to call. */
        private BiFunction remapping$(BiFunction function) {
            Objects.requireNonNull(function);
            Conversion settled = settledValues$();
            return (key, value) -> settled.in(function.apply(keys$.out(key), settled.out(value)));
        }

        @Override
        public int size() {
            return map$().size();
        }

        @Override
        public boolean isEmpty() {
            return map$().isEmpty();
        }

        @Override
        public boolean containsKey(Object key) {
            return map$().containsKey(key$(key));
        }

        @Override
        public boolean containsValue(Object value) {
            return map$().containsValue(value$(value));
        }

        @Override
        public Object get(Object key) {
            return values$.out(map$().get(key$(key)));
        }

        @Override
        public Object getOrDefault(Object key, Object otherwise) {
            return values$.out(map$().getOrDefault(key$(key), settledValues$().in(otherwise)));
        }

        @Override
        public Object put(Object key, Object value) {
            return values$.out(map$().put(settledKeys$().in(key), settledValues$().in(value)));
        }

        @Override
        public Object putIfAbsent(Object key, Object value) {
            return values$.out(map$().putIfAbsent(settledKeys$().in(key), settledValues$().in(value)));
        }

        @Override
        public void putAll(Map other) {
            map$().putAll((Map) Views.MAP.of(settledKeys$(), settledValues$()).in(other));
        }

        @Override
        public Object remove(Object key) {
            return values$.out(map$().remove(key$(key)));
        }

        @Override
        public boolean remove(Object key, Object value) {
            return map$().remove(key$(key), value$(value));
        }

        @Override
        public Object replace(Object key, Object value) {
            return values$.out(map$().replace(key$(key), settledValues$().in(value)));
        }

        @Override
        public boolean replace(Object key, Object old, Object value) {
            return map$().replace(key$(key), value$(old), settledValues$().in(value));
        }

        @Override
        public void replaceAll(BiFunction function) {
            map$().replaceAll(remapping$(function));
        }

        @Override
        public Object computeIfAbsent(Object key, Function function) {
            Objects.requireNonNull(function);
            Conversion settled = settledValues$();
            Function inward = absent -> settled.in(function.apply(keys$.out(absent)));
            return settled.out(map$().computeIfAbsent(settledKeys$().in(key), inward));
        }

        @Override
        public Object computeIfPresent(Object key, BiFunction function) {
            return values$.out(map$().computeIfPresent(key$(key), remapping$(function)));
        }

        @Override
        public Object compute(Object key, BiFunction function) {
            return values$.out(map$().compute(settledKeys$().in(key), remapping$(function)));
        }

        @Override
        public Object merge(Object key, Object value, BiFunction function) {
            Objects.requireNonNull(function);
            Conversion settled = settledValues$();
            BiFunction inward = (old, given) -> settled.in(function.apply(settled.out(old), settled.out(given)));
            return settled.out(map$().merge(settledKeys$().in(key), settled.in(value), inward));
        }

        @Override
        public void clear() {
            map$().clear();
        }

        @Override
        public void forEach(BiConsumer action) {
            Objects.requireNonNull(action);
            map$().forEach((key, value) -> action.accept(keys$.out(key), values$.out(value)));
        }

        @Override
        public Set keySet() {
            return (Set) Views.SET.of(keys$).out(map$().keySet());
        }

        @Override
        public Collection values() {
            return (Collection) Views.COLLECTION.of(values$).out(map$().values());
        }

        @Override
        public Set entrySet() {
            return (Set) Views.SET.of(Views.ENTRY.of(settledKeys$(), settledValues$())).out(map$().entrySet());
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Map && entrySet().equals(((Map) other).entrySet());
        }
    }

    public static class OfEntry extends View implements Map.Entry {
        private static final long serialVersionUID = 1L;

        private final Conversion keys$;
        private final Conversion values$;

        protected OfEntry(Object target, Conversion keys, Conversion values) {
            super(target);
            this.keys$ = keys;
            this.values$ = values;
        }

        private Map.Entry entry$() {
            return (Map.Entry) target$;
        }

        @Override
        public Object getKey() {
            return keys$.out(entry$().getKey());
        }

        @Override
        public Object getValue() {
            return values$.out(entry$().getValue());
        }

        @Override
        public Object setValue(Object value) {
            return values$.out(entry$().setValue(values$.in(value)));
        }

        @Override
        public boolean equals(Object other) {
            if (!(other instanceof Map.Entry)) {
                return false;
            }
            Map.Entry theirs = (Map.Entry) other;
            return Objects.equals(getKey(), theirs.getKey()) && Objects.equals(getValue(), theirs.getValue())
                    || super.equals(other);
        }
    }
}

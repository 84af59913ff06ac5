package graft.runtime;

import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Operations on values whose types only javac knows, since a processor writes them. It chooses among the overloads. */
public final class Untyped {
    private Untyped() {}

    /** An operand of `==`. Numbers keep their types, so that they are still compared as numbers. */
    public static Object bare(Object value) {
        return Wrapper.unwrap(value);
    }

    public static boolean bare(boolean value) {
        return value;
    }

    public static Boolean bare(Boolean value) {
        return value;
    }

    public static byte bare(byte value) {
        return value;
    }

    public static Byte bare(Byte value) {
        return value;
    }

    public static short bare(short value) {
        return value;
    }

    public static Short bare(Short value) {
        return value;
    }

    public static char bare(char value) {
        return value;
    }

    public static Character bare(Character value) {
        return value;
    }

    public static int bare(int value) {
        return value;
    }

    public static Integer bare(Integer value) {
        return value;
    }

    public static long bare(long value) {
        return value;
    }

    public static Long bare(Long value) {
        return value;
    }

    public static float bare(float value) {
        return value;
    }

    public static Float bare(Float value) {
        return value;
    }

    public static double bare(double value) {
        return value;
    }

    public static Double bare(Double value) {
        return value;
    }

    /** `value.getClass()` */
    @SuppressWarnings("unchecked")
    public static <T> Class<? extends T> classOf(T value) {
        return (Class<? extends T>) Wrapper.unwrap(value).getClass();
    }

    /** The receiver of a method that has the name of a look-up. */
    public static <T> T searched(T receiver) {
        return receiver;
    }

    public static InCollection searched(Collection<?> receiver) {
        return new InCollection(receiver);
    }

    public static <V> InMap<V> searched(Map<?, V> receiver) {
        return new InMap<V>(receiver);
    }

    /** Finds an object among wrappers too, in any library's collection: generated classes often hand out Guava's. */
    public static final class InCollection {
        private final Collection<?> collection;

        InCollection(Collection<?> collection) {
            this.collection = collection;
        }

        public boolean contains(Object element) {
            return collection.contains(Lookups.choose(collection, element));
        }

        public boolean remove(Object element) {
            return collection.remove(Lookups.choose(collection, element));
        }

        public int indexOf(Object element) {
            return ((List<?>) collection).indexOf(Lookups.choose(collection, element));
        }

        public int lastIndexOf(Object element) {
            return ((List<?>) collection).lastIndexOf(Lookups.choose(collection, element));
        }
    }

    /** The same for a map. */
    public static final class InMap<V> {
        private final Map<?, V> map;

        InMap(Map<?, V> map) {
            this.map = map;
        }

        public boolean containsKey(Object key) {
            return map.containsKey(Lookups.choose(map.keySet(), key));
        }

        public boolean containsValue(Object value) {
            return map.containsValue(Lookups.choose(map.values(), value));
        }

        public V get(Object key) {
            return map.get(Lookups.choose(map.keySet(), key));
        }

        public V remove(Object key) {
            return map.remove(Lookups.choose(map.keySet(), key));
        }
    }
}

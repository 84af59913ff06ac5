import static com.google.common.collect.testing.features.CollectionFeature.ALLOWS_NULL_QUERIES;
import static com.google.common.collect.testing.features.CollectionFeature.ALLOWS_NULL_VALUES;
import static com.google.common.collect.testing.features.CollectionFeature.GENERAL_PURPOSE;
import static com.google.common.collect.testing.features.CollectionFeature.KNOWN_ORDER;
import static com.google.common.collect.testing.features.CollectionFeature.NON_STANDARD_TOSTRING;
import static com.google.common.collect.testing.features.CollectionFeature.RESTRICTS_ELEMENTS;
import static com.google.common.collect.testing.features.CollectionFeature.SERIALIZABLE;
import static com.google.common.collect.testing.features.CollectionFeature.SUPPORTS_ITERATOR_REMOVE;
import static com.google.common.collect.testing.features.CollectionSize.ANY;

import com.google.common.collect.*;
import com.google.common.collect.testing.*;
import com.google.common.collect.testing.features.MapFeature;
import com.google.common.collect.testing.google.*;
import java.util.*;
import java.util.function.Function;
import java.util.function.Supplier;
import junit.framework.Test;
import junit.framework.TestSuite;

/** guava-testlib's suites for Guava's own collections. This class is compiled against the published jars. */
public final class GuavaSuites {
    private GuavaSuites() {}

    public static Test suite() {
        TestSuite suite = new TestSuite("Guava");
        addListsAndSets(suite);
        addMaps(suite);
        addMultisets(suite);
        addMultimaps(suite);
        return suite;
    }

    private static void addListsAndSets(TestSuite suite) {
        for (TestStringListGenerator lists : List.of(
                new ListGenerators.ImmutableListOfGenerator(),
                new ListGenerators.BuilderAddAllListGenerator(),
                new ListGenerators.BuilderReversedListGenerator(),
                new ListGenerators.ImmutableListMiddleSubListGenerator())) {
            suite.addTest(ListTestSuiteBuilder.using(lists).named(nameOf(lists))
                    .withFeatures(ANY, SERIALIZABLE, ALLOWS_NULL_QUERIES).createTestSuite());
        }
        suite.addTest(SetTestSuiteBuilder.using(new SetGenerators.ImmutableSetCopyOfGenerator()).named("ImmutableSet")
                .withFeatures(ANY, KNOWN_ORDER, SERIALIZABLE, ALLOWS_NULL_QUERIES).createTestSuite());
        suite.addTest(NavigableSetTestSuiteBuilder.using(new SetGenerators.ImmutableSortedSetCopyOfGenerator())
                .named("ImmutableSortedSet")
                .withFeatures(ANY, KNOWN_ORDER, SERIALIZABLE, ALLOWS_NULL_QUERIES).createTestSuite());
        suite.addTest(NavigableSetTestSuiteBuilder.using(new SetGenerators.ContiguousSetGenerator()).named("ContiguousSet")
                .withFeatures(ANY, KNOWN_ORDER, ALLOWS_NULL_QUERIES, NON_STANDARD_TOSTRING, RESTRICTS_ELEMENTS)
                .createTestSuite());
        TestStringQueueGenerator queues = new TestStringQueueGenerator() {
            @Override
            protected Queue<String> create(String[] elements) {
                return MinMaxPriorityQueue.create(Arrays.asList(elements));
            }
        };
        suite.addTest(QueueTestSuiteBuilder.using(queues).named("MinMaxPriorityQueue")
                .withFeatures(ANY, GENERAL_PURPOSE).createTestSuite());
    }

    private static void addMaps(TestSuite suite) {
        suite.addTest(MapTestSuiteBuilder.using(new MapGenerators.ImmutableMapGenerator()).named("ImmutableMap")
                .withFeatures(ANY, KNOWN_ORDER, MapFeature.REJECTS_DUPLICATES_AT_CREATION, ALLOWS_NULL_QUERIES)
                .createTestSuite());
        suite.addTest(NavigableMapTestSuiteBuilder.using(new SortedMapGenerators.ImmutableSortedMapGenerator())
                .named("ImmutableSortedMap")
                .withFeatures(ANY, KNOWN_ORDER, MapFeature.REJECTS_DUPLICATES_AT_CREATION, MapFeature.ALLOWS_ANY_NULL_QUERIES)
                .createTestSuite());
        suite.addTest(BiMapTestSuiteBuilder.using(new BiMapGenerators.ImmutableBiMapGenerator()).named("ImmutableBiMap")
                .withFeatures(ANY, SERIALIZABLE, KNOWN_ORDER, MapFeature.REJECTS_DUPLICATES_AT_CREATION,
                        MapFeature.ALLOWS_ANY_NULL_QUERIES)
                .suppressing(BiMapInverseTester.getInverseSameAfterSerializingMethods())
                .createTestSuite());
        TestStringBiMapGenerator biMaps = new TestStringBiMapGenerator() {
            @Override
            protected BiMap<String, String> create(Map.Entry<String, String>[] entries) {
                BiMap<String, String> map = HashBiMap.create();
                Arrays.stream(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
                return map;
            }
        };
        suite.addTest(BiMapTestSuiteBuilder.using(biMaps).named("HashBiMap")
                .withFeatures(ANY, SERIALIZABLE, KNOWN_ORDER, SUPPORTS_ITERATOR_REMOVE, MapFeature.GENERAL_PURPOSE,
                        MapFeature.ALLOWS_NULL_KEYS, MapFeature.ALLOWS_NULL_VALUES, MapFeature.ALLOWS_ANY_NULL_QUERIES)
                .createTestSuite());
    }

    private static void addMultisets(TestSuite suite) {
        suite.addTest(MultisetTestSuiteBuilder.using(multisets(HashMultiset::create, false)).named("HashMultiset")
                .withFeatures(ANY, SERIALIZABLE, GENERAL_PURPOSE, ALLOWS_NULL_VALUES).createTestSuite());
        suite.addTest(MultisetTestSuiteBuilder.using(multisets(ConcurrentHashMultiset::create, false))
                .named("ConcurrentHashMultiset")
                .withFeatures(ANY, SERIALIZABLE, GENERAL_PURPOSE, ALLOWS_NULL_QUERIES).createTestSuite());
        suite.addTest(MultisetTestSuiteBuilder.using(multisets(ImmutableMultiset::copyOf, false)).named("ImmutableMultiset")
                .withFeatures(ANY, SERIALIZABLE, ALLOWS_NULL_QUERIES).createTestSuite());
        suite.addTest(SortedMultisetTestSuiteBuilder.using(multisets(TreeMultiset::create, true)).named("TreeMultiset")
                .withFeatures(ANY, KNOWN_ORDER, SERIALIZABLE, GENERAL_PURPOSE, ALLOWS_NULL_QUERIES).createTestSuite());
        suite.addTest(SortedMultisetTestSuiteBuilder.using(multisets(ImmutableSortedMultiset::copyOf, true))
                .named("ImmutableSortedMultiset")
                .withFeatures(ANY, KNOWN_ORDER, SERIALIZABLE, ALLOWS_NULL_QUERIES).createTestSuite());
    }

    private static TestStringMultisetGenerator multisets(Function<List<String>, Multiset<String>> of, boolean isSorted) {
        return new TestStringMultisetGenerator() {
            @Override
            protected Multiset<String> create(String[] elements) {
                return of.apply(Arrays.asList(elements));
            }

            @Override
            public List<String> order(List<String> inserted) {
                return isSorted ? Ordering.<String>natural().sortedCopy(inserted) : inserted;
            }
        };
    }

    private static void addMultimaps(TestSuite suite) {
        TestStringListMultimapGenerator lists = new TestStringListMultimapGenerator() {
            @Override
            protected ListMultimap<String, String> create(Map.Entry<String, String>[] entries) {
                return filled(ArrayListMultimap::create, entries);
            }
        };
        TestStringSetMultimapGenerator sets = new TestStringSetMultimapGenerator() {
            @Override
            protected SetMultimap<String, String> create(Map.Entry<String, String>[] entries) {
                return filled(HashMultimap::create, entries);
            }
        };
        var features = List.of(ANY, SERIALIZABLE, SUPPORTS_ITERATOR_REMOVE, MapFeature.GENERAL_PURPOSE,
                MapFeature.ALLOWS_NULL_KEYS, MapFeature.ALLOWS_NULL_VALUES, MapFeature.ALLOWS_ANY_NULL_QUERIES);
        suite.addTest(ListMultimapTestSuiteBuilder.using(lists).named("ArrayListMultimap").withFeatures(features)
                .createTestSuite());
        suite.addTest(SetMultimapTestSuiteBuilder.using(sets).named("HashMultimap").withFeatures(features)
                .createTestSuite());
    }

    private static <M extends Multimap<String, String>> M filled(Supplier<M> empty, Map.Entry<String, String>[] entries) {
        M multimap = empty.get();
        Arrays.stream(entries).forEach(entry -> multimap.put(entry.getKey(), entry.getValue()));
        return multimap;
    }

    private static String nameOf(Object generator) {
        return generator.getClass().getSimpleName();
    }
}

package graft.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/**
 * The implementations of one interface, with a cache from classes to those that apply. Reading takes no lock.
 *
 * <p>It holds no class strongly. A {@code ClassValue} would: its values hang on the classes of the JDK, and would keep
 * the loader of this library alive.
 */
public final class Table {
    private final WeakReference<Class<?>> implemented;
    /** The most specific first. Guarded by the registry's lock, as is every write to the cache. */
    private Candidate inForce;
    private volatile Entry[] cache = new Entry[16];
    private int cached;
    private boolean hasMetListing;

    private static final class Entry extends WeakReference<Class<?>> {
        final int head;
        final Candidate candidates;
        /** Whether the first candidate is complete and more specific than the others. */
        final boolean isSound;
        /** Whether the class has the interface in Java's way. */
        final boolean isListed;
        final Entry next;

        Entry(Class<?> type, int head, Candidate candidates, boolean isSound, boolean isListed, Entry next) {
            super(type);
            this.head = head;
            this.candidates = candidates;
            this.isSound = isSound;
            this.isListed = isListed;
            this.next = next;
        }
    }

    Table(Class<?> implemented) {
        this.implemented = new WeakReference<>(implemented);
    }

    /** The table for a translated class, which passes the implementations that its translation saw. */
    public static Table of(Class<?> implemented, Class<?> user, Implementation... seen) {
        Registry.join(user.getClassLoader(), seen);
        return Registry.table(implemented);
    }

    /**
     * Whether to try `instanceof` before the table. On JDK 17 one that fails takes several times as long as a look-up,
     * so it waits until some class has passed it. A stale answer costs only time.
     */
    public boolean hasMetListing() {
        return hasMetListing;
    }

    /** Whether an object's class has the interface only through a retroactive implementation. */
    public boolean covers(Object object) {
        Entry entry = entry(object.getClass(), 0);
        return entry.candidates != null && !entry.isListed;
    }

    /** Whether an object has the interface in either way. */
    public boolean admits(Object object) {
        Entry entry = entry(object.getClass(), 0);
        return entry.candidates != null || entry.isListed;
    }

    /** The implementation for a receiver, if the method dispatches on nothing else; null if its class lists the interface. */
    public Implementation find(Object receiver) {
        Entry entry = entry(receiver.getClass(), 0);
        if (entry.isListed) {
            return null;
        }
        Implementation found = entry.isSound ? entry.candidates.get() : null;
        if (found == null) {
            verify(receiver.getClass());
            throw missing(receiver);
        }
        return found;
    }

    boolean coversClass(Class<?> type) {
        return entry(type, 0).candidates != null;
    }

    /** Lets an operand's loader join, and returns the implementations that accept it as that implementing type. */
    public Candidate meet(int head, Object operand) {
        return entry(operand.getClass(), head).candidates;
    }

    /** The static methods for these implementing types. */
    public Object statics(Type... heads) {
        for (int head = heads.length - 1; head >= 0; head--) {
            entry(heads[head].toClass(), head);
        }
        Class<?> first = heads[0].erasure;
        Object listed = Registry.listedStatics(implemented.get(), first);
        if (listed != null) {
            return listed;
        }
        for (Candidate candidate = entry(first, 0).candidates; candidate != null; candidate = candidate.next) {
            Implementation found = candidate.get();
            boolean applies = found != null;
            for (int head = 1; applies && head < heads.length; head++) {
                applies = found.heads[head].erasure.isAssignableFrom(heads[head].erasure);
            }
            if (applies) {
                return found.statics();
            }
        }
        throw new ClassCastException(Type.join(heads) + " does not implement " + name());
    }

    /** Called by a class that lists an interface, which supplies the interface's static methods itself. */
    public static Object supply(Class<?> implemented, Class<?> listing, Object statics) {
        Registry.supply(implemented, listing, statics);
        return statics;
    }

    /** What a cast or a call throws if no implementation applies. */
    public ClassCastException missing(Object... operands) {
        StringBuilder classes = new StringBuilder();
        for (Object operand : operands) {
            classes.append(classes.length() == 0 ? "" : " with ").append(operand.getClass().getName());
        }
        return new ClassCastException(classes + " does not implement " + name());
    }

    private boolean isListed(Class<?> type) {
        return implemented.get().isAssignableFrom(type);
    }

    private String name() {
        return implemented.get().getName();
    }

    /** The checks that a translation makes of the classes that it sees. */
    void verify(Class<?> type) {
        Candidate candidates = entry(type, 0).candidates;
        Implementation first = candidates == null ? null : candidates.get();
        if (first == null || first.heads.length > 1 || isListed(type)) {
            return;
        }
        Implementation rival = rival(candidates, type);
        if (rival != null) {
            throw new IncompatibleClassChangeError(type.getName() + " inherits both " + first + " and " + rival + ", and neither is more specific");
        }
        if (first.abstractMethod != null && !java.lang.reflect.Modifier.isAbstract(type.getModifiers())) {
            throw first.incomplete(first.abstractMethod, Type.of(type));
        }
    }

    private static Implementation rival(Candidate candidates, Class<?> type) {
        Implementation first = candidates.get();
        for (Candidate other = candidates.next; first != null && first.heads.length == 1 && other != null; other = other.next) {
            Implementation second = other.get();
            if (second != null && !first.isBelow(second) && !isOuter(first, second, type)) {
                return second;
            }
        }
        return null;
    }

    /** A mixin has no fixed place among classes. It is more specific than whatever the object has below its layer. */
    private static boolean isOuter(Implementation a, Implementation b, Class<?> type) {
        Type own = a.heads[0];
        Type other = b.heads[0];
        if (a.heads.length > 1 || own.mixin == null && other.mixin == null) {
            return false;
        }
        Class<?> below = type;
        while (below != null && own.erasure.isAssignableFrom(below)) {
            below = below.getSuperclass();
        }
        return below != null && other.erasure.isAssignableFrom(below);
    }

    private Entry entry(Class<?> type, int head) {
        Entry[] buckets = cache;
        for (Entry entry = buckets[type.hashCode() & (buckets.length - 1)]; entry != null; entry = entry.next) {
            if (entry.get() == type && entry.head == head) {
                return entry;
            }
        }
        return newEntry(type, head);
    }

    private Entry newEntry(Class<?> type, int head) {
        for (Class<?> ancestor = type; ancestor != null; ancestor = ancestor.getSuperclass()) {
            Registry.join(ancestor.getClassLoader());
        }
        synchronized (Registry.LOCK) {
            List<Implementation> applicable = new ArrayList<>();
            for (Implementation implementation : inForce()) {
                if (implementation.heads[head].erasure.isAssignableFrom(type)) {
                    applicable.add(!applicable.isEmpty() && isOuter(implementation, applicable.get(0), type) ? 0 : applicable.size(), implementation);
                }
            }
            Candidate candidates = link(applicable);
            boolean isSound = candidates != null
                    && (applicable.get(0).heads.length > 1 || applicable.get(0).abstractMethod == null && rival(candidates, type) == null);
            // Starting afresh also drops the entries of classes that are gone.
            Entry[] buckets = cached < cache.length ? cache : emptyCache(Math.min(cache.length * 4, 1 << 16));
            int bucket = type.hashCode() & (buckets.length - 1);
            buckets[bucket] = new Entry(type, head, candidates, isSound, isListed(type), buckets[bucket]);
            hasMetListing |= isListed(type);
            cached++;
            cache = buckets;
            return buckets[bucket];
        }
    }

    private Entry[] emptyCache(int size) {
        cached = 0;
        return new Entry[size];
    }

    private static Candidate link(List<Implementation> implementations) {
        Candidate list = null;
        for (int i = implementations.size() - 1; i >= 0; i--) {
            list = new Candidate(implementations.get(i), list);
        }
        return list;
    }

    List<Implementation> inForce() {
        List<Implementation> all = new ArrayList<>();
        for (Candidate candidate = inForce; candidate != null; candidate = candidate.next) {
            Implementation implementation = candidate.get();
            if (implementation != null) {
                all.add(implementation);
            }
        }
        return all;
    }

    void add(Implementation added) {
        List<Implementation> all = inForce();
        int place = 0;
        while (place < all.size() && !added.isBelow(all.get(place))) {
            place++;
        }
        all.add(place, added);
        replace(all);
    }

    void replace(List<Implementation> all) {
        inForce = link(all);
        cache = emptyCache(cache.length);
    }
}

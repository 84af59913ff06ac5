package graft.runtime;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/** The implementations in force. No class is loaded while its lock is held, since a loader has locks of its own. */
final class Registry {
    static final Object LOCK = new Object();

    private static final Map<Class<?>, Table> TABLES = new WeakHashMap<>();
    private static final Set<ClassLoader> SEARCHED = Collections.newSetFromMap(new WeakHashMap<ClassLoader, Boolean>());
    private static final Set<ClassLoader> REMOVED = Collections.newSetFromMap(new WeakHashMap<ClassLoader, Boolean>());
    /** Those that only their being in force keeps alive. */
    private static final List<Implementation> ORPHANS = new ArrayList<>();
    /** By listing class, then by interface. The listing class holds the object in a field. */
    private static final Map<Class<?>, Map<Class<?>, WeakReference<Object>>> LISTED_STATICS = new WeakHashMap<>();

    private Registry() {}

    static Table table(Class<?> implemented) {
        synchronized (LOCK) {
            Table table = TABLES.get(implemented);
            if (table == null) {
                table = new Table(implemented);
                TABLES.put(implemented, table);
            }
            return table;
        }
    }

    /** Adds the loader's implementations if it has not been met before, and the given ones in any case. */
    static void join(ClassLoader loader, Implementation... known) {
        boolean isNew;
        synchronized (LOCK) {
            isNew = loader != null && !SEARCHED.contains(loader);
        }
        List<Implementation> found = new ArrayList<>(Arrays.asList(known));
        if (isNew) {
            found.addAll(Units.visibleTo(loader));
        }
        admit(found, isNew ? loader : null, false);
    }

    static void add(ClassLoader loader) {
        if (loader != null) {
            admit(Units.visibleTo(loader), loader, true);
        }
    }

    /** All of them come into force, or none. */
    private static void admit(List<Implementation> found, ClassLoader searched, boolean revives) {
        while (true) {
            List<Implementation> before;
            List<Implementation> added = new ArrayList<>();
            synchronized (LOCK) {
                before = found.isEmpty() ? added : inForce();
                for (Implementation implementation : found) {
                    ClassLoader loader = implementation.getClass().getClassLoader();
                    boolean isRemoved = REMOVED.contains(loader) && !(revives && loader == searched);
                    if (!isRemoved && !before.contains(implementation) && !added.contains(implementation)) {
                        added.add(implementation);
                    }
                }
            }
            // The checks read generic signatures, which loads classes.
            GlobalChecks.run(before, added);
            synchronized (LOCK) {
                if (added.isEmpty() || isUnchanged(before)) {
                    commit(added, searched, revives);
                    return;
                }
            }
        }
    }

    private static boolean isUnchanged(List<Implementation> before) {
        List<Implementation> now = inForce();
        return now.size() == before.size() && before.containsAll(now);
    }

    private static void commit(List<Implementation> added, ClassLoader searched, boolean revives) {
        for (Implementation implementation : added) {
            table(implementation.implemented.erasure).add(implementation);
            Implementing.add(implementation.heads[0].erasure);
            if (implementation.isOrphan()) {
                ORPHANS.add(implementation);
            }
        }
        if (searched != null) {
            SEARCHED.add(searched);
        }
        if (revives) {
            REMOVED.remove(searched);
        }
    }

    static void remove(ClassLoader loader) {
        synchronized (LOCK) {
            REMOVED.add(loader);
            for (Table table : TABLES.values()) {
                List<Implementation> kept = table.inForce();
                for (Implementation implementation : table.inForce()) {
                    if (implementation.getClass().getClassLoader() == loader) {
                        kept.remove(implementation);
                        ORPHANS.remove(implementation);
                    }
                }
                table.replace(kept);
            }
        }
    }

    private static List<Implementation> inForce() {
        List<Implementation> all = new ArrayList<>();
        for (Table table : TABLES.values()) {
            all.addAll(table.inForce());
        }
        return all;
    }

    static void supply(Class<?> implemented, Class<?> listing, Object statics) {
        synchronized (LOCK) {
            if (!LISTED_STATICS.containsKey(listing)) {
                LISTED_STATICS.put(listing, new WeakHashMap<Class<?>, WeakReference<Object>>());
            }
            LISTED_STATICS.get(listing).put(implemented, new WeakReference<>(statics));
        }
    }

    /** The static methods of the nearest class that lists the interface, or null. */
    static Object listedStatics(Class<?> implemented, Class<?> type) {
        if (!implemented.isAssignableFrom(type)) {
            return null;
        }
        Object statics = supplied(implemented, type);
        if (statics == null) {
            // A class hands them over when it is initialized.
            Units.initialize(type.getName(), type.getClassLoader());
        }
        for (Class<?> listing = type; statics == null && listing != null; listing = listing.getSuperclass()) {
            statics = supplied(implemented, listing);
        }
        return statics;
    }

    private static Object supplied(Class<?> implemented, Class<?> listing) {
        synchronized (LOCK) {
            Map<Class<?>, WeakReference<Object>> byInterface = LISTED_STATICS.get(listing);
            WeakReference<Object> statics = byInterface == null ? null : byInterface.get(implemented);
            return statics == null ? null : statics.get();
        }
    }
}

package graft.runtime;

import java.util.concurrent.ConcurrentHashMap;

/**
 * Where descriptors are interned. Each is kept by the loader that can be discarded first among those of its classes, so
 * it lives as long as all of them and keeps none alive.
 */
final class Homes extends ClassValue<ConcurrentHashMap<Type, Type>> {
    private static final ConcurrentHashMap<Type, Type> OWN = new ConcurrentHashMap<Type, Type>();
    private static final Homes OTHERS = new Homes();

    @Override
    protected ConcurrentHashMap<Type, Type> computeValue(Class<?> home) {
        return new ConcurrentHashMap<Type, Type>();
    }

    /** Null if the runtime's own loader outlives none of the descriptor's classes. */
    static Class<?> of(Type type) {
        Class<?> home = younger(null, type.erasure);
        for (Type part : type.parts) {
            home = younger(home, part.home);
        }
        for (Factory factory : type.factories) {
            home = younger(home, factory.origin());
        }
        return type.outer == null ? home : younger(home, type.outer.home);
    }

    private static Class<?> younger(Class<?> home, Class<?> other) {
        ClassLoader wanted = other == null ? null : other.getClassLoader();
        ClassLoader loader = (home == null ? Homes.class : home).getClassLoader();
        while (loader != wanted && loader != null) {
            loader = loader.getParent();
        }
        return loader == wanted ? home : other;
    }

    private static ConcurrentHashMap<Type, Type> table(Type type) {
        return type.home == null ? OWN : OTHERS.get(type.home);
    }

    static Type find(Type type) {
        return table(type).get(type);
    }

    static Type add(Type type) {
        Type earlier = table(type).putIfAbsent(type, type);
        return earlier == null ? type : earlier;
    }
}

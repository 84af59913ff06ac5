package graft.runtime;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.WildcardType;
import java.util.Arrays;

/** Relates descriptors to one another (JLS 4.5.1, 4.10). Only wildcards and implementations' headers need it. */
final class Subtyping {
    /** As in the translator: subtyping with wildcards need not end. */
    private static final int MAX_DEPTH = 100;

    private Subtyping() {}

    static boolean contains(Type wanted, Type actual) {
        return wanted.canonical == actual.canonical || contains(wanted, actual, 0);
    }

    static boolean isSubtype(Type sub, Type sup) {
        return isSubtype(sub, sup, 0);
    }

    private static boolean contains(Type wanted, Type actual, int depth) {
        if (wanted.canonical == actual.canonical || wanted == Type.ANY) {
            return true;
        }
        if (wanted.kind == Type.EXTENDS) {
            return actual.kind != Type.SUPER && isSubtype(actual.kind == Type.EXTENDS ? actual.parts[0] : actual, wanted.parts[0], depth);
        }
        return wanted.kind == Type.SUPER && actual.kind != Type.EXTENDS
                && isSubtype(wanted.parts[0], actual.kind == Type.SUPER ? actual.parts[0] : actual, depth);
    }

    private static boolean isSubtype(Type sub, Type sup, int depth) {
        if (sub.erasure == null || sup.erasure == null || depth > MAX_DEPTH) {
            return false;
        }
        if (!sup.erasure.isAssignableFrom(sub.erasure)) {
            return sup.findFactory(Factory.VIEW) != null && Registry.table(sup.erasure).coversClass(sub.erasure);
        }
        if (sup.kind == Type.ARRAY) {
            return isSubtype(sub.parts[0], sup.parts[0], depth + 1);
        }
        Type found = sup.parts.length == 0 ? sub : as(sub, sup.mixin == null ? sup.erasure : sup.mixin);
        boolean holds = sup.outer == null || found.outer == null || isSubtype(found.outer, sup.outer, depth + 1);
        for (int i = 0; holds && i < sup.parts.length; i++) {
            holds = contains(sup.parts[i], i < found.parts.length ? found.parts[i] : Type.ANY, depth + 1);
        }
        // A mixin can be applied again further down.
        return holds || found.mixin != null && isSubtype(supertypes(found)[0], sup, depth + 1);
    }

    /** A type as an instantiation of one of its supertypes. */
    static Type as(Type type, Class<?> ancestor) {
        if (type.erasure == ancestor || type.mixin == ancestor) {
            return type;
        }
        if (type.kind != Type.CLASS || type.erasure.getSuperclass() == null && !type.erasure.isInterface()) {
            return Type.of(ancestor);
        }
        for (Type parent : supertypes(type)) {
            Type found = parent.erasure == null ? null : as(parent, ancestor);
            if (found != null && found.parts.length > 0) {
                return found;
            }
        }
        return Type.of(ancestor);
    }

    private static Type[] supertypes(Type type) {
        Type[] listed = ErasedSupertypes.of(type);
        Type[] parents = listed != null ? listed : reflectedSupertypes(type);
        for (int i = 0; type.mixin != null && i < type.parts.length; i++) {
            parents[0] = type.parts[i].erasure == parents[0].erasure ? type.parts[i] : parents[0];
        }
        return parents;
    }

    private static Type[] reflectedSupertypes(Type type) {
        Class<?> declared = type.erasure;
        java.lang.reflect.Type[] listed = declared.getGenericInterfaces();
        Type[] parents = new Type[listed.length + 1];
        parents[0] = declared.isInterface() ? Type.ANY : read(declared.getGenericSuperclass(), type);
        for (int i = 0; i < listed.length; i++) {
            parents[i + 1] = read(listed[i], type);
        }
        return parents;
    }

    /** A type from the declaration of `site`'s class, with its arguments put in. */
    private static Type read(java.lang.reflect.Type written, Type site) {
        if (written instanceof Class) {
            return Type.of((Class<?>) written);
        }
        if (written instanceof GenericArrayType) {
            return read(((GenericArrayType) written).getGenericComponentType(), site).array();
        }
        if (written instanceof WildcardType) {
            java.lang.reflect.Type[] lower = ((WildcardType) written).getLowerBounds();
            return lower.length > 0 ? Type.superOf(read(lower[0], site)) : Type.extending(read(((WildcardType) written).getUpperBounds()[0], site));
        }
        if (written instanceof ParameterizedType) {
            java.lang.reflect.Type[] parts = ((ParameterizedType) written).getActualTypeArguments();
            Type[] arguments = new Type[parts.length];
            for (int i = 0; i < parts.length; i++) {
                arguments[i] = read(parts[i], site);
            }
            return Type.of((Class<?>) ((ParameterizedType) written).getRawType(), arguments);
        }
        int index = Arrays.asList(site.erasure.getTypeParameters()).indexOf(written);
        return index < 0 && site.outer != null ? read(written, site.outer) : site.argument(index);
    }

    /** Sets the values of a pattern's variables from the same places in a type. */
    static void match(Type pattern, Type actual, Type[] values) {
        if (pattern.kind == Type.VARIABLE) {
            // A type has the static methods of its bound.
            values[Integer.parseInt(pattern.label)] = actual.kind == Type.EXTENDS ? actual.parts[0] : actual;
        } else if (pattern.parts.length == actual.parts.length && (pattern.kind != Type.CLASS || haveOneClass(pattern, actual))) {
            for (int i = 0; i < pattern.parts.length; i++) {
                match(pattern.parts[i], actual.parts[i], values);
            }
        }
    }

    private static boolean haveOneClass(Type a, Type b) {
        return a.erasure == b.erasure || a.mixin != null && a.mixin == b.mixin;
    }

    static Type substitute(Type pattern, Type[] values) {
        if (pattern.kind == Type.VARIABLE) {
            Type value = values[Integer.parseInt(pattern.label)];
            return value == null ? Type.unknown(pattern + " of an implementation") : value;
        }
        Type[] parts = new Type[pattern.parts.length];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = substitute(pattern.parts[i], values);
        }
        return pattern.rebuilt(parts);
    }

    /** Whether the two name different classes at some place, so that no values of their variables make them equal. */
    static boolean contradict(Type a, Type b) {
        if (a.erasure == null || b.erasure == null) {
            return false;
        }
        boolean differs = a.erasure != b.erasure;
        for (int i = 0; i < Math.min(a.parts.length, b.parts.length); i++) {
            differs |= contradict(a.parts[i], b.parts[i]);
        }
        return differs;
    }
}

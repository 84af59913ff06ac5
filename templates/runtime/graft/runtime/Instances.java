package graft.runtime;

import java.util.ArrayList;
import java.util.List;

/** The type arguments of objects. None of them is a wrapper here. */
final class Instances {
    /** An interface has a constant whose name goes on with a number that has a bit for each reified parameter. */
    private static final String REIFIED_PARAMETERS = "REIFIED$";

    /** It holds only the JDK's objects, and so keeps no loader alive. */
    private static final ClassValue<Long> MASKS = new ClassValue<Long>() {
        @Override
        protected Long computeValue(Class<?> type) {
            for (java.lang.reflect.Field field : type.getDeclaredFields()) {
                if (field.getName().startsWith(REIFIED_PARAMETERS)) {
                    return Long.valueOf(field.getName().substring(REIFIED_PARAMETERS.length()));
                }
            }
            return Long.valueOf(0);
        }
    };

    private Instances() {}

    /** Null or {@link Type#ANY} if the parameter is erased. */
    static Type argument(Object object, Class<?> owner, int index) {
        Type own = object instanceof Reified ? ((Reified) object).argument$(owner, index) : null;
        if (own != null || index < 0 || !owner.isInterface() || (MASKS.get(owner).longValue() >> index & 1) == 0) {
            return own;
        }
        if (owner.isInstance(object)) {
            return Subtyping.as(Type.of(object.getClass()), owner).argument(index);
        }
        return Registry.table(owner).find(object).implementedFor(object).argument(index);
    }

    /** Whether an instance of the type's erasure has its arguments too, as far as they are reified. */
    static boolean hasArguments(Object object, Type type) {
        if (type.kind != Type.CLASS) {
            return true;
        }
        if (!type.isAnyLayer()) {
            return fits(object, type.erasure, type);
        }
        for (Class<?> layer = object.getClass(); type.erasure.isAssignableFrom(layer); layer = layer.getSuperclass()) {
            if (mixinOf(object, layer) == type.mixin && fits(object, layer, type)) {
                return true;
            }
        }
        return false;
    }

    private static boolean fits(Object object, Class<?> owner, Type type) {
        for (int i = 0; i < type.parts.length; i++) {
            Type wanted = type.parts[i];
            Type actual = wanted == Type.ANY ? null : argument(object, owner, i);
            if (actual != null && actual != Type.ANY && !wanted.admits(actual)) {
                return false;
            }
        }
        Type outer = type.outer == null ? null : argument(object, owner, Reified.OUTER$);
        return outer == null || Subtyping.isSubtype(outer.known(), type.outer.known());
    }

    /** The class that has the object's arguments for this type: for a mixin, that of its outermost layer. */
    static Class<?> ownerOf(Object object, Type type) {
        for (Class<?> layer = object.getClass(); type.isAnyLayer() && layer != null; layer = layer.getSuperclass()) {
            if (mixinOf(object, layer) == type.mixin) {
                return layer;
            }
        }
        return type.erasure;
    }

    /** The mixin that one of the object's classes is an application of, or null. */
    private static Class<?> mixinOf(Object object, Class<?> layer) {
        Type mixin = argument(object, layer, Reified.MIXIN$);
        return mixin == null ? null : mixin.erasure;
    }

    /** The object's type as an instantiation of one of its classes or interfaces. */
    static Type typeOf(Object object, Class<?> owner) {
        List<Type> found = new ArrayList<Type>();
        for (Type next = argument(object, owner, 0); next != null; next = argument(object, owner, found.size())) {
            found.add(next);
        }
        Type[] arguments = found.toArray(new Type[0]);
        Type outer = argument(object, owner, Reified.OUTER$);
        Class<?> mixin = mixinOf(object, owner);
        Type type = mixin == null ? Type.of(owner, arguments) : Type.layer(mixin, owner, arguments);
        return outer == null ? type : type.in(outer);
    }

    static Type typeOf(Object object) {
        return typeOf(object, object.getClass());
    }
}

package graft.runtime;

import java.io.ObjectStreamField;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Descriptors in the terms of the JDK's reflection. The types here equal the JDK's own, and have their hash codes. */
public final class Reflection {
    private Reflection() {}

    /** `RT.<T>type()` */
    public static java.lang.reflect.Type typeOf(Type type) {
        return reflected(type.known());
    }

    private static java.lang.reflect.Type reflected(Type type) {
        java.lang.reflect.Type[] parts = new java.lang.reflect.Type[type.parts.length];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = reflected(type.parts[i]);
        }
        switch (type.kind) {
            case Type.EXTENDS:
                return new Wildcard(parts, new java.lang.reflect.Type[0]);
            case Type.SUPER:
                return new Wildcard(new java.lang.reflect.Type[] {Object.class}, parts);
            case Type.ARRAY:
                return parts[0] instanceof Class ? (java.lang.reflect.Type) type.erasure : new GenericArray(parts[0]);
            default:
                // To the JDK, a generic exception has no type parameters, and a mixin's application has others.
                boolean isJavas = type.mixin == null && parts.length == type.erasure.getTypeParameters().length;
                if (!isJavas || parts.length == 0 && type.outer == null) {
                    return type.erasure;
                }
                return new Parameterized(type.erasure, type.outer == null ? type.erasure.getDeclaringClass() : reflected(type.outer), parts);
        }
    }

    /** The fields that serialization would take, and those for descriptors, which are transient only to hide them. */
    public static ObjectStreamField[] serialFields(Class<?> type) {
        List<ObjectStreamField> fields = new ArrayList<ObjectStreamField>();
        for (Field field : type.getDeclaredFields()) {
            int modifiers = field.getModifiers();
            if (!Modifier.isStatic(modifiers) && (!Modifier.isTransient(modifiers) || field.getType() == Type.class)) {
                fields.add(new ObjectStreamField(field.getName(), field.getType()));
            }
        }
        return fields.toArray(new ObjectStreamField[0]);
    }

    private static final class Parameterized implements ParameterizedType {
        private final Class<?> raw;
        private final java.lang.reflect.Type owner;
        private final java.lang.reflect.Type[] arguments;

        Parameterized(Class<?> raw, java.lang.reflect.Type owner, java.lang.reflect.Type[] arguments) {
            this.raw = raw;
            this.owner = owner;
            this.arguments = arguments;
        }

        @Override
        public java.lang.reflect.Type[] getActualTypeArguments() {
            return arguments.clone();
        }

        @Override
        public java.lang.reflect.Type getRawType() {
            return raw;
        }

        @Override
        public java.lang.reflect.Type getOwnerType() {
            return owner;
        }

        @Override
        public boolean equals(Object other) {
            if (!(other instanceof ParameterizedType)) {
                return false;
            }
            ParameterizedType type = (ParameterizedType) other;
            return raw.equals(type.getRawType()) && Objects.equals(owner, type.getOwnerType())
                    && Arrays.equals(arguments, type.getActualTypeArguments());
        }

        @Override
        public int hashCode() {
            return raw.hashCode() ^ Objects.hashCode(owner) ^ Arrays.hashCode(arguments);
        }

        @Override
        public String toString() {
            StringBuilder text = new StringBuilder(owner == null ? raw.getName() : owner.getTypeName() + "$" + raw.getSimpleName());
            for (int i = 0; i < arguments.length; i++) {
                text.append(i == 0 ? "<" : ", ").append(arguments[i].getTypeName());
            }
            return text.append(arguments.length == 0 ? "" : ">").toString();
        }
    }

    private static final class GenericArray implements GenericArrayType {
        private final java.lang.reflect.Type component;

        GenericArray(java.lang.reflect.Type component) {
            this.component = component;
        }

        @Override
        public java.lang.reflect.Type getGenericComponentType() {
            return component;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof GenericArrayType && component.equals(((GenericArrayType) other).getGenericComponentType());
        }

        @Override
        public int hashCode() {
            return component.hashCode();
        }

        @Override
        public String toString() {
            return component.getTypeName() + "[]";
        }
    }

    private static final class Wildcard implements WildcardType {
        private final java.lang.reflect.Type[] upper;
        private final java.lang.reflect.Type[] lower;

        Wildcard(java.lang.reflect.Type[] upper, java.lang.reflect.Type[] lower) {
            this.upper = upper;
            this.lower = lower;
        }

        @Override
        public java.lang.reflect.Type[] getUpperBounds() {
            return upper.clone();
        }

        @Override
        public java.lang.reflect.Type[] getLowerBounds() {
            return lower.clone();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof WildcardType && Arrays.equals(upper, ((WildcardType) other).getUpperBounds())
                    && Arrays.equals(lower, ((WildcardType) other).getLowerBounds());
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(upper) ^ Arrays.hashCode(lower);
        }

        @Override
        public String toString() {
            if (lower.length > 0) {
                return "? super " + lower[0].getTypeName();
            }
            return upper[0] == Object.class ? "?" : "? extends " + upper[0].getTypeName();
        }
    }
}

package graft.runtime;

import java.io.Serializable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;

/** A descriptor: a class with its type arguments. In an implementation's header it can also be a variable. */
public final class Type implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Type[] NONE = {};

    /** Stands for a wildcard, and for an argument that the caller did not supply. */
    public static final Type UNKNOWN = new Type(null, -1, NONE);

    /** Null for a variable, and for the unknown type. */
    final Class<?> erasure;
    private final int variable;
    private final Type[] arguments;

    private Type(Class<?> erasure, int variable, Type[] arguments) {
        this.erasure = erasure;
        this.variable = variable;
        this.arguments = arguments;
    }

    public static Type of(Class<?> erasure, Type... arguments) {
        return new Type(erasure, -1, arguments);
    }

    public static Type variable(int index) {
        return new Type(null, index, NONE);
    }

    /** Unknown if there is no such argument. */
    public Type argument(int index) {
        return index >= 0 && index < arguments.length ? arguments[index] : UNKNOWN;
    }

    /** The class, for a call that has to dispatch on it. */
    Class<?> known(String purpose) {
        if (erasure == null) {
            throw new IllegalStateException(purpose + " needs a type argument that was not supplied, as in a call from plain Java");
        }
        return erasure;
    }

    /** This type as an instantiation of one of its supertypes. */
    Type as(Class<?> ancestor) {
        if (erasure == ancestor) {
            return this;
        }
        if (erasure == null || ancestor.getTypeParameters().length == 0) {
            return of(ancestor);
        }
        Class<?> superclass = erasure.getSuperclass();
        if (superclass != null && ancestor.isAssignableFrom(superclass)) {
            return read(erasure.getGenericSuperclass()).as(ancestor);
        }
        for (java.lang.reflect.Type listed : erasure.getGenericInterfaces()) {
            Type parent = read(listed);
            if (ancestor.isAssignableFrom(parent.erasure)) {
                return parent.as(ancestor);
            }
        }
        return of(ancestor);
    }

    /** A type from the declaration of this type's class, with this type's arguments put in. */
    private Type read(java.lang.reflect.Type written) {
        if (written instanceof Class) {
            return of((Class<?>) written);
        }
        if (written instanceof GenericArrayType) {
            Class<?> element = read(((GenericArrayType) written).getGenericComponentType()).erasure;
            return element == null ? UNKNOWN : of(java.lang.reflect.Array.newInstance(element, 0).getClass());
        }
        if (written instanceof ParameterizedType) {
            java.lang.reflect.Type[] parts = ((ParameterizedType) written).getActualTypeArguments();
            Type[] read = new Type[parts.length];
            for (int i = 0; i < parts.length; i++) {
                read[i] = read(parts[i]);
            }
            return of((Class<?>) ((ParameterizedType) written).getRawType(), read);
        }
        return argument(Arrays.asList(erasure.getTypeParameters()).indexOf(written));
    }

    /** Takes this type as a pattern, and sets the values of its variables from the same places in another. */
    void match(Type actual, Type[] values) {
        if (variable >= 0) {
            values[variable] = actual;
        } else if (erasure == actual.erasure && arguments.length == actual.arguments.length) {
            for (int i = 0; i < arguments.length; i++) {
                arguments[i].match(actual.arguments[i], values);
            }
        }
    }

    Type substitute(Type[] values) {
        if (variable >= 0) {
            return values[variable] == null ? UNKNOWN : values[variable];
        }
        Type[] substituted = new Type[arguments.length];
        for (int i = 0; i < arguments.length; i++) {
            substituted[i] = arguments[i].substitute(values);
        }
        return erasure == null ? this : of(erasure, substituted);
    }

    /** Whether the two name different classes at some place, so that no values of their variables make them equal. */
    boolean contradicts(Type other) {
        if (erasure == null || other.erasure == null) {
            return false;
        }
        boolean differs = erasure != other.erasure;
        for (int i = 0; i < Math.min(arguments.length, other.arguments.length); i++) {
            differs |= arguments[i].contradicts(other.arguments[i]);
        }
        return differs;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Type)) {
            return false;
        }
        Type type = (Type) other;
        return erasure == type.erasure && variable == type.variable && Arrays.equals(arguments, type.arguments);
    }

    @Override
    public int hashCode() {
        return (erasure == null ? variable : erasure.hashCode()) * 31 + Arrays.hashCode(arguments);
    }

    @Override
    public String toString() {
        if (erasure == null) {
            return variable < 0 ? "?" : "X" + variable;
        }
        return erasure.getTypeName() + (arguments.length == 0 ? "" : "<" + join(arguments) + ">");
    }

    static String join(Type[] types) {
        StringBuilder text = new StringBuilder();
        for (Type type : types) {
            text.append(text.length() == 0 ? "" : ", ").append(type);
        }
        return text.toString();
    }
}

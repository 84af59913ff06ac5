package graft.runtime;

import java.io.InvalidObjectException;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Iterator;

/** What a view does to the values of one type argument, on their way out of its object and on their way in. */
public abstract class Conversion implements Serializable {
    private static final long serialVersionUID = 1L;

    /** For a type argument that the view leaves alone. */
    public static final Conversion NONE = new None();

    /** For the values of a type variable, which may stand for any interface, where {@code Object}s are wanted. */
    public static final Conversion UNWRAPPING = new Unwrap();

    // The form that values have inside the object. `--erase` would keep an enum.
    private static final int BARE = 0;
    private static final int WRAPPED = 1;
    private static final int UNKNOWN = 2;

    /** How many elements are looked at. One whose class lists the interface says nothing of the others. */
    private static final int SAMPLE = 16;

    Conversion() {}

    /** For values that are bare inside, and wrapped outside. */
    public static Conversion wrapping(Class<?> type, Wrapping wrapping) {
        return new Wrap(type, wrapping, BARE);
    }

    /** For those of a {@code ? extends Shape}, which may have their wrappers inside too. */
    public static Conversion wrappingIfBare(Class<?> type, Wrapping wrapping) {
        return new Wrap(type, wrapping, UNKNOWN);
    }

    public abstract Object out(Object value);

    public abstract Object in(Object value);

    /** {@link #out}, with the type that translated code needs. */
    @SuppressWarnings("unchecked")
    public final <V> V view(Object value) {
        return (V) out(value);
    }

    /** The same, where the value's own type will do. */
    @SuppressWarnings("unchecked")
    public final <V> V viewAlike(V value) {
        return (V) out(value);
    }

    /** Swaps the two directions, for a {@code ? super}. */
    public Conversion inverse() {
        return new Inverse(this);
    }

    /** On the way out this one, and then the other. */
    public final Conversion then(Conversion outer) {
        return new Chain(this, outer);
    }

    /** For arrays of these values. An array has no view, so one whose elements get wrappers is copied. */
    public Conversion ofArrays() {
        return NONE;
    }

    /** Whether {@link #in} gives back just what {@link #out} was given. */
    boolean isReversible() {
        return true;
    }

    /** The conversion for a collection that holds these values. */
    Conversion settledBy(Collection<?> held) {
        return this;
    }

    /** The form in which a value is found in such a collection. */
    Object key(Object value, Collection<?> held) {
        return in(value);
    }

    private static final class None extends Conversion {
        private static final long serialVersionUID = 1L;

        @Override
        public Object out(Object value) {
            return value;
        }

        @Override
        public Object in(Object value) {
            return value;
        }

        @Override
        public Conversion inverse() {
            return this;
        }

        Object readResolve() {
            return NONE;
        }
    }

    private static final class Unwrap extends Conversion {
        private static final long serialVersionUID = 1L;

        @Override
        public Object out(Object value) {
            return Wrapper.unwrap(value);
        }

        @Override
        public Object in(Object value) {
            return value;
        }

        @Override
        boolean isReversible() {
            return false;
        }

        /** The interface is not known, so among wrappers the key is the one that is there. */
        @Override
        Object key(Object value, Collection<?> held) {
            int bare = 0;
            for (Object element : held) {
                if (element instanceof Wrapped && element.equals(value)) {
                    return element;
                } else if (!(element instanceof Wrapped) && ++bare == SAMPLE) {
                    break;
                }
            }
            return value;
        }

        Object readResolve() {
            return UNWRAPPING;
        }
    }

    private static final class Wrap extends Conversion {
        private static final long serialVersionUID = 1L;

        private final Class<?> type;
        private final transient Wrapping wrapping;
        private final int inside;

        Wrap(Class<?> type, Wrapping wrapping, int inside) {
            this.type = type;
            this.wrapping = wrapping;
            this.inside = inside;
        }

        @Override
        public Object out(Object value) {
            return wrapping.view(value);
        }

        /** In doubt the object goes in bare: translated code reads either form out of a collection of the interface. */
        @Override
        public Object in(Object value) {
            return inside == WRAPPED ? wrapping.view(value) : Wrapper.unwrap(value);
        }

        @Override
        public Conversion ofArrays() {
            return new WrapAll(this);
        }

        @Override
        boolean isReversible() {
            return inside != UNKNOWN;
        }

        @Override
        Conversion settledBy(Collection<?> held) {
            return inside == UNKNOWN ? new Wrap(type, wrapping, formIn(held)) : this;
        }

        /** In doubt the key has its wrapper, which equals either form. */
        @Override
        Object key(Object value, Collection<?> held) {
            int form = inside == UNKNOWN ? formIn(held) : inside;
            return form == BARE ? Wrapper.unwrap(value) : wrapping.view(value);
        }

        private int formIn(Collection<?> held) {
            Iterator<?> elements = held.iterator();
            for (int seen = 0; seen < SAMPLE && elements.hasNext(); seen++) {
                Object element = elements.next();
                if (element != null && !type.isInstance(element)) {
                    return BARE;
                } else if (element instanceof Wrapped) {
                    return WRAPPED;
                }
            }
            return UNKNOWN;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Wrap && ((Wrap) other).type == type && ((Wrap) other).inside == inside;
        }

        @Override
        public int hashCode() {
            return type.hashCode();
        }

        /** The helper that wrapped belongs to the translation that wrote the stream. */
        Object readResolve() throws InvalidObjectException {
            Wrapping current = Wrappers.of(type);
            if (current == null) {
                throw new InvalidObjectException("no implementation of " + type.getName() + " is in force");
            }
            return new Wrap(type, current, inside);
        }
    }

    private static final class WrapAll extends Conversion {
        private static final long serialVersionUID = 1L;

        private final Wrap element;

        WrapAll(Wrap element) {
            this.element = element;
        }

        @Override
        public Object out(Object value) {
            if (value == null || element.type.isAssignableFrom(value.getClass().getComponentType())) {
                return value;
            }
            Object[] bare = (Object[]) value;
            Object[] wrapped = (Object[]) Array.newInstance(element.type, bare.length);
            for (int index = 0; index < bare.length; index++) {
                wrapped[index] = element.out(bare[index]);
            }
            return wrapped;
        }

        @Override
        public Object in(Object value) {
            return value;
        }

        @Override
        boolean isReversible() {
            return false;
        }
    }

    private static final class Inverse extends Conversion {
        private static final long serialVersionUID = 1L;

        private final Conversion original;

        Inverse(Conversion original) {
            this.original = original;
        }

        @Override
        public Object out(Object value) {
            return original.in(value);
        }

        @Override
        public Object in(Object value) {
            return original.out(value);
        }

        @Override
        public Conversion inverse() {
            return original;
        }

        @Override
        public Conversion ofArrays() {
            return original.ofArrays().inverse();
        }

        @Override
        boolean isReversible() {
            return original.isReversible();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Inverse && ((Inverse) other).original.equals(original);
        }

        @Override
        public int hashCode() {
            return ~original.hashCode();
        }
    }

    private static final class Chain extends Conversion {
        private static final long serialVersionUID = 1L;

        private final Conversion inner;
        private final Conversion outer;

        Chain(Conversion inner, Conversion outer) {
            this.inner = inner;
            this.outer = outer;
        }

        @Override
        public Object out(Object value) {
            return outer.out(inner.out(value));
        }

        @Override
        public Object in(Object value) {
            return inner.in(outer.in(value));
        }

        @Override
        boolean isReversible() {
            return inner.isReversible() && outer.isReversible();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Chain && ((Chain) other).inner.equals(inner) && ((Chain) other).outer.equals(outer);
        }

        @Override
        public int hashCode() {
            return 31 * inner.hashCode() + outer.hashCode();
        }
    }
}

package graft.runtime;

import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.Arrays;

/**
 * A descriptor: a type at run time. Descriptors are interned, so two stand for the same type if and only if they have
 * the same {@code canonical} one. They differ from it in the factories that they carry.
 */
public final class Type implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Type[] NO_TYPES = {};
    private static final Factory[] NO_FACTORIES = {};
    private static final int MOST_DERIVED = 8;
    private static final String NULLARY = "init()";

    static final int CLASS = 0;
    static final int ARRAY = 1;
    static final int EXTENDS = 2;
    static final int SUPER = 3;
    /** A parameter in the header of an implementation. */
    static final int VARIABLE = 4;
    /** An argument that plain Java did not supply. */
    static final int UNKNOWN = 5;

    /** The wildcard without a bound. It also stands for an erased argument. */
    public static final Type ANY = extending(of(Object.class));

    final int kind;
    /** Null unless this is a class or a known array. For a mixin's application, the class that was generated for it. */
    final Class<?> erasure;
    /** Null unless this is a mixin's application. */
    final Class<?> mixin;
    /** A class's arguments, an array's element or a wildcard's bound. */
    final Type[] parts;
    /** The enclosing type of an inner class, if that has arguments. */
    final Type outer;
    /** The number of a variable, or what an unknown argument stands for. */
    final String label;
    final Factory[] factories;

    transient Type canonical;
    /** The canonical descriptor if this is a class of which all is known, and else null. */
    private transient Type exact;
    /** The class whose loader this descriptor lives as long as; null for the runtime's own. */
    transient Class<?> home;
    /** A part that is unknown, if there is one. */
    private transient Type missing;
    private transient int hash;
    private transient Factory nullary;
    /** Types that were made of this one. A racing thread can only lose an entry. */
    private transient volatile Type[] derived;
    private transient Member members;
    transient volatile Statics statics;

    private Type(int kind, Class<?> erasure, Class<?> mixin, Type[] parts, Type outer, String label, Factory[] factories) {
        this.kind = kind;
        this.erasure = erasure;
        this.mixin = mixin;
        this.parts = parts;
        this.outer = outer;
        this.label = label;
        this.factories = factories;
    }

    private static Type make(int kind, Class<?> erasure, Class<?> mixin, Type[] parts, Type outer, String label, Factory[] factories) {
        Type type = new Type(kind, erasure, mixin, parts, outer, label, factories);
        type.hash = (kind + System.identityHashCode(erasure)) * 31 + Arrays.hashCode(parts) + (label == null ? 0 : label.hashCode());
        type.home = Homes.of(type);
        Type known = Homes.find(type);
        return known != null ? known : Homes.add(type.completed());
    }

    private Type completed() {
        Type[] bare = new Type[parts.length];
        boolean isCanonical = factories.length == 0 && (outer == null || outer == outer.canonical);
        missing = kind == UNKNOWN ? this : outer == null ? null : outer.missing;
        for (int i = 0; i < parts.length; i++) {
            bare[i] = parts[i].canonical;
            isCanonical &= bare[i] == parts[i];
            missing = missing == null ? parts[i].missing : missing;
        }
        canonical = isCanonical ? this : make(kind, erasure, mixin, bare, outer == null ? null : outer.canonical, label, NO_FACTORIES);
        exact = kind == CLASS && missing == null ? canonical : null;
        nullary = findFactory(NULLARY);
        derived = NO_TYPES;
        return this;
    }

    private Object readResolve() {
        return make(kind, erasure, mixin, parts, outer, label, factories);
    }

    public static Type of(Class<?> erasure, Type... arguments) {
        if (erasure.isArray()) {
            return of(erasure.getComponentType()).array();
        }
        return make(CLASS, erasure, null, arguments, null, null, NO_FACTORIES);
    }

    /** As the general form, but allocates nothing from the second time on. */
    public static Type of(Class<?> erasure, Type argument) {
        for (Type known : argument.derived) {
            if (known.erasure == erasure && known.parts.length == 1 && known.kind == CLASS) {
                return known;
            }
        }
        return argument.remember(of(erasure, new Type[] {argument}));
    }

    public static Type of(Class<?> erasure, Type first, Type second) {
        for (Type known : first.derived) {
            if (known.erasure == erasure && known.parts.length == 2 && known.parts[1] == second) {
                return known;
            }
        }
        return first.remember(of(erasure, new Type[] {first, second}));
    }

    /** A descriptor must not hold on to one whose loader can be discarded first. */
    private Type remember(Type type) {
        Type[] known = derived;
        if (type.home == home && known.length < MOST_DERIVED) {
            Type[] more = Arrays.copyOf(known, known.length + 1);
            more[known.length] = type;
            derived = more;
        }
        return type;
    }

    public static Type extending(Type bound) {
        return make(EXTENDS, null, null, new Type[] {bound}, null, null, NO_FACTORIES);
    }

    public static Type superOf(Type bound) {
        return make(SUPER, null, null, new Type[] {bound}, null, null, NO_FACTORIES);
    }

    public static Type variable(int index) {
        return make(VARIABLE, null, null, NO_TYPES, null, Integer.toString(index), NO_FACTORIES);
    }

    /** Stands for the argument of this parameter, which the caller did not supply. */
    public static Type unknown(String parameter) {
        return make(UNKNOWN, null, null, NO_TYPES, null, parameter, NO_FACTORIES);
    }

    /** A mixin's application, as a pattern: `layer` is the interface that all its applications have. */
    public static Type layer(Class<?> mixin, Class<?> layer, Type... arguments) {
        return make(CLASS, layer, mixin, arguments, null, null, NO_FACTORIES);
    }

    /** Whether this is such a pattern. */
    boolean isAnyLayer() {
        return mixin != null && erasure.isInterface();
    }

    public Type array() {
        for (Type known : derived) {
            if (known.kind == ARRAY) {
                return known;
            }
        }
        Class<?> array = erasure == null ? null : Array.newInstance(erasure, 0).getClass();
        return remember(make(ARRAY, array, null, new Type[] {this}, null, null, NO_FACTORIES));
    }

    /** This inner class as a member of that type. */
    public Type in(Type enclosing) {
        return make(kind, erasure, mixin, parts, enclosing, label, factories);
    }

    /** This type with more factories, which come before those that it has. */
    public Type with(Factory... more) {
        Factory[] all = Arrays.copyOf(more, more.length + factories.length);
        int count = more.length;
        for (Factory factory : factories) {
            if (!Arrays.asList(more).contains(factory)) {
                all[count++] = factory;
            }
        }
        return kind == UNKNOWN ? this : make(kind, erasure, mixin, parts, outer, label, Arrays.copyOf(all, count));
    }

    /** This type with one of its constructors under another key too. */
    public Type alias(String key, String constructor) {
        return erasure == null ? this : with(new Factory.Alias(key, factory(constructor)));
    }

    /** The application of a mixin to the argument at `index`, which carries the factories for it. */
    public static Type apply(Class<?> mixin, int index, Type... arguments) {
        Type argument = arguments[index];
        for (Factory factory : argument.factories) {
            if (factory.mixin == mixin && factory.argument == argument.erasure) {
                return make(CLASS, factory.created, mixin, arguments, null, null, argument.factories);
            }
        }
        return argument.kind == UNKNOWN ? argument : unknown("for " + mixin.getName() + " applied to " + argument);
    }

    /** As `apply` for a mixin with one parameter, but allocates nothing from the second time on. */
    public Type under(Class<?> applied) {
        for (Type known : derived) {
            if (known.mixin == applied) {
                return known;
            }
        }
        return remember(apply(applied, 0, this));
    }

    /** Tells the layer of a mixin that is applied to this type from its other layers. Null stands for the outermost. */
    public Class<?> token() {
        return erasure;
    }

    /** The argument that this type gives to a parameter of one of its supertypes. */
    public Type member(Class<?> ancestor, int index) {
        Member known = members;
        while (known != null && (known.ancestor != ancestor || known.index != index)) {
            known = known.next;
        }
        if (known == null && erasure != null) {
            known = new Member(ancestor, index, Subtyping.as(this, ancestor).argument(index).equipped(factories), members);
            members = known;
        }
        return known == null ? this : known.type;
    }

    /** A type that was read from a signature has no factories of its own, and neither have its parts. */
    private Type equipped(Factory[] more) {
        Type[] equipped = new Type[parts.length];
        for (int i = 0; i < parts.length; i++) {
            equipped[i] = parts[i].equipped(more);
        }
        return kind == CLASS ? rebuilt(equipped).with(more) : this;
    }

    private static final class Member {
        final Class<?> ancestor;
        final int index;
        final Type type;
        final Member next;

        Member(Class<?> ancestor, int index, Type type, Member next) {
            this.ancestor = ancestor;
            this.index = index;
            this.type = type;
            this.next = next;
        }
    }

    /** Whether an object with the argument `actual` passes a test for this one. */
    public boolean admits(Type actual) {
        if (exact != null && actual.exact != null) {
            return exact == actual.exact;
        }
        return this == ANY || Subtyping.contains(known(), actual.known());
    }

    public Type argument(int index) {
        if (kind == CLASS && index >= 0 && index < parts.length) {
            return parts[index];
        }
        return kind == UNKNOWN ? this : unknown("number " + (index + 1) + " of " + this);
    }

    /** The argument that an object has for a parameter of one of its interfaces or classes. */
    public static Type argumentOf(Object object, Class<?> owner, int index) {
        Type argument = Instances.argument(Wrapper.unwrap(object), owner, index);
        return argument != null ? argument : of(owner).argument(index);
    }

    /** `T.class` */
    @SuppressWarnings("unchecked")
    public <T> Class<T> toClass() {
        if (erasure == null) {
            throw unavailable();
        }
        return (Class<T>) erasure;
    }

    /** This type, if all of it is known. */
    Type known() {
        if (missing != null) {
            throw unavailable();
        }
        return this;
    }

    private IllegalStateException unavailable() {
        String argument = missing == null ? toString() : missing.label;
        return new IllegalStateException("the type argument " + argument + " is not known at run time; plain Java supplies none");
    }

    public boolean isInstance(Object value) {
        Object object = Wrapper.unwrap(value);
        if (toClass().isInstance(object)) {
            return parts.length == 0 && outer == null || Instances.hasArguments(object, this);
        }
        return object != null && factories.length > 0 && erasure.isInterface() && erasure.isInstance(viewed(object))
                && Instances.hasArguments(object, this);
    }

    /** The object, with a wrapper if this is an interface that it implements retroactively. */
    private Object viewed(Object object) {
        Factory view = factories.length == 0 || erasure.isInstance(object) ? null : findFactory(Factory.VIEW);
        return view == null ? object : view.run(this, new Object[] {object});
    }

    /** For a pattern: the value if it has this type, and else null. */
    public Object only(Object value) {
        return isInstance(value) ? viewed(Wrapper.unwrap(value)) : null;
    }

    /** For a pattern that Java cannot test for any class: an array that holds the value if it has this type. */
    public Object match(Object value) {
        return isInstance(value) ? new Object[] {viewed(Wrapper.unwrap(value))} : null;
    }

    @SuppressWarnings("unchecked")
    public <T> T cast(Object value) {
        if (value != null && !isInstance(value)) {
            throw new ClassCastException(Instances.typeOf(Wrapper.unwrap(value)) + " cannot be cast to " + this);
        }
        return value == null ? null : (T) viewed(Wrapper.unwrap(value));
    }

    /** `new T[length]` */
    @SuppressWarnings("unchecked")
    public <A> A newArray(int length) {
        return (A) Array.newInstance(toClass(), length);
    }

    @SuppressWarnings("unchecked")
    public <A> A newArray(int... lengths) {
        return (A) Array.newInstance(toClass(), lengths);
    }

    /** `new T[] { .. }` */
    @SuppressWarnings("unchecked")
    public <A> A arrayOf(Object[] elements) {
        Object[] array = (Object[]) Array.newInstance(toClass(), elements.length);
        for (int i = 0; i < array.length; i++) {
            Object element = elements[i];
            if (element != null && kind == ARRAY && !erasure.isInstance(element)) {
                element = parts[0].<Object>arrayOf((Object[]) element);
            }
            array[i] = element == null ? null : viewed(element);
        }
        return (A) array;
    }

    /** `new T()` */
    @SuppressWarnings("unchecked")
    public <T> T create() {
        return (T) (nullary != null ? nullary : factory(NULLARY)).run(this, null);
    }

    /** `new T(..)`. A constructor's key is `init(..)` with its erased parameter types. */
    @SuppressWarnings("unchecked")
    public <T> T create(String constructor, Object[] arguments) {
        return (T) factory(constructor).run(this, arguments);
    }

    /** Tells javac of an exception that the next call throws. */
    public <E extends Throwable> Type throwing() throws E {
        return this;
    }

    Factory findFactory(String key) {
        for (Factory factory : factories) {
            if (factory.created == erasure && key.equals(factory.key)) {
                return factory;
            }
        }
        return null;
    }

    private Factory factory(String key) {
        Factory factory = findFactory(key);
        if (factory == null) {
            throw unavailable();
        }
        return factory;
    }

    /** This type with other parts. */
    Type rebuilt(Type[] others) {
        return kind == ARRAY ? others[0].array() : make(kind, erasure, mixin, others, outer, label, factories);
    }

    /** Serves the interning, which is why the parts are compared by identity. */
    @Override
    public boolean equals(Object other) {
        if (!(other instanceof Type)) {
            return false;
        }
        Type type = (Type) other;
        boolean isSame = kind == type.kind && erasure == type.erasure && mixin == type.mixin && outer == type.outer
                && parts.length == type.parts.length;
        for (int i = 0; isSame && i < parts.length; i++) {
            isSame = parts[i] == type.parts[i];
        }
        return isSame && (label == null || label.equals(type.label)) && Arrays.equals(factories, type.factories);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        switch (kind) {
            case CLASS:
                Class<?> named = mixin != null ? mixin : erasure;
                String name = outer != null ? outer + "." + named.getSimpleName() : named.getTypeName();
                return parts.length == 0 ? name : name + "<" + join(parts) + ">";
            case ARRAY:
                return parts[0] + "[]";
            case EXTENDS:
                return this == ANY ? "?" : "? extends " + parts[0];
            case SUPER:
                return "? super " + parts[0];
            default:
                return kind == VARIABLE ? "X" + label : "?";
        }
    }

    static String join(Type[] types) {
        StringBuilder text = new StringBuilder();
        for (Type type : types) {
            text.append(text.length() == 0 ? "" : ", ").append(type);
        }
        return text.toString();
    }
}

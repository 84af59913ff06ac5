package graft.runtime;

import java.io.Serializable;

/** Calls one constructor. It is written where the class is named, so it needs no reflection and has that place's access. */
public abstract class Factory implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The key of the factory that wraps an object for an interface. */
    static final String VIEW = "view";

    /** Which of its subclass's cases this is. */
    protected final int number;
    final Class<?> created;
    /** Null unless the created class is an application of this mixin. */
    final Class<?> mixin;
    /** The class that the mixin is applied to. */
    final Class<?> argument;
    final String key;

    protected Factory(int number, Class<?> created, String key) {
        this(number, created, key, null, null);
    }

    protected Factory(int number, Class<?> created, String key, Class<?> mixin, Class<?> argument) {
        this.number = number;
        this.created = created;
        this.mixin = mixin;
        this.argument = argument;
        this.key = key;
    }

    protected abstract Object create(Type type, Object[] arguments) throws Throwable;

    final Object run(Type type, Object[] arguments) {
        try {
            return create(type, arguments);
        } catch (Throwable thrown) {
            throw Wrapper.<RuntimeException>rethrow(thrown);
        }
    }

    /** The class that holds the code. */
    Class<?> origin() {
        return getClass();
    }

    @Override
    public final boolean equals(Object other) {
        Factory factory = other instanceof Factory ? (Factory) other : null;
        return factory != null && origin() == factory.origin() && number == factory.number && key.equals(factory.key);
    }

    @Override
    public final int hashCode() {
        return number;
    }

    /** Two clauses can list one constructor with different erased parameters. */
    static final class Alias extends Factory {
        private static final long serialVersionUID = 1L;
        private final Factory target;

        Alias(String key, Factory target) {
            super(target.number, target.created, key);
            this.target = target;
        }

        @Override
        protected Object create(Type type, Object[] arguments) throws Throwable {
            return target.create(type, arguments);
        }

        @Override
        Class<?> origin() {
            return target.origin();
        }
    }
}

package graft.runtime;

/** The static fields of one instantiation. They are initialized as a class's are (JLS 12.4.2). */
public abstract class Statics {
    private volatile boolean isReady;
    private boolean hasBegun;
    private Throwable failure;

    protected Statics() {}

    /** Runs the initializers. */
    protected abstract void initialize$(Type type);

    /** The fields of this instantiation, or null if they are yet to be made or initialized. */
    public static Statics ready$(Type type) {
        Statics statics = type.canonical.statics;
        return statics != null && statics.isReady ? statics : null;
    }

    /** Makes these the fields of the instantiation, unless it has some, and returns its fields initialized. */
    public final Statics install$(Type type) {
        Type key = type.known().canonical;
        synchronized (key) {
            if (key.statics == null) {
                key.statics = this;
            }
        }
        return key.statics.initialized(type);
    }

    /** Other threads wait for the lock. An initializer that comes back here sees the fields as they are so far. */
    private synchronized Statics initialized(Type type) {
        if (failure != null) {
            throw (Error) new NoClassDefFoundError("Could not initialize " + type).initCause(failure);
        }
        if (!hasBegun) {
            hasBegun = true;
            try {
                initialize$(type);
            } catch (Throwable thrown) {
                failure = thrown;
                throw thrown instanceof Error ? (Error) thrown : new ExceptionInInitializerError(thrown);
            }
            isReady = true;
        }
        return this;
    }
}

package graft.runtime;

/** A resource whose Java type is not `AutoCloseable`, with the exception that its own `close` throws. */
@SuppressWarnings("try")
public final class Closing<E extends Exception> extends Wrapper implements AutoCloseable {
    private static final long serialVersionUID = 1L;
    private final transient AutoCloseable resource;

    private Closing(AutoCloseable resource) {
        super(unwrap(resource));
        this.resource = resource;
    }

    public static <E extends Exception> Closing<E> of(AutoCloseable resource) {
        return resource == null ? null : new Closing<E>(resource);
    }

    @Override
    public void close() throws E {
        try {
            resource.close();
        } catch (Exception thrown) {
            throw Wrapper.<E>rethrow(thrown);
        }
    }
}

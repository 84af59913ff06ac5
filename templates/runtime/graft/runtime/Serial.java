package graft.runtime;

/** Finds what a stream gets in the place of a wrapper, whose own class only some translations have. */
public final class Serial {
    private Serial() {}

    /** An implementation that has a class of wrappers with a lasting name. */
    public interface Source {
        Object serialForm(Object object);
    }

    /** The wrapper itself if no implementation for its object is a source, as none of an older translation is. */
    public static Object formOf(Object wrapper, Table table) {
        Object object = Wrapper.unwrap(wrapper);
        for (Candidate candidate = table.meet(0, object); candidate != null; candidate = candidate.next) {
            Implementation found = candidate.get();
            if (found instanceof Source) {
                return ((Source) found).serialForm(object);
            }
        }
        return wrapper;
    }
}

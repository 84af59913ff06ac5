package graft.runtime;

import java.lang.ref.WeakReference;

/** A list of implementations, the most specific first. It holds them weakly, so that their loaders can be collected. */
public final class Candidate extends WeakReference<Implementation> {
    public final Candidate next;

    Candidate(Implementation implementation, Candidate next) {
        super(implementation);
        this.next = next;
    }

    /** Whether an operand has the implementing type number {@code head}. */
    public boolean accepts(int head, Object operand) {
        Implementation implementation = get();
        return implementation != null && implementation.heads[head].erasure.isInstance(operand);
    }
}

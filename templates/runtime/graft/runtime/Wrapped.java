package graft.runtime;

/** What the two kinds of wrapper share, so that one test tells them from all other objects. */
abstract class Wrapped {
    /** Serialization calls this from the packages of the wrappers. */
    protected Wrapped() {}

    /** Until a `PlainWrapper` is loaded this has one body, which the JIT compiles to the read of a field. */
    abstract Object target$();
}

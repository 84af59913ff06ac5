package graft.runtime;

/** An object that knows the type arguments of some of its classes and interfaces. */
public interface Reified {
    /** The index that asks for the enclosing type of an inner class. */
    int OUTER$ = -1;
    /** The index that asks a generated class for the mixin that it is an application of. */
    int MIXIN$ = -2;

    /** {@link Type#ANY} for a parameter that is erased; null if the object knows of no such parameter. */
    Type argument$(Class<?> owner, int index);
}

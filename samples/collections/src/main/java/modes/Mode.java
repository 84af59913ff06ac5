package modes;

/** What may be done to a collection. These types only ever stand as type arguments. */
public interface Mode {
    interface ReadOnly extends Mode {}

    /** Elements can be replaced, as in an array. */
    interface Changeable extends ReadOnly {}

    /** Elements can also be added and removed. */
    interface Resizable extends Changeable {}
}

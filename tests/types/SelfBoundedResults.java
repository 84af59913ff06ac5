import java.util.*;

/** A lambda whose results have only a self-bounded interface in common. */
class SelfBoundedResults {
    interface Part<T extends Part<T>> {}
    record Wheel() implements Part<Wheel> {}
    record Door() implements Part<Door> {}
    record Seat() implements Part<Seat> {}

    static int build(List<Part<?>> parts) { return 0; }
    static long build(Part<?>... parts) { return 0; }
    static char build(Object any) { return 0; }

    void assemble(List<Integer> codes, Part<?> spare) {
        build(codes.stream().map(code -> switch (code) {
            case 0 -> new Wheel();
            case 1 -> new Door();
            case 2 -> new Seat();
            default -> spare;
        }).toList());
    }
}

package bench;

public final class Dispatch {
    interface Area { int area(); }

    abstract static class Shape implements Area {
        final int size;

        Shape(int size) { this.size = size; }

        abstract int overlap(Shape other);
        int overlapA(A first) { return 0; }
        int overlapB(B first) { return 0; }
        int overlapC(C first) { return 0; }
        int overlapD(D first) { return 0; }
    }

    static class A extends Shape {
        A(int size) { super(size); }
        public int area() { return size; }
        int overlap(Shape other) { return other.overlapA(this); }
        int overlapA(A first) { return first.size + size; }
    }
    static class B extends Shape {
        B(int size) { super(size); }
        public int area() { return size * 2; }
        int overlap(Shape other) { return other.overlapB(this); }
        int overlapB(B first) { return first.size - size; }
    }
    static class C extends Shape {
        C(int size) { super(size); }
        public int area() { return size * 3; }
        int overlap(Shape other) { return other.overlapC(this); }
        int overlapC(C first) { return first.size & size; }
    }
    static class D extends Shape {
        D(int size) { super(size); }
        public int area() { return size * 4; }
        int overlap(Shape other) { return other.overlapD(this); }
        int overlapD(D first) { return first.size | size; }
    }

    public static class Subclasses implements Workload {
        final Area[] all = Mixture.of(new Area[0], n -> new A(n) {}, n -> new B(n) {}, n -> new C(n) {}, n -> new D(n) {});

        public long run() {
            long sum = 0;
            for (Area shape : all) sum += shape.area();
            return sum;
        }
    }
}

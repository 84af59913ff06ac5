package bench;

public final class Layers implements Workload {
    static class Base { int apply(int n) { return n; } }
    static class Other extends Base { int apply(int n) { return -n; } }

    static class Shifted1 extends Base { int shift = 3; int apply(int n) { return super.apply(n) + shift; } }
    static class Scaled1 extends Shifted1 { int scale = 5; int apply(int n) { return super.apply(n) * scale; } }
    static class Masked1 extends Scaled1 { int mask = 255; int apply(int n) { return super.apply(n) & mask; } }

    static class Masked2 extends Base { int mask = 255; int apply(int n) { return super.apply(n) & mask; } }
    static class Shifted2 extends Masked2 { int shift = 3; int apply(int n) { return super.apply(n) + shift; } }
    static class Scaled2 extends Shifted2 { int scale = 5; int apply(int n) { return super.apply(n) * scale; } }

    static class Scaled3 extends Other { int scale = 5; int apply(int n) { return super.apply(n) * scale; } }
    static class Masked3 extends Scaled3 { int mask = 255; int apply(int n) { return super.apply(n) & mask; } }
    static class Shifted3 extends Masked3 { int shift = 3; int apply(int n) { return super.apply(n) + shift; } }

    private final Base[] all = Mixture.of(new Base[0], n -> new Masked1(), n -> new Scaled2(), n -> new Shifted3());

    public long run() {
        long sum = 0;
        for (int i = 0; i < all.length; i++) sum += all[i].apply(i);
        return sum;
    }
}

package bench;

public final class Linked implements Workload {
    static class Step { static int of(int n) { return n ^ (n >>> 3); } }
    static class Twice { static int of(int n) { return Step.of(Step.of(n)); } }

    private final Integer[] all = Mixture.of(new Integer[0], Integer::valueOf);

    public long run() {
        long sum = 0;
        for (Integer n : all) sum += Twice.of(n);
        return sum;
    }
}

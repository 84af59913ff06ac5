package bench;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;

public final class Mixture {
    /** With far fewer objects, the branch predictor learns their order. */
    public static final int SIZE = 65_536;

    private Mixture() {}

    /** Objects from each maker in a random order, which is the same on both sides. */
    @SafeVarargs
    static <T> T[] of(T[] empty, IntFunction<? extends T>... makers) {
        Random random = new Random(1);
        T[] all = Arrays.copyOf(empty, SIZE);
        Arrays.setAll(all, index -> makers[random.nextInt(makers.length)].apply(random.nextInt(1_000_000)));
        return all;
    }
}

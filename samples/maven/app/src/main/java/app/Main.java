package app;

import java.util.List;
import library.Sum;
import library.Sums;
import org.apache.commons.math3.fraction.Fraction;

public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // A Java file calls retroactive methods too.
        System.out.println(Fraction.ONE_HALF.plus(Fraction.ONE_THIRD));
        System.out.println(Sums.total(Fraction.ZERO, List.of(Fraction.ONE_QUARTER, Fraction.THREE_QUARTERS)));
    }
}

package app;

import java.util.List;
import library.Json;
import org.apache.commons.math3.fraction.Fraction;

public final class Main {
    private Main() {}

    public static void main(String[] args) {
        // A Java file calls retroactive methods too.
        System.out.println(List.of(Fraction.ONE_HALF).json());
    }
}

package app;

import static org.junit.jupiter.api.Assertions.assertEquals;

import library.Sum;
import org.apache.commons.math3.fraction.Fraction;
import org.junit.jupiter.api.Test;

class FractionsTest {
    @Test
    void addsExactly() {
        assertEquals(new Fraction(5, 6), Fraction.ONE_HALF.plus(Fraction.ONE_THIRD));
    }
}

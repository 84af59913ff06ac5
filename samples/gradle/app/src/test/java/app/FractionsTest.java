package app;

import static org.junit.Assert.assertEquals;

import library.Json;
import org.apache.commons.math3.fraction.Fraction;
import org.junit.Test;

public class FractionsTest {
    @Test
    public void writesLowestTerms() {
        assertEquals("{\"numerator\": 1, \"denominator\": 2}", new Fraction(2, 4).json());
    }
}

package xpath;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;

/** The four types of XPath 1.0, and the conversions between them. */
public sealed interface Value {
    String string();

    boolean bool();

    default double number() { return Text.NUMERAL.matcher(string()).matches() ? Double.parseDouble(string()) : Double.NaN; }

    default List<Place> places() { throw new IllegalArgumentException("wanted nodes, but found " + string()); }

    /** In document order, each once. */
    record Nodes(List<Place> places) implements Value {
        static Nodes sorted(List<Place> places) { return new Nodes(places.stream().sorted().distinct().toList()); }

        @Override public String string() { return places.isEmpty() ? "" : places.get(0).text(); }
        @Override public boolean bool() { return !places.isEmpty(); }
    }

    record Text(String string) implements Value {
        private static final Pattern NUMERAL = Pattern.compile("\\s*-?(\\d+\\.?\\d*|\\.\\d+)\\s*");

        @Override public boolean bool() { return !string.isEmpty(); }
    }

    record Real(double number) implements Value {
        @Override
        public String string() {
            return Double.isFinite(number) ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString() : Double.toString(number);
        }

        @Override public boolean bool() { return number != 0 && !Double.isNaN(number); }
    }

    record Truth(boolean bool) implements Value {
        @Override public String string() { return Boolean.toString(bool); }
        @Override public double number() { return bool ? 1 : 0; }
    }
}

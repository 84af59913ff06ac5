package xpath;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import xpath.Value.*;

final class Operators {
    /** From the loosest to the tightest. A unary minus, and then {@code |}, are tighter still. */
    static final List<List<String>> LEVELS = List.of(
        List.of("or"), List.of("and"), List.of("=", "!="), List.of("<", "<=", ">", ">="), List.of("+", "-"), List.of("*", "div", "mod"));

    private Operators() {}

    static Expression apply(String operator, Expression left, Expression right) {
        return switch (operator) {
            case "or" -> focus -> new Truth(left.evaluate(focus).bool() || right.evaluate(focus).bool());
            case "and" -> focus -> new Truth(left.evaluate(focus).bool() && right.evaluate(focus).bool());
            case "+" -> arithmetic(left, right, (a, b) -> a + b);
            case "-" -> arithmetic(left, right, (a, b) -> a - b);
            case "*" -> arithmetic(left, right, (a, b) -> a * b);
            case "div" -> arithmetic(left, right, (a, b) -> a / b);
            case "mod" -> arithmetic(left, right, (a, b) -> a % b);
            case "|" -> focus -> Nodes.sorted(Stream.of(left, right).flatMap(side -> side.evaluate(focus).places().stream()).toList());
            default -> focus -> new Truth(compare(operator, left.evaluate(focus), right.evaluate(focus)));
        };
    }

    private static Expression arithmetic(Expression left, Expression right, DoubleBinaryOperator operator) {
        return focus -> new Real(operator.applyAsDouble(left.evaluate(focus).number(), right.evaluate(focus).number()));
    }

    /** A comparison with nodes holds if it holds for one of them (XPath 1.0, section 3.4). */
    private static boolean compare(String operator, Value a, Value b) {
        if (a instanceof Nodes) {
            if (b instanceof Truth) return compare(operator, new Truth(a.bool()), b);
            return a.places().stream().anyMatch(place -> compare(operator, new Text(place.text()), b));
        }
        if (b instanceof Nodes) {
            if (a instanceof Truth) return compare(operator, a, new Truth(b.bool()));
            return b.places().stream().anyMatch(place -> compare(operator, a, new Text(place.text())));
        }
        return switch (operator) {
            case "<" -> a.number() < b.number();
            case "<=" -> a.number() <= b.number();
            case ">" -> a.number() > b.number();
            case ">=" -> a.number() >= b.number();
            default -> equal(a, b) == operator.equals("=");
        };
    }

    private static boolean equal(Value a, Value b) {
        if (a instanceof Truth || b instanceof Truth) return a.bool() == b.bool();
        if (a instanceof Real || b instanceof Real) return a.number() == b.number();
        return a.string().equals(b.string());
    }
}

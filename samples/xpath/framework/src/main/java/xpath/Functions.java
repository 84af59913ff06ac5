package xpath;

import static java.util.stream.Collectors.joining;
import static javax.xml.XMLConstants.XML_NS_URI;

import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Function;
import javax.xml.namespace.QName;
import xpath.Expression.Focus;
import xpath.Value.*;

/** The core function library (XPath 1.0, section 4). */
record Functions(String name, List<Expression> arguments) {
    private static final QName LANGUAGE = new QName(XML_NS_URI, "lang");

    Expression call() {
        return switch (name) {
            case "last" -> of(0, 0, (focus, values) -> new Real(focus.size()));
            case "position" -> of(0, 0, (focus, values) -> new Real(focus.position()));
            case "count" -> unary(value -> new Real(value.places().size()));
            case "name" -> ofFirstNode(Place::qualifiedName);
            case "local-name" -> ofFirstNode(place -> place.name().getLocalPart());
            case "namespace-uri" -> ofFirstNode(place -> place.name().getNamespaceURI());

            case "string" -> orFocus(value -> new Text(value.string()));
            case "string-length" -> orFocus(value -> new Real(value.string().codePoints().count()));
            case "normalize-space" -> orFocus(value -> new Text(value.string().trim().replaceAll("\\s+", " ")));
            case "concat" -> of(2, Integer.MAX_VALUE, (focus, values) -> new Text(values.stream().map(Value::string).collect(joining())));
            case "starts-with" -> strings((a, b) -> new Truth(a.startsWith(b)));
            case "contains" -> strings((a, b) -> new Truth(a.contains(b)));
            case "substring-before" -> strings((a, b) -> new Text(a.substring(0, Math.max(a.indexOf(b), 0))));
            case "substring-after" -> strings((a, b) -> new Text(a.contains(b) ? a.substring(a.indexOf(b) + b.length()) : ""));
            case "substring" -> of(2, 3, (focus, values) -> substring(values));
            case "translate" -> of(3, 3, (focus, values) -> translate(values));

            case "boolean" -> unary(value -> new Truth(value.bool()));
            case "not" -> unary(value -> new Truth(!value.bool()));
            case "true", "false" -> of(0, 0, (focus, values) -> new Truth(name.equals("true")));
            case "lang" -> of(1, 1, (focus, values) -> new Truth(inLanguage(focus.place(), values.get(0).string())));

            case "number" -> orFocus(value -> new Real(value.number()));
            case "sum" -> unary(value -> new Real(value.places().stream().mapToDouble(place -> new Text(place.text()).number()).reduce(0, Double::sum)));
            case "floor" -> unary(value -> new Real(Math.floor(value.number())));
            case "ceiling" -> unary(value -> new Real(Math.ceil(value.number())));
            case "round" -> unary(value -> new Real(round(value)));
            default -> throw new IllegalArgumentException("unsupported function " + name);
        };
    }

    private Expression of(int fewest, int most, BiFunction<Focus, List<Value>, Value> body) {
        if (arguments.size() < fewest || arguments.size() > most) {
            throw new IllegalArgumentException(name + " cannot take " + arguments.size() + " arguments");
        }
        return focus -> body.apply(focus, arguments.stream().map(argument -> argument.evaluate(focus)).toList());
    }

    private Expression unary(Function<Value, Value> body) { return of(1, 1, (focus, values) -> body.apply(values.get(0))); }

    private Expression strings(BiFunction<String, String, Value> body) {
        return of(2, 2, (focus, values) -> body.apply(values.get(0).string(), values.get(1).string()));
    }

    /** Without an argument, the function takes the node in focus. */
    private Expression orFocus(Function<Value, Value> body) {
        return of(0, 1, (focus, values) -> body.apply(values.isEmpty() ? new Nodes(List.of(focus.place())) : values.get(0)));
    }

    private Expression ofFirstNode(Function<Place, String> body) {
        return orFocus(value -> new Text(value.places().stream().findFirst().map(body).orElse("")));
    }

    private static double round(Value value) { return Math.copySign(Math.floor(value.number() + 0.5), value.number()); }

    private static Text substring(List<Value> values) {
        int[] characters = values.get(0).string().codePoints().toArray();
        double start = round(values.get(1)), end = values.size() > 2 ? start + round(values.get(2)) : Double.POSITIVE_INFINITY;
        StringBuilder text = new StringBuilder();
        for (int i = 1; i <= characters.length; i++) {
            if (i >= start && i < end) text.appendCodePoint(characters[i - 1]);
        }
        return new Text(text.toString());
    }

    private static Text translate(List<Value> values) {
        List<Integer> from = values.get(1).string().codePoints().boxed().toList();
        int[] to = values.get(2).string().codePoints().toArray();
        StringBuilder text = new StringBuilder();
        values.get(0).string().codePoints().forEach(character -> {
            int index = from.indexOf(character);
            if (index < to.length) text.appendCodePoint(index < 0 ? character : to[index]);
        });
        return new Text(text.toString());
    }

    private static boolean inLanguage(Place place, String language) {
        if (place == null) return false;
        for (Place attribute : place.attributes()) {
            if (attribute.name().equals(LANGUAGE)) {
                return (attribute.text() + "-").toLowerCase(Locale.ROOT).startsWith(language.toLowerCase(Locale.ROOT) + "-");
            }
        }
        return inLanguage(place.parent, language);
    }
}

package xpath;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import xpath.Value.*;
import xpath.XNode.Kind;

/** Recursive descent. Whether {@code div} or {@code *} is a name or an operator follows from where it is met. */
final class Parser {
    private static final String WORD = "[\\p{L}_][\\p{L}\\p{N}_.-]*";
    private static final Pattern NAME = Pattern.compile(WORD + "(:(" + WORD + "|\\*))?|\\*");
    private static final Pattern NUMBER = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");
    private static final Pattern LITERAL = Pattern.compile("'[^']*'|\"[^\"]*\"");
    private static final Pattern TOKEN = Pattern.compile(LITERAL + "|" + NUMBER + "|" + NAME + "|//|::|\\.\\.|[!<>]=|\\S");
    private static final Set<String> NODE_TYPES = Set.of("node", "text", "comment", "processing-instruction");
    private static final Predicate<Place> ANY = place -> true;
    private static final String END = "the end";

    private final List<String> tokens;
    private final Map<String, String> namespaces;
    private int next;

    Parser(String text, Map<String, String> namespaces) {
        this.tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
        this.namespaces = namespaces;
    }

    Expression whole() { return closedBy(END); }

    private Expression closedBy(String token) {
        Expression expression = binary(0);
        expect(token);
        return expression;
    }

    private Expression binary(int level) {
        if (level == Operators.LEVELS.size()) return unary();
        Expression left = binary(level + 1);
        while (Operators.LEVELS.get(level).contains(peek(0))) left = Operators.apply(take(), left, binary(level + 1));
        return left;
    }

    private Expression unary() {
        if (accept("-")) return Operators.apply("*", focus -> new Real(-1), unary());
        Expression left = path();
        while (accept("|")) left = Operators.apply("|", left, path());
        return left;
    }

    private Expression path() {
        Expression path;
        if (peek(0).startsWith("/")) {
            path = focus -> new Nodes(List.of(focus.place().root()));
            if (!startsStep(1) && accept("/")) return path;
        } else if (startsStep(0)) {
            path = step(focus -> new Nodes(List.of(focus.place())));
        } else {
            path = primary().filter(predicates());
        }
        while (peek(0).startsWith("/")) {
            path = step(take().equals("//") ? path.step(Axis.DESCENDANT_OR_SELF, ANY, List.of()) : path);
        }
        return path;
    }

    private boolean startsStep(int ahead) {
        String token = peek(ahead);
        if (sees(ahead, NAME)) return !peek(ahead + 1).equals("(") || NODE_TYPES.contains(token);
        return token.equals(".") || token.equals("..") || token.equals("@");
    }

    private Expression step(Expression from) {
        if (accept(".")) return from.step(Axis.SELF, ANY, List.of());
        if (accept("..")) return from.step(Axis.PARENT, ANY, List.of());
        Axis axis = Axis.CHILD;
        if (accept("@")) {
            axis = Axis.ATTRIBUTE;
        } else if (peek(1).equals("::")) {
            axis = Axis.named(take());
            expect("::");
        }
        Kind principal = axis == Axis.ATTRIBUTE ? Kind.ATTRIBUTE : Kind.ELEMENT;
        return from.step(axis, NODE_TYPES.contains(peek(0)) && peek(1).equals("(") ? typeTest() : nameTest(principal), predicates());
    }

    private Predicate<Place> typeTest() {
        String type = take();
        expect("(");
        String target = type.equals("processing-instruction") && sees(0, LITERAL) ? literal() : null;
        expect(")");
        return switch (type) {
            case "node" -> ANY;
            case "text" -> place -> place.kind() == Kind.TEXT;
            case "comment" -> place -> place.kind() == Kind.COMMENT;
            default -> place -> place.kind() == Kind.INSTRUCTION && (target == null || target.equals(place.qualifiedName()));
        };
    }

    private Predicate<Place> nameTest(Kind kind) {
        if (accept("*")) return place -> place.kind() == kind;
        if (!sees(0, NAME)) throw wanted("a name");
        String[] parts = take().split(":");
        String namespace = parts.length == 1 ? "" : namespaces.get(parts[0]);
        if (namespace == null) throw new IllegalArgumentException("unknown prefix " + parts[0]);
        QName name = new QName(namespace, parts[parts.length - 1]);
        if (name.getLocalPart().equals("*")) return place -> place.kind() == kind && place.name().getNamespaceURI().equals(namespace);
        return place -> place.kind() == kind && place.name().equals(name);
    }

    private List<Expression> predicates() {
        List<Expression> predicates = new ArrayList<>();
        while (accept("[")) predicates.add(closedBy("]"));
        return predicates;
    }

    private Expression primary() {
        if (accept("(")) return closedBy(")");
        if (sees(0, LITERAL) || sees(0, NUMBER)) {
            Value constant = sees(0, LITERAL) ? new Text(literal()) : new Real(Double.parseDouble(take()));
            return focus -> constant;
        }
        if (!sees(0, NAME)) throw wanted("an expression");
        String function = take();
        expect("(");
        List<Expression> arguments = new ArrayList<>();
        while (!accept(")")) {
            if (!arguments.isEmpty()) expect(",");
            arguments.add(binary(0));
        }
        return new Functions(function, arguments).call();
    }

    private String literal() {
        String quoted = take();
        return quoted.substring(1, quoted.length() - 1);
    }

    private String peek(int ahead) { return next + ahead < tokens.size() ? tokens.get(next + ahead) : END; }

    private boolean sees(int ahead, Pattern pattern) { return pattern.matcher(peek(ahead)).matches(); }

    private String take() { return tokens.get(next++); }

    private boolean accept(String token) {
        boolean found = peek(0).equals(token);
        if (found) next++;
        return found;
    }

    private void expect(String token) {
        if (!accept(token)) throw wanted(token);
    }

    private IllegalArgumentException wanted(String what) {
        return new IllegalArgumentException("wanted " + what + ", but found " + peek(0));
    }
}

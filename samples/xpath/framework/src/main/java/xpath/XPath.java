package xpath;

import java.util.Map;

/** An XPath 1.0 expression, which can be evaluated on any tree whose nodes implement {@link XNode}. */
public final class XPath {
    private final Expression expression;

    /**
     * @param namespaces the namespace of each prefix in the text
     * @throws IllegalArgumentException if the text is no expression
     */
    public XPath(String text, Map<String, String> namespaces) {
        expression = new Parser(text, namespaces).whole();
    }

    public Value evaluate(XNode root) {
        return expression.evaluate(new Expression.Focus(new Place(root, root.kind(), null, 0), 1, 1));
    }
}

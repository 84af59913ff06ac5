package xpath;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import javax.xml.namespace.QName;
import xpath.XNode.Kind;

/**
 * A node with its position in the tree, which not every library records. Places are made on the way down, once each, and
 * compare in document order.
 */
public final class Place implements Comparable<Place> {
    private static final Comparator<XNode> BY_NAME = Comparator.comparing(node -> qualified(node.name()));

    final Place parent;
    /** Among the parent's children. Attributes come before those, so theirs is negative. */
    final int index;
    private final int depth;
    private final XNode node;
    private final Kind kind;
    /** Of all the adjacent text nodes that XPath sees as this one. */
    private String joinedText;
    private List<Place> children, attributes;

    Place(XNode node, Kind kind, Place parent, int index) {
        this.node = node;
        this.kind = kind;
        this.parent = parent;
        this.index = index;
        this.depth = parent == null ? 0 : parent.depth + 1;
    }

    /** The library's own object. */
    public XNode node() { return node; }

    public Kind kind() { return kind; }

    QName name() {
        return kind == Kind.ELEMENT || kind == Kind.ATTRIBUTE || kind == Kind.INSTRUCTION ? node.name() : new QName("");
    }

    public String qualifiedName() { return qualified(name()); }

    public String text() {
        if (!isBranch()) return joinedText != null ? joinedText : node.data();
        StringBuilder text = new StringBuilder();
        Axis.DESCENDANT.walk(this, place -> {
            if (place.kind == Kind.TEXT) text.append(place.text());
        });
        return text.toString();
    }

    List<Place> children() {
        if (!isBranch()) return List.of();
        if (children == null) {
            children = new ArrayList<>();
            for (XNode child : node.childList()) addChild(child, child.kind());
        }
        return children;
    }

    private void addChild(XNode child, Kind childKind) {
        Place last = children.isEmpty() ? null : children.get(children.size() - 1);
        if (childKind == Kind.TEXT && last != null && last.kind == Kind.TEXT) {
            last.joinedText = last.text() + child.data();
        } else if (childKind != Kind.OTHER) {
            children.add(new Place(child, childKind, this, children.size()));
        }
    }

    /** Sorted by name, so that all libraries give the same order. */
    List<Place> attributes() {
        if (kind != Kind.ELEMENT) return List.of();
        if (attributes == null) {
            List<XNode> nodes = new ArrayList<>();
            for (XNode attribute : node.attributeList()) {
                if (attribute.kind() == Kind.ATTRIBUTE) nodes.add(attribute);
            }
            nodes.sort(BY_NAME);
            attributes = new ArrayList<>();
            for (XNode attribute : nodes) {
                attributes.add(new Place(attribute, Kind.ATTRIBUTE, this, attributes.size() - nodes.size()));
            }
        }
        return attributes;
    }

    Place root() { return parent == null ? this : parent.root(); }

    @Override
    public int compareTo(Place other) {
        Place a = this, b = other;
        while (a.depth > b.depth) a = a.parent;
        while (b.depth > a.depth) b = b.parent;
        if (a == b) return Integer.compare(depth, other.depth);
        while (a.parent != b.parent) {
            a = a.parent;
            b = b.parent;
        }
        return Integer.compare(a.index, b.index);
    }

    private boolean isBranch() { return kind == Kind.ELEMENT || kind == Kind.DOCUMENT; }

    private static String qualified(QName name) {
        return name.getPrefix().isEmpty() ? name.getLocalPart() : name.getPrefix() + ":" + name.getLocalPart();
    }
}

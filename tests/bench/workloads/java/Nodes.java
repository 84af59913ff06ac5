package bench;

import static javax.xml.XMLConstants.XMLNS_ATTRIBUTE_NS_URI;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javax.xml.namespace.QName;
import xpath.XNode;

/** Written adapters, in place of the implementations in samples/xpath. */
final class Nodes {
    static XNode of(org.dom4j.Document document) { return new Dom4j(document); }
    static XNode of(org.jdom2.Document document) { return new Jdom(document); }
    static XNode of(org.w3c.dom.Document document) { return new Dom(document); }

    private static <N> List<XNode> adapt(List<? extends N> nodes, Function<N, XNode> adapter) {
        List<XNode> adapted = new ArrayList<>(nodes.size());
        for (N node : nodes) adapted.add(adapter.apply(node));
        return adapted;
    }

    /** dom4j numbers the kinds of node as the DOM does. */
    private static XNode.Kind kindOf(short type) {
        return switch (type) {
            case org.w3c.dom.Node.DOCUMENT_NODE -> XNode.Kind.DOCUMENT;
            case org.w3c.dom.Node.ELEMENT_NODE -> XNode.Kind.ELEMENT;
            case org.w3c.dom.Node.ATTRIBUTE_NODE -> XNode.Kind.ATTRIBUTE;
            case org.w3c.dom.Node.TEXT_NODE, org.w3c.dom.Node.CDATA_SECTION_NODE -> XNode.Kind.TEXT;
            case org.w3c.dom.Node.COMMENT_NODE -> XNode.Kind.COMMENT;
            case org.w3c.dom.Node.PROCESSING_INSTRUCTION_NODE -> XNode.Kind.INSTRUCTION;
            default -> XNode.Kind.OTHER;
        };
    }

    private record Dom4j(org.dom4j.Node node) implements XNode {
        public Kind kind() { return kindOf(node.getNodeType()); }
        public String data() { return node.getText(); }
        public List<XNode> childList() { return adapt(((org.dom4j.Branch) node).content(), Dom4j::new); }
        public List<XNode> attributeList() { return adapt(((org.dom4j.Element) node).attributes(), Dom4j::new); }

        public QName name() {
            if (node instanceof org.dom4j.Element e) return new QName(e.getNamespaceURI(), e.getName(), e.getNamespacePrefix());
            if (node instanceof org.dom4j.Attribute a) return new QName(a.getNamespaceURI(), a.getName(), a.getNamespacePrefix());
            return new QName(node.getName());
        }
    }

    private record Jdom(Object node) implements XNode {
        public Kind kind() {
            if (node instanceof org.jdom2.Element) return Kind.ELEMENT;
            if (node instanceof org.jdom2.Text) return Kind.TEXT;
            if (node instanceof org.jdom2.Attribute) return Kind.ATTRIBUTE;
            if (node instanceof org.jdom2.Comment) return Kind.COMMENT;
            if (node instanceof org.jdom2.ProcessingInstruction) return Kind.INSTRUCTION;
            return node instanceof org.jdom2.Document ? Kind.DOCUMENT : Kind.OTHER;
        }

        public QName name() {
            if (node instanceof org.jdom2.Element e) return new QName(e.getNamespaceURI(), e.getName(), e.getNamespacePrefix());
            if (node instanceof org.jdom2.Attribute a) return new QName(a.getNamespaceURI(), a.getName(), a.getNamespacePrefix());
            return new QName(((org.jdom2.ProcessingInstruction) node).getTarget());
        }

        public String data() { return node instanceof org.jdom2.Attribute a ? a.getValue() : ((org.jdom2.Content) node).getValue(); }
        public List<XNode> childList() { return adapt(((org.jdom2.Parent) node).getContent(), Jdom::new); }

        public List<XNode> attributeList() {
            org.jdom2.Element element = (org.jdom2.Element) node;
            return element.hasAttributes() ? adapt(element.getAttributes(), Jdom::new) : List.of();
        }
    }

    private record Dom(org.w3c.dom.Node node) implements XNode {
        public Kind kind() {
            Kind kind = kindOf(node.getNodeType());
            return kind == Kind.ATTRIBUTE && XMLNS_ATTRIBUTE_NS_URI.equals(node.getNamespaceURI()) ? Kind.OTHER : kind;
        }

        public QName name() {
            String local = Objects.requireNonNullElse(node.getLocalName(), node.getNodeName());
            return new QName(node.getNamespaceURI(), local, Objects.requireNonNullElse(node.getPrefix(), ""));
        }

        public String data() { return node.getNodeValue(); }

        public List<XNode> childList() {
            List<XNode> children = new ArrayList<>();
            for (org.w3c.dom.Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) children.add(new Dom(child));
            return children;
        }

        public List<XNode> attributeList() {
            org.w3c.dom.NamedNodeMap all = node.getAttributes();
            List<XNode> attributes = new ArrayList<>();
            for (int i = 0; i < all.getLength(); i++) attributes.add(new Dom(all.item(i)));
            return attributes;
        }
    }
}

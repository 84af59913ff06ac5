package xpath;

import java.util.List;
import javax.xml.namespace.QName;

/** All that the evaluator needs to know of a tree. */
public interface XNode {
    /** {@code OTHER} is for what XPath does not see, such as a document type. */
    enum Kind { DOCUMENT, ELEMENT, ATTRIBUTE, TEXT, COMMENT, INSTRUCTION, OTHER }

    Kind kind();

    default QName name() { return new QName(""); }

    /** The text of a node that is neither a document nor an element. */
    default String data() { return ""; }

    default List<? extends XNode> childList() { return List.of(); }

    default List<? extends XNode> attributeList() { return List.of(); }
}

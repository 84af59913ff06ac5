package bench;

import java.io.StringReader;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dom4j.io.SAXReader;
import org.jdom2.input.SAXBuilder;
import org.xml.sax.InputSource;
import xpath.XNode;
import xpath.XPath;

/** The evaluator of samples/xpath, on a tree of about 65,536 nodes. */
public abstract class Queries implements Workload {
    private final List<XPath> queries = Stream.of(
        "count(//item[@price > 500]/name)", "sum(//@price)", "count(//comment()/following-sibling::*[1])", "string-length(/)"
    ).map(text -> new XPath(text, Map.of())).toList();
    private final XNode root;

    Queries(XNode root) { this.root = root; }

    @Override
    public long run() { return queries.stream().mapToLong(query -> (long) query.evaluate(root).number()).sum(); }

    static StringReader xml() {
        String[] parts = Mixture.of(new String[0],
            n -> "<item price='" + n % 1000 + "'><name>n" + n + "</name></item>", n -> "<!--" + n + "-->", n -> "<b>" + n + "</b>text");
        StringBuilder xml = new StringBuilder("<all>");
        for (int i = 0; i < Mixture.SIZE * 3 / 8; i += 16) {
            xml.append("<group>").append(String.join("", Arrays.copyOfRange(parts, i, i + 16))).append("</group>");
        }
        return new StringReader(xml + "</all>");
    }

    public static class Dom4j extends Queries {
        public Dom4j() throws Exception { super(Nodes.of(new SAXReader().read(xml()))); }
    }

    public static class Jdom extends Queries {
        public Jdom() throws Exception { super(Nodes.of(new SAXBuilder().build(xml()))); }
    }

    public static class Dom extends Queries {
        public Dom() throws Exception {
            super(Nodes.of(DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new InputSource(xml()))));
        }
    }
}

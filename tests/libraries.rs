//! What a library's users can rely on: compiled clients, plain sources, and optional dependencies.

use crate::support::{Project, compile, compile_with, joined};

const LIBRARY: &str = "package order;
import java.util.*;
import java.util.function.Function;
public class Order implements Function<CharSequence, Integer> {
    public static <T extends Comparable<T>> T max(T a, T b) { return a.compareTo(b) >= 0 ? a : b; }
    public <T extends Comparable<T>> T first(List<T> all) { return all.get(0); }
    public Integer apply(CharSequence text) { return text.length(); }
    public String report() { return first(List.of(\"a\", \"b\")) + apply(\"four\"); }
}
";

const IMPLEMENTATIONS: &str = "package order;
record Sq(int s) {}
implementation Comparable<Sq> [Sq] { int compareTo(Sq other) { return 0; } }
abstract implementation CharSequence [CharSequence] {}
";

const CLIENT: &str = "import java.util.*;
import order.Order;
public class Main extends Order {
    @Override public <T extends Comparable<T>> T first(List<T> all) { return Order.max(super.first(all), all.get(1)); }
    @Override public Integer apply(CharSequence text) { return -super.apply(text); }
    public static void main(String[] args) {
        System.out.println(new Order().report() + new Order().apply(\"a\") + \" \" + new Main().report());
    }
}
";

#[test]
fn a_compiled_client_outlives_the_librarys_first_implementation() {
    let project = Project::new(&[("library/order/Order.java", LIBRARY), ("client/Main.java", CLIENT)]);
    compile(&project, "library", "before", &[]);
    compile(&project, "client", "client-classes", &["before"]);

    project.write("library/order/Sq.graft", IMPLEMENTATIONS);
    let outcome = project.graft("translate library -d java");
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    compile(&project, "java", "after", &[]);
    for library in ["before", "after"] {
        assert_eq!(project.java(&format!("-cp {} Main", joined(&[library, "client-classes"]))).succeeds(), "a41 b-4\n");
    }
}

#[test]
fn plain_sources_come_out_unchanged_wherever_they_are() {
    let other = "class Other { boolean is(Object o) { return o instanceof Comparable; } }";
    let project = Project::new(&[
        ("src/order/Order.java", LIBRARY),
        ("src/order/Sq.graft", IMPLEMENTATIONS),
        ("far/Other.java", other),
    ]);
    project.graft("translate src far -d all").succeeds();
    assert_ne!(project.read("all/order/Order.java"), LIBRARY.as_bytes());
    assert_ne!(project.read("all/Other.java"), other.as_bytes());

    let list = joined(&["./src/order/Order.java", "far"]);
    for plain in [format!("--plain {list}"), "--plain far --plain src/order/Order.java".to_owned()] {
        project.graft(&format!("translate src -d out {plain}")).succeeds();
        assert_eq!(project.read("out/order/Order.java"), LIBRARY.as_bytes());
        assert_eq!(project.read("out/Other.java"), other.as_bytes());
    }
    assert_eq!(project.graft("show far/Other.java src --diff --plain far").succeeds(), "");
    project.graft("check src --plain absent").fails(2, "cannot read absent");
}

const ADAPTERS: &str = r#"package kinds;
import optional.*;
public interface Kind { String kind(); }
public interface Match { boolean matches(This other); }
public class Heir extends Node {}

implementation Kind [Node] { String kind() { return "node"; } }
implementation Kind [Heir] { String kind() { return "heir"; } }
implementation Kind [String] { String kind() { return "string"; } }
implementation Kind [Number] { String kind() { return "number"; } }
implementation Match [Node] { boolean matches(Node other) { return true; } }
implementation Match [String] { boolean matches(String other) { return equals(other); } }
implementation Tree [Integer] {}

public class Kinds {
    public static String of(Object o) { return o instanceof Kind kind ? kind.kind() : "none"; }
    public static boolean same(String a, String b) { return a.matches::Match(b); }
}
"#;

const USER: &str = r#"import kinds.*;
public class Main {
    public static void main(String[] args) throws Exception {
        Object last = args.length == 0 ? true : Class.forName(args[0]).getConstructor().newInstance();
        System.out.print(Kinds.of("a") + " " + Double.valueOf(2.5).kind() + " " + Kinds.same("a", "a"));
        System.out.println(" " + Kinds.of(last) + " " + (last instanceof Kind));
    }
}
"#;

#[test]
fn an_implementation_whose_classes_are_absent_is_not_in_force() {
    let project = Project::new(&[
        ("optional/optional/Node.java", "package optional; public class Node {}"),
        ("optional/optional/Tree.java", "package optional; public interface Tree {}"),
        ("kinds/Kinds.graft", ADAPTERS),
        ("user/Main.graft", USER),
    ]);
    compile(&project, "optional", "optional-classes", &[]);
    project.graft("translate kinds -d kinds-java -cp optional-classes").succeeds();
    compile(&project, "kinds-java", "kinds-classes", &["optional-classes"]);

    // Neither a translation that saw the classes nor one that did not depends on them.
    for class_path in [&["kinds-classes"][..], &["kinds-classes", "optional-classes"]] {
        let classes = format!("user-{}", class_path.len());
        project.graft(&format!("translate user -d {classes}-java -cp {}", joined(class_path))).succeeds();
        compile_with(&[], &project, &format!("{classes}-java"), &classes, class_path);
        let without = project.java(&format!("-cp {} Main", joined(&[&classes, "kinds-classes"])));
        assert_eq!(without.succeeds(), "string number true none false\n");
        let all = joined(&[&classes, "kinds-classes", "optional-classes"]);
        assert_eq!(project.java(&format!("-cp {all} Main kinds.Heir")).succeeds(), "string number true heir true\n");
    }
}

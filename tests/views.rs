//! What a conformance case cannot say of wildcards and bounds in compiled code.

use crate::support::{Project, compile, joined};

const SHAPE: &str = "package geo; public interface Shape { int area(); }";

const LIBRARY: &str = "package geo;
import java.util.*;
public class Plain {
    public static class Box<T> { public final T value; public Box(T value) { this.value = value; } }

    public static <T extends Shape> int one(T shape) { return shape.area(); }
    public static <T extends Shape> int first(List<T> all) { return all.get(0).area(); }
    public static int list(ArrayList<? extends Shape> all) { return all.get(0).area(); }
    public static int map(HashMap<String, ? extends Shape> all) { return all.get(\"a\").area(); }
    public static int optional(Optional<? extends Shape> one) { return one.get().area(); }
    public static int box(Box<? extends List<? extends Shape>> box) { return box.value.get(0).area(); }
    public static int type(Class<? extends Shape> type) { return type.getSimpleName().length(); }
    public static <T extends Comparable<T>> int order(T a, T b) { return a.compareTo(b); }
    public static <T> int order(T a, T b, Comparator<T> order) { return order.compare(a, b); }
    public static <T extends Comparable<T>> int compare(T a, T b) { return a.compareTo(b); }
}";

const DECLARATIONS: &str = "import geo.*; import java.util.*;
record Sq(int s) {}
implementation Shape [Sq] { int area() { return s() * s(); } }
implementation Comparable<Sq> [Sq] { int compareTo(Sq other) { return s() + other.s(); } }
implementation Comparable<Locale> [Locale] { int compareTo(Locale other) { return 4; } }
record Disk() implements Shape, Comparable<Disk> { public int area() { return 4; } public int compareTo(Disk other) { return 4; } }
record Held(Locale locale) implements Comparable<Held> { public int compareTo(Held other) { return locale.compareTo(other.locale); } }
public class Main {
    static Sq sq = new Sq(2);
    static ArrayList<Sq> list = new ArrayList<>(List.of(sq));
    static HashMap<String, Sq> map = new HashMap<>(Map.of(\"a\", sq));
    static Optional<Sq> optional = Optional.of(sq);
    static Plain.Box<List<Sq>> box = new Plain.Box<>(list);
    public static void main(String[] args) {
";

/// A call that is refused, what its message advises, and the call after that advice. Each of those gives 4.
const REPAIRS: [(&str, &str, &str); 10] = [
    ("<Sq>one(sq)", "be `Shape`: cast a single value to it", "one((Shape) sq)"),
    ("first(list)", "copy a list with `new ArrayList<Shape>(..)`", "first(new ArrayList<Shape>(list))"),
    ("list(list)", "pass a copy: `new ArrayList<Shape>(..)`", "list(new ArrayList<Shape>(list))"),
    ("map(map)", "pass a copy: `new HashMap<String, Shape>(..)`", "map(new HashMap<String, Shape>(map))"),
    ("optional(optional)", "`.<Shape>map(it -> it)`", "optional(optional.<Shape>map(it -> it))"),
    ("box(box)", "create it as a `Plain.Box<List<Shape>>`", "box(new Plain.Box<List<Shape>>(List.of(sq)))"),
    ("type(Sq.class)", "pass a class that lists the interface", "type(Disk.class)"),
    ("order(sq, sq)", "such as `(a, b) -> a.compareTo(b)`", "order(sq, sq, (a, b) -> a.compareTo(b))"),
    ("compare(sq, sq)", "let `Sq` list `Comparable<Sq>` in its `implements`", "compare(new Disk(), new Disk())"),
    (
        "compare(Locale.UK, Locale.UK)",
        "a class of your own that holds a `Locale` and lists `Comparable`",
        "compare(new Held(Locale.UK), new Held(Locale.UK))",
    ),
];

fn program(calls: [&str; REPAIRS.len()]) -> String {
    let statements = calls.map(|call| format!("        System.out.print(Plain.{call});\n"));
    format!("{DECLARATIONS}{}    }}\n}}\n", statements.concat())
}

#[test]
fn each_repair_of_a_binary_bound_compiles_and_runs() {
    let project = Project::new(&[("lib/geo/Shape.java", SHAPE), ("lib/geo/Plain.java", LIBRARY)]);
    compile(&project, "lib", "plain", &[]);

    project.write("Main.graft", program(REPAIRS.map(|(wrong, _, _)| wrong)));
    let report = project.graft("check Main.graft -cp plain").stderr;
    let messages: Vec<&str> = report.split("error[binary-bound]").skip(1).collect();
    assert_eq!(messages.len(), REPAIRS.len(), "{report}");
    for (message, (_, advice, _)) in messages.iter().zip(REPAIRS) {
        assert!(message.contains(advice), "no \"{advice}\" in {message}");
    }

    project.write("Main.graft", program(REPAIRS.map(|(_, _, repaired)| repaired)));
    assert_eq!(output_of(&project), "4".repeat(REPAIRS.len()));
}

/// javac's bridge stays below an inner class, so the audit would object. Only views keep bare objects from it.
#[test]
fn an_override_below_a_compiled_inner_class_gets_wrappers() {
    let library = "package geo;
import java.util.*;
public class Canvas {
    public abstract static class Base<T> implements java.util.function.Consumer<T> {
        public void accept(T value) { on(value); }
        public abstract void on(T value);
    }
    public abstract class Brush extends Base<Shape> {}
    public static <T> void feed(List<T> all, Base<? super T> action) { all.forEach(action); }
}";
    let program = "import geo.*; import java.util.*;
public class Main extends Canvas {
    record Sq(int s) {}
    class Pen extends Brush { public void on(Shape shape) { System.out.print(shape.area()); } }
    public static void main(String[] args) {
        List<? extends Shape> shapes = List.<Sq>of(new Sq(2));
        shapes.forEach(new Main().new Pen());
        feed(shapes, new Main().new Pen());
        List.of(new Sq(3)).forEach(new Main().new Pen());
    }
}
implementation Shape [Main.Sq] { int area() { return s() * s(); } }";
    let project =
        Project::new(&[("lib/geo/Shape.java", SHAPE), ("lib/geo/Canvas.java", library), ("Main.graft", program)]);
    compile(&project, "lib", "plain", &[]);
    assert_eq!(output_of(&project), "449");
}

/// Translates `Main.graft` against the classes in `plain`, and runs it.
fn output_of(project: &Project) -> String {
    project.graft("translate Main.graft -cp plain -d java").succeeds();
    compile(project, "java", "classes", &["plain"]);
    project.java(&format!("-cp {} Main", joined(&["plain", "classes"]))).succeeds()
}

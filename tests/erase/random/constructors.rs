//! Draws lambdas, method references and other expressions that erasure turns into classes, in the arguments of a
//! constructor call. The class of that constructor lies inside a few others, whose members and variables they use.

use fastrand::Rng;

use super::batch::{OPTIONAL, Program};
use super::{chance, pick};

const LIBRARY: &str = r#"public static class Root {
    protected String inherited = "inherited";
    protected String kept() { return "kept by " + name(); }
    public String name() { return "root"; }
}
public static class Compiled {
    public final String text;
    public Compiled(String text) { this.text = text; }
    public Compiled(Supplier<String> source) { this(source.get()); }
    public <T> Compiled(T value, Function<T, String> function) { this(function.apply(value)); }
    @SafeVarargs public Compiled(char mark, Supplier<String>... sources) { this(mark + sources[0].get()); }
}
"#;

const SUPPORT: &str = r#"class Base {
    final String text;
    Base(String text) { this.text = text; }
    Base(Supplier<String> source) { this(source.get()); }
    <T> Base(T value, Function<T, String> function) { this(function.apply(value)); }
    Base(char mark, Supplier<String>... sources) { this(mark + sources[0].get()); }
}
class Holder {
    class Part extends Base { Part(Supplier<String> source) { super(source); } }
}
class Use {
    static <T> T get(Supplier<T> source) { return source.get(); }
    static <T, R> R apply(T value, Function<T, R> function) { return function.apply(value); }
    static String show(Supplier<Object> source) { return source.get().toString(); }
}
"#;

/// What code at a place can use.
#[derive(Clone, Default)]
struct Scope {
    /// Expressions of type `String`.
    texts: Vec<String>,
    /// Method references of type `Supplier<String>`.
    references: Vec<String>,
    /// What a static class at this place can still use.
    static_texts: Vec<String>,
}

struct Generator {
    random: Rng,
    /// Makes each name a new one.
    count: u32,
}

pub fn program(seed: u64) -> Program {
    let mut generator = Generator { random: Rng::with_seed(seed), count: 0 };
    let depth = generator.random.u32(..4);
    let members = generator.members(Some("Main"), Scope::default(), depth);
    Program {
        seed,
        library: LIBRARY.to_owned(),
        classes: format!("{SUPPORT}public class Main extends Root {{\n{members}}}\n"),
    }
}

impl Scope {
    fn with(&self, text: String) -> Scope {
        let mut scope = self.clone();
        scope.texts.push(text);
        scope
    }

    fn with_variable(&self, name: &str) -> Scope {
        let mut scope = self.with(name.to_owned());
        scope.references.push(format!("{name}::toUpperCase"));
        scope
    }

    fn without_objects(&self) -> Scope {
        Scope { texts: self.static_texts.clone(), references: Vec::new(), static_texts: self.static_texts.clone() }
    }
}

impl Generator {
    fn number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    /// The members of a subclass of `Root`, which has no name if it is anonymous. Its `run()` goes on inwards.
    fn members(&mut self, class: Option<&str>, mut scope: Scope, depth: u32) -> String {
        let n = self.number();
        let declared = format!(
            "private String field{n} = \"field{n}\"; Integer count{n} = 0; static String shared{n} = \"shared{n}\";\n\
             private String method{n}() {{ return \"method{n}\" + field{n}; }}\n\
             public String name() {{ return \"name{n}\"; }}\n\
             class Member{n} {{ public String toString() {{ return \"member of \" + field{n}; }} }}\n"
        );
        scope.static_texts.push(format!("shared{n}"));
        scope.texts.extend([
            format!("shared{n}"),
            format!("field{n}"),
            format!("method{n}()"),
            format!("(\"\" + count{n}++)"),
            format!("new Member{n}().toString()"),
            format!("Use.show(Member{n}::new)"),
            "kept()".to_owned(),
            "inherited".to_owned(),
        ]);
        if let Some(class) = class {
            scope.texts.extend([format!("{class}.this.field{n}"), format!("{class}.super.name()")]);
            scope.references.extend([format!("{class}.this::method{n}"), format!("{class}.super::name")]);
        }

        let (member, statements) = match self.random.u32(..10) {
            0..4 if depth == 0 => self.subject(&scope),
            4 if depth == 0 => self.static_subject(&scope.without_objects()),
            0..4 => {
                let is_static = chance(&mut self.random, 20);
                let inside = if is_static { scope.without_objects() } else { scope };
                let members = self.members(Some(&format!("Level{n}")), inside, depth - 1);
                let modifier = if is_static { "static " } else { "" };
                (format!("{modifier}class Level{n} extends Root {{\n{members}}}\n"), format!("new Level{n}().run();\n"))
            }
            5 => {
                let statements = self.statements(&scope.without_objects(), depth);
                (format!("static void start() {{\n{statements}}}\n"), "start();\n".to_owned())
            }
            _ => (String::new(), self.statements(&scope, depth)),
        };
        format!("{declared}{member}public void run() {{\n{statements}}}\n")
    }

    /// Declares a variable and a class that captures it, and goes on inwards.
    fn statements(&mut self, scope: &Scope, depth: u32) -> String {
        let n = self.number();
        let declared = format!(
            "String local{n} = \"local{n}\".trim();\n\
             class Helper{n} {{ public String toString() {{ return \"helper of \" + local{n}; }} }}\n"
        );
        let mut scope = scope.with_variable(&format!("local{n}")).with(format!("local{n}"));
        if chance(&mut self.random, 30) {
            scope.texts.extend([format!("new Helper{n}().toString()"), format!("Use.show(Helper{n}::new)")]);
        }
        let rest = match self.random.u32(..6) {
            0 if depth == 0 => {
                let arguments = self.arguments(&scope);
                format!("Log.line(new Base({arguments}) {{}}.text);\n")
            }
            _ if depth == 0 => {
                let (class, statements) = self.subject(&scope);
                class + &statements
            }
            0 | 1 => format!("new Root() {{\n{}}}.run();\n", self.members(None, scope, depth - 1)),
            2 | 3 => {
                let members = self.members(Some(&format!("Level{n}")), scope, depth - 1);
                format!("class Level{n} extends Root {{\n{members}}}\nnew Level{n}().run();\n")
            }
            _ => format!("Runnable task{n} = () -> {{\n{}}};\ntask{n}.run();\n", self.statements(&scope, depth - 1)),
        };
        declared + &rest
    }

    /// The class whose constructors have the calls, and the statements that run them.
    fn subject(&mut self, scope: &Scope) -> (String, String) {
        let scope = scope.with_variable("given");
        let parent = pick(&mut self.random, &["Base", "Base", "Compiled", "Holder.Part"]);
        let call = if parent == "Holder.Part" {
            let holder = pick(&mut self.random, &["new Holder()", "Use.<Holder>get(Holder::new)"]);
            format!("{holder}.super({})", self.supplier(&scope, 3))
        } else {
            format!("super({})", self.arguments(&scope))
        };
        let relay = if parent == "Holder.Part" { "new Holder().super(source)" } else { "super(source)" };
        let own = self.supplier(&scope, 3);
        let class = format!(
            "class Subject extends {parent} {{\n\
             Subject(String given) {{ {call}; }} {OPTIONAL}\n\
             Subject(String given, int other) {{ this({own}); }} {OPTIONAL}\n\
             Subject(Supplier<String> source) {{ {relay}; }}\n}}\n"
        );
        (class, runs("new Subject(\"one\")", "new Subject(\"two\", 2)"))
    }

    fn static_subject(&mut self, scope: &Scope) -> (String, String) {
        let own = self.supplier(&scope.with_variable("given"), 3);
        let relays = format!(
            "Subject(Supplier<String> source) {{ this(source.get()); }}\n\
             Subject(String given, int other) {{ this({own}); }}\n"
        );
        if chance(&mut self.random, 40) {
            let class = format!("record Subject(String text) {{\n{relays}}}\n");
            return (class, runs("new Subject(\"one\")", "new Subject(\"two\", 2)"));
        }
        let argument = self.supplier(scope, 3);
        let body = pick(&mut self.random, &["", " {}"]);
        let class = format!(
            "enum Subject {{\nONE({argument}){body},\nTWO(\"two\", 2);\n\
             final String text;\nSubject(String text) {{ this.text = text; }}\n{relays}}}\n"
        );
        (class, runs("Subject.ONE", "Subject.TWO"))
    }

    /// For a constructor of `Base`.
    fn arguments(&mut self, scope: &Scope) -> String {
        match self.random.u32(..6) {
            0 => self.text(scope, 3),
            1 => format!("{}, {}", self.text(scope, 1), self.function(scope, 3)),
            2 => format!("'#', {}", self.supplier(scope, 3)),
            _ => self.supplier(scope, 3),
        }
    }

    /// An expression of type `String`.
    fn text(&mut self, scope: &Scope, depth: u32) -> String {
        if depth == 0 {
            // What was declared last is the likeliest.
            let index = self.random.usize(..scope.texts.len()).max(self.random.usize(..scope.texts.len()));
            return scope.texts[index].clone();
        }
        let n = self.number();
        let depth = depth - 1;
        match self.random.u32(..14) {
            0 | 1 => format!("({} + {})", self.text(scope, depth), self.text(scope, 0)),
            2 | 3 => format!("Use.<String>get({})", self.supplier(scope, depth)),
            4 => format!("Use.<String, String>apply({}, {})", self.text(scope, 0), self.function(scope, depth)),
            5 => {
                let selector = self.text(scope, 0);
                format!("(switch ({selector}) {{ case \"\" -> \"empty\"; default -> {}; }})", self.text(scope, depth))
            }
            6 => {
                let operand = self.text(scope, 0);
                let matched = self.text(&scope.with_variable(&format!("bound{n}")), depth);
                format!("((Object) {operand} instanceof String bound{n} ? {matched} : \"none\")")
            }
            7 => format!("new Base({}) {{}}.text", self.supplier(scope, depth)),
            8 => format!("new Object() {{ String own() {{ return {}; }} }}.own()", self.text(scope, depth)),
            _ => self.text(scope, 0),
        }
    }

    /// An expression for a `Supplier<String>`.
    fn supplier(&mut self, scope: &Scope, depth: u32) -> String {
        let n = self.number();
        let depth = depth.saturating_sub(1);
        match self.random.u32(..14) {
            0 | 1 if !scope.references.is_empty() => pick(&mut self.random, &scope.references),
            2 => format!("{}::trim", self.text(scope, depth.min(1))),
            3 => {
                let value = self.text(scope, 0);
                let result = self.text(&scope.with_variable(&format!("own{n}")), depth);
                format!("() -> {{ String own{n} = {value}; return own{n} + {result}; }}")
            }
            4 => format!("new Supplier<String>() {{ public String get() {{ return {}; }} }}", self.text(scope, depth)),
            5 | 6 if depth > 0 => format!("Use.<Supplier<String>>get(() -> {})", self.supplier(scope, depth)),
            7 => format!("(Supplier<String> & Serializable) () -> {}", self.text(scope, depth)),
            8 => {
                let result = self.text(scope, depth);
                format!("() -> {{ class Own{n} {{ String own() {{ return {result}; }} }} return new Own{n}().own(); }}")
            }
            _ => format!("() -> {}", self.text(scope, depth)),
        }
    }

    /// An expression for a `Function<String, String>`.
    fn function(&mut self, scope: &Scope, depth: u32) -> String {
        let name = format!("param{}", self.number());
        let depth = depth.saturating_sub(1);
        match self.random.u32(..5) {
            0 => "String::toUpperCase".to_owned(),
            1 => format!("{}::concat", self.text(scope, 0)),
            _ => format!("{name} -> {name} + {}", self.text(&scope.with_variable(&name), depth)),
        }
    }
}

fn runs(first: &str, second: &str) -> String {
    format!("Log.line({first}.text); {OPTIONAL}\nLog.line({second}.text); {OPTIONAL}\n")
}

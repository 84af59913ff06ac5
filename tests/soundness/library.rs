//! The declarations that a generated program builds on, and the model of each class that they give.

use fastrand::Rng;

use super::model::Class;

const ROOT: &str = r#"public class Root { public String trace() { return ""; } }"#;

const INTERFACES: [(&str, &str); 4] = [
    ("Show", "public interface Show { String show(); }"),
    ("Same", "public interface Same { String same(This other); }"),
    ("Meet", "public interface Meet [A, B] { receiver A { String meet(B other); } }"),
    ("Origin", "public interface Origin { static String origin(); }"),
];

const REIFIED: [(&str, &str); 2] = [
    (
        "Box",
        r#"public class Box<T extends Root with { init(); }> extends Root {
    public static generic final Object KEY = new Object();
    public T make() { return new T(); }
    public T[] fill() { T[] array = new T[1]; array[0] = make(); return array; }
    public boolean fits(Object o) { return o instanceof T; }
    public String trace() { return "(" + make().trace() + ")/" + super.trace(); }
    public static <U extends Root with { init(); }> U fresh() { return new Box<U>().make(); }
}"#,
    ),
    ("Fault", "public class Fault<reified T> extends RuntimeException {}"),
];

const FAMILY: [(&str, &str); 3] = [
    ("Family", "public class Family<N extends Node<Family<N>> with { init(); }> { public N first = new N(); }"),
    (
        "Node",
        r#"public class Node<F extends Family<F#N>> extends Root {
    public F#N peer;
    public F#N link(F#N other) { other.peer = this; return other; }
    public F#N spawn() { return link(new F#N()); }
    public String trace() { return "Node/" + super.trace(); }
}"#,
    ),
    (
        "Leaf",
        r#"public class Leaf<F extends Family<F#N>> extends Node<F> {
    public F#N link(F#N other) { peer = other; return super.link(other); }
    public String trace() { return "Leaf/" + super.trace(); }
}"#,
    ),
];

/// Each program leaves some out, so that a fault in one feature does not hide the others'.
#[derive(Clone, Copy)]
pub struct Features {
    pub reified: bool,
    pub mixins: bool,
    pub modules: bool,
    pub families: bool,
}

/// Which of `trace()`, and of `own()` with `tag`, a class declares.
#[derive(Clone)]
pub struct Members {
    trace: Option<String>,
    own: Option<String>,
}

impl Members {
    pub fn random(random: &mut Rng, class: &str) -> Members {
        Members { trace: (random.u8(..4) > 0).then(|| class.into()), own: random.bool().then(|| format!("@{class}")) }
    }

    pub fn source(&self) -> String {
        let mut source = String::new();
        if let Some(own) = &self.own {
            source += &format!("    public String tag = \"{own}\";\n    public String own() {{ return tag; }}\n");
        }
        if let Some(trace) = &self.trace {
            let own = if self.own.is_some() { " + own()" } else { "" };
            source += &format!("    public String trace() {{ return \"{trace}\"{own} + \"/\" + super.trace(); }}\n");
        }
        source
    }

    pub fn of(&self, class: Class) -> Class {
        Class { trace: self.trace.clone(), own: self.own.clone(), ..class }
    }
}

pub struct Library {
    pub features: Features,
    /// Each file's name and text.
    pub files: Vec<(String, String)>,
    pub mixins: Vec<Members>,
    /// The classes of the modules `Base` and `Layer`.
    parts: [Members; 2],
}

impl Library {
    pub fn new(random: &mut Rng, package: &str) -> Library {
        let [reified, mixins, modules, families] = [(); 4].map(|()| random.u8(..3) > 0);
        let features = Features { reified, mixins, modules, families };
        let mixins: Vec<_> =
            (0..if mixins { 3 } else { 0 }).map(|m| Members::random(random, &format!("M{m}"))).collect();
        let parts = ["Base", "Layer"].map(|module| Members::random(random, module));

        let mut files = Vec::new();
        let mut add = |name: &str, text: &str| files.push((name.to_owned(), format!("package {package};\n{text}\n")));
        add("Root", ROOT);
        let fixed = [(true, &INTERFACES[..]), (features.reified, &REIFIED), (features.families, &FAMILY)];
        fixed
            .iter()
            .filter(|(wanted, _)| *wanted)
            .flat_map(|(_, files)| *files)
            .for_each(|(name, text)| add(name, text));
        for (m, members) in mixins.iter().enumerate() {
            let apply = format!(
                "    public static <U extends Root with {{ init(); }}> M{m}<U> apply() {{ return new M{m}<U>(); }}"
            );
            add(
                &format!("M{m}"),
                &format!("public class M{m}<T extends Root> extends T {{\n{}{apply}\n}}", members.source()),
            );
        }
        if features.modules {
            let [base, layer] = parts.each_ref().map(Members::source);
            let text = format!(
                "signature {package}.Parts;\nclass Part extends {package}.Root {{}}\n\n\
                 module {package}.Base implements Parts;\npublic class Part extends {package}.Root {{\n{base}}}\n\n\
                 module {package}.Layer<P implements Parts> implements Parts;\npublic class Part extends P.Part {{\n{layer}}}\n"
            );
            files.push(("Parts".into(), text));
        }
        Library { features, files, mixins, parts }
    }

    pub fn root() -> Class {
        Class::named("Root", None)
    }

    pub fn apply(&self, mixin: usize, argument: &Class) -> Class {
        let [name, id, erasure] =
            [&argument.name, &argument.id, &argument.erasure].map(|text| format!("M{mixin}<{text}>"));
        self.mixins[mixin].of(Class { id, erasure, hygienic: true, ..Class::named(&name, Some(argument)) })
    }

    pub fn boxed(argument: &Class) -> Class {
        let class = Class::named(&format!("Box<{}>", argument.name), Some(&Library::root()));
        let trace = Some(format!("({})", argument.trace()));
        Class { id: format!("Box<{}>", argument.id), erasure: "Box".into(), trace, ..class }
    }

    /// The class `Part` of `Base` under `layers` instantiations of `Layer`, which are bound as `B0`, `B1` and so on.
    pub fn part(&self, layers: usize) -> Class {
        let parent = if layers == 0 { Library::root() } else { self.part(layers - 1) };
        let class = Class::named(&format!("B{layers}.Part"), Some(&parent));
        self.parts[layers.min(1)].of(Class { hygienic: true, opaque: true, ..class })
    }

    /// `Node<family>` or its subclass `Leaf<family>`.
    pub fn member(family: &str, leaf: bool) -> Class {
        let (name, parent) = if leaf { ("Leaf", Library::member(family, false)) } else { ("Node", Library::root()) };
        Class {
            erasure: name.into(),
            trace: Some(name.into()),
            ..Class::named(&format!("{name}<{family}>"), Some(&parent))
        }
    }
}

//! A random program: classes and implementations on top of a library, then probes of them. And its mutants.

use fastrand::Rng;

use super::library::{Library, Members};
use super::model::{Class, Implementations};

/// Where a mutation may put another class, the generated text has the name between these.
const MARKS: [char; 2] = ['«', '»'];

pub fn mutable(class: &Class) -> String {
    format!("{}{}{}", MARKS[0], class.name, MARKS[1])
}

pub struct Program {
    pub package: String,
    library: Vec<(String, String)>,
    main: String,
    /// The lines that it prints. The model says nothing of a mutant.
    pub expected: Option<Vec<String>>,
}

impl Program {
    pub fn new(seed: u64) -> Program {
        Program::generate(seed, format!("p{seed}"), false)
    }

    pub fn mutant(seed: u64) -> Program {
        Program::generate(seed, format!("m{seed}"), true)
    }

    fn generate(seed: u64, package: String, mutate: bool) -> Program {
        let mut world = World::new(seed, &package);
        let (probes, expected): (String, Vec<_>) = (1..=30).map(|number| world.probe(number)).unzip();
        let mut main = format!(
            "package {package};\n\nimport java.util.*;\nimport java.util.function.*;\nimport {package}.lib.*;\n\n{}\n\
             public class Main {{\n{}\n    public static void run(Consumer<Object> out) {{\n{probes}    }}\n}}\n",
            world.declarations,
            super::probes::HELPERS,
        );
        if mutate {
            main = world.mutate(&main);
        }
        Program {
            package,
            library: world.library.files,
            main: main.replace(MARKS, ""),
            expected: (!mutate).then_some(expected),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = (String, &str)> {
        let library = self.library.iter().map(|(name, text)| (format!("lib/{}/{name}.graft", self.package), &**text));
        library.chain([(format!("app/{}/Main.graft", self.package), &*self.main)])
    }
}

/// The state of the generator: what has been declared, in source and in the model.
pub struct World {
    pub random: Rng,
    pub library: Library,
    declarations: String,
    pub classes: Vec<Class>,
    /// The name of each closed family, and its member.
    pub families: Vec<(String, Class)>,
    pub show: Implementations,
    pub same: Implementations,
    pub meet: Implementations,
    pub origin: Implementations,
}

impl World {
    fn new(seed: u64, package: &str) -> World {
        let mut random = Rng::with_seed(seed);
        let library = Library::new(&mut random, &format!("{package}.lib"));
        let [show, same, meet, origin] = Default::default();
        let declarations = String::new();
        let classes = vec![Library::root()];
        let families = Vec::new();
        let mut world = World { random, library, declarations, classes, families, show, same, meet, origin };
        if world.library.features.modules {
            world.bind_modules();
        }
        (0..12).for_each(|number| world.add_class(number));
        world.add_implementations();
        world
    }

    pub fn any_class(&mut self) -> Class {
        self.random.choice(&self.classes).unwrap().clone()
    }

    fn bind_modules(&mut self) {
        self.declarations += "bind Parts B0 = Base;\nbind Parts B2 = Layer<B1>;\nbind Parts B1 = Layer<B0>;\n";
        self.declarations += "bind Parts Again = Layer<Layer<Base>>;\n";
        self.classes.extend((0..3).map(|layers| self.library.part(layers)));
        self.classes.push(Class { name: "Again.Part".into(), ..self.library.part(2) });
    }

    fn add_class(&mut self, number: usize) {
        let features = self.library.features;
        let parent = self.any_class();
        let class = match self.random.u8(..8) {
            0..=2 if features.mixins => self.apply_any_mixin(&parent),
            3 if features.reified => Library::boxed(&parent),
            4 if features.families => self.close_family(&format!("F{number}")),
            _ => self.declare_class(&format!("C{number}"), &parent),
        };
        self.classes.push(class);
    }

    fn apply_any_mixin(&mut self, argument: &Class) -> Class {
        self.library.apply(self.random.usize(..self.library.mixins.len()), argument)
    }

    fn close_family(&mut self, name: &str) -> Class {
        let mut member = Library::member(name, self.random.bool());
        if self.library.features.mixins && self.random.bool() {
            member = self.apply_any_mixin(&member);
        }
        self.declarations += &format!("class {name} extends Family<{}> {{}}\n", mutable(&member));
        member.name = format!("{name}#N");
        self.families.push((name.into(), member.clone()));
        member
    }

    fn declare_class(&mut self, name: &str, parent: &Class) -> Class {
        let members = Members::random(&mut self.random, name);
        let shows = self.random.u8(..8) == 0;
        let (implements, show) = match shows {
            true => (" implements Show", format!("    public String show() {{ return \"{name}\"; }}\n")),
            false => Default::default(),
        };
        self.declarations +=
            &format!("class {name} extends {}{implements} {{\n{}{show}}}\n", mutable(parent), members.source());
        members.of(Class { shows, ..Class::named(name, Some(parent)) })
    }

    /// A class that an implementation can name without type parameters.
    fn any_head(&mut self) -> Class {
        let heads = self.classes.iter().filter(|class| class.id == class.erasure);
        self.random.choice(heads.collect::<Vec<_>>()).unwrap().clone()
    }

    fn add_implementations(&mut self) {
        for _ in 0..4 {
            let [show, same, first, second, origin] = [(); 5].map(|()| self.any_head());
            if !show.chain().any(|class| class.shows) {
                self.show.add(vec![show]);
            }
            self.same.add(vec![same]);
            self.meet.add(vec![first, second]);
            self.origin.add(vec![origin]);
        }
        // In an implementation's text, `$n` is its number, and `$a` and `$b` are its heads.
        let templates = [
            ("Show", &self.show, r#"String show() { return "$n" + trace(); }"#),
            ("Origin", &self.origin, r#"static String origin() { return "$n"; }"#),
            ("Same", &self.same, r#"String same($a other) { return "$n" + other.trace(); }"#),
            ("Meet", &self.meet, r#"receiver $a { String meet($b other) { return "$n" + other.trace(); } }"#),
        ];
        let mut lines = Vec::new();
        for (interface, implementations, body) in templates {
            for (n, heads) in implementations.0.iter().enumerate() {
                let first = &heads[0].name;
                let last = &heads[heads.len() - 1].name;
                let body = body.replace("$n", &n.to_string()).replace("$a", first).replace("$b", last);
                let heads: Vec<_> = heads.iter().map(mutable).collect();
                lines.push(format!("implementation {interface} [{}] {{ {body} }}\n", heads.join(", ")));
            }
        }
        self.random.shuffle(&mut lines);
        self.declarations.extend(lines);
    }

    /// Removes an implementation, or puts another class in a marked place.
    fn mutate(&mut self, text: &str) -> String {
        let removes = self.random.u8(..6) == 0;
        let (open, close) = if removes { ("implementation ", '\n') } else { ("«", MARKS[1]) };
        // The declarations have few of the marks, and deserve half of the mutations.
        let region = if self.random.bool() { &text[..text.find("public class Main").unwrap()] } else { text };
        let (start, _) = self.random.choice(region.match_indices(open).collect::<Vec<_>>()).unwrap();
        let end = start + text[start..].find(close).unwrap();
        let replacement = if removes { String::new() } else { self.any_class().name };
        format!("{}{replacement}{}", &text[..start], &text[end..])
    }
}

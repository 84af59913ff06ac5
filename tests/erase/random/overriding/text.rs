//! Writes a hierarchy as Java, with calls of its methods on each kind of object through each of its supertypes.

use super::super::batch::{OPTIONAL, Program};
use super::super::hierarchy::{Class, Home, Instance, Kind, Method, Throws, in_angles};
use super::super::types::Type;
use super::super::{chance, pick};
use super::{Generator, OUTER};

/// So many calls are tried on each object.
const CALLS: usize = 6;

impl Generator {
    pub(super) fn program(&mut self, seed: u64) -> Program {
        let library = self.declarations(Home::Jar, "public static ");
        let top_level = self.declarations(Home::TopLevel, "");
        let members = self.declarations(Home::Static, "static ") + &self.declarations(Home::Inner, "");
        let mut statements = self.declarations(Home::Local, "");
        for class in 0..self.hierarchy.classes.len() {
            if self.hierarchy.classes[class].home > Home::Jar {
                statements += &self.probes(class);
            }
        }
        let outer = OUTER.declaration();
        let classes = format!(
            "{top_level}public class Main<{outer}> {{\n{members}static <X> X same(X value) {{ return value; }}\n\
             static <X, Y extends X> X widened(Y value, X other) {{ return value; }}\n\
             public void run() {{\n{statements}}}\n}}\n"
        );
        Program { seed, library, classes }
    }

    fn declarations(&self, home: Home, modifiers: &str) -> String {
        let classes = self.hierarchy.classes.iter().filter(|class| class.home == home);
        classes.map(|class| format!("{modifiers}{}\n", self.declaration(class))).collect()
    }

    fn declaration(&self, class: &Class) -> String {
        let name = &class.name;
        let vars = in_angles(&class.vars.iter().map(|var| var.declaration()).collect::<Vec<_>>());
        let parents = self.parents_clause(class);
        let mut body: String = class.methods.iter().map(|method| self.method(class, method)).collect();
        let others = if class.kind == Kind::Interface { "" } else { self.hierarchy.theme.others };
        body += others;
        match class.kind {
            Kind::Interface => format!("interface {name}{vars}{parents} {{\n{body}}}"),
            Kind::Abstract => format!("abstract class {name}{vars}{parents} {{\n{body}}}"),
            Kind::Concrete => format!("class {name}{vars}{parents} {{\n{body}}}"),
            Kind::Record => format!("record {name}{vars}(){parents} {{\n{body}}}"),
            Kind::Enum if class.parents.len() == 1 => format!("enum {name}{parents} {{ ONE {{\n{body}}} }}"),
            Kind::Enum => format!("enum {name}{parents} {{ ONE;\n{body}}}"),
            Kind::Anonymous => {
                format!("var the{name} = new {}() {{\n{body}}};", self.hierarchy.text(&class.parents[0]))
            }
        }
    }

    fn parents_clause(&self, class: &Class) -> String {
        let mut extended = Vec::new();
        let mut implemented = Vec::new();
        for parent in &class.parents {
            let is_implemented = self.hierarchy.is_interface(parent.class) && class.kind != Kind::Interface;
            let list = if is_implemented { &mut implemented } else { &mut extended };
            list.push(self.hierarchy.text(parent));
        }
        let clause = |word: &str, types: Vec<String>| {
            if types.is_empty() { String::new() } else { format!(" {word} {}", types.join(", ")) }
        };
        clause("extends", extended) + &clause("implements", implemented)
    }

    fn method(&self, class: &Class, method: &Method) -> String {
        let name = self.hierarchy.theme.name;
        let modifier = match class.kind {
            _ if method.is_abstract => "abstract ",
            Kind::Interface => "default ",
            _ if method.is_final => "final ",
            _ => "",
        };
        let var = method.var.map_or(String::new(), |var| format!("<{}> ", var.declaration()));
        let param = method.param.as_ref().map_or(String::new(), |param| param.text() + " x");
        let throws = match method.throws {
            Throws::Nothing => "",
            Throws::Input => " throws IOException",
            Throws::Anything => " throws Exception",
        };
        let header = format!("    public {modifier}{var}{} {name}({param}){throws}", method.result.text());
        if method.is_abstract {
            return header + ";\n";
        }
        let mut body = format!("Log.add(\"{}({param})\");", class.name);
        if let Some(delegate) = &method.delegate {
            let call = format!("{delegate}.{name}({})", if method.param.is_some() { "x" } else { "" });
            // Every other class makes the call from a lambda.
            let call = if method.owner.is_multiple_of(2) { call } else { format!("((Runnable) () -> {call}).run()") };
            body += &format!("\n        {call}; {OPTIONAL}\n       ");
        }
        format!("{header} {{ {body} return {}; }}\n", method.result.value())
    }

    /// Statements that each make an object of the class, and call one of its methods.
    fn probes(&mut self, class: usize) -> String {
        let instance = self.instance(class, &[OUTER]);
        let Some(object) = self.object(&instance) else { return String::new() };
        let mut calls = Vec::new();
        let supertypes = self.hierarchy.supertypes(&instance);
        for (index, supertype) in supertypes.iter().enumerate() {
            if !supertypes[..index].contains(supertype) {
                let methods = self.hierarchy.methods_above(std::slice::from_ref(supertype));
                calls.extend(methods.into_iter().take(3).map(|method| (supertype, method)));
            }
        }
        self.random.shuffle(&mut calls);
        let mut statements = String::new();
        for (number, (supertype, method)) in calls.into_iter().take(CALLS).enumerate() {
            let probe = self.probe(&object, supertype, &method);
            statements += &format!(
                "Log.line(\"{class}.{number}\"); \
                 try {{ {probe} }} catch (Throwable t) {{ Log.thrown(t); }} {OPTIONAL}\n"
            );
        }
        statements
    }

    /// An interface gets a lambda, which javac refuses unless the interface is functional.
    fn object(&self, instance: &Instance) -> Option<String> {
        let class = &self.hierarchy.classes[instance.class];
        let ty = self.hierarchy.text(instance);
        match class.kind {
            Kind::Abstract => None,
            Kind::Concrete | Kind::Record => Some(format!("new {ty}()")),
            Kind::Enum => Some(format!("{ty}.ONE")),
            Kind::Anonymous => Some(format!("the{ty}")),
            Kind::Interface => {
                let methods = self.hierarchy.methods_above(std::slice::from_ref(instance));
                let method = methods.iter().find(|method| method.is_abstract && method.var.is_none())?;
                let param = if method.param.is_some() { "x" } else { "()" };
                Some(format!("(({ty}) {param} -> {{ Log.add(\"lambda\"); return {}; }})", method.result.value()))
            }
        }
    }

    fn probe(&mut self, object: &str, supertype: &Instance, method: &Method) -> String {
        let name = self.hierarchy.theme.name;
        let class = &self.hierarchy.classes[supertype.class];
        let raw = &class.name;
        let ty = if class.kind == Kind::Anonymous { "var".to_owned() } else { self.hierarchy.text(supertype) };
        let param = method.param.as_ref().map(|it| it.substituted(method.var.as_slice(), &[Type::Integer]));
        let argument = param.as_ref().map_or(String::new(), Type::value);
        let shown = |call: String| if method.result == Type::Void { call + ";" } else { format!("Log.show({call});") };
        let declaration = format!("{ty} it = {object};");
        let call = match self.random.u32(..12) {
            0 => format!("(({raw}) it).{name}({argument})"),
            // Only a bridge's cast stops this.
            1 if param.is_some() => format!("(({raw}) it).{name}(2.5)"),
            2 => format!("same(it).{name}({argument})"),
            // Below a raw type, javac erases more of an inferred type than JLS 4.10.4 does, so the result is not shown.
            3 => return format!("{declaration} widened({object}, it).{name}({argument});"),
            4 => {
                let casts = [format!("Object & {ty}"), format!("{ty} & Serializable"), format!("{raw} & Cloneable")];
                format!("(({}) it).{name}({argument})", pick(&mut self.random, &casts))
            }
            5 | 6 => {
                let param = param.map_or(String::new(), |param| param.text() + " x");
                let result = if method.result == Type::Void { "void" } else { "Object" };
                let function = if chance(&mut self.random, 50) {
                    format!("interface F {{ {result} f({param}) throws Exception; }} F f = it::{name};")
                } else {
                    let comma = if param.is_empty() { "" } else { ", " };
                    let interface = format!("interface F<X> {{ {result} f(X it{comma}{param}) throws Exception; }}");
                    let call = shown(format!("f.f(it{comma}{argument})"));
                    return format!("{declaration} {interface} F<{ty}> f = {raw}::{name}; {call}");
                };
                return format!("{declaration} {function} {}", shown(format!("f.f({argument})")));
            }
            _ => format!("it.{name}({argument})"),
        };
        format!("{declaration} {}", shown(call))
    }
}

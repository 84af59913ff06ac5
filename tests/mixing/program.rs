//! Writes a recipe out, as a Graft program or as its twin.
//!
//! Each flow gets the expression that the one before it gave. The chain `list-of, get, conditional` becomes
//!
//!     List<Shape> list1 = List.of(Origin.VALUE);
//!     Shape end = Origin.yes ? list1.get(0) : null;
//!
//! Where a flow takes another type than it is given, plain statements convert the value. So any chain can be written.

use std::collections::BTreeMap;
use std::mem;

use super::catalog::{CATALOG, Template};
use super::holes::{Dialect, Holes, Names, operand};
use super::recipe::{Layout, Link, Recipe};
use super::types::{ALONE, Element, Type};

/// The packages below `java` that every file imports.
const IMPORTED: [&str; 6] =
    ["lang.ref", "util", "util.concurrent", "util.concurrent.atomic", "util.function", "util.stream"];

pub struct Program {
    /// The outermost package of all its classes.
    pub root: String,
    /// By their paths, which start with `lib/` or `app/`.
    pub files: BTreeMap<String, String>,
}

impl Program {
    pub fn new(recipe: &Recipe, root: &str, dialect: Dialect) -> Program {
        let mut writer = Writer {
            recipe,
            root,
            names: Names::new(recipe.awkward_names, root),
            shared: Holes::new(dialect),
            files: Vec::new(),
            count: 0,
        };
        writer.program();
        let extension = if dialect == Dialect::Graft { recipe.extension } else { "java" };
        let files = writer.files.iter().map(|file| {
            let stage = if file.in_jar { "lib" } else { "app" };
            (format!("{stage}/{root}/{}.{extension}", file.name), writer.text_of(file))
        });
        Program { root: root.into(), files: files.collect() }
    }
}

struct File {
    name: String,
    in_jar: bool,
    header: String,
    imports: Vec<String>,
    classes: Vec<String>,
}

/// The statements of a method or a lambda, as they are written.
struct Block {
    file: usize,
    /// The type variable in scope, and how it is written.
    variable: Option<(Element, String)>,
    statements: Vec<String>,
    /// Member classes for the class around the block.
    nested: Vec<String>,
}

impl Block {
    fn new(file: usize, variable: Option<(Element, String)>) -> Block {
        Block { file, variable, statements: Vec::new(), nested: Vec::new() }
    }

    fn add(&mut self, statements: String) {
        if !statements.is_empty() {
            self.statements.push(statements);
        }
    }
}

struct Value {
    expression: String,
    static_type: Type,
}

struct Writer<'a> {
    recipe: &'a Recipe,
    root: &'a str,
    names: Names,
    /// The holes that every template has.
    shared: Holes,
    files: Vec<File>,
    /// Numbers the names.
    count: usize,
}

impl Writer<'_> {
    fn program(&mut self) {
        let subject = self.recipe.subject;
        let frame = &CATALOG.frame;
        let main = self.new_file("Main".into(), false, format!("package {}.app;", self.root));
        let remote = self.recipe.layout != Layout::OneFile;
        self.shared.set("root", self.root);
        for (hole, section) in [("I", "interface"), ("Class", "class"), ("area", "method")] {
            let text = self.shared.fill(subject.text(section), &mut self.names);
            self.shared.set(hole, text);
        }
        self.shared.set("RawI", subject.text("interface").split('<').next().unwrap());

        let mut holes = self.shared.clone();
        holes.set("public", if remote { "public" } else { "" });
        let creation = self.fill(&mut holes, subject.text("new"));
        holes.set("new", creation);
        holes.set("lesser", subject.get("lesser").unwrap_or("null"));
        for template in [subject, frame] {
            let places = self.places(template, &mut holes, remote, main);
            self.declare(template, &mut holes, &places);
        }

        let mut block = Block::new(main, None);
        let start = Value { expression: "Origin.VALUE".into(), static_type: Type::alone(Element::Class) };
        let end = self.chain(&self.recipe.chain, start, &mut block);
        let end = self.assignable(end, Type::alone(Element::Interface), &mut block);
        holes.set("in", end.expression);
        holes.set("statements", block.statements.join("\n"));
        holes.set("nested", block.nested.join("\n"));
        let class = self.fill(&mut holes, frame.text("members"));
        self.files[main].classes.push(class);
    }

    fn chain(&mut self, chain: &[Link], start: Value, block: &mut Block) -> Value {
        chain.iter().fold(start, |value, link| self.link(link, value, block))
    }

    fn link(&mut self, link: &Link, value: Value, block: &mut Block) -> Value {
        let link = &in_scope(link, block);
        let flow = link.flow;
        let input = self.exactly(value, link.from, block).expression;
        let remote = link.remote && self.recipe.layout != Layout::OneFile;
        self.count += 1;
        let mut holes = self.shared.numbered(self.count, link.naming);
        holes.set("public", if remote { "public" } else { "" });
        holes.set("operand", operand(&input));
        holes.set("in", input);

        let flow_places = self.places(flow, &mut holes, remote, block.file);
        let kind_places = link.kind.map(|kind| self.places(kind, &mut holes, remote, block.file)).unwrap_or_default();
        let code_place = flow_places.iter().chain(&kind_places).find(|place| place.holds_code);
        let mut inner = Block::new(code_place.map_or(block.file, |place| place.file), None);
        if let Some((element, spelling)) = link.declarer().and_then(Template::variable) {
            inner.variable = Some((element, self.fill(&mut holes, spelling)));
        } else if link.is_local() {
            inner.variable = block.variable.clone();
        }
        self.body(link, &mut holes, &mut inner);
        if link.has_nest() {
            holes.set("nested", inner.nested.join("\n"));
        } else {
            block.nested.append(&mut inner.nested);
        }

        if let Some(kind) = link.kind {
            let (from, to) = link.inside();
            self.set_types(&mut holes, from, to, if kind.has("variable") { &inner } else { block });
            self.host_parts(flow, &mut holes);
        }
        self.set_types(&mut holes, link.from, link.to, block);
        self.declare(flow, &mut holes, &flow_places);
        if let Some(kind) = link.kind {
            self.declare(kind, &mut holes, &kind_places);
            self.create_host(link, kind, &mut holes, block);
        }
        let imports = self.fill(&mut holes, flow.text("import"));
        self.files[block.file].imports.extend(imports.lines().map(String::from));
        block.add(self.fill(&mut holes, flow.text("before")));
        Value { expression: self.fill(&mut holes, flow.text("value")), static_type: link.to }
    }

    /// Writes the inner chain into the holes `$body` and `$lambda`.
    fn body(&mut self, link: &Link, holes: &mut Holes, inner: &mut Block) {
        let Some((from, to)) = link.body() else { return };
        let start = Value { expression: self.fill(holes, link.flow.get("input").unwrap_or("$x")), static_type: from };
        let end = self.chain(&link.inner, start, inner);
        // Java may infer a type argument from this result.
        let is_inferred = link.flow.is("inferred");
        let end = if is_inferred { self.exactly(end, to, inner) } else { self.assignable(end, to, inner) };
        let mut statements = mem::take(&mut inner.statements);
        let is_one_expression = statements.is_empty();
        statements.push(format!("return {};", end.expression));
        let body = statements.join("\n");
        let braced = format!("{{\n    {}\n}}", body.replace('\n', "\n    "));
        holes.set("lambda", if is_one_expression { end.expression } else { braced });
        holes.set("body", body);
    }

    /// Sets the holes that a kind's template has for the flow's sections.
    fn host_parts(&mut self, flow: &Template, holes: &mut Holes) {
        let superclass = self.fill(holes, flow.text("extends"));
        let interfaces = self.fill(holes, flow.text("implements"));
        let clause = |word: &str, types: &str| if types.is_empty() { String::new() } else { format!("{word} {types}") };
        holes.set("extends", clause("extends", &superclass));
        holes.set("implements", clause("implements", &interfaces));
        holes.set("Super", if superclass.is_empty() { "Object" } else { &superclass });
        holes.set("Supertype", [&superclass, &interfaces, "Object"].into_iter().find(|text| !text.is_empty()).unwrap());
        for section in ["members", "arguments"] {
            let text = self.fill(holes, flow.text(section));
            holes.set(section, text);
        }
    }

    fn create_host(&mut self, link: &Link, kind: &Template, holes: &mut Holes, block: &mut Block) {
        if kind.has("nest") {
            block.nested.push(self.fill(holes, kind.text("nest")));
        }
        block.add(self.fill(holes, kind.text("before")));
        if let Some(spelling) = kind.get("type") {
            let spelling = self.fill(holes, spelling);
            holes.set("Type", spelling);
        }
        if link.flow.mentions(&["before", "value"], &["host"]) {
            let declared = if kind.has("type") && link.naming.is_multiple_of(2) { "$Type" } else { "var" };
            block.add(self.fill(holes, &format!("{declared} $host = {};", kind.text("new"))));
        }
    }

    fn set_types(&self, holes: &mut Holes, from: Type, to: Type, block: &Block) {
        holes.set("A", self.spell(Type::alone(from.element), block));
        holes.set("B", self.spell(Type::alone(to.element), block));
        holes.set("C", self.spell(Type::alone(to.element), block));
        holes.set("V", self.spell(from, block));
        holes.set("W", self.spell(to, block));
    }

    fn spell(&self, spelled: Type, block: &Block) -> String {
        let element = match spelled.element {
            Element::Class => self.shared.get("Class"),
            Element::Interface => self.shared.get("I"),
            Element::Object => "Object",
            // A host that does not see the variable does not mention it.
            Element::Bounded | Element::Unbounded => block.variable.as_ref().map_or("?", |(_, spelling)| spelling),
        };
        spelled.container.spelling.replace('_', element)
    }

    fn fill(&mut self, holes: &mut Holes, template: &str) -> String {
        holes.fill(template, &mut self.names)
    }
}

/// Conversions between flows.
impl Writer<'_> {
    fn exactly(&mut self, value: Value, wanted: Type, block: &mut Block) -> Value {
        let value = self.assignable(value, wanted, block);
        if value.static_type == wanted { value } else { self.local("", wanted, &value.expression, block) }
    }

    fn assignable(&mut self, value: Value, wanted: Type, block: &mut Block) -> Value {
        let Value { expression, static_type } = &value;
        if static_type.is_subtype_of(wanted) {
            return value;
        }
        if static_type.container != ALONE {
            let expression = static_type.container.take.replace('@', &operand(expression));
            return self.assignable(Value { expression, static_type: Type::alone(static_type.element) }, wanted, block);
        }
        if let Some(invariant) = wanted.container.invariant()
            && wanted.element == Element::Interface
        {
            // A container of the class holds the object without a wrapper.
            return self.exactly(value, Type { container: invariant, element: Element::Class }, block);
        }
        if wanted.container != ALONE {
            let element = self.assignable(value, Type::alone(wanted.element), block);
            return self.local("", wanted, &wanted.container.put.replace('@', &element.expression), block);
        }
        let cast = format!("({}) {}", self.spell(wanted, block), operand(expression));
        let subject = self.recipe.subject;
        if wanted.element.is_variable() || subject.is("generic-class") || subject.is("generic-interface") {
            return self.local("@SuppressWarnings(\"unchecked\") ", wanted, &cast, block);
        }
        Value { expression: cast, static_type: wanted }
    }

    fn local(&mut self, annotation: &str, static_type: Type, initializer: &str, block: &mut Block) -> Value {
        self.count += 1;
        let name = format!("v{}", self.count);
        block.add(format!("{annotation}{} {name} = {initializer};", self.spell(static_type, block)));
        Value { expression: name, static_type }
    }
}

/// Where one `declare` or `module` section goes.
struct Place {
    file: usize,
    holds_code: bool,
}

/// Files and top-level classes.
impl Writer<'_> {
    fn places(&mut self, template: &Template, holes: &mut Holes, remote: bool, here: usize) -> Vec<Place> {
        let in_jar = self.files[here].in_jar || (remote && self.recipe.layout == Layout::Jar);
        let holds_code = ["body", "lambda", "members"];
        let mut places = Vec::new();
        for section in template.all("declare") {
            let mut file = here;
            if remote {
                let is_module = self.recipe.layout == Layout::Module;
                let header = if is_module { "«module|package» $root.base;" } else { "package $root.base;" };
                let name = self.fill(holes, &section.label);
                let header = self.fill(holes, header);
                file = self.new_file(name, in_jar, header);
            }
            places.push(Place { file, holds_code: section.mentions(&holds_code) });
        }
        for section in template.all("module") {
            let name = self.fill(holes, &section.label);
            let header = self.fill(holes, section.text.lines().next().unwrap());
            let file = self.new_file(name, in_jar, header);
            places.push(Place { file, holds_code: section.mentions(&holds_code) });
        }
        places
    }

    fn declare(&mut self, template: &Template, holes: &mut Holes, places: &[Place]) {
        let classes = template.all("declare").map(|section| section.text.as_str());
        let modules = template.all("module").map(|section| section.text.split_once('\n').unwrap().1);
        for (text, place) in classes.chain(modules).zip(places) {
            let text = self.fill(holes, text);
            let (imports, lines): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with("import "));
            let file = &mut self.files[place.file];
            file.imports.extend(imports.into_iter().map(String::from));
            file.classes.push(lines.join("\n"));
        }
    }

    fn new_file(&mut self, name: String, in_jar: bool, header: String) -> usize {
        self.files.push(File { name, in_jar, header, imports: Vec::new(), classes: Vec::new() });
        self.files.len() - 1
    }

    fn text_of(&self, file: &File) -> String {
        if file.header.is_empty() {
            return String::new();
        }
        let mut lines = vec![file.header.clone()];
        lines.extend(IMPORTED.map(|package| format!("import java.{package}.*;")));
        if self.recipe.layout != Layout::OneFile && !file.header.ends_with(".base;") {
            lines.push(format!("import {}.base.*;", self.root));
        }
        lines.extend(file.imports.iter().chain(&file.classes).cloned());
        lines.join("\n") + "\n"
    }
}

/// Shrinking can take a link out of the scope of its type variable, which then becomes its bound.
fn in_scope(link: &Link, block: &Block) -> Link {
    let visible = block.variable.as_ref().map(|(element, _)| *element);
    let close = |open: Type| match open.element {
        element if Some(element) == visible => open,
        Element::Bounded => open.with(Element::Interface),
        Element::Unbounded => open.with(Element::Object),
        _ => open,
    };
    Link { from: close(link.from), to: close(link.to), ..link.clone() }
}

//! Methods and constructors that take descriptors.
//!
//! The header as written stays, for plain Java, and passes "unknown" to a twin that takes the descriptors first. The
//! twin's header goes between the written header and the written body, so the body keeps its lines:
//!
//! ```java
//! <T> T[] make(int n) { return new T[n]; }
//! <T> T[] make(int n) { return this.<T>make$(unknown, n); } <T> T[] make$(Type T$, int n) { return T$.newArray(n); }
//! ```

use crate::lower::declarations::Additions;
use crate::lower::file::Lowerer;
use crate::lower::layout::{Descriptors, Layout, MethodLayout};
use crate::model::reified::has_generic_initializer;
use crate::model::{ClassId, MethodId};
use crate::syntax::ast::{Block, ClassDecl, ClassKind, Flags, MethodDecl};
use crate::writer::text::{literal, on_one_line};
use crate::writer::{Header, Member, Modifiers, Param, block};

const SUPPRESSED: [&str; 4] = ["overloads", "rawtypes", "unchecked", "varargs"];

/// The annotations that bear on a method's code, and so move with it.
const OF_CODE: [&str; 3] = ["SuppressWarnings", "SafeVarargs", "Deprecated"];

/// Methods that each call the next. The last has no body yet.
struct Chain {
    /// The body of the first, whose header is the written one.
    first_body: String,
    between: Vec<Member>,
    last: Header,
}

impl<'w> Lowerer<'w> {
    /// Also puts the method's descriptors in scope.
    pub(in crate::lower) fn add_twins(&mut self, layout: &MethodLayout, decl: &MethodDecl) {
        if decl.result.is_none() {
            return self.constructor_twins(layout, decl);
        }
        if layout.descriptors != Descriptors::InTwin {
            return;
        }
        let twin = self.twin_header(layout).with_param_names(decl.params.iter().map(|param| param.name.name));
        match &decl.body {
            Some(body) => {
                let chain = self.method_chain(layout, decl, twin);
                self.insert_chain(chain, decl, body);
                self.initialize_instantiation(layout.id, body);
            }
            // Plain Java overrides only the method as written.
            None => {
                let call = twin.forward(&self.own_callee(layout, &layout.names.plain), &[]);
                let twin = twin.with_body([call]).marked(&self.site.mark());
                self.edits.insert(decl.span.end, format!(" {twin}"));
            }
        }
    }

    /// The written header is left with a body that only forwards, so it is marked too.
    fn insert_chain(&mut self, chain: Chain, decl: &MethodDecl, body: &Block) {
        let between: String = self.site.marked(chain.between).iter().map(|member| format!("{member} ")).collect();
        let last = chain.last.clone().with_modifiers(chain.last.modifiers.hidden());
        let mark = self.site.mark();
        self.edits.insert(decl.span.start, mark.to_string());
        self.edits.insert(body.span.start, format!("{} {between}{last} ", block(&[chain.first_body])));
    }

    /// Puts the descriptors in scope.
    fn twin_header(&mut self, layout: &MethodLayout) -> Header {
        let leading = self.site.take_descriptors(&self.world.method_evidence(layout.id));
        let header = self.plain_header(layout).with_leading(&leading);
        match &layout.names.twin {
            Some(name) => header.named(name),
            None => header,
        }
    }

    pub(in crate::lower) fn plain_header(&self, layout: &MethodLayout) -> Header {
        let modifiers = Modifiers::from(self.twin_flags(layout)).suppressing(&SUPPRESSED);
        self.site.header_of(layout.id, &layout.signature).with_modifiers(modifiers)
    }

    fn twin_flags(&self, layout: &MethodLayout) -> Flags {
        let method = self.world.method(layout.id);
        if method.is_static() {
            layout.access | Flags::STATIC
        } else if self.world.class(layout.id.class).is_interface() && !method.is_private() {
            layout.access | Flags::DEFAULT
        } else {
            layout.access
        }
    }

    /// The header of the method that gets the code.
    pub(in crate::lower) fn code_header(&self, layout: &MethodLayout, decl: &MethodDecl, header: Header) -> Header {
        self.with_lombok_of_code(decl, header.with_modifiers(self.code_modifiers(layout, decl)))
    }

    fn code_modifiers(&self, layout: &MethodLayout, decl: &MethodDecl) -> Modifiers {
        let annotations = decl.modifiers.annotations.iter().filter(|it| OF_CODE.contains(&it.name.as_str()));
        let others = decl.modifiers.keywords.iter().filter(|(flag, _)| *flag == Flags::OTHER);
        let spans = annotations.map(|annotation| annotation.span).chain(others.map(|&(_, span)| span));
        Modifiers {
            annotations: spans.map(|span| on_one_line(&self.text[span.range()])).collect(),
            flags: self.twin_flags(layout) | decl.modifiers.flags & (Flags::FINAL | Flags::SYNCHRONIZED),
        }
    }

    /// A call's start, with the method's own type parameters as arguments.
    pub(in crate::lower) fn own_callee(&self, layout: &MethodLayout, name: &str) -> String {
        let is_static = self.world.method(layout.id).is_static();
        let target = if is_static { self.site.before_dot(layout.id.class) } else { "this".to_owned() };
        format!("{target}.{}{name}", self.site.type_arguments(&layout.signature.type_params))
    }

    /// Where plain Java can override the method, the twin first looks whether it has, and a third method has the code.
    fn method_chain(&mut self, layout: &MethodLayout, decl: &MethodDecl, twin: Header) -> Chain {
        let code = self.own_callee(layout, layout.names.code());
        let mut between = Vec::new();
        if layout.names.body.is_some() {
            let to_plain = twin.forward(&self.own_callee(layout, &layout.names.plain), &[]);
            let to_code = twin.forward(&code, &Param::names(&twin.leading));
            let test = self.is_overridden_by_plain_java(layout);
            between.push(twin.with_body([format!("if ({test}) {to_plain} else {to_code}")]));
        }
        Chain {
            first_body: twin.forward(&code, &self.site.descriptors_for_plain_java(layout.id)),
            between,
            last: self.code_header(layout, decl, twin.named(layout.names.code())),
        }
    }

    fn is_overridden_by_plain_java(&mut self, layout: &MethodLayout) -> String {
        let world = self.world;
        let name = &layout.names.plain;
        let simple = |&ty: &_| world.spell(world.lowered_erasure(ty), &mut |class| world.class(class).name.to_string());
        let words = std::iter::once(name.clone()).chain(layout.signature.params.iter().map(simple));
        let words: Vec<String> = words.map(|word| literal(&word)).collect();
        let overrides = self.site.constant("Overrides", &format!("{name} overrides"), |site| {
            format!("new {}({})", site.runtime("Overrides"), words.join(", "))
        });
        let class = layout.id.class;
        if world.class(class).is_interface() {
            return format!("{overrides}.isPlain(this)");
        }
        let object = self.site.lang().object;
        format!("({object}) getClass() != {}.class && {overrides}.isPlain(this)", self.site.class(class))
    }

    fn constructor_twins(&mut self, layout: &MethodLayout, decl: &MethodDecl) {
        let Some(body) = &decl.body else { return };
        let has_twin = layout.descriptors == Descriptors::InTwin;
        let twin = self.twin_header(layout).with_param_names(decl.params.iter().map(|param| param.name.name));
        // A compact constructor takes the descriptors with the components.
        if decl.params_span.is_none() {
            if has_twin {
                let entry = self.plain_constructor(layout);
                self.edits.insert(decl.span.start, format!("{entry} "));
            }
            return;
        }
        let call = decl.constructor_call();
        let mut statements = Vec::new();
        if call.is_none() {
            statements.extend(self.implicit_super_call(layout.id.class));
        }
        if has_twin {
            let annotations = self.site.annotations_of_written(layout.id);
            self.edits.insert(decl.span.start, Modifiers { annotations, flags: Flags::empty() }.to_string());
            let twin = self.code_header(layout, decl, twin);
            let twin = self.site.hidden_constructor(twin);
            let (chain, stores) =
                self.constructor_chain(layout.id, twin, call.is_none_or(|(_, _, call)| call.is_super));
            self.insert_chain(chain, decl, body);
            statements.extend(stores);
        }
        self.insert_statements(call.map_or(body.span.start + 1, |(statement, ..)| statement.span.end), &statements);
    }

    fn insert_statements(&mut self, offset: u32, statements: &[String]) {
        self.edits.insert(offset, statements.iter().map(|statement| format!(" {statement}")).collect::<String>());
    }

    /// Also gives the statements that store the class's descriptors, if this constructor `stores` them. If they are
    /// needed before then, yet another constructor hands them over before the superclass's runs.
    fn constructor_chain(&mut self, id: MethodId, twin: Header, stores: bool) -> (Chain, Vec<String>) {
        let world = self.world;
        let names = Param::names(&twin.leading);
        let stored = &names[..if stores { world.class_evidence(id.class).len() } else { 0 }];
        let mut statements: Vec<String> = stored.iter().map(|name| format!("this.{name} = {name};")).collect();
        let first_body = twin.forward("this", &self.site.descriptors_for_plain_java(id));
        if stored.is_empty() || !self.starts_early(id.class) {
            return (Chain { first_body, between: Vec::new(), last: twin }, statements);
        }
        let pending = Param::new(self.site.runtime("Pending"), self.site.fresh("pending$"));
        let push = self.site.runtime_member("Pending", "push");
        let push = format!("{push}({}.class, {})", self.site.class(id.class), stored.join(", "));
        let hand_over = twin.with_body([twin.forward("this", &[&[push], &names[..]].concat())]);
        statements.push(format!("{}.end();", pending.name));
        let mut last = twin.clone().with_modifiers(twin.modifiers.with_access(Flags::PRIVATE));
        last.leading.insert(0, pending);
        (Chain { first_body, between: vec![hand_over], last }, statements)
    }

    /// A constructor without descriptors, for one that has no header of its own.
    fn plain_constructor(&mut self, layout: &MethodLayout) -> Member {
        let mut header = self.plain_header(layout);
        header.modifiers.annotations.extend(self.site.annotations_of_written(layout.id));
        header.with_body([header.forward("this", &self.site.descriptors_for_plain_java(layout.id))])
    }

    /// The constructors that Java implies or Lombok writes must be written out if they take or pass descriptors.
    pub(super) fn unwritten_constructors(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        layout: &Layout,
        added: &mut Additions,
    ) {
        let methods = &self.world.members(class).methods;
        let known = added.last.len();
        for method in methods.iter().filter(|it| it.is_constructor() && it.decl().is_none()) {
            let layout = layout.method(method.id);
            if decl.kind != ClassKind::Record {
                self.scoped(&[], |this| added.last.extend(this.written_out(layout, decl)));
            } else if layout.descriptors == Descriptors::InTwin {
                added.last.push(self.plain_constructor(layout));
            }
        }
        if added.last.len() > known {
            self.take_over_constructors(decl);
        }
    }

    fn written_out(&mut self, layout: &MethodLayout, decl: &ClassDecl) -> Vec<Member> {
        let names = self.world.method(layout.id).drafted_params().unwrap_or_default();
        let mut plain = self.plain_header(layout).with_modifiers(layout.access).with_param_names(&names);
        let twin = self.twin_header(layout).with_modifiers(layout.access).with_param_names(&names);
        let super_call = Vec::from_iter(self.implicit_super_call(layout.id.class));
        let assignments = self.lombok_assignments(layout.id, decl);
        if layout.descriptors != Descriptors::InTwin {
            return if super_call.is_empty() {
                Vec::new()
            } else {
                vec![plain.with_body([super_call, assignments].concat())]
            };
        }
        plain.modifiers.annotations.extend(self.site.annotations_of_written(layout.id));
        let (chain, stores) = self.constructor_chain(layout.id, self.site.hidden_constructor(twin), true);
        let last = chain.last.with_body([super_call, stores, assignments].concat());
        [vec![plain.with_body([chain.first_body])], chain.between, vec![last]].concat()
    }

    /// `super(..);` if the superclass's constructor without parameters takes descriptors, or needs a comparator.
    fn implicit_super_call(&mut self, class: ClassId) -> Option<String> {
        let world = self.world;
        let parent = world.superclass(class)?;
        let mut args = self.site.arguments(&world.class_evidence(world.class_of(parent)?), &world.arguments(parent));
        args.extend(self.site.implicit_order(parent));
        (!args.is_empty()).then(|| format!("super({});", args.join(", ")))
    }

    /// As in Java, a static method runs only after the static blocks.
    fn initialize_instantiation(&mut self, id: MethodId, body: &Block) {
        if self.world.method(id).is_generic_static() && has_generic_initializer(self.world, id.class) {
            let fields = self.fields_of(id.class, self.world.this_type(id.class));
            self.insert_statements(body.span.start + 1, &[format!("{}.{fields};", self.site.before_dot(id.class))]);
        }
    }
}

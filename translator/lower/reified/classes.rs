//! The members through which an object holds its descriptors, and answers for them.

use super::holder::{Function as FunctionObject, Subtype};
use crate::check::{Function, Meaning, Route};
use crate::lower::coerce::Around;
use crate::lower::declarations::{Additions, Header, SUPPRESS};
use crate::lower::file::Lowerer;
use crate::lower::mixins::Member as GeneratedMember;
use crate::lower::site::{Lang, Site};
use crate::model::{ClassId, Type, World};
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::*;

/// The code that runs on an object before its constructor's body does.
fn initializers(decl: &ClassDecl) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    for member in &decl.members {
        match member {
            Member::Field(own) if !own.modifiers.flags.contains(Flags::STATIC) => {
                nodes.extend(own.declarators.iter().filter_map(|field| field.init.as_ref()).map(Node::Expr));
            }
            Member::Initializer { flags, body, .. } if flags.is_empty() => {
                nodes.extend(body.statements.iter().map(Node::Stmt))
            }
            _ => {}
        }
    }
    nodes
}

/// Whether the code may call a method on the object, or hand it to other code.
fn lets_this_escape(world: &World, class: ClassId, node: Node) -> bool {
    let mut escapes = match node {
        Node::Class(_) => true,
        Node::Expr(expr) => match &expr.kind {
            ExprKind::Field { target, .. } if matches!(target.kind, ExprKind::This(_)) => return false,
            ExprKind::This(_) | ExprKind::Super(_) | ExprKind::Lambda(_) | ExprKind::MethodRef(_) => true,
            ExprKind::Call(call) => call.target.is_none(),
            ExprKind::New(new) => {
                matches!(&new.ty.kind, TypeExprKind::Named(segments) if segments.iter().any(|segment| {
                    world.member_class(class, segment.name.name).is_some_and(|it| world.class(it).outer_instance().is_some())
                }))
            }
            _ => false,
        },
        _ => false,
    };
    node.for_each_child(|child| escapes = escapes || lets_this_escape(world, class, child));
    escapes
}

/// Whether constructing a superclass's part of an object may reach an override.
pub(in crate::lower) fn calls_down(world: &World, class: ClassId) -> bool {
    let Some(source) = world.class(class).source() else { return world.class(class).raw != world.object() };
    let constructors = world.members(class).methods.iter().filter(|method| method.is_constructor());
    let mut code = constructors.filter_map(|method| method.decl().map(Node::Method)).chain(initializers(&source.decl));
    code.any(|node| lets_this_escape(world, class, node))
}

/// Whether the class has a method that tests for its instantiations, without a descriptor for the whole type.
fn has_quick_test(world: &World, id: ClassId) -> bool {
    let class = world.class(id);
    !world.class_evidence(id).is_empty()
        && !class.is_interface()
        && !world.is_mixin(id)
        && !world.is_local(id)
        && class.outer_instance().is_none()
}

impl Site<'_> {
    /// What gives an object if it has this type, and else null, if the type's class has a method for that.
    pub fn quick_test(&mut self, ty: Type) -> Option<Around> {
        let world = self.world;
        let class = self.world.class_of(ty).filter(|&class| has_quick_test(self.world, class))?;
        let args = self.arguments(&world.class_evidence(class), &world.arguments(ty));
        Some(Around {
            before: format!("{}.{}$only(", self.class(class), world.class(class).name),
            after: format!(", {})", args.join(", ")),
        })
    }

    /// The statements that answer for the arguments which `ty` gives to `owner`, whose class has this name.
    pub fn answers(&mut self, ty: Type, owner: ClassId, name: &str) -> Vec<String> {
        let world = self.world;
        let mut answers = Vec::new();
        let values = world.arguments(world.as_super(ty, owner).unwrap_or(Type::UNKNOWN));
        for (index, &param) in world.type_params(owner).iter().enumerate() {
            let answer =
                if world.is_reified(param) { self.argument(param, &values) } else { self.runtime("Type") + ".ANY" };
            answers.push((index.to_string(), answer));
        }
        if let Some(outer) = world.class(owner).outer_instance().filter(|&outer| !world.is_mixin(outer)) {
            let is_erased = |part| world.as_var(part).is_some() && !world.is_reified(part);
            let outer = world.project(world.this_type(outer), &is_erased, &mut Vec::new());
            answers.extend(world.is_parameterized(outer).then(|| ("OUTER$".to_owned(), self.descriptor(outer))));
        }
        answers
            .iter()
            .map(|(index, answer)| format!("if (owner$ == {name}.class && index$ == {index}) return {answer};"))
            .collect()
    }

    pub fn answering_method(&mut self, mut answers: Vec<String>, has_parent: bool) -> GeneratedMember {
        answers.push(if has_parent { "return super.argument$(owner$, index$);" } else { "return null;" }.to_owned());
        GeneratedMember {
            header: format!("public {} argument$({}<?> owner$, int index$)", self.runtime("Type"), self.lang().class),
            body: Some(answers),
        }
    }

    /// The same on one line, for these supertypes of `ty`.
    fn answering_line(&mut self, ty: Type, owners: &[ClassId], has_parent: bool) -> String {
        let answers = owners.iter().flat_map(|&owner| self.answers(ty, owner, &self.class(owner))).collect();
        let GeneratedMember { header, body } = self.answering_method(answers, has_parent);
        format!("{header} {{ {} }}", body.unwrap_or_default().join(" "))
    }

    /// The index in the holder of the interface that joins this one with `Reified`.
    fn reified_subtype(&mut self, class: ClassId) -> Option<usize> {
        let world = self.world;
        let holder = self.holder.as_ref()?;
        if world.reified_interfaces(class).is_empty()
            || world.is_local(class)
            || world.class(class).flags.contains(Flags::SEALED)
        {
            return None;
        }
        holder.subtypes.iter().position(|known| known.class == class).or_else(|| {
            let subtype = self.in_holder(|site| Subtype {
                class,
                name: format!(
                    "{}$Reified{}",
                    world.class(class).name,
                    site.holder.as_ref().map_or(0, |it| it.subtypes.len())
                ),
                type_params: site.type_params(world.type_params(class), |bound| bound),
                interface: site.spell(world.this_type(class)),
                function: None,
            });
            let subtypes = &mut self.holder.as_mut()?.subtypes;
            subtypes.push(subtype);
            Some(subtypes.len() - 1)
        })
    }

    /// What a lambda needs around it to know the arguments of its interface.
    pub fn reified_function(&mut self, function: &Function) -> Option<Around> {
        let world = self.world;
        let class = self.world.class_of(function.interface)?;
        let index = self.reified_subtype(class).filter(|_| !world.needs_dispatcher(function.method))?;
        let generic = world.this_type(class);
        let params = world.class_evidence(class);
        let name = self.holder.as_ref()?.subtypes[index].name.clone();
        let object = self.in_holder(|site| {
            let known = site.descriptors.len();
            let signature = world.signature_in(function.method, generic);
            let (declared, _) = site.take_descriptors(&params);
            let header = Header::of(world, function.method, "public ", &signature);
            let object = FunctionObject {
                params: declared.iter().map(|param| format!("final {param}, ")).collect(),
                created: site.applied(&name, generic),
                header: header.text(site),
                call: header.forward(&format!("function$.{}", header.name), &[]),
                answer: site.answering_line(generic, &world.reified_interfaces(class), false),
            };
            site.descriptors.truncate(known);
            object
        });
        let args = self.arguments(&params, &world.arguments(function.interface));
        let holder = self.holder.as_mut()?;
        holder.subtypes[index].function = Some(object);
        let args: String = args.iter().map(|arg| format!("{arg}, ")).collect();
        Some(Around { before: format!("{}.as{name}({args}", holder.name), after: ")".to_owned() })
    }
}

impl<'w> Lowerer<'w> {
    /// Whether code can ask an object for its descriptors before its constructor has stored them.
    pub(super) fn starts_early(&self, class: ClassId, decl: &ClassDecl) -> bool {
        let world = self.world;
        world.is_partly_unknown(world.this_type(class))
            || world.superclasses(class).skip(1).any(|parent| calls_down(world, parent))
            || initializers(decl)
                .into_iter()
                .any(|node| lets_this_escape(world, class, node) || self.needs_descriptor(node))
    }

    fn needs_descriptor(&self, node: Node) -> bool {
        let mut needs = match node {
            Node::Expr(expr) => match (&expr.kind, self.facts.meaning(expr)) {
                (ExprKind::InstanceOf { .. } | ExprKind::Switch(_), _) => true,
                (_, Meaning::Call(call)) => call.route != Route::Java || !call.evidence(self.world).is_empty(),
                _ => self.facts.run_time_type(expr.id).is_some(),
            },
            _ => matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_) | StmtKind::Switch(_), .. })),
        };
        node.for_each_child(|child| needs = needs || self.needs_descriptor(child));
        needs
    }

    pub(in crate::lower) fn carry_descriptors(
        &mut self,
        class: ClassId,
        decl: &ClassDecl,
        created: Option<&TypeExpr>,
        added: &mut Additions,
    ) {
        let world = self.world;
        let described = self.world.class_evidence(class);
        match decl.kind {
            ClassKind::Implementation => return,
            _ if world.is_mixin(class) => return,
            ClassKind::Interface => return self.describe_interface(class, added),
            ClassKind::Record if !described.is_empty() => self.widen_record(class, decl, &described, added),
            _ => {}
        }
        let is_early = !described.is_empty() && decl.kind != ClassKind::Record && self.starts_early(class, decl);
        for (index, &param) in described.iter().enumerate() {
            let descriptor = self.site.runtime("Type");
            let name = self.site.descriptor_name(param);
            let accessor = format!("{}${}", world.class(class).name, world.show(param));
            let early = || {
                format!(
                    "{name} != null ? {name} : graft.runtime.Pending.peek({}.class, {index})",
                    self.site.class(class)
                )
            };
            let value = if is_early { early() } else { name.clone() };
            added.first.extend((decl.kind != ClassKind::Record).then(|| format!("private final {descriptor} {name};")));
            added.last.push(format!("private {descriptor} {accessor}() {{ return {value}; }}"));
            self.site.descriptors.push((param, accessor + "()"));
        }
        if has_quick_test(world, class) {
            let own = self.reifiable(world.this_type(class));
            let (declared, names) = self.site.probe().take_descriptors(&described);
            let name = world.class(class).name;
            let object = self.site.lang().object;
            let tests: String = names
                .iter()
                .map(|it| format!(" && {it}.admits((({own}) object).{name}${}())", it.trim_end_matches('$')))
                .collect();
            let header = format!("public static {object} {name}$only({object} value, {})", declared.join(", "));
            let raw = self.site.class(class);
            let first = format!("{object} object = graft.runtime.Wrapper.unwrap(value, {raw}.class);");
            added.last.push(format!("{header} {{ {first} return object instanceof {raw}{tests} ? object : null; }}"));
        }
        if world.knows_arguments(class) {
            self.answer_for_arguments(class, created, added);
        }
        self.implied_constructor(class, decl, added);
    }

    fn answer_for_arguments(&mut self, class: ClassId, created: Option<&TypeExpr>, added: &mut Additions) {
        let world = self.world;
        let ty = self.world.this_type(class);
        let has_parent = world.superclasses(class).skip(1).any(|parent| world.knows_arguments(parent));
        let mut interfaces = world.reified_interfaces(class);
        interfaces.retain(|&interface| self.site.can_name(interface));
        interfaces.splice(0..0, world.has_reified_params(ty).then_some(class));
        added.last.push(self.site.answering_line(ty, &interfaces, has_parent));
        let listed = world.direct_supertypes(class).get(1).and_then(|&interface| world.class_of(interface));
        match (created, listed) {
            (None, _) if !has_parent => added.interfaces.push(self.site.runtime("Reified")),
            (Some(written), Some(interface)) => {
                if let Some((index, holder)) = self.site.reified_subtype(interface).zip(self.site.holder.as_ref()) {
                    self.edits.replace(written.name_span(), format!("{}.{}", holder.name, holder.subtypes[index].name));
                }
            }
            _ => {}
        }
    }

    /// A default method asks its object.
    fn describe_interface(&mut self, interface: ClassId, added: &mut Additions) {
        let world = self.world;
        let name = self.site.class(interface);
        let mut mask = 0_u64;
        for (index, &param) in
            world.type_params(interface).iter().enumerate().filter(|(_, param)| world.is_reified(**param))
        {
            let descriptor = format!("{}.argumentOf({name}.this, {name}.class, {index})", self.site.runtime("Type"));
            self.site.descriptors.push((param, descriptor));
            mask |= 1 << index.min(62);
        }
        added.first.extend((mask != 0).then(|| format!("boolean REIFIED${mask} = true;")));
        if let ([head], true) = (world.heads(interface), world.has_static_methods(interface)) {
            let object = self.site.unwrap().of(&format!("{name}.this"));
            let descriptor = format!("{}.of({object}.getClass())", self.site.runtime("Type"));
            self.site.descriptors.push((*head, descriptor));
        }
    }

    /// A record has no fields but its components, so it gets more of those, and methods that ignore them.
    fn widen_record(&mut self, record: ClassId, decl: &ClassDecl, described: &[Type], added: &mut Additions) {
        let world = self.world;
        let own = self.site.class(record);
        let rest = Span::new(decl.type_params.span.end, decl.body.start);
        let close = || rest.start + self.text[rest.range()].find(')').unwrap_or(0) as u32;
        let open = decl.components.first().map_or_else(close, |first| first.span.start);
        let components = self.site.probe().take_descriptors(described).0.join(", ");
        self.edits.insert(open, components + if decl.components.is_empty() { "" } else { ", " });
        let fields = || decl.components.iter().map(|component| component.name.name);
        let equal: String =
            fields().map(|it| format!(" && java.util.Objects.equals(this.{it}, (({own}) other).{it})")).collect();
        let hash =
            fields().fold("0".to_owned(), |hash, it| format!("({hash}) * 31 + java.util.Objects.hashCode(this.{it})"));
        let shown: Vec<String> = fields().map(|field| format!("{field}=\" + this.{field} + \"")).collect();
        let Lang { object, string, .. } = self.site.lang();
        let methods = [
            (
                "equals",
                format!("{SUPPRESS} public boolean equals({object} other) {{ return other instanceof {own}{equal}; }}"),
            ),
            ("hashCode", format!("public int hashCode() {{ return {hash}; }}")),
            (
                "toString",
                format!("public {string} toString() {{ return \"{}[{}]\"; }}", decl.name.name, shown.join(", ")),
            ),
        ];
        let declares = |name: &str| {
            world.members(record).methods.iter().any(|own| own.name == name && world.is_object_method(own.id))
        };
        added.last.extend(methods.into_iter().filter(|(name, _)| !declares(name)).map(|(_, method)| method));
    }
}

//! Uses of variables, and the qualifiers that keep a hidden member from taking over a name.

use super::Rewriter;
use crate::check::{Meaning, Qualifier, has_constant_form};
use crate::model::modules::{hides_members, mentions_facade};
use crate::model::{ClassId, FieldId, Type};
use crate::modules::linked::Linked;
use crate::modules::scene::field_declaration;
use crate::source::Span;
use crate::syntax::ast::{ClassKind, Declarator, Expr, ExprKind, Flags, Ident, Name, NodeId};
use crate::writer::edits::Edits;
use crate::writer::{Around, Level};

/// Ends the name of the copy of a constant that is read through a signature.
const COPY: &str = "$read";

impl<'r> Rewriter<'r> {
    /// The types around the place that are searched for a simple name before the one that has it.
    fn sites_before(&self, qualifier: Qualifier) -> Vec<Type> {
        let is_found = |&site: &Type| match qualifier {
            Qualifier::Enclosing(class) => self.world.class_of(site) == Some(class),
            Qualifier::Receiver(receiver) => site == receiver,
            _ => false,
        };
        let sites = self.classes.iter().rev().flat_map(|&class| self.linker.scene.sites(class));
        sites.take_while(|site| !is_found(site)).collect()
    }

    /// Whether a nearer class has a hidden member that javac would take the simple name for.
    pub(super) fn is_captured(&self, qualifier: Qualifier, has: impl Fn(Linked<ClassId>) -> bool) -> bool {
        let hiding = self.sites_before(qualifier).into_iter().filter(|&site| mentions_facade(self.world, site));
        qualifier != Qualifier::Written && hiding.flat_map(|site| self.linked(site)).any(has)
    }

    fn inherits_field(&self, class: Linked<ClassId>, name: Name) -> bool {
        self.linker.field_named(class, name).is_some_and(|field| {
            let owner = Linked { id: field.id.class, within: field.within };
            self.linker.passes_on(owner, self.world.field(field.id).flags, class)
        })
    }

    /// The class that a static import brings the member from.
    pub(super) fn imported_from(&self, name: Name, owner: ClassId) -> ClassId {
        let mut imported = self.world.statically_imported(self.file, name).into_iter().flatten();
        imported.find(|&class| self.world.is_subclass(class, owner)).unwrap_or(owner)
    }

    /// What a simple name's member belongs to: a class, or an enclosing object.
    pub(super) fn holder(&mut self, name: Ident, owner: ClassId, flags: Flags, qualifier: Qualifier) -> String {
        let world = self.world;
        let class = match qualifier {
            Qualifier::Enclosing(class) => class,
            Qualifier::Import => self.imported_from(name.name, owner),
            _ => owner,
        };
        if flags.contains(Flags::STATIC) && world.class(class).kind != ClassKind::Anonymous {
            return self.name_at(name.span, self.link(class), true);
        } else if self.classes.last() == Some(&class) || matches!(qualifier, Qualifier::Receiver(_)) {
            return "this".to_owned();
        } else if matches!(world.class(class).kind, ClassKind::Anonymous | ClassKind::Compact) {
            let message = format!("a member that the superclass's signature hides is called `{}` too", name.name);
            self.refuse(name.span, message, "rename this one, or give the class that has it a name".to_owned());
            return "this".to_owned();
        }
        format!("{}.this", self.name_at(name.span, self.link(class), false))
    }

    pub(super) fn local(&mut self, node: NodeId, name: Ident) {
        let uses = self.locals.entry(node).or_default();
        let declared = uses.first().map_or(0, |declaration| declaration.span.start);
        uses.push(name);
        let is_inside = |&class: &ClassId| {
            hides_members(self.world, class)
                && self.world.class(class).source().is_some_and(|it| declared < it.decl.body.start)
        };
        if self.classes.iter().copied().filter(is_inside).any(|class| self.inherits_field(self.link(class), name.name))
        {
            self.vacated.insert(name.name);
        }
    }

    pub(super) fn rename_locals(&mut self) {
        let components = self.all_classes.iter().filter_map(|&class| self.world.class(class).source());
        let components: Vec<NodeId> = components.flat_map(|it| &it.decl.components).map(|it| it.id).collect();
        for (_, uses) in self.locals.iter().filter(|(node, _)| !components.contains(node)) {
            for name in uses.iter().filter(|name| self.vacated.contains(&name.name)) {
                let renamed = self.unused_name(format!("{}$", name.name));
                self.out.edits.respell(name.span, renamed);
            }
        }
    }

    pub(super) fn field(&mut self, expr: &'r Expr, id: FieldId, qualifier: Qualifier, closing: &mut Edits) {
        let world = self.world;
        let field = self.world.field(id);
        let real = self.linker.field(id, self.within);
        let (target, name) = match &expr.kind {
            ExprKind::Field { target, name } => (Some(&**target), *name),
            _ => (None, Ident { name: field.name, span: expr.span }),
        };
        let is_prototype = world.facade_of(id.class).is_some();
        let is_copied = is_prototype && self.has_copy(real.id);
        if is_copied {
            self.out.edits.replace(name.span, format!("{}{COPY}", name.name));
        } else if is_prototype && self.is_constant(real.id) {
            let casts = self.unfolding(world.field_type(id)).at(Level::Primary);
            self.surround(expr, casts, closing);
        }
        let site = match (target, qualifier) {
            (Some(target), _) => self.facts.type_of(target.id),
            (None, Qualifier::Enclosing(class)) => world.this_type(class),
            (None, Qualifier::Receiver(receiver)) => receiver,
            (None, _) => world.class(self.imported_from(name.name, id.class)).raw,
        };
        let owner = |it: Linked<FieldId>| self.linker.key(Linked { id: it.id.class, within: it.within });
        let finds_other = |class| self.linker.field_named(class, name.name).is_some_and(|it| owner(it) != owner(real));
        let is_hidden = mentions_facade(world, site) && self.linked(site).into_iter().any(finds_other);
        let declarer = if is_hidden { world.as_super(site, id.class) } else { None };
        match (declarer, target) {
            (Some(_), None | Some(Expr { kind: ExprKind::Super(_), .. })) if field.flags.contains(Flags::STATIC) => {
                self.out.edits.replace(Span::new(expr.span.start, name.span.start), String::new());
                let class = self.name_at(name.span, self.link(id.class), true);
                self.out.edits.insert(name.span.start, class + ".");
            }
            (Some(_), Some(target)) if matches!(self.facts.meaning(target), Meaning::Type) => {
                let class = self.name_at(target.span, self.link(id.class), true);
                self.out.edits.replace(Span::new(target.span.start, name.span.start), class + ".");
            }
            (Some(declarer), Some(Expr { kind: ExprKind::Super(_), span, .. })) => {
                let this = self.cast_to(declarer).receiver("this");
                self.out.edits.replace(*span, this);
            }
            (Some(declarer), Some(target)) => self.cast_receiver(target, declarer, closing),
            (Some(declarer), None) => {
                let holder = self.holder(name, id.class, field.flags, qualifier);
                let receiver = self.cast_to(declarer).receiver(&holder);
                self.out.edits.insert(expr.span.start, receiver + ".");
            }
            (None, None)
                if is_copied && qualifier == Qualifier::Import
                    || self.is_captured(qualifier, |class| self.inherits_field(class, name.name)) =>
            {
                let holder = self.holder(name, id.class, field.flags, qualifier);
                self.out.edits.insert(expr.span.start, holder + ".");
            }
            (None, _) => {}
        }
    }

    /// Casts that leave a value as it is, but make it no constant (JLS 15.29).
    fn unfolding(&mut self, ty: Type) -> Around {
        let world = self.world;
        let through = if ty.is_primitive() { world.boxed(ty) } else { world.object() };
        self.cast_to(through).inside(self.cast_to(ty))
    }

    /// Whether javac may take the field for a constant.
    fn is_constant(&self, id: FieldId) -> bool {
        let world = self.world;
        let field = self.world.field(id);
        let declarators = field_declaration(world, id).into_iter().flat_map(|(fields, _)| &fields.declarators);
        let mut inits = declarators.filter(|it| it.name.name == field.name).filter_map(|it| it.init.as_ref());
        field.flags.contains(Flags::FINAL)
            && (world.field_type(id).is_primitive() || world.field_type(id) == world.string())
            && (field.constant.get().is_some_and(Option::is_some) || inits.any(has_constant_form))
    }

    /// Reading a prototype's field initializes its class, and folds nothing, even if the module's is a constant.
    fn has_copy(&self, id: FieldId) -> bool {
        let world = self.world;
        let scene = self.linker.scene;
        let name = self.world.field(id).name;
        if world.class(id.class).source().is_none() {
            return world.members(id.class).fields.iter().any(|other| other.name.strip_suffix(COPY) == Some(&name));
        }
        let Some(module) = scene.file_of(id.class).and_then(|file| scene.module_of(file)) else { return false };
        let prototypes = scene.own_prototypes(module);
        let mut fields = prototypes.flat_map(|prototype| &world.members(prototype).fields);
        self.is_constant(id) && fields.any(|it| it.name == name && self.linker.field(it.id, None).id == id)
    }

    pub(super) fn field_declarator(&mut self, class: ClassId, declarator: &Declarator) {
        let name = declarator.name.name;
        let field = self.world.field_named(class, declarator.name.name);
        if let Some((field, init)) = field.filter(|&field| self.has_copy(field)).zip(declarator.init.as_ref()) {
            let copy = format!(", {name}{COPY} = {}", self.unfolding(self.world.field_type(field)).of(&name));
            self.out.edits.insert(init.span.end, copy);
        }
    }
}

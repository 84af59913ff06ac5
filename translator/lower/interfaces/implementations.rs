//! An implementation's declaration stays in its place, as a class of static methods that take their receiver first.

use crate::lower::file::Lowerer;
use crate::model::{ClassId, Implementation, Method, MethodId, Type};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, Flags, Name};
use crate::writer::text::as_comment;
use crate::writer::{Header, Modifiers, Param, Returns};

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn enclosing_implementation(&self) -> Option<&'w Implementation> {
        self.world.implementation_declared_by(self.world.outermost(self.site.current_class()?))
    }

    /// The header becomes a comment.
    pub(in crate::lower) fn implementation_header(&mut self, own: &Implementation, decl: &ClassDecl) {
        self.delete_keywords(&decl.modifiers, Flags::all());
        let header = Span::new(decl.name.span.start, decl.body.start);
        let comment = as_comment(&self.text[header.range()]);
        let is_nested = self.world.unit(self.file).classes.iter().any(|class| class.kind == ClassKind::Compact);
        let modifiers = Modifiers::from(if is_nested { Flags::STATIC | Flags::FINAL } else { Flags::FINAL });
        self.edits.replace(header, format!("{comment} {modifiers}class {}$Methods ", own.class_name));
        // A coverage tool would count the constructor that Java implies, but passes over a private one.
        let constructor = Header::new(Flags::PRIVATE, Returns::Constructor, format!("{}$Methods", own.class_name), &[]);
        self.edits.insert(decl.body.start + 1, format!(" {}", constructor.with_body([])));
        self.qualify_in_annotations(own, decl);
    }

    /// Puts the descriptors of the implementation's type parameters in scope, and returns the method's leading parameters.
    pub(in crate::lower) fn enter_implementation_method(
        &mut self,
        id: MethodId,
        receiver: Option<Type>,
        takes_heads: bool,
    ) -> Vec<Param> {
        let Some(own) = self.enclosing_implementation() else { return Vec::new() };
        let mut leading = Vec::from_iter(receiver.map(|ty| Param::new(self.site.spell(ty), &self.receiver)));
        let (method, source) = if takes_heads {
            for index in 0..own.heads.len() {
                leading.push(Param::new(self.site.runtime("Type"), self.site.fresh(&format!("head${index}"))));
            }
            ("argument", Param::names(&leading).join(", "))
        } else if let Some(head) = self.world.head_of_method(own, id) {
            ("argumentOf", format!("{head}, {}", self.receiver))
        } else {
            return leading;
        };
        for (index, &var) in own.type_params.iter().enumerate() {
            let descriptor = format!("{}.INSTANCE.{method}({index}, {source})", self.site.implementation(own));
            self.site.descriptors.push((var, descriptor));
        }
        leading
    }

    /// Whether a method of the implementation around this place hides a static import of this name.
    pub(in crate::lower) fn implementation_hides(&self, name: Name) -> bool {
        let class = self.enclosing_implementation().and_then(|own| own.source());
        class.is_some_and(|class| self.world.members(class).methods.iter().any(|method| method.name == name))
    }

    /// Whether an anonymous class in an implementation has a method of its own, which javac refuses after a diamond.
    pub(in crate::lower) fn outgrows_diamond(&self, anonymous: ClassId) -> bool {
        let world = self.world;
        let is_own = |method: &Method| {
            method.decl().is_some() && !method.is_private() && world.overridden_by(method.id).is_empty()
        };
        self.enclosing_implementation().is_some() && world.members(anonymous).methods.iter().any(is_own)
    }

    /// Whether the enclosing instance of a new object of this type is the `this` of an implementation.
    pub(in crate::lower) fn is_inner_of_receiver(&self, created: Type) -> bool {
        let world = self.world;
        let outer = world.class_of(created).and_then(|class| world.class(class).outer_instance());
        let (Some(own), Some(outer), Some(place)) = (self.enclosing_implementation(), outer, self.site.current_class())
        else {
            return false;
        };
        let is_nearer = world.enclosing_classes(place).any(|class| world.is_subclass(class, outer));
        !is_nearer && own.heads.iter().any(|&head| world.as_super(head, outer).is_some())
    }
}

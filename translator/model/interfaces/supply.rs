//! Where an implementation gets its methods: from itself, the one that it extends, its type, or a default.

use std::cmp::Reverse;

use super::implementation::{Declared, Implementation, ImplementationId};
use crate::model::{ClassId, Constraint, MethodId, Resolver, Rules, Signature, Substitution, Types, Viewer, World};
use crate::syntax::ast::{ImplementationRef, ImportKind, Name, TypeExprKind};

/// Where an implementation gets one of its interface's methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    Own(MethodId),
    /// From the class of this implementation.
    Compiled(ImplementationId),
    OfType(MethodId),
    Default,
    Abstract,
    Missing,
}

impl Supply {
    pub fn has_body(self) -> bool {
        !matches!(self, Supply::Abstract | Supply::Missing)
    }
}

impl World<'_> {
    /// The signature that an interface's method has for these implementing types.
    pub fn signature_for(&self, method: MethodId, subject: &Constraint) -> Signature {
        let heads = Substitution::new(self.heads(method.class), &subject.subjects);
        let signature = self.signature(method);
        if self.is_raw(subject.bound) {
            let erased = signature.map(|ty| heads.get(ty).unwrap_or_else(|| self.erasure(ty)));
            return Signature { type_params: Types::new(), ..erased };
        }
        signature.substituted(self, &self.arguments(subject.bound).and(self.heads(method.class), &subject.subjects))
    }

    /// The head whose methods a `receiver` block holds: blocks of equal type go, in order, to the heads with methods.
    pub fn head_of_block(&self, implementation: &Implementation, block: usize) -> Option<usize> {
        let class = implementation.source()?;
        let interface = self.class_of(implementation.interface)?;
        let blocks = self.class(class).source()?.decl.receivers.get(..=block)?;
        let types: Types = blocks.iter().map(|block| self.type_in_body(class, &block.ty)).collect();
        let rank = types[..block].iter().filter(|&&earlier| earlier == types[block]).count();
        let has_methods = |head| {
            self.implemented_methods(interface).any(|m| !self.method(m).is_static() && self.signature(m).head == head)
        };
        let mut heads: Vec<usize> =
            (0..implementation.heads.len()).filter(|&head| implementation.heads[head] == types[block]).collect();
        heads.sort_by_key(|&head| !has_methods(head));
        heads.get(rank).copied()
    }

    /// Which implementing type `this` has in a method of an implementation.
    pub fn head_of_method(&self, implementation: &Implementation, method: MethodId) -> Option<usize> {
        match self.method(method).decl()?.receiver_block {
            Some(block) => self.head_of_block(implementation, block as usize),
            None if implementation.heads.len() == 1 => Some(0),
            None => None,
        }
    }

    /// The implementation that this one `extends`.
    pub fn parent_of(&self, implementation: &Implementation) -> Option<&Implementation> {
        let class = implementation.source()?;
        let reference = self.class(class).source()?.decl.implementation.as_ref()?.extends.as_ref()?;
        let mut others = self.implementations().iter().filter(|other| other.id != implementation.id);
        if reference.heads.is_empty() {
            return self.named_implementation(class, reference);
        }
        let scope = self.header_scope(class);
        let written = reference.heads.iter().chain([&reference.interface]);
        let wanted: Types = written.map(|ty| self.erased_chain(Resolver::new(self, &scope).ty(ty))).collect();
        others.rfind(|other| other.erased_subject(self) == wanted)
    }

    /// Implementations need no import, but one settles which of several with one name is meant.
    fn named_implementation(&self, class: ClassId, reference: &ImplementationRef) -> Option<&Implementation> {
        let TypeExprKind::Named(segments) = &reference.interface.kind else { return None };
        let (last, qualifier) = segments.split_last()?;
        let named = self.implementations().iter().filter(|other| other.alias == Some(last.name.name));
        let is_in = |other: &Implementation, path: &mut dyn Iterator<Item = Name>| {
            other.package.split('/').filter(|part| !part.is_empty()).eq(path.map(|part| part.as_str()))
        };
        if !qualifier.is_empty() {
            return named.clone().find(|other| is_in(other, &mut qualifier.iter().map(|segment| segment.name.name)));
        }
        let imports = &self.unit(self.class(class).source()?.file).imports;
        let is_imported = |other: &Implementation, kind| {
            imports.iter().filter(|import| import.kind == kind).any(|import| match import.path.split_last() {
                Some((name, path)) if kind == ImportKind::Single => {
                    name.name == last.name.name && is_in(other, &mut path.iter().map(|part| part.name))
                }
                _ => is_in(other, &mut import.path.iter().map(|part| part.name)),
            })
        };
        let is_local = |other: &Implementation| other.package == self.class(class).package;
        named.min_by_key(|other| {
            Reverse((is_imported(other, ImportKind::Single), is_local(other), is_imported(other, ImportKind::OnDemand)))
        })
    }

    /// The implementation, the one that it extends, and so on. A cycle is followed once.
    pub fn lineage<'s>(&'s self, implementation: &'s Implementation) -> Vec<&'s Implementation> {
        let mut lineage = vec![implementation];
        while let Some(parent) = lineage.last().and_then(|last| self.parent_of(last)) {
            if lineage.iter().any(|known| known.id == parent.id) {
                break;
            }
            lineage.push(parent);
        }
        lineage
    }

    /// The method of the declaration that matches the interface's `method`.
    pub fn own_method(&self, implementation: &Implementation, method: MethodId) -> Option<MethodId> {
        let wanted = self.method(method);
        let signature = self.signature_for(method, &implementation.subject());
        let mut own = self.members(implementation.source()?).methods.iter();
        let found = own.find(|own| {
            own.name == wanted.name
                && !own.is_private()
                && own.is_static() == wanted.is_static()
                && (own.is_static() || self.head_of_method(implementation, own.id) == Some(signature.head))
                && self.is_subsignature(self.signature(own.id), &signature)
        });
        found.map(|own| own.id)
    }

    /// The interface's method that a method of the declaration matches.
    pub fn matched_method(&self, implementation: &Implementation, own: MethodId) -> Option<MethodId> {
        let mut methods = self.implemented_methods(self.class_of(implementation.interface)?);
        methods.find(|&method| {
            self.method(method).name == self.method(own).name && self.own_method(implementation, method) == Some(own)
        })
    }

    pub fn supply(&self, implementation: &Implementation, method: MethodId) -> Supply {
        let mut is_left_abstract = false;
        for ancestor in self.lineage(implementation) {
            let written = match (&ancestor.origin, self.own_method(ancestor, method)) {
                (Declared::OnClassPath(index), _) => {
                    let data = &self.metadata.implementations()[*index].1;
                    let key = self.method_key(method);
                    let is_forwarded = ancestor.id == implementation.id && data.forwarded_methods.contains(&key);
                    if data.abstract_methods.contains(&key) {
                        Some(false)
                    } else if is_forwarded || data.methods.contains(&key) {
                        Some(true)
                    } else {
                        None
                    }
                }
                (_, Some(own)) if ancestor.id == implementation.id => {
                    return if self.method(own).is_abstract() { Supply::Abstract } else { Supply::Own(own) };
                }
                (_, own) => own.map(|own| !self.method(own).is_abstract()),
            };
            match written {
                Some(true) => return Supply::Compiled(ancestor.id),
                Some(false) if ancestor.id == implementation.id => return Supply::Abstract,
                Some(false) => is_left_abstract = true,
                None => continue,
            }
            break;
        }
        match self.method_of_type(implementation, method) {
            Some(own) => Supply::OfType(own),
            None if !self.method(method).is_abstract() => Supply::Default,
            None if is_left_abstract => Supply::Abstract,
            None => Supply::Missing,
        }
    }

    fn method_of_type(&self, implementation: &Implementation, method: MethodId) -> Option<MethodId> {
        let wanted = self.method(method);
        let signature = self.signature_for(method, &implementation.subject());
        let head = *implementation.heads.get(signature.head)?;
        let viewer = Viewer(implementation.source()?);
        let is_accessible = |id: MethodId| self.can_access(viewer, id.class, self.method(id).flags, Some(head));
        let named = self.methods_in(self.capture(head), wanted.name, &|it| is_accessible(it.id));
        let found = named.into_iter().find(|&(id, site)| {
            id != method
                && !self.is_listed(id)
                && self.method(id).is_static() == wanted.is_static()
                && !self.needs_dispatcher(id)
                && is_accessible(id)
                && self.is_subsignature(&self.signature_in(id, site), &signature)
        });
        found.map(|(id, _)| id)
    }

    /// The values that an implementation gives to the type parameters of the one that it extends.
    pub fn parent_arguments(&self, implementation: &Implementation) -> Option<Substitution> {
        let parent = self.parent_of(implementation).filter(|parent| parent.is_well_formed(self))?;
        let mut values = Substitution::default();
        for (&pattern, &head) in parent.heads.iter().zip(&implementation.heads) {
            let actual = self.class_of(pattern).and_then(|class| Rules::graft(self).instance_of(head, class));
            self.match_pattern(pattern, actual.unwrap_or(head), &parent.type_params, &mut values);
        }
        self.match_pattern(parent.interface, implementation.interface, &parent.type_params, &mut values);
        Some(values)
    }

    /// What the extended implementation implements, in the terms of this one.
    pub fn parent_subject(&self, implementation: &Implementation) -> Option<Constraint> {
        Some(self.parent_of(implementation)?.subject().substituted(self, &self.parent_arguments(implementation)?))
    }
}

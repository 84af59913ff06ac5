//! The member types that an implementation's body can name: its own, and those of its implementing types.

use crate::model::{ClassId, Resolver, Type, World};
use crate::syntax::ast::{ClassKind, Flags, Name};

impl World<'_> {
    /// A member class of an implementing type, with that type. In a `receiver` block only the block's type counts.
    ///
    /// The supertypes of the implementation's own member classes ask this, before the implementations are collected.
    pub(in crate::model) fn member_of_implementing_type(
        &self,
        implementation: ClassId,
        block: Option<u32>,
        name: Name,
    ) -> Option<(ClassId, Type)> {
        let decl = &self.class(implementation).source()?.decl;
        let written = match block.and_then(|block| decl.receivers.get(block as usize)) {
            Some(block) => std::slice::from_ref(&block.ty),
            None => &decl.implementation.as_ref()?.subject.heads,
        };
        let scope = self.header_scope(implementation);
        Resolver::new(self, &scope).types(written).into_iter().find_map(|head| {
            let mut classes = self.layers_and_bounds(head).into_iter().filter_map(|ty| self.class_of(ty));
            Some((classes.find_map(|class| self.member_class(class, name))?, head))
        })
    }

    /// The class that an implementation's declaration becomes, after the class of its file if that is a compact one.
    pub fn methods_class_path(&self, implementation: ClassId) -> Vec<Name> {
        let file = self.class(implementation).source().map(|source| source.file);
        let mut classes = file.iter().flat_map(|&file| self.top_level_classes(file)).map(|&class| self.class(class));
        let compact = classes.find(|class| class.kind == ClassKind::Compact).map(|class| class.name);
        let own = self.implementation_declared_by(implementation).map(|own| format!("{}$Methods", own.class_name));
        compact.into_iter().chain(own.as_deref().map(Name::from)).collect()
    }

    /// An implementation's member classes get their binary names last, since its own depends on its resolved header.
    pub(in crate::model) fn name_implementation_classes(&mut self) {
        let declared: Vec<ClassId> = self.implementations().iter().filter_map(|own| own.source()).collect();
        for class in declared {
            let path: Vec<&str> = self.methods_class_path(class).iter().map(Name::as_str).collect();
            let name = crate::model::symbols::qualified(&self.class(class).package, path.join("$").as_str().into());
            // Whatever the implementation says, its class in the output is not public.
            self.class_mut(class).flags.remove(Flags::PUBLIC);
            self.rename(class, name);
        }
    }

    fn rename(&mut self, class: ClassId, binary_name: Name) {
        self.class_mut(class).binary_name = binary_name;
        for (name, member) in self.declared_member_classes(class).to_vec() {
            let binary_name = Name::from(&format!("{binary_name}${name}"));
            self.source_names.insert(binary_name, member);
            self.rename(member, binary_name);
        }
    }
}

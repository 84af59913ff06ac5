//! What a declaration takes from its prototype without saying so: its access, its `throws`, and `reified`.

use super::Matcher;
use crate::model::{ClassId, MethodId, Type};
use crate::modules::prototypes::give_access;
use crate::source::FileId;
use crate::syntax::ast::{ClassKind, Flags, Modifiers};
use crate::writer::names::canonical_name;
use crate::writer::text::throws_clause;
use crate::writer::{Header, Returns};

fn access_name(flags: Flags) -> &'static str {
    match flags & Flags::ACCESS {
        Flags::PUBLIC => "public",
        Flags::PROTECTED => "protected",
        Flags::PRIVATE => "private",
        _ => "package-private",
    }
}

impl Matcher<'_> {
    /// Gives a declaration without an access modifier the prototype's, or says how its own differs.
    pub(super) fn take_access(
        &mut self,
        wanted: Flags,
        found: Flags,
        owner: ClassId,
        declaration: Option<(&Modifiers, u32)>,
    ) -> Option<String> {
        match declaration.zip(self.own_file(owner)) {
            _ if wanted & Flags::ACCESS == found & Flags::ACCESS || wanted.contains(Flags::PRIVATE) => {}
            Some(((modifiers, start), file)) if !found.intersects(Flags::ACCESS) => {
                if self.edited.insert((file, start, String::new())) {
                    let text = self.scene.document(file).text();
                    let edits = self.found.edits.entry(file).or_default();
                    give_access(wanted, modifiers, start, text, edits);
                }
            }
            _ => return Some(format!("is {}, and its prototype is {}", access_name(found), access_name(wanted))),
        }
        None
    }

    /// An override of a prototype's method, or of one that took a prototype's access, needs no modifier either.
    pub(super) fn widen_overrides(&mut self) {
        let world = self.world;
        for class in self.scene.classes_of(self.module).collect::<Vec<_>>() {
            for method in world.members(class).methods.iter().filter(|method| !method.flags.intersects(Flags::ACCESS)) {
                let access = |&other: &MethodId| {
                    self.widened
                        .get(&other)
                        .copied()
                        .or(world.facade_of(other.class).map(|_| world.method(other).flags))
                };
                let wanted = world
                    .overridden_by(method.id)
                    .iter()
                    .filter_map(access)
                    .max_by_key(|it| it.contains(Flags::PUBLIC));
                if let Some((wanted, decl)) = wanted.zip(method.decl()) {
                    self.take_access(wanted, method.flags, class, Some((&decl.modifiers, decl.span.start)));
                }
            }
        }
    }

    /// Without them, javac would reject a client's `catch`.
    pub(super) fn take_throws(&mut self, id: MethodId, class: ClassId, missing: Vec<Type>) -> Option<String> {
        let world = self.world;
        let method = self.world.method(id);
        let first = *missing.first()?;
        let full_name = &mut |class| canonical_name(world, class);
        let throws: Vec<String> = missing.iter().map(|&ty| world.spell(ty, full_name)).collect();
        let file = self.own_file(id.class);
        let (offset, text) = match (method.decl(), world.class(class).source()) {
            (Some(decl), _) if file.is_some() && decl.params_span.is_some() => match decl.throws.last() {
                Some(last) => (last.span.end, format!(", {}", throws.join(", "))),
                None => (decl.params_span?.end, throws_clause(throws.into_iter())),
            },
            (None, Some(source)) if method.is_constructor() && source.decl.kind == ClassKind::Class => {
                let header = Header::new(Flags::PUBLIC, Returns::Constructor, source.decl.name.name.as_str(), &[]);
                (source.decl.body.start + 1, format!(" {}", Header { throws, ..header }.with_body([])))
            }
            _ => {
                return Some(format!("is inherited, so it cannot take the prototype's `throws {}`", world.show(first)));
            }
        };
        self.insert(file?, offset, text);
        None
    }

    pub(super) fn take_reified(&mut self, wanted: &[Type], found: &[Type]) {
        let world = self.world;
        let is_marked = |&var: &Type| world.declaration_of(var).is_some_and(|param| param.is_marked);
        for (_, &var) in wanted.iter().zip(found).filter(|(wanted, found)| is_marked(wanted) && !is_marked(found)) {
            let file = world.class_declaring(var).and_then(|class| self.own_file(class));
            if let Some((file, param)) = file.zip(world.declaration_of(var)) {
                self.insert(file, param.name.span.start, "reified ".to_owned());
            }
        }
    }

    fn insert(&mut self, file: FileId, offset: u32, text: String) {
        if self.edited.insert((file, offset, text.clone())) {
            self.found.edits.entry(file).or_default().insert(offset, text);
        }
    }
}

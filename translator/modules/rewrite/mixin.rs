//! Keeps a hidden method of a superclass from implementing an interface that a subclass adds.
//!
//! An interface's method cannot be renamed. So a mixin, which sees nothing of the superclass, adds the interfaces, and
//! its hygiene keeps the two methods apart. If `M.Base` hides a `run()`:
//!
//! ```text
//! draft     class Job extends facade$1.Base implements Runnable { public void run() { .. } }
//! linked    class Job extends Job$Interfaces<a.M.Base> { public void run() { .. } }
//!           abstract class Job$Interfaces<Super$ with { .. }> extends Super$ implements Runnable { .. }
//! ```

use super::Rewriter;
use super::interfaces::Duty;
use crate::model::{ClassId, Method, MethodId, Signature, Type, Types};
use crate::modules::linked::is_exported;
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, Flags};
use crate::writer::text::{find_word, in_angles};
use crate::writer::{Header, Member, Returns, block};

impl Rewriter<'_> {
    pub(super) fn insert_mixin(&mut self, class: ClassId, decl: &ClassDecl, duties: &[Duty]) {
        let world = self.world;
        let parent = world.superclass(class).and_then(|parent| Some((parent, world.class_of(parent)?)));
        let (Some((parent, above)), Some(written), Some(last)) = (parent, &decl.superclass, decl.interfaces.last())
        else {
            let message = "an interface of this mixin has a method that the signature of its bound hides".to_owned();
            return self.refuse(decl.name.span, message, "declare the interface in the signature".to_owned());
        };
        let name = self.mixin_name(class, decl);
        let mut listed = Vec::new();
        let mut members = Vec::new();
        for constructor in self.inherited_constructors(above, parent) {
            listed.push(constructor.clone().named("init").without_body());
            let statement = constructor.forward("super", &[]);
            members.push(constructor.named(&name).with_modifiers(Flags::PROTECTED).with_body([statement]));
        }
        members.extend(self.redeclared_duties(class, duties));
        listed.extend(self.abstract_in_superclass(above, parent, duties));

        let base = self.unused_name("Super$".to_owned());
        let clause = block(&listed.iter().map(Member::to_string).collect::<Vec<_>>());
        let mut params = vec![format!("{base} with {clause}")];
        params.extend(world.type_params(class).iter().map(|&param| self.type_parameter(param)));
        let listed = &world.direct_supertypes(class)[1..];
        let distinct: Types =
            (0..listed.len()).filter(|&index| !self.is_repeated(listed, index)).map(|index| listed[index]).collect();
        let interfaces = self.spell_each(&distinct).join(", ");
        let header =
            format!("public abstract class {name}{} extends {base} implements {interfaces}", in_angles(&params));
        self.add_top_level(Member::class(header, &members));

        let own: String = world.type_params(class).iter().map(|&it| format!(", {}", world.show(it))).collect();
        self.out.edits.insert(written.span.start, format!("{name}<"));
        self.out.edits.insert(written.span.end, format!("{own}>"));
        let word = find_word(&world.source(self.file).text, Span::new(written.span.end, last.span.start), "implements");
        self.out.edits.delete(word.unwrap_or(last.span).to(last.span));
    }

    fn mixin_name(&self, class: ClassId, decl: &ClassDecl) -> String {
        let world = self.world;
        let mut path: Vec<&str> = world.enclosing_classes(class).map(|it| world.class(it).name.as_str()).collect();
        path.reverse();
        let (line, _) = world.source(self.file).lines().position(decl.name.span.start);
        let suffix = if world.is_local(class) { line.to_string() } else { String::new() };
        self.unused_name(format!("{}$Interfaces{suffix}", path.join("$")))
    }

    /// The constructors of `parent`, whose class is `above`, without their names and their own type parameters.
    fn inherited_constructors(&mut self, above: ClassId, parent: Type) -> Vec<Header> {
        let world = self.world;
        let is_callable = |&id: &MethodId| {
            is_exported(world.method(id).flags) || world.facade_of(above).is_none() && !world.method(id).is_private()
        };
        let mut headers = Vec::new();
        for id in world.constructors_of(above).into_iter().filter(is_callable) {
            let own = &world.signature(id).type_params;
            let signature =
                Signature { type_params: Types::new(), result: Type::VOID, ..world.signature_in(id, parent) };
            let signature = signature.map(|ty| if world.mentions_any(ty, own) { world.erasure(ty) } else { ty });
            let mut header =
                Header { returns: Returns::Constructor, ..self.method_header(Flags::empty(), "", &signature) };
            let element = signature.params.last().and_then(|&last| world.element_of(last));
            if world.method(id).is_varargs()
                && let (Some(element), Some(last)) = (element, header.params.last_mut())
            {
                last.ty = self.spell(element) + "...";
            }
            headers.push(header);
        }
        headers
    }

    /// The contested methods, which the mixin declares so that the class overrides those and not the hidden ones.
    fn redeclared_duties(&mut self, class: ClassId, duties: &[Duty]) -> Vec<Member> {
        let mut members = Vec::new();
        for duty in duties {
            let is_supplied_below = duty.supplier.class == class || self.world.method(duty.supplier).is_abstract();
            if is_supplied_below && self.is_taken_by_hidden(class, duty) {
                self.add_abstract(Flags::PUBLIC, duty.wanted, &duty.signature, &mut members);
            }
        }
        members
    }

    /// What the `with` clause lists as abstract is the superclass's, and lets that be abstract itself.
    fn abstract_in_superclass(&mut self, above: ClassId, parent: Type, duties: &[Duty]) -> Vec<Member> {
        let world = self.world;
        let linker = self.linker;
        let is_supplied = |method: &Method| {
            duties.iter().any(|it| it.supplier == method.id || linker.overridden(it.supplier).contains(&method.id))
        };
        let mut members = Vec::new();
        for method in world.ancestors(above).flat_map(|owner| &world.members(owner).methods) {
            let is_needed = method.is_abstract() || method.name == "hashCode" || is_supplied(method);
            if is_needed && !method.is_static() && world.methods_named(above, method.name).contains(&method.id) {
                self.add_abstract(Flags::empty(), method.id, &world.signature_in(method.id, parent), &mut members);
            }
        }
        members
    }

    fn add_abstract(&mut self, access: Flags, method: MethodId, signature: &Signature, members: &mut Vec<Member>) {
        let name = self.linker.name(self.linker.method(method, self.within));
        let member = self.method_header(access | Flags::ABSTRACT, &name, signature).without_body();
        if !members.contains(&member) {
            members.push(member);
        }
    }
}

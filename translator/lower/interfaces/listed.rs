//! The members that an interface gains for its static methods, and a class by listing a generalized interface.

use super::erased::ErasedMethod;
use crate::lower::declarations::{Additions, ERASED};
use crate::lower::file::Lowerer;
use crate::lower::helper_names::{STATICS, SUPPLIED, retroactive_name};
use crate::lower::layout::names::called_name;
use crate::lower::layout::{ClassForm, Layout};
use crate::model::{ClassId, Constraint, MethodId, Type};
use crate::syntax::ast::Flags;
use crate::writer::text::literal;
use crate::writer::{Around, Code, Header, Member, Modifiers, Param, Returns, suppress_warnings};

impl<'w> Lowerer<'w> {
    pub(in crate::lower) fn add_interface_members(&mut self, class: ClassId, layout: &Layout, added: &mut Additions) {
        if self.world.class(class).is_interface() {
            return added.last.extend(self.statics_interface(class));
        }
        self.supply_statics(class, layout.form, added);
        for &method in &layout.binary_methods {
            added.last.extend(self.binary_bridge(class, method));
        }
        for &method in &layout.unreachable_methods {
            added.last.push(self.unreachable_method(class, method));
        }
    }

    fn static_methods_of(&mut self, interface: ClassId) -> Vec<(MethodId, ErasedMethod)> {
        let world = self.world;
        let statics = world.implemented_methods(interface).filter(|&method| world.method(method).is_static());
        statics.map(|method| (method, ErasedMethod::new(&mut self.site, method))).collect()
    }

    fn statics_interface(&mut self, interface: ClassId) -> Option<Member> {
        let methods = self.static_methods_of(interface).into_iter();
        let methods: Vec<Member> = methods.map(|(_, method)| method.header().without_body()).collect();
        (!methods.is_empty())
            .then(|| Member::class(format!("{} interface {STATICS}", suppress_warnings(&ERASED)), &methods))
    }

    /// A class hands the static methods of its interfaces to the runtime when it is initialized, and keeps them alive in
    /// an array. A mixin gets a method with which each application does so.
    fn supply_statics(&mut self, class: ClassId, form: ClassForm, added: &mut Additions) {
        let world = self.world;
        let application = Param::new(self.site.lang().class + "<?>", "application");
        let is_for_applications = form == ClassForm::Mixin;
        let listing = if is_for_applications { application.name.clone() } else { self.site.class(class) + ".class" };
        let calls: Vec<String> =
            world.listed_with_statics(class).filter_map(|it| self.supply_call(class, it, &listing)).collect();
        if calls.is_empty() {
            return;
        }
        let array = self.site.lang().object + "[]";
        let all = Around::new_array(&array).of(&calls.join(", "));
        let modifiers = |flags| Modifiers::from(flags).suppressing(&ERASED);
        if is_for_applications {
            let header = Header::new(modifiers(Flags::STATIC), Returns::Value(array), SUPPLIED, &[application]);
            added.last.push(header.with_body([header.finish_with(&all)]));
        } else {
            let modifiers = modifiers(Flags::PRIVATE | Flags::STATIC | Flags::FINAL);
            added.first.push(Member::initialized_field(modifiers, &array, SUPPLIED, &all));
        }
    }

    fn supply_call(&mut self, class: ClassId, interface: ClassId, listing: &str) -> Option<String> {
        let world = self.world;
        let mut methods = Vec::new();
        for (id, erased) in self.static_methods_of(interface) {
            let found = world.listed_method(class, id)?;
            let mut args =
                if erased.evidence.is_empty() { self.descriptors_from_head(class, found) } else { Vec::new() };
            args.extend(self.narrowed_arguments(&erased, found, world.this_type(class)));
            let owner = self.site.before_dot(if world.has_objects(class) { class } else { found.class });
            let call =
                format!("{owner}.{}({})", called_name(world, found, world.this_type(found.class)), args.join(", "));
            let header = erased.header().with_modifiers(Flags::PUBLIC);
            methods.push(header.with_body([header.finish_with(&call)]));
        }
        let written = self.site.class(interface);
        let statics = Member::class(format!("new {written}.{STATICS}()"), &methods);
        Some(format!("{}({written}.class, {listing}, {statics})", self.site.runtime_member("Table", "supply")))
    }

    /// A generic class's static method gets the descriptors that it asks for from the class's own arguments.
    fn descriptors_from_head(&self, class: ClassId, method: MethodId) -> Vec<String> {
        let world = self.world;
        let signature = world.signature(method);
        let instance =
            signature.params.iter().chain([&signature.result]).find(|&&ty| world.class_of(ty) == Some(class));
        let args = instance.map_or(&[][..], |&instance| world.args_of(instance));
        let descriptor = |&var: &Type| {
            let position = args.iter().position(|&arg| arg == var).or_else(|| world.position_of(var));
            format!("head0.argument({})", position.map_or(-1, |index| index as i64))
        };
        world.method_evidence(method).iter().map(descriptor).collect()
    }

    /// The arguments of an erased method, for a call of the class's own.
    fn narrowed_arguments(&mut self, erased: &ErasedMethod, own: MethodId, site: Type) -> Vec<String> {
        let world = self.world;
        let takes_evidence = world.method_evidence(own).len() == erased.evidence.len();
        let mut args = if takes_evidence { erased.evidence.clone() } else { Vec::new() };
        let has_class_variables = !world.method(own).is_static() && world.signature(own).type_params.is_empty();
        for (index, (&from, &to)) in erased.member.types.iter().zip(&world.signature_in(own, site).params).enumerate() {
            let arg = Code::primary(format!("arg{index}"), from);
            let is_variable = has_class_variables && world.as_var(to).is_some();
            let arg =
                if is_variable { self.site.exactly(to).apply(arg, to) } else { self.site.erased_argument(arg, to) };
            args.push(arg.text);
        }
        args
    }

    /// The erased form of a binary method, which runs the class's own method only if all operands are of the class.
    fn binary_bridge(&mut self, class: ClassId, id: MethodId) -> Option<Member> {
        let world = self.world;
        let site = world.this_type(class);
        let declared = world.signature(id);
        let meant = world.signature_for(id, &Constraint::implements(world.object(), world.as_super(site, id.class)?));
        let erased = ErasedMethod::with_signature(&mut self.site, id, &meant);
        let mut header = erased.header().with_modifiers(Modifiers::from(Flags::PUBLIC).suppressing(&ERASED));
        let mut cast = Around::nothing();
        if declared.type_params.is_empty() && world.as_var(declared.result).is_some() {
            header.returns = self.site.returns(meant.result);
            cast = self.site.exactly(meant.result);
        } else if erased.member.result != erased.static_form.result {
            cast = Around::cast(&erased.member.result);
        }
        // javac warns of an override's raw result at its class.
        if world.is_parameterized(meant.result) {
            self.site.draws_warnings.set(true);
        }

        let parent = world.superclass(class).and_then(|parent| world.class_of(parent));
        let other = if parent.is_some_and(|parent| world.listed_method(parent, id).is_some()) {
            format!("super.{}({})", erased.name, erased.args())
        } else {
            format!("{}.{}({})", self.site.helper(id.class), retroactive_name(world, id), erased.args_after("this"))
        };
        let args = self.narrowed_arguments(&erased, world.listed_method(class, id)?, site);
        let own = header.finish_with(&format!("{}({})", erased.name, args.join(", ")));
        let listing = self.site.erased(world.listing_classes(site, id.class).next()?);
        let operands = declared.params.iter().enumerate().filter(|(_, ty)| world.head_index(**ty).is_some());
        let tests: Vec<String> = operands.map(|(index, _)| format!("arg{index} instanceof {listing}")).collect();
        let other = header.finish_with(&cast.of(&other));
        Some(header.with_body([format!("if ({}) {own}", tests.join(" && ")), format!("else {other}")]))
    }

    fn unreachable_method(&mut self, class: ClassId, id: MethodId) -> Member {
        let world = self.world;
        let signature = world.signature_in(id, world.this_type(class));
        let unmet = signature.constraints.iter().find(|constraint| self.site.rules.rules_out(constraint));
        let message = literal(&format!("needs {}", unmet.map_or(String::new(), |it| world.show_constraint(it))));
        let header = self.site.header_of(id, &signature).with_modifiers(world.method(id).flags & Flags::ACCESS);
        header.with_body([format!("throw new {}({message});", self.site.jdk("java/lang/AbstractMethodError"))])
    }
}

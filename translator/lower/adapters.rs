//! Carries a type that cannot be written, such as an anonymous class, an intersection or a capture, through a cast.
//!
//! An *adapter* is a generic method in the holder, with a type variable in the place of each such part. javac infers
//! the variable, as it would have inferred the type in the user's own code:
//!
//! ```java
//! words.map(x -> new Object() { int n; })
//! Main$Types.map$0(words, x -> new Object() { int n; })
//! static <X$0> List<X$0> map$0(Words self, Function<String, X$0> arg0) { return cast(Mappable$.map(self, arg0)); }
//! ```

use super::callee::{Callee, Plan};
use super::file::Lowerer;
use super::holder::Holder;
use super::site::{Site, public_erasure};
use super::value::{Need, Value};
use crate::model::{Signature, Substitution, Type, TypeKind, Types, Viewer, World};
use crate::syntax::ast::{ClassKind, Flags};
use crate::writer::{Around, Header, Param, TypeParams};

/// Replaces the parts of types that the holder cannot name, each with the same variable wherever it occurs.
struct Abstraction<'w> {
    world: &'w World<'w>,
    viewer: Viewer,
    variables: Vec<Variable>,
}

struct Variable {
    part: Type,
    var: Type,
    /// Those of a type parameter that the variable is an argument for.
    bounds: Types,
}

impl Abstraction<'_> {
    fn of(&mut self, ty: Type) -> Type {
        let world = self.world;
        let is_named = |class| !world.is_local(class) && world.can_name(self.viewer, class);
        match world.kind(ty) {
            TypeKind::Class(class) if is_named(class.class) => {
                let general = world.map_parts(ty, |part| self.of(part));
                self.note_bounds(general);
                general
            }
            TypeKind::Class(_) | TypeKind::Var(_) | TypeKind::Intersection(_) => self.variable_for(ty),
            _ => world.map_parts(ty, |part| self.of(part)),
        }
    }

    fn variable_for(&mut self, part: Type) -> Type {
        if let Some(known) = self.variables.iter().find(|known| known.part == part) {
            return known.var;
        }
        let var = self.world.generated_variable(&format!("X${}", self.variables.len()));
        self.variables.push(Variable { part, var, bounds: Types::new() });
        var
    }

    fn note_bounds(&mut self, general: Type) {
        let world = self.world;
        let Some(class) = world.as_class(general) else { return };
        let params = &world.type_params(class.class)[..class.args.len()];
        let values = Substitution::new(params, &class.args);
        for (&param, &arg) in params.iter().zip(&class.args) {
            let bounds = world.substitute_all(&world.kept_bounds(param), &values);
            let is_bound = |&bound: &Type| bound != world.object() && world.as_wildcard(bound).is_none();
            if let Some(variable) = self.variables.iter_mut().find(|it| it.var == arg && it.bounds.is_empty()) {
                variable.bounds = bounds.into_iter().filter(is_bound).collect();
            }
        }
    }
}

impl Site<'_> {
    /// The header of an adapter for a signature, and the general form of that. `None` if there can be none.
    fn adapter_header(&mut self, name: &str, signature: &Signature) -> Option<(Header, Signature)> {
        let world = self.world;
        let viewer = Viewer(self.holder.as_ref()?.top);
        let mut abstraction = Abstraction { world, viewer, variables: Vec::new() };
        let general = world.lower_signature(signature).map(|ty| abstraction.of(ty));
        let is_odd = |&ty: &Type| world.mentions(ty, &mut |part| part.is_unknown() || part == Type::NULL);
        let throws_variable = general.throws.iter().any(|&thrown| world.as_var(thrown).is_some());
        if throws_variable || general.params.iter().chain([&general.result]).any(is_odd) {
            return None;
        }
        let header = self.in_holder(|site| {
            let declare = |variable: &Variable| {
                let bounds: Vec<String> = variable.bounds.iter().map(|&bound| site.spell(bound)).collect();
                let name = site.spell(variable.var);
                if bounds.is_empty() { name } else { format!("{name} extends {}", bounds.join(" & ")) }
            };
            let type_params = TypeParams(abstraction.variables.iter().map(declare).collect());
            Header { type_params, ..site.header(name, &general).with_modifiers(Flags::STATIC) }
        });
        Some((header, general))
    }

    /// Takes a lambda that is compiled for one type as one of another, whatever the two have in common.
    pub fn function_adapter(&mut self, compiled: Type, real: Type) -> Option<Around> {
        let name = format!("as{}", self.world.class(self.world.class_of(real)?).name);
        let signature = Signature { params: Types::from_slice(&[compiled]), result: real, ..Signature::default() };
        let (header, _) = self.adapter_header(&name, &signature)?;
        let body = header.finish_with(&self.in_holder(|site| site.unchecked_cast(Type::UNKNOWN).of("arg0")));
        Some(Around::call(self.holder.as_mut()?.adapter(header, vec![body])))
    }
}

/// Whether a type has members that no type which can be written has together.
pub(super) fn has_unwritable_members(world: &World, ty: Type) -> bool {
    world.mentions(world.upward(ty), &mut |part| match world.kind(part) {
        TypeKind::Class(class) => world.class(class.class).kind == ClassKind::Anonymous,
        TypeKind::Intersection(parts) => !parts.iter().any(|&part| world.is_retroactive_type(part)),
        _ => false,
    })
}

impl Lowerer<'_> {
    /// What an adapter for a call of a dispatcher has to say, with the receiver first. `None` if the call needs none.
    pub(super) fn adapted_signature(&self, callee: Callee) -> Option<Signature> {
        let world = self.world;
        let invocation = callee.invocation;
        let declared = &world.signature(invocation.method).params;
        let params = invocation.signature.params.iter().zip(declared);
        let functions = params.filter(|(_, declared)| world.class_of(**declared).is_some()).map(|(param, _)| param);
        let loses_members =
            functions.chain([&invocation.signature.result]).any(|&ty| has_unwritable_members(world, ty));
        // The caller gathers the last arguments in an array, whose type must not be one of the adapter's variables.
        if !loses_members || invocation.is_spread && declared.last().is_some_and(|last| last.mentions_var()) {
            return None;
        }
        let mut signature = Signature { type_params: Types::new(), ..invocation.signature.clone() };
        if !world.method(invocation.method).is_static() {
            signature.params.insert(0, callee.receiver.ty);
        }
        let mut probe = self.site.probe();
        probe.holder = Some(Holder::new(world, self.site.holder.as_ref()?.top));
        probe.adapter_header("", &signature).map(|_| signature)
    }

    /// The adapter that takes the place of a dispatcher, and gives its erased types their arguments back.
    pub(super) fn typed_dispatcher(&mut self, callee: Callee, plan: &Plan) -> Option<String> {
        let world = self.world;
        let dispatcher = plan.function.as_ref().filter(|_| self.is_generated(callee))?;
        let method = world.method(callee.invocation.method);
        let (mut header, general) = self.site.adapter_header(&method.name, &self.adapted_signature(callee)?)?;
        let descriptor = |index| Param::new(self.site.runtime("Type"), format!("type{index}"));
        let descriptors: Vec<Param> = (0..plan.descriptors.len()).map(descriptor).collect();
        let after_receiver = usize::from(plan.receiver.is_some());
        let declared = &world.signature(method.id);
        let body = self.site.in_holder(|site| {
            let mut args = Param::names(&header.params);
            for (arg, &param) in args[after_receiver..].iter_mut().zip(&declared.params) {
                let erased = public_erasure(world, param);
                if erased.is_reference() && erased != world.object() && param.mentions_var() {
                    *arg = site.unchecked_cast(erased).of(arg);
                }
            }
            args.splice(after_receiver..after_receiver, Param::names(&descriptors));
            let value = Value::seen_as(general.result, public_erasure(world, declared.result));
            let result =
                if general.result.is_reference() { site.coerce(value, Need::Itself) } else { Around::nothing() };
            header.finish_with(&result.of(&format!("{dispatcher}({})", args.join(", "))))
        });
        header.params.splice(after_receiver..after_receiver, descriptors);
        Some(self.site.holder.as_mut()?.adapter(header, vec![body]))
    }
}

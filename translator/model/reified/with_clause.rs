//! `with` clauses. The members of one are kept in a class of their own, so that overloads are chosen as always.

use crate::model::binary::TypeReader;
use crate::model::symbols::Members;
use crate::model::{ClassId, Method, MethodId, Rules, Signature, Substitution, Type, VarOwner, Viewer, World};
use crate::syntax::ast::{ClassKind, Flags, MethodDecl};

/// The package of those classes, which no program can name.
const CLAUSES: &str = "with clause";

impl World<'_> {
    /// The constructors and methods that a variable's clause lists. `None` if it has no clause.
    pub fn with_clause(&self, var: Type) -> Option<&[Method]> {
        let var = self.declared_variable(var);
        let class = self.var(self.as_var(var)?).with_clause.get_or_init(|| clause_class(self, var));
        class.map(|class| &self.members(class).methods[..])
    }

    pub fn is_listed(&self, method: MethodId) -> bool {
        self.class(method.class).package == CLAUSES
    }

    /// As `signature_in`, also for a method that a `with` clause lists.
    pub fn member_signature(&self, method: MethodId, site: Type) -> Signature {
        if self.is_listed(method) {
            self.signature(method).substituted(self, &self.family_arguments(site))
        } else {
            self.signature_in(method, site)
        }
    }
}

pub fn listed_constructors<'w>(world: &'w World, var: Type) -> impl Iterator<Item = &'w Method> {
    world.with_clause(var).into_iter().flatten().filter(|method| method.is_constructor())
}

/// A clause that leaves a method abstract admits classes that cannot be created.
pub fn admits_abstract(world: &World, var: Type) -> bool {
    world.with_clause(var).unwrap_or_default().iter().any(Method::is_abstract)
}

fn clause_class(world: &World, var: Type) -> Option<ClassId> {
    let owner = world.class_declaring(var).filter(|&owner| world.is_translated(owner))?;
    let (written, stored) = match world.declaration_of(var) {
        Some(param) => (&param.with.as_ref()?[..], &[][..]),
        None => (&[][..], &world.stored_param(var)?.with.as_ref()?[..]),
    };

    let class =
        world.add_synthetic_class(CLAUSES.into(), world.var(world.as_var(var)?).name, ClassKind::Class, Flags::PUBLIC);
    let mut members = Members::default();
    let own =
        if let Some(VarOwner::Method(id)) = world.owner_of(var) { &world.signature(id).type_params[..] } else { &[] };
    for data in stored {
        TypeReader { world, class: Some(owner), own }.add_method(&mut members, class, data);
    }
    for decl in written {
        let scope = world.body_scope(owner).with_type_params(own);
        let mut signature = world.source_signature(members.next_method(class), decl, &scope);
        let mut flags = decl.modifiers.flags | Flags::PUBLIC;
        flags.set(Flags::VARARGS, decl.params.last().is_some_and(|last| last.is_varargs));
        let is_method = flags.intersects(Flags::ABSTRACT | Flags::FINAL);
        if is_method && decl.result.is_none() {
            signature.result = result_in_bound(world, var, decl, &signature).unwrap_or(Type::VOID);
        }
        let name = if is_method { decl.name.name } else { Method::CONSTRUCTOR.into() };
        members.add_complete_method(class, name, flags, signature);
    }
    world.class(class).stages.members.get_or_init(|| members);
    Some(class)
}

fn result_in_bound(world: &World, var: Type, decl: &MethodDecl, listed: &Signature) -> Option<Type> {
    world.class_bounds(var).iter().find_map(|&bound| {
        let methods = world.methods_named(world.class_of(bound)?, decl.name.name);
        let mut signatures = methods.iter().map(|&method| world.signature_in(method, bound));
        signatures.find(|signature| world.is_subsignature(listed, signature)).map(|signature| signature.result)
    })
}

/// The constructor of a class, or of a variable's clause, that serves for a listed one: that with the very same
/// parameters, or else the most specific that takes them.
pub fn constructor_for(
    world: &World,
    ty: Type,
    listed: &Signature,
    is_accessible: impl Fn(&Method) -> bool,
) -> Option<MethodId> {
    let all = world.class_of(ty).map(|class| &world.members(class).methods[..]).or_else(|| world.with_clause(ty))?;
    let java = Rules::java(world);
    let site = world.without_wildcard_args(ty);
    let params = |method: &Method| {
        let signature = world.member_signature(method.id, site);
        let erased: Vec<Type> = signature.type_params.iter().map(|&param| world.erasure(param)).collect();
        world.substitute_all(&signature.params, &Substitution::new(&signature.type_params, &erased))
    };
    let takes = |params: &[Type], args: &[Type]| {
        let fits = |(&arg, &param): (&Type, &Type)| {
            arg == param || !arg.is_primitive() && !param.is_primitive() && java.relate().strict(arg, param)
        };
        params.len() == args.len() && args.iter().zip(params).all(fits)
    };
    let is_applicable =
        |own: &&Method| own.is_constructor() && is_accessible(own) && takes(&params(own), &listed.params);
    let applicable: Vec<&Method> = all.iter().filter(is_applicable).collect();
    let is_best = |own: &&&Method| applicable.iter().all(|other| takes(&params(other), &params(own)));
    // An unknown type fits all, so that none may be best.
    let is_vague = listed.params.iter().any(|ty| ty.is_unknown());
    let fallback = if is_vague { applicable.first() } else { None };
    applicable.iter().find(is_best).or(fallback).map(|method| method.id)
}

/// The same, for a place that calls it with `new`.
pub fn callable_constructor(world: &World, viewer: Viewer, ty: Type, listed: &Signature) -> Option<MethodId> {
    constructor_for(world, ty, listed, |own| world.can_access(viewer, own.id.class, own.flags, Some(ty)))
}

/// Tells a constructor from the others at run time.
pub fn constructor_key(world: &World, id: MethodId) -> String {
    let name = |&param: &Type| {
        world.spell(world.erasure(param), &mut |class| world.class(class).binary_name.replace('/', "."))
    };
    format!("init({})", world.signature(id).params.iter().map(name).collect::<Vec<_>>().join(", "))
}

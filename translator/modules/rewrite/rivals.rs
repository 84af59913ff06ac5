//! The hidden overloads that javac could take for the method of a call, and the casts that rule them out.
//!
//! If a signature shows `put(Object)`, and the module also has a `put(String)`:
//!
//! ```text
//! store.put("a")      store.put((Object) "a")
//! ```

use super::Rewriter;
use crate::check::{Invocation, Qualifier, Route};
use crate::diagnostics::Code;
use crate::model::modules::{hides_members, mentions_facade};
use crate::model::{ClassId, Method, MethodId, Type, Types};
use crate::modules::linked::{Linked, Member, element_key};
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind, Name};

/// What leaves javac no other choice than the method: each argument gets the very type of its parameter.
pub(super) struct Casts {
    pub params: Types,
    /// The receiver's raw type, where its arguments would make the parameters of the method and of a rival the same.
    pub receiver: Option<Type>,
    /// The result's type, where the other casts lose it.
    pub result: Option<Type>,
}

impl Casts {
    pub fn to_params_of(invocation: &Invocation) -> Casts {
        Casts { params: invocation.signature.params.clone(), receiver: None, result: None }
    }
}

impl Rewriter<'_> {
    /// The type whose methods javac chooses among.
    pub(super) fn searched_type(&self, invocation: &Invocation, target: Option<&Expr>) -> Type {
        let world = self.world;
        let method = self.world.method(invocation.method);
        match (invocation.qualifier, &invocation.route, target) {
            _ if method.is_constructor() => world.class(method.id.class).raw,
            (_, &Route::Bound(site), _) | (Qualifier::Receiver(site) | Qualifier::FirstArgument(site), ..) => site,
            (Qualifier::Enclosing(class), ..) => world.this_type(class),
            (.., Some(target)) => self.facts.type_of(target.id),
            _ => world.class(self.imported_from(method.name, method.id.class)).raw,
        }
    }

    /// The overloads that javac could prefer: hidden ones, and those that an argument's hidden supertype fits.
    pub(super) fn rival_overloads(
        &self,
        invocation: &Invocation,
        real: Linked<MethodId>,
        site: Type,
        args: &[Type],
    ) -> Vec<Member> {
        let world = self.world;
        let linker = self.linker;
        if !args.iter().chain([&site]).any(|&ty| mentions_facade(world, ty)) {
            return Vec::new();
        }
        let written = world.method(invocation.method).name;
        let name = linker.name(real);
        let classes = world.layers_and_bounds(site).into_iter().filter_map(|bound| world.class_of(bound));
        let visible = classes.flat_map(|class| world.methods_named(class, written).to_vec());
        let visible: Vec<_> = visible.map(|method| linker.method(method, self.within)).collect();
        let is_rival = |other: &Member| {
            let method = world.method(other.method.id);
            let params = &other.footprint.inherited;
            let fits = |(index, &arg): (usize, &Type)| {
                let param = params.get(index).or(params.last()).copied().unwrap_or_default();
                let element = if method.is_varargs() { element_key(param) } else { None };
                mentions_facade(world, arg)
                    && [param].into_iter().chain(element).any(|it| linker.is_below(arg, self.within, it))
            };
            other.footprint.name == name
                && (params.len() == args.len() || method.is_varargs())
                && (!method.is_private() || self.all_classes.contains(&method.id.class))
                && !linker.is_same_family(other.method, real)
                && (!visible.iter().any(|&it| linker.is_same_family(it, other.method))
                    || args.iter().enumerate().any(fits))
        };
        let overloads = self.linked(site).into_iter().flat_map(|class| linker.overloads(class, written));
        overloads.filter(is_rival).collect()
    }

    /// A rival may take even the exact type of a parameter that is declared with a type variable. That one is erased.
    pub(super) fn casts(&self, invocation: &Invocation, rivals: &[Member], target: Option<&Expr>) -> Option<Casts> {
        if rivals.is_empty() {
            return None;
        }
        let world = self.world;
        let method = world.method(invocation.method);
        let declared = world.signature(method.id);
        let actual = &invocation.signature;
        let is_contested = |index: usize| {
            let is_below = |ty, key| self.linker.is_below(ty, self.within, key);
            let mut others = rivals.iter().filter_map(|rival| rival.footprint.declared.get(index).copied());
            others.any(|other| is_below(actual.params[index], other) && !is_below(declared.params[index], other))
                || world.upward(actual.params[index]) != actual.params[index]
        };
        let can_be_raw = !method.is_constructor() && !matches!(target, Some(Expr { kind: ExprKind::Super(_), .. }));
        let mut casts = Casts::to_params_of(invocation);
        for (index, &param) in declared.params.iter().enumerate().take(actual.params.len()) {
            let is_own = world.mentions_any(param, &declared.type_params);
            let is_substituted = world.erasure(param) != world.erasure(actual.params[index]);
            if !is_substituted || !(is_own || can_be_raw) || !is_contested(index) {
                continue;
            }
            casts.params[index] = world.erasure(param);
            if !is_own {
                casts.receiver = Some(world.class(method.id.class).raw);
            }
            if declared.result.mentions_var() || !is_own && world.is_parameterized(declared.result) {
                casts.result = Some(actual.result);
            }
        }
        Some(casts)
    }

    /// No cast tells `Box(V)` from a hidden `Box(String)` in a `Box<String>`.
    pub(super) fn check_constructor(&mut self, span: Span, invocation: &Invocation) {
        let world = self.world;
        let created = invocation.signature.result;
        let Some(&caller) = self.classes.last() else { return };
        if !world.is_parameterized(created) || !mentions_facade(world, created) {
            return;
        }
        let real = self.linker.method(invocation.method, self.within);
        let constructors = self.linker.members_of_type(created, self.within, Method::CONSTRUCTOR.into());
        let Some(own) = constructors.iter().find(|it| it.method == real) else { return };
        let is_ambiguous = |other: &Member| {
            other.method != real
                && other.params == own.params
                && self.linker.rank(other.method) == self.linker.rank(real)
                && self.is_passed_on(other, caller)
        };
        if constructors.iter().any(is_ambiguous) {
            let message = format!(
                "in `{}`, a constructor that the signature hides has the same parameters as `{}`",
                world.show(created),
                world.show_method(invocation.method)
            );
            let help = "call it from a generic method or class, where the type argument is still a variable";
            self.report(Code::Unsupported, span, message, help.to_owned());
        }
    }

    /// A class cannot inherit both `put(V)` and a hidden `put(String)` from a `Box<String>` (JLS 8.4.8.4).
    pub(super) fn check_inherited(&mut self, span: Span, heir: ClassId, parent: Type) {
        let world = self.world;
        let Some(class) = world.class_of(parent).filter(|&class| hides_members(world, class)) else { return };
        if !world.is_parameterized(parent) {
            return;
        }
        let ancestors = self.linker.ancestors(self.link(class));
        let methods = ancestors.iter().flat_map(|ancestor| &world.members(ancestor.class.id).methods);
        let mut names: Vec<Name> = methods.filter(|it| !it.is_constructor()).map(|it| it.name).collect();
        names.sort();
        names.dedup();
        if let Some(name) = names.into_iter().find(|&name| self.inherits_twice(heir, class, parent, name)) {
            let message = format!(
                "in `{}`, two methods `{name}` have the same parameters, and the signature hides one of them",
                world.show(parent)
            );
            let help = "keep the type argument a variable in the subclass, or hold the object in a field";
            self.report(Code::Unsupported, span, message, help.to_owned());
        }
    }

    /// `class` is that of `parent`.
    fn inherits_twice(&self, heir: ClassId, class: ClassId, parent: Type, name: Name) -> bool {
        let world = self.world;
        let linker = self.linker;
        let distinct = linker.overloads(self.link(class), name);
        let is_concrete = |it: &Member| {
            let method = world.method(it.method.id);
            !method.is_abstract() && !world.class(method.id.class).is_interface() && self.is_passed_on(it, heir)
        };
        let mut inherited = linker.members_of_type(parent, self.within, name);
        inherited.retain(|it| is_concrete(it) && distinct.iter().any(|other| other.method == it.method));
        let mut declared = linker.members(self.link(heir), name);
        declared.retain(|it| it.method.id.class == heir && world.superclass(heir) == Some(parent));
        let is_same = |a: &Member, b: &Member| a.footprint.name == b.footprint.name && a.params == b.params;
        let visible: Vec<_> =
            world.methods_named(class, name).iter().map(|&it| linker.method(it, self.within)).collect();
        let is_hidden = |it: &&Member| !visible.iter().any(|&shown| linker.is_same_family(shown, it.method));
        inherited.iter().filter(is_hidden).any(|hidden| {
            inherited.iter().any(|other| other.method != hidden.method && is_same(other, hidden))
                && !declared.iter().any(|own| is_same(own, hidden))
        })
    }

    fn is_passed_on(&self, member: &Member, class: ClassId) -> bool {
        self.linker.passes_on(member.method.owner(), self.world.method(member.method.id).flags, self.link(class))
    }
}

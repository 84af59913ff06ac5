//! A place where Java is written: which types can be spelled there, and how.

use std::cell::Cell;
use std::rc::Rc;

use super::declaration::{Header, Param, Returns, TypeParams};
use super::names::{is_visible_in, main_supertype};
use super::text::in_angles;
use crate::model::{ClassId, MethodId, Nesting, Rules, Scope, Signature, Type, TypeKind, Viewer, Wildcard, World};
use crate::syntax::ast::{ClassKind, Name};

#[derive(Clone)]
pub struct Place<'w> {
    pub world: &'w World<'w>,
    pub package: Name,
    /// The class around a place in the user's code, with its scope. `None` in a generated file.
    pub within: Option<(ClassId, Scope)>,
    /// A class whose member classes and fields are in scope in a generated file.
    pub inherits: Option<ClassId>,
    /// Graft's relation, with the constraints in scope.
    pub rules: Rules<'w>,
    /// Whether a variable of this name may be in scope. It would obscure a class or a package (JLS 6.4.2).
    pub has_variable: Rc<dyn Fn(&str) -> bool + 'w>,
    /// Set once code is written that `javac -Xlint` would warn of, through no fault of the user's.
    pub draws_warnings: Cell<bool>,
}

/// The names that generated code uses most. A class of the program can hide each.
pub struct Lang {
    pub object: String,
    pub class: String,
    pub string: String,
}

impl<'w> Place<'w> {
    pub fn new(world: &'w World<'w>, package: Name) -> Self {
        Place {
            world,
            package,
            within: None,
            inherits: None,
            rules: Rules::graft(world),
            has_variable: Rc::new(|_| false),
            draws_warnings: Cell::new(false),
        }
    }

    pub fn current_class(&self) -> Option<ClassId> {
        self.within.as_ref().map(|(class, _)| *class)
    }

    /// Whether members of this class may be inherited here in the source, but not in the output.
    pub fn is_detached(&self, owner: ClassId) -> bool {
        self.current_class().is_some_and(|class| self.world.is_detached(class, owner))
    }

    /// The shortest name that means the class here, where Java expects a type.
    pub fn class(&self, id: ClassId) -> String {
        self.path(id).join(".")
    }

    /// What stands before the dot of a static member.
    pub fn before_dot(&self, id: ClassId) -> String {
        if self.world.class(id).is_interface() { self.class(id) } else { self.path_before_dot(&self.path(id)) }
    }

    /// The same for the erasure of a type.
    pub fn erased_before_dot(&self, ty: Type) -> String {
        let erased = self.writable(self.world.lowered_erasure(ty));
        self.world.class_of(erased).map_or_else(|| self.spell(erased), |class| self.before_dot(class))
    }

    /// The same for a class with this dotted name. If a variable would capture the name, it moves into a cast, where
    /// Java looks for no variable: `((graft.runtime.Wrapper) null).same(a, b)`.
    pub fn path_before_dot(&self, path: &[&str]) -> String {
        let first = path[0];
        let is_inherited = |class| self.world.field_named(class, first.into()).is_some();
        if (self.has_variable)(first) || self.inherits.is_some_and(is_inherited) {
            self.draws_warnings.set(true);
            return format!("(({}) null)", path.join("."));
        }
        path.join(".")
    }

    /// The dotted name of a top-level class of any package.
    pub fn path_in<'n>(&self, package: Name, name: &'n str) -> Vec<&'n str> {
        if package == self.package || package.is_empty() {
            return vec![name];
        }
        package.as_str().split('/').chain([name]).collect()
    }

    /// The parts of [`Place::class`].
    pub fn path(&self, id: ClassId) -> Vec<&'static str> {
        let class = self.world.class(id);
        let name = class.name.as_str();
        match class.nesting {
            _ if class.kind == ClassKind::Implementation => {
                self.world.methods_class_path(id).iter().map(Name::as_str).collect()
            }
            _ if self.is_in_scope(id) => vec![name],
            // A generated class is in no scope.
            Nesting::TopLevel if class.package == self.package && name.contains('$') => vec![name],
            Nesting::TopLevel => class.binary_name.as_str().split('/').collect(),
            Nesting::Local(_) => vec![name],
            Nesting::Member(outer) if self.world.class(outer).kind == ClassKind::Anonymous => vec![name],
            Nesting::Member(outer) => [self.path(outer), vec![name]].concat(),
        }
    }

    fn is_in_scope(&self, id: ClassId) -> bool {
        let world = self.world;
        let class = world.class(id);
        if let Some((_, scope)) = &self.within {
            let is_lost = |outer| !world.is_local(id) && self.is_detached(outer);
            return world.names_class(scope, class.name, id) && !class.enclosing().is_some_and(is_lost);
        }
        let is_hidden = self.inherits.is_some_and(|parent| world.member_class(parent, class.name).is_some());
        let in_package = |package: &str| world.top_level_class(package, class.name);
        in_package(&self.package).or_else(|| in_package("java/lang")) == Some(id) && !is_hidden
    }

    pub fn lang(&self) -> Lang {
        Lang {
            object: self.jdk("java/lang/Object"),
            class: self.jdk("java/lang/Class"),
            string: self.jdk("java/lang/String"),
        }
    }

    /// The name of a class of the JDK.
    pub fn jdk(&self, binary_name: &str) -> String {
        self.spell(self.world.type_named(binary_name))
    }

    /// The Java form of a type that can be written here.
    pub fn spell(&self, ty: Type) -> String {
        self.world.spell(self.world.lower(ty), &mut |class| self.class(class))
    }

    /// With commas between them.
    pub fn spell_all(&self, types: &[Type]) -> String {
        types.iter().map(|&ty| self.spell_argument(ty)).collect::<Vec<_>>().join(", ")
    }

    /// An inferred type can hold a raw one that the user never wrote, as that of `getClass()` does.
    fn spell_argument(&self, ty: Type) -> String {
        let world = self.world;
        if world.mentions(world.lower(ty), &mut |part| {
            world.is_raw(part) && world.class_of(part).is_some_and(|class| world.is_generic_in_java(class))
        }) {
            self.draws_warnings.set(true);
        }
        self.spell(ty)
    }

    pub fn erased(&self, ty: Type) -> String {
        self.spell(self.writable(self.world.lowered_erasure(ty)))
    }

    /// The type with `?` for each argument, which an `Object` can be tested for.
    pub fn reifiable(&self, ty: Type) -> String {
        self.spell(self.with_wildcards(self.world.lower(ty)))
    }

    fn with_wildcards(&self, ty: Type) -> Type {
        let world = self.world;
        match world.kind(ty) {
            TypeKind::Class(class) => {
                let outer = class.outer.map(|outer| self.with_wildcards(outer));
                world.class_type(class.class, class.args.iter().map(|_| Type::ANY).collect(), outer)
            }
            TypeKind::Array(element) => world.array_of(self.with_wildcards(*element)),
            TypeKind::Var(_) => self.with_wildcards(world.lower(world.kept_bounds(ty)[0])),
            _ => self.writable(world.lowered_erasure(ty)),
        }
    }

    pub fn can_name(&self, id: ClassId) -> bool {
        let world = self.world;
        match self.current_class() {
            _ if world.class(id).kind == ClassKind::Anonymous => false,
            Some(viewer) => world.can_name(Viewer(viewer), id),
            None => is_visible_in(world, self.package, id),
        }
    }

    /// Whether an argument meets its parameter's bound in a way that javac cannot see, as by a `where` clause.
    pub fn lacks_bound(&self, param: Type, arg: Type) -> bool {
        let world = self.world;
        let is_unseen = |&bound: &Type| {
            let class = world.erasure(bound);
            world.class_of(bound).is_some()
                && !Rules::java(world).is_subtype(arg, class)
                && self.rules.is_subtype(arg, class)
        };
        world.as_var(arg).is_some() && world.kept_bounds(param).iter().any(is_unseen)
            || world.is_cut_off_from_bound(arg, param)
    }

    pub fn can_write(&self, ty: Type) -> bool {
        let world = self.world;
        !world.mentions(world.lower(ty), &mut |part| match world.kind(part) {
            TypeKind::Class(class) => {
                let mut args = world.type_params(class.class).iter().zip(&class.args);
                !self.can_name(class.class) || args.any(|(&param, &arg)| self.lacks_bound(param, arg))
            }
            TypeKind::Var(_) => world.is_capture(part),
            TypeKind::Unknown | TypeKind::Null | TypeKind::Intersection(_) | TypeKind::Infer(_) => true,
            _ => false,
        })
    }

    /// The nearest supertype that can be written here.
    pub fn writable(&self, ty: Type) -> Type {
        let world = self.world;
        let ty = world.lower(world.upward(ty));
        match world.kind(ty) {
            _ if self.can_write(ty) => ty,
            TypeKind::Class(class) if !self.can_name(class.class) => {
                let parent = main_supertype(world, class.class);
                self.writable(parent.map_or(world.object(), |parent| world.as_member_of(parent, ty)))
            }
            TypeKind::Class(class) => {
                let pairs = class.args.iter().zip(world.type_params(class.class));
                let args = pairs.map(|(&arg, &param)| self.writable_argument(arg, param)).collect();
                world.class_type(class.class, args, class.outer.map(|outer| self.writable(outer)))
            }
            TypeKind::Array(element) => world.array_of(self.writable(*element)),
            TypeKind::Intersection(parts) => self.writable(parts[0]),
            _ => world.object(),
        }
    }

    fn writable_argument(&self, arg: Type, param: Type) -> Type {
        let world = self.world;
        if self.can_write(arg) && !self.lacks_bound(param, arg) {
            return arg;
        }
        let bound = self.writable(world.without_wildcard(arg));
        if bound == world.object() { Type::ANY } else { world.wildcard(Wildcard::Extends(bound)) }
    }

    /// The same for an exception.
    pub fn thrown(&self, ty: Type) -> Type {
        self.writable(self.world.lower_thrown(ty))
    }

    /// `B extends C`, with the bounds that the output keeps.
    pub fn type_param(&self, var: Type, bound_of: impl Fn(Type) -> Type) -> String {
        let bounds = self.world.kept_bounds(var).into_iter().filter(|&bound| bound != self.world.object());
        let bounds: Vec<String> = bounds.map(|bound| self.spell(bound_of(bound))).collect();
        if bounds.is_empty() { self.spell(var) } else { format!("{} extends {}", self.spell(var), bounds.join(" & ")) }
    }

    /// Those of the variables that the output declares.
    pub fn type_params(&self, vars: &[Type]) -> TypeParams {
        self.type_params_with(vars, |bound| bound)
    }

    /// The same, with other bounds.
    pub fn type_params_with(&self, vars: &[Type], bound_of: impl Fn(Type) -> Type) -> TypeParams {
        let declared = vars.iter().filter(|&&var| !self.world.is_erased_var(var));
        TypeParams(declared.map(|&var| self.type_param(var, &bound_of)).collect())
    }

    /// `<A, B>`, or nothing if there are none or they cannot be written.
    pub fn type_arguments(&self, args: &[Type]) -> String {
        if !args.iter().all(|&arg| self.can_write(arg)) {
            return String::new();
        }
        let declared = args.iter().filter(|&&arg| !self.world.is_erased_var(arg));
        in_angles(&declared.map(|&arg| self.spell(arg)).collect::<Vec<_>>())
    }

    /// `<T>` before a method's name, or nothing if the type cannot be written.
    pub fn pin(&self, ty: Type) -> String {
        if self.can_write(ty) { format!("<{}>", self.spell_argument(ty)) } else { String::new() }
    }

    /// A generated type with the arguments of the type that it stands for.
    pub fn applied(&self, name: &str, instance: Type) -> String {
        format!("{name}{}", self.type_arguments(self.world.args_of(self.world.lower_supertype(instance))))
    }

    pub fn returns(&self, ty: Type) -> Returns {
        if ty == Type::VOID { Returns::Void } else { Returns::Value(self.spell(ty)) }
    }

    /// A method without modifiers, whose parameters are `arg0`, `arg1` and so on.
    pub fn header(&self, name: &str, signature: &Signature) -> Header {
        let param = |(index, &ty): (usize, &Type)| Param::new(self.spell(ty), format!("arg{index}"));
        Header {
            type_params: self.type_params(&signature.type_params),
            returns: self.returns(signature.result),
            name: name.to_owned(),
            params: signature.params.iter().enumerate().map(param).collect(),
            throws: signature.throws.iter().map(|&thrown| self.spell(thrown)).collect(),
            ..Header::default()
        }
    }

    /// The same, with the name and the arity of this method or constructor.
    pub fn header_of(&self, id: MethodId, signature: &Signature) -> Header {
        let method = self.world.method(id);
        let mut header = self.header(&method.name, signature);
        if method.is_constructor() {
            header.name = self.world.class(id.class).name.to_string();
            header.returns = Returns::Constructor;
        }
        let element = signature.params.last().and_then(|&last| self.world.element_of(last));
        if method.is_varargs()
            && let (Some(element), Some(last)) = (element, header.params.last_mut())
        {
            last.ty = self.spell(element) + "...";
        }
        header
    }
}

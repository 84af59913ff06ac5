//! What checking a file found out, in side tables keyed by node id.

mod mixins;
mod reified;
mod unresolved;

use crate::diagnostics::Diagnostic;
use crate::model::{
    ClassId, Constraint, FieldId, ImplementationId, MethodId, Relay, Signature, Substitution, Type, TypeUse, Types,
    World,
};
use crate::source::{FileId, Span};
use crate::syntax::ast::{ClassDecl, Expr, NodeId};
pub(super) use mixins::Argument;
use mixins::MixinFacts;
pub(super) use reified::{Demand, Kind};
use rustc_hash::FxHashMap;
pub(super) use unresolved::{Sought, Unresolved};

pub struct Facts<'w> {
    nodes: Vec<Node>,
    /// By the start of the declaration's body.
    classes: FxHashMap<u32, ClassId>,
    /// Every type that the file writes out. Empty unless the run uses an extension.
    pub type_uses: Vec<TypeUse<'w>>,
    /// The simple names in implementations that mean a member type of the implementing type.
    pub member_types: Vec<MemberTypeUse>,
    /// The types in `catch` clauses that nothing in their `try` blocks throws. Empty if there is no implementation.
    pub never_thrown: Vec<Span>,
    /// The constructor calls of enum constants, by the constant's name.
    pub constants: Vec<(Span, Invocation)>,
    pub bound_uses: Vec<BoundUse>,
    /// The type parameters whose bounds decide among overloads, or what an array takes.
    pub closed: Vec<Type>,
    pub demands: Vec<Demand>,
    pub mixins: MixinFacts,
    /// Each `this` that has an inferred type, with its class and that type.
    pub self_types: Vec<(Span, ClassId, Type)>,
    /// The objects that are created of classes in which `this` can have such a type.
    pub creations: Vec<(Span, Type)>,
    /// Each place that puts a `G#X` into a `G`, with that member.
    pub member_stores: Vec<(Span, Type)>,
    /// Each type parameter with a wildcard in its bound that is given an argument, and that argument.
    pub family_arguments: Vec<(Span, Type, Type)>,
    /// What a test, a pattern or a cast must look for at run time, with `?` where the static type has settled an
    /// argument; the instantiation or the layer that a field belongs to; and Java's type for a `this` that has an
    /// inferred one.
    run_time_types: FxHashMap<NodeId, Type>,
    /// The checked exceptions that a `try`'s clauses let through, by its last clause; and those that a `throw` of a
    /// catch parameter throws, by its operand.
    escaping: FxHashMap<NodeId, Vec<Type>>,
    /// Empty unless the run uses an extension.
    pub(super) unresolved: Vec<Unresolved>,
    /// The conditions that have drawn an error, each with its line.
    pub(super) unmet: Vec<(Constraint, u32)>,
    /// Whether the file was checked as plain Java, and turned out to be more.
    pub needs_extension: bool,
    pub diagnostics: Vec<Diagnostic>,
}

pub struct MemberTypeUse {
    pub span: Span,
    pub class: ClassId,
    pub implementing: Type,
    /// Whether it stands where a variable could.
    pub is_expression: bool,
}

struct Node {
    ty: Type,
    target: Option<Type>,
    meaning: Meaning,
}

pub enum Meaning {
    None,
    /// A use of the local variable or parameter declared by that node.
    Local(NodeId),
    Field(FieldId, Qualifier),
    ArrayLength,
    /// A name that stands for a type.
    Type,
    /// `this` in a method of an implementation, or a call there that only its receiver can have a method for.
    Receiver,
    /// A cast or an `instanceof`, with the type that it names.
    Written(Type),
    Call(Box<Invocation>),
    Lambda(Box<Function>),
    MethodRef(Box<(Function, Option<Invocation>)>),
}

/// How the object or class of a member is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier {
    Written,
    /// The member's name stands alone, and this enclosing class has it.
    Enclosing(ClassId),
    /// The member's name stands alone in an implementation, and this implementing type has it.
    Receiver(Type),
    Import,
    /// The first argument of a method reference, which has this type.
    FirstArgument(Type),
}

/// A call of a method or a constructor.
#[derive(Clone)]
pub struct Invocation {
    pub method: MethodId,
    pub qualifier: Qualifier,
    pub route: Route,
    /// The method's own type arguments; for a diamond, the class's come first.
    pub type_args: Types,
    /// The values of those, and of the class's type parameters.
    pub arguments: Substitution,
    /// After inference and before capture.
    pub signature: Signature,
    /// Whether the last arguments are gathered into an array.
    pub is_spread: bool,
    /// Whether a conversion was unchecked, which erases the result (JLS 15.12.2.6).
    pub is_unchecked: bool,
    /// Whether javac would find the call ambiguous, unless each parameter gets one argument of its very type.
    pub breaks_tie: bool,
    /// A parameter whose argument is an intersection, and the part of it that is passed in place of its erasure.
    pub reified_part: Option<(Type, Type)>,
}

/// How a call reaches its method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Java,
    /// The receiver has the method only through a `where X extends T`, as this type.
    Bound(Type),
    /// Through the implementations of an interface, on the run-time classes or, if static, on the given types.
    Dispatch(Constraint),
    /// `super.m()` in an implementation, to this one's class.
    Super(ImplementationId, Constraint),
    /// `I.super.m()` in a class that has `I` only through an implementation, to the default method.
    Default,
    /// To a private or static method of the enclosing implementation.
    Helper,
    /// `new T(..)`, through the factory that the descriptor carries.
    Factory,
    /// From the code of this mixin, through its applications.
    Mixin(ClassId, Relay),
}

/// The type of a lambda or a method reference.
pub struct Function {
    /// Without wildcards.
    pub interface: Type,
    pub method: MethodId,
    pub signature: Signature,
}

/// A type that meets a bound only if the variable's bound is dropped, or only if its own is kept.
pub struct BoundUse {
    /// `None` where the bound cannot be dropped, as in a wildcard of compiled code or an array's element.
    pub param: Option<Type>,
    pub argument: Type,
    pub bound: Type,
    /// The variables whose bounds or `extends` conditions make the argument fit; `None` if it takes an implementation.
    pub through: Option<Types>,
    pub span: Span,
}

impl Qualifier {
    /// The implementing type, if the member is one of that. Its protected members are accessed through it.
    pub fn receiver(self) -> Option<Type> {
        if let Qualifier::Receiver(ty) = self { Some(ty) } else { None }
    }
}

impl Invocation {
    /// The instantiation of the method's class. It is the class's own type where the call gives no arguments.
    pub fn owner(&self, world: &World) -> Type {
        world.substitute(world.this_type(self.method.class), &self.arguments)
    }

    /// The types that the call passes descriptors for, each with its parameter. A raw use has no value for some.
    pub fn evidence(&self, world: &World) -> Vec<(Type, Option<Type>)> {
        let params = if self.route == Route::Factory { Types::new() } else { world.method_evidence(self.method) };
        let passed = self.passed_arguments();
        params.into_iter().map(|param| (param, passed.get(param))).collect()
    }

    /// The type arguments as the descriptors give them.
    pub fn passed_arguments(&self) -> Substitution {
        match self.reified_part {
            Some((param, part)) => Substitution::new(&[param], &[part]).and_all(&self.arguments),
            None => self.arguments.clone(),
        }
    }

    /// The type that argument number `index` is converted to.
    pub fn param(&self, world: &World, index: usize) -> Type {
        param_at(world, &self.signature.params, index, self.is_spread)
    }
}

pub fn param_at(world: &World, params: &[Type], index: usize, is_spread: bool) -> Type {
    match params.split_last() {
        Some((&last, fixed)) if is_spread && index >= fixed.len() => world.element_of(last).unwrap_or(Type::UNKNOWN),
        _ => params.get(index).copied().unwrap_or(Type::UNKNOWN),
    }
}

impl<'w> Facts<'w> {
    pub(super) fn new(node_count: u32) -> Facts<'w> {
        let blank = |_| Node { ty: Type::UNKNOWN, target: None, meaning: Meaning::None };
        Facts {
            nodes: (0..node_count).map(blank).collect(),
            classes: FxHashMap::default(),
            type_uses: Vec::new(),
            member_types: Vec::new(),
            never_thrown: Vec::new(),
            constants: Vec::new(),
            bound_uses: Vec::new(),
            closed: Vec::new(),
            demands: Vec::new(),
            mixins: MixinFacts::default(),
            self_types: Vec::new(),
            creations: Vec::new(),
            member_stores: Vec::new(),
            family_arguments: Vec::new(),
            run_time_types: FxHashMap::default(),
            escaping: FxHashMap::default(),
            unresolved: Vec::new(),
            unmet: Vec::new(),
            needs_extension: false,
            diagnostics: Vec::new(),
        }
    }

    /// The type of an expression, or of a declared variable or pattern.
    pub fn type_of(&self, node: NodeId) -> Type {
        self.nodes[node.0 as usize].ty
    }

    /// The type that an expression's value is converted to. For a pattern or a loop variable, it is the type of the
    /// values that come to it.
    pub fn target_of(&self, node: NodeId) -> Option<Type> {
        self.nodes[node.0 as usize].target
    }

    pub fn meaning(&self, expr: &Expr) -> &Meaning {
        &self.nodes[expr.id.0 as usize].meaning
    }

    pub fn invocation(&self, expr: &Expr) -> Option<&Invocation> {
        if let Meaning::Call(invocation) = self.meaning(expr) { Some(invocation) } else { None }
    }

    pub fn written_type(&self, expr: &Expr) -> Option<Type> {
        if let Meaning::Written(ty) = self.meaning(expr) { Some(*ty) } else { None }
    }

    pub fn run_time_type(&self, node: NodeId) -> Option<Type> {
        self.run_time_types.get(&node).copied()
    }

    /// Whether a `throw` throws only what its `try` block can.
    pub fn is_precise(&self, operand: NodeId) -> bool {
        self.escaping.contains_key(&operand)
    }

    pub fn escaping(&self, node: NodeId) -> &[Type] {
        self.escaping.get(&node).map_or(&[], Vec::as_slice)
    }

    pub fn type_written_at(&self, span: Span) -> Type {
        self.type_uses.iter().find(|used| used.expr.span == span).map_or(Type::UNKNOWN, |used| used.ty)
    }

    pub fn class_of(&self, decl: &ClassDecl) -> Option<ClassId> {
        self.classes.get(&decl.body.start).copied()
    }

    pub fn types(&self) -> impl Iterator<Item = Type> {
        self.nodes.iter().map(|node| node.ty)
    }

    /// The type of each `new`.
    pub fn created_types(&self, world: &World) -> impl Iterator<Item = Type> {
        let is_new =
            |node: &&Node| matches!(&node.meaning, Meaning::Call(it) if world.method(it.method).is_constructor());
        self.nodes.iter().filter(is_new).map(|node| node.ty)
    }

    pub fn invocations(&self) -> impl Iterator<Item = &Invocation> {
        self.nodes.iter().filter_map(|node| if let Meaning::Call(it) = &node.meaning { Some(&**it) } else { None })
    }

    /// The lambdas and method references.
    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.nodes.iter().filter_map(|node| match &node.meaning {
            Meaning::Lambda(function) => Some(&**function),
            Meaning::MethodRef(reference) => Some(&reference.0),
            _ => None,
        })
    }

    /// Every class of the file, local and anonymous ones too, in source order.
    pub fn classes(&self) -> Vec<ClassId> {
        let mut classes: Vec<_> = self.classes.iter().collect();
        classes.sort_by_key(|(start, _)| **start);
        classes.into_iter().map(|(_, class)| *class).collect()
    }

    pub(super) fn set_type(&mut self, node: NodeId, ty: Type) -> Type {
        debug_assert!(ty.is_proper(), "no inference variable outlives its session");
        self.nodes[node.0 as usize].ty = ty;
        ty
    }

    pub(super) fn set_run_time_type(&mut self, node: NodeId, ty: Type) {
        self.run_time_types.insert(node, ty);
    }

    pub(super) fn set_escaping(&mut self, node: NodeId, thrown: &[Type]) {
        self.escaping.insert(node, thrown.to_vec());
    }

    pub(super) fn set_target(&mut self, node: NodeId, target: Type) {
        debug_assert!(target.is_proper(), "no inference variable outlives its session");
        self.nodes[node.0 as usize].target = Some(target);
    }

    pub(super) fn set_meaning(&mut self, expr: &Expr, meaning: Meaning) {
        self.nodes[expr.id.0 as usize].meaning = meaning;
    }

    pub(super) fn set_reified_part(&mut self, call: NodeId, param: Type, part: Type) {
        if let Meaning::Call(invocation) = &mut self.nodes[call.0 as usize].meaning {
            invocation.reified_part = Some((param, part));
        }
    }

    pub(super) fn set_class(&mut self, decl: &ClassDecl, class: ClassId) {
        let earlier = self.classes.insert(decl.body.start, class);
        debug_assert!(earlier.is_none(), "each class is checked once");
    }
}

pub(super) fn by_file<'f, 'w>(facts: &'f [Facts<'w>]) -> impl Iterator<Item = (FileId, &'f Facts<'w>)> {
    (0..).map(FileId).zip(facts)
}

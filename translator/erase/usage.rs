//! What must be known of a file's local variables and anonymous classes before their declarations are rewritten.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{ClassId, MethodId};
use crate::source::Span;
use crate::syntax::ast::{Expr, Ident, Name, NodeId};

/// A local variable or a parameter.
#[derive(Clone, Copy)]
pub struct Declared {
    pub name: Ident,
    /// By a lambda or a local class, so it must be `final`.
    pub is_captured: bool,
    pub is_assigned: bool,
    /// It is assigned where the output is in another method, so it lives in a *cell*: an array of one element.
    pub needs_cell: bool,
    /// Inside a lambda's class it would hide a field that is named with `this`, or a constant would hide it.
    pub is_renamed: bool,
    /// Declared `final` with an initializer, so perhaps a constant.
    pub is_final: bool,
    /// Moreover, its type and its initializer look like a constant's.
    pub may_be_constant: bool,
    /// It is used where a constant would mean something else than a variable does.
    pub must_vary: bool,
}

/// A place where a simple name is declared or used as a variable.
pub struct Mention {
    pub offset: u32,
    pub name: Name,
    pub local: Option<NodeId>,
}

/// An anonymous class whose own members are used from outside.
pub struct Exposed {
    pub class: ClassId,
    /// Those of its methods that are.
    pub methods: Vec<MethodId>,
}

/// The `new` of an anonymous class.
pub struct Creation {
    pub constructor: Option<MethodId>,
    /// As in `outer.new Inner() {}`.
    pub has_outer: bool,
    /// Whether the code around it has a `this`.
    pub has_this: bool,
}

#[derive(Default)]
pub struct Usage {
    pub declared: FxHashMap<NodeId, Declared>,
    /// In the order of the source.
    pub mentions: Vec<Mention>,
    /// The switch expressions that can become statements where they are.
    pub statements: FxHashSet<NodeId>,
    /// The other switch expressions.
    pub nested_switches: Vec<Span>,
    pub catch_params: FxHashSet<NodeId>,
    /// The simple names of fields that are assigned.
    pub field_targets: FxHashSet<NodeId>,
    pub exposed: Vec<Exposed>,
    pub creations: FxHashMap<ClassId, Creation>,
    /// Those that the file's lambdas and method references implement.
    pub interfaces: FxHashSet<ClassId>,
}

impl Usage {
    pub fn get(&self, id: NodeId) -> Option<Declared> {
        self.declared.get(&id).copied()
    }

    pub fn has(&self, id: NodeId, test: impl FnOnce(Declared) -> bool) -> bool {
        self.get(id).is_some_and(test)
    }

    pub fn is_captured(&self, id: NodeId) -> bool {
        self.has(id, |local| local.is_captured)
    }

    pub fn needs_cell(&self, id: NodeId) -> bool {
        self.has(id, |local| local.needs_cell)
    }

    pub fn is_caught(&self, id: NodeId) -> bool {
        self.catch_params.contains(&id)
    }

    pub fn is_assigned_field(&self, expr: &Expr) -> bool {
        self.field_targets.contains(&expr.id)
    }

    pub fn becomes_statement(&self, expr: &Expr) -> bool {
        self.statements.contains(&expr.id)
    }

    pub fn has_nested_switch(&self, span: Span) -> bool {
        self.nested_switches.iter().any(|&switch| span.contains(switch))
    }

    pub fn exposed(&self, class: ClassId) -> Option<&Exposed> {
        self.exposed.iter().find(|exposed| exposed.class == class)
    }

    pub fn variable_names(&self) -> FxHashSet<Name> {
        self.declared.values().map(|local| local.name.name).collect()
    }

    fn mentions_in(&self, span: Span) -> &[Mention] {
        let index = |offset| self.mentions.partition_point(|mention| mention.offset < offset);
        &self.mentions[index(span.start)..index(span.end.max(span.start))]
    }

    pub fn is_used_in(&self, id: NodeId, span: Span) -> bool {
        self.mentions_in(span).iter().any(|mention| mention.local == Some(id))
    }

    /// Whether a variable that the statement declares is used in the rest of its block.
    pub fn outlives(&self, statement: Span, rest: Span) -> bool {
        !self.used_in(rest, statement).is_empty()
    }

    /// Whether the variable's name also stands for another in the span.
    pub fn clashes_in(&self, id: NodeId, span: Span) -> bool {
        let name = self.get(id).map(|local| local.name.name);
        self.mentions_in(span).iter().any(|mention| Some(mention.name) == name && mention.local != Some(id))
    }

    /// The variables that the span uses and that are declared in `scope`, in the order of their first use.
    pub fn used_in(&self, span: Span, scope: Span) -> Vec<NodeId> {
        let mut used = Vec::new();
        for id in self.mentions_in(span).iter().filter_map(|mention| mention.local) {
            let is_in_scope = self.has(id, |local| (scope.start..scope.end).contains(&local.name.span.start));
            if is_in_scope && !used.contains(&id) {
                used.push(id);
            }
        }
        used
    }
}

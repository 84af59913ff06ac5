//! Whether a statement can complete normally (JLS 14.22), as lambdas and pattern scopes need to know.
//!
//! A lambda's shape is asked for before its body has types, so only a literal `true` counts as constant.

use crate::syntax::Node;
use crate::syntax::ast::*;

pub fn can_complete_normally(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Break(_) | StmtKind::Continue | StmtKind::Return(_) | StmtKind::Yield(_) | StmtKind::Throw(_) => {
            false
        }
        StmtKind::Block(block) | StmtKind::Synchronized { body: block, .. } => block_completes(block),
        StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            can_complete_normally(then) || can_complete_normally(otherwise)
        }
        StmtKind::While { condition, body } => !is_true(condition) || has_break(body, None),
        StmtKind::For(header) => {
            header.condition.as_ref().is_some_and(|c| !is_true(c)) || has_break(&header.body, None)
        }
        StmtKind::Do { body, condition } => {
            let repeats = can_complete_normally(body) || any_nested(body, &|s| matches!(s.kind, StmtKind::Continue));
            repeats && !is_true(condition) || has_break(body, None)
        }
        StmtKind::Labeled { label, body } => can_complete_normally(body) || has_break(body, Some(*label)),
        StmtKind::Switch(switch) => switch_completes(switch) || children(statement).iter().any(|s| has_break(s, None)),
        StmtKind::Try(statement) => {
            let mut blocks = std::iter::once(&statement.body).chain(statement.catches.iter().map(|catch| &catch.body));
            blocks.any(block_completes) && statement.finally.as_ref().is_none_or(block_completes)
        }
        _ => true,
    }
}

pub fn block_completes(block: &Block) -> bool {
    block.statements.last().is_none_or(can_complete_normally)
}

fn switch_completes(switch: &Switch) -> bool {
    let makes_exhaustive = |label: &CaseLabel| match label {
        CaseLabel::Constant(constant) => matches!(constant.kind, ExprKind::Literal(Literal::Null)),
        CaseLabel::Default | CaseLabel::Pattern(_) => true,
    };
    let rule_completes = |case: &Case| match &case.body {
        CaseBody::Expr(_) => true,
        CaseBody::Stmt(statement) => can_complete_normally(statement),
        CaseBody::Statements(_) => false,
    };
    let falls_out = |case: &Case| match &case.body {
        CaseBody::Statements(group) => group.last().is_none_or(can_complete_normally),
        _ => false,
    };
    !switch.cases.iter().flat_map(|case| &case.labels).any(makes_exhaustive)
        || switch.cases.iter().any(rule_completes)
        || switch.cases.last().is_some_and(falls_out)
}

fn is_true(condition: &Expr) -> bool {
    matches!(condition.unparenthesized().kind, ExprKind::Literal(Literal::Boolean(true)))
}

/// Whether a `break` in a loop's body ends the loop.
pub(super) fn breaks_out(body: &Stmt) -> bool {
    has_break(body, None)
}

fn has_break(statement: &Stmt, label: Option<Name>) -> bool {
    let takes_own_breaks = matches!(
        statement.kind,
        StmtKind::While { .. } | StmtKind::Do { .. } | StmtKind::For(_) | StmtKind::ForEach(_) | StmtKind::Switch(_)
    );
    match &statement.kind {
        StmtKind::Break(target) => *target == label,
        _ => (label.is_some() || !takes_own_breaks) && children(statement).iter().any(|child| has_break(child, label)),
    }
}

/// Whether the statement, or one in it that is not inside an expression or a class, passes the test.
pub(super) fn any_nested(statement: &Stmt, test: &dyn Fn(&Stmt) -> bool) -> bool {
    test(statement) || children(statement).iter().any(|child| any_nested(child, test))
}

fn children(statement: &Stmt) -> Vec<&Stmt> {
    let mut children = Vec::new();
    Node::Stmt(statement).for_each_child(|child| {
        if let Node::Stmt(child) = child {
            children.push(child);
        }
    });
    children
}

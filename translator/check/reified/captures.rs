//! The repairs for a wildcard that reaches a reified parameter.
//!
//! ```text
//! copy(numbers)                          Main.<Number>copy(numbers)         where copy takes a List<? extends T>
//! void f(List<? extends Number> l)       <E extends Number> void f(List<E> l)       so the caller passes the type
//! ```

use crate::check::facts::{Facts, Invocation, Meaning, Qualifier};
use crate::check::repairs::{all_spelled, expressions_of_file, spelled, stands_alone, unused_name};
use crate::diagnostics::{Diagnostic, Edit};
use crate::model::{Rules, Substitution, Type, Types, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::{Expr, ExprKind, MethodDecl, TypeExprKind, WildcardKind};

pub(super) fn with_capture_repair(world: &World, facts: &Facts, error: Diagnostic) -> Diagnostic {
    let file = error.file;
    let calls = expressions_of_file(world, file).filter(|(expr, _)| expr.span.contains(error.span));
    if let Some((call, around)) = calls.filter(|(expr, _)| facts.invocation(expr).is_some()).last() {
        let repair = Repair { world, facts, file, call };
        if let Some(edit) = repair.type_arguments() {
            return error
                .help(format!("write the wildcard's bound as the type argument: `{}`", edit.text))
                .with_edits([edit]);
        }
        if let Some(edits) = around.and_then(|method| repair.type_parameter(method)) {
            return error
                .help("give the method a type parameter in the wildcard's place; its callers then pass the type")
                .with_edits(edits);
        }
    }
    error.help(
        "give the value a type without the wildcard, or call a method of the object, which knows its own arguments",
    )
}

struct Repair<'r> {
    world: &'r World<'r>,
    facts: &'r Facts<'r>,
    file: FileId,
    call: &'r Expr,
}

impl Repair<'_> {
    fn arguments(&self) -> &[Expr] {
        match &self.call.kind {
            ExprKind::Call(call) => &call.args.values,
            ExprKind::New(new) => &new.args.values,
            _ => &[],
        }
    }

    fn type_arguments(&self) -> Option<Edit> {
        let world = self.world;
        let invocation = self.facts.invocation(self.call)?;
        let bounds: Types = invocation.type_args.iter().map(|&argument| world.upward(argument)).collect();
        let written = all_spelled(world, self.file, &bounds).filter(|_| self.fits(invocation, &bounds))?;
        let (offset, text) = match (&self.call.kind, invocation.qualifier) {
            (ExprKind::New(new), _) => (new.ty.span.end - 1, written),
            (ExprKind::Call(call), Qualifier::Written) => (call.name.span.start, format!("<{written}>")),
            (ExprKind::Call(call), qualifier) => {
                let class = if let Qualifier::Enclosing(class) = qualifier { class } else { invocation.method.class };
                let class = spelled(world, self.file, world.class(class).raw)?;
                let this = if world.method(invocation.method).is_static() { "" } else { ".this" };
                (call.name.span.start, format!("{class}{this}.<{written}>"))
            }
            _ => return None,
        };
        Some(Edit::new(self.file, Span::at(offset), text))
    }

    /// Whether the call would still check with these type arguments.
    fn fits(&self, invocation: &Invocation, type_args: &[Type]) -> bool {
        let world = self.world;
        let declared = world.signature(invocation.method);
        let is_constructor = world.method(invocation.method).is_constructor();
        let params = if is_constructor { world.type_params(invocation.method.class) } else { &declared.type_params };
        if params.len() != type_args.len() || params.is_empty() {
            return false;
        }
        let arguments = Substitution::new(params, type_args).and_all(&invocation.arguments);
        let changed =
            Invocation { signature: declared.substituted(world, &arguments), arguments, ..invocation.clone() };
        let result = if is_constructor { changed.owner(world) } else { changed.signature.result };
        let rules = Rules::graft(world);
        let takes = |(index, argument): (usize, &Expr)| {
            argument.is_function() || rules.relate().loose(self.facts.type_of(argument.id), changed.param(world, index))
        };
        self.arguments().iter().enumerate().all(takes)
            && self
                .facts
                .target_of(self.call.id)
                .is_none_or(|target| rules.relate().loose(result, world.upward(target)))
    }

    fn type_parameter(&self, method: &MethodDecl) -> Option<Vec<Edit>> {
        let world = self.world;
        let id = self.facts.classes().into_iter().find_map(|class| world.method_declared_by(class, method))?;
        let wildcards = self.arguments().iter().filter_map(|argument| {
            let &Meaning::Local(node) = self.facts.meaning(argument) else { return None };
            let written = method.params.iter().find(|param| param.id == node)?.ty.as_ref()?;
            let TypeExprKind::Named(segments) = &written.kind else { return None };
            segments.last()?.args.as_ref()
        });
        let wildcards: Vec<_> =
            wildcards.flat_map(|args| args.iter()).filter(|it| matches!(it.kind, TypeExprKind::Wildcard(_))).collect();
        let [wildcard] = wildcards[..] else { return None };
        if !stands_alone(world, id) || matches!(wildcard.kind, TypeExprKind::Wildcard(Some((WildcardKind::Super, _)))) {
            return None;
        }
        let source = world.source(self.file);
        let name = unused_name(&source.text, &["E", "U", "V"]);
        let declared = source.slice(wildcard.span).replacen('?', &name, 1);
        let start = method.result.as_ref().map_or(method.name.span, |result| result.span).start;
        let declaration = match method.type_params.params.last() {
            Some(last) => Edit::new(self.file, Span::at(last.span.end), format!(", {declared}")),
            None => Edit::new(self.file, Span::at(start), format!("<{declared}> ")),
        };
        Some(vec![declaration, Edit::new(self.file, wildcard.span, name)])
    }
}

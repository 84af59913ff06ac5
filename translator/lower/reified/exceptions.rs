//! `catch` clauses for instantiations. Those that one class can reach merge into one that tests the descriptors.

use crate::check::Meaning;
use crate::lower::file::Lowerer;
use crate::model::{Rules, Type};
use crate::source::Span;
use crate::syntax::ast::*;

impl<'w> Lowerer<'w> {
    fn caught_types(&self, catch: &Catch) -> Vec<Type> {
        catch.types.iter().map(|written| self.type_written_as(written)).collect()
    }

    fn is_tested(&self, ty: Type) -> bool {
        self.world.as_var(ty).is_some()
            || self.world.is_lossy(ty) && self.world.is_interface(self.world.lower(ty))
            || !self.world.given_arguments(ty).is_empty()
    }

    pub(in crate::lower) fn catches(&mut self, catches: &'w [Catch]) {
        let world = self.world;
        let java = Rules::java(self.world);
        let erased = |ty: Type| world.erasure(world.lower_thrown(ty));
        let types: Vec<Vec<Type>> = catches.iter().map(|catch| self.caught_types(catch)).collect();
        let tested: Vec<Type> =
            types.iter().flatten().filter(|&&ty| self.is_tested(ty)).map(|&ty| erased(ty)).collect();
        let is_related =
            |&ty: &Type| tested.iter().any(|&it| java.is_subtype(it, erased(ty)) || java.is_subtype(erased(ty), it));
        let first = types.iter().position(|types| types.iter().any(|&ty| self.is_tested(ty)));
        let merged =
            first.zip(types.iter().rposition(|types| types.iter().any(is_related))).map_or(0..0, |(a, b)| a..b + 1);
        let written = catches.get(merged.start).map_or("", |catch| catch.name.name.as_str());
        let name = self.site.fresh(&format!("{written}$caught"));
        let classes = self.widest(types[merged.clone()].iter().flatten().map(|&ty| erased(ty)));
        for (index, catch) in catches.iter().enumerate() {
            if merged.contains(&index) {
                let caught: Vec<String> = classes.iter().map(|&class| self.site.spell(class)).collect();
                let opening = if index == merged.start {
                    format!("catch ({} {name}) {{", caught.join(" | "))
                } else {
                    "else".to_owned()
                };
                let tests: Vec<String> =
                    types[index].iter().map(|&ty| format!("{}.isInstance({name})", self.site.descriptor(ty))).collect();
                let ty = self.site.writable(self.facts.type_of(catch.id));
                let value = if classes == [ty] { name.clone() } else { self.site.unchecked_cast(ty).of(&name) };
                let variable = format!("{} {} = {value};", self.site.spell(ty), catch.name.name);
                let header = Span::new(catch.span.start, catch.body.span.start + 1);
                self.edits.replace(header, format!("{opening} if ({}) {{ {variable}", tests.join(" || ")));
                self.merged_catches.insert(catch.id);
            }
            self.statements(&catch.body.statements);
            if index + 1 == merged.end {
                let escaping = catches.last().map_or(&[][..], |last| self.facts.escaping(last.id));
                let is_here = |&ty: &Type| classes.iter().any(|&class| java.is_subtype(erased(ty), class));
                let rest = self.rethrow(&name, &escaping.iter().copied().filter(is_here).collect::<Vec<_>>());
                self.edits.insert(catch.span.end, format!(" else {rest} }}"));
            }
        }
    }

    /// The classes without those that are below another.
    fn widest(&self, classes: impl Iterator<Item = Type>) -> Vec<Type> {
        let java = Rules::java(self.world);
        let mut widest = Vec::new();
        for class in classes {
            if !widest.iter().any(|&known| java.is_subtype(class, known)) {
                widest.retain(|&known| !java.is_subtype(known, class));
                widest.push(class);
            }
        }
        widest
    }

    /// A statement that throws the variable's exception, and that javac takes to throw only these types.
    fn rethrow(&mut self, name: &str, thrown: &[Type]) -> String {
        let wrapper = self.site.runtime_before_dot("Wrapper");
        let world = self.world;
        let unchecked = world.unchecked_exceptions()[0];
        let mut classes = self.widest(thrown.iter().map(|&ty| self.site.thrown(ty)));
        let last = classes.pop().unwrap_or(unchecked);
        let throw = |ty| format!("throw {wrapper}.<{}>rethrow({name});", self.site.spell(ty));
        let others: String = classes
            .iter()
            .map(|&ty| format!("if ({name} instanceof {}) {} ", self.site.erased(ty), throw(ty)))
            .collect();
        format!("{{ {others}{} }}", throw(last))
    }

    /// The variable of a merged clause is no catch parameter to javac, which would take it to throw its whole type.
    pub(in crate::lower) fn precise_rethrow(&mut self, statement: &Stmt, value: &Expr) -> bool {
        let (ExprKind::Name(name), Meaning::Local(variable)) = (&value.kind, self.facts.meaning(value)) else {
            return false;
        };
        let is_precise = self.merged_catches.contains(variable) && self.facts.is_precise(value.id);
        if is_precise {
            let text = self.rethrow(name, self.facts.escaping(value.id));
            self.edits.replace(statement.span, text);
        }
        is_precise
    }
}

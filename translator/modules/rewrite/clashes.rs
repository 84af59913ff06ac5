//! Tests of a value's class that javac would call pointless, once it knows of a hidden superclass.

use super::Rewriter;
use crate::model::Type;
use crate::syntax::ast::{Case, CaseLabel, Catch, Expr, Flags, Pattern, Switch, TypeTest};
use crate::writer::edits::Edits;
use crate::writer::{Member, Param};

impl Rewriter<'_> {
    pub(super) fn catches(&mut self, catches: &[Catch]) {
        if catches.iter().map(|catch| catch.types.len()).sum::<usize>() < 2 {
            return;
        }
        let mut earlier: Vec<Type> = Vec::new();
        for catch in catches {
            let types: Vec<Type> = catch.types.iter().map(|written| self.facts.type_written_at(written.span)).collect();
            // Of two alternatives that have become the same, the first stays.
            let is_covered = |index: usize| {
                let ty = types[index];
                let covers = |&other: &Type| self.becomes_subclass(types[index], other);
                earlier.iter().chain(&types[..index]).any(covers)
                    || types[index + 1..].iter().any(|&other| covers(&other) && !self.becomes_subclass(other, ty))
            };
            let kept: Vec<Type> =
                (0..types.len()).filter(|&index| !is_covered(index)).map(|index| types[index]).collect();
            if kept.len() < types.len() {
                let mut names = self.spell_each(&kept);
                if kept.is_empty() {
                    names.push(self.disable(catch, &earlier));
                }
                // This reaches past the types, so that it takes the place of their own edits.
                let variable = if kept.is_empty() {
                    self.unused_name(format!("never${}", catch.name.name))
                } else {
                    catch.name.name.to_string()
                };
                self.out
                    .edits
                    .replace(catch.types[0].span.to(catch.name.span), format!("{} {variable}", names.join(" | ")));
            }
            earlier.extend(types);
        }
    }

    /// The clause can never run, but without it the code after the `try` could be unreachable. It catches a class
    /// that nothing throws, whose name is the result.
    fn disable(&mut self, catch: &Catch, earlier: &[Type]) -> String {
        let world = self.world;
        let outermost = self.world.class(self.classes[0]);
        let [unchecked, error] = world.unchecked_exceptions();
        let parent = self.spell(if earlier.contains(&error) { unchecked } else { error });
        let (line, column) = world.source(self.file).lines().position(catch.name.span.start);
        let name = self.unused_name(format!("{}$Unthrown{line}_{column}", outermost.name));
        let version =
            Member::initialized_field(Flags::PRIVATE | Flags::STATIC | Flags::FINAL, "long", "serialVersionUID", "0");
        self.add_top_level(Member::class(format!("final class {name} extends {parent}"), &[version]));
        let variable = Param::new(self.spell(self.facts.type_of(catch.id)), catch.name.name.as_str());
        self.out.edits.insert(catch.body.span.start + 1, format!(" {variable} = null;"));
        name
    }

    /// Before Java 21, a pattern must not match every value of its operand's type.
    pub(super) fn type_test(&mut self, operand: &Expr, test: &TypeTest, closing: &mut Edits) {
        if let TypeTest::Pattern(pattern) = test
            && self.becomes_subclass(self.facts.type_of(operand.id), self.facts.type_of(pattern.id()))
        {
            let cast = self.cast_to(self.world.object());
            self.surround(operand, cast, closing);
        }
    }

    /// A guard keeps a case from dominating a later one (JLS 14.11.1).
    pub(super) fn cases(&mut self, switch: &Switch) {
        fn pattern_of(case: &Case) -> Option<&Pattern> {
            case.labels.iter().rev().find_map(|label| if let CaseLabel::Pattern(it) = label { Some(it) } else { None })
        }
        self.check_castable_cases(switch);
        for (index, case) in switch.cases.iter().enumerate().filter(|(_, case)| case.guard.is_none()) {
            let Some(pattern) = pattern_of(case) else { continue };
            let later =
                switch.cases[index + 1..].iter().map(|case| pattern_of(case).map_or(switch.selector.id, Pattern::id));
            let mut later = later.map(|node| self.facts.type_of(node));
            if later.any(|ty| self.becomes_subclass(ty, self.facts.type_of(pattern.id()))) {
                let guard = self.jdk_member(pattern.span(), "java/lang/Boolean", "TRUE");
                self.out.edits.insert(pattern.span().end, format!(" when {guard}"));
            }
        }
    }
}

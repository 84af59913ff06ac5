//! Mockito and AssertJ compare what they are given with what a mock or an assertion holds, and that may be a wrapper.
//!
//! ```text
//! verify(canvas).take(eq(square))            eq(wrap(square))
//! verify(canvas).take(any(Square.class))     argThat(Matching.instanceOf(Square.class)::test)
//! doReturn(square).when(canvas).last()       doReturn(wrap(square))
//! assertThat(shape).isSameAs(square)         matches(Matching.same(square), "isSameAs(square)")
//! ```

use crate::lower::callee::Callee;
use crate::lower::coerce::retroactive_class;
use crate::lower::file::Lowerer;
use crate::lower::jdk::Rewrite;
use crate::lower::value::Need;
use crate::model::{Type, World};
use crate::syntax::ast::{Call, Expr, ExprKind};
use crate::writer::Around;
use crate::writer::text::{literal, on_one_line};

const MATCHERS: &str = "org/mockito/ArgumentMatchers";
const COMBINERS: &str = "org/mockito/AdditionalMatchers";
const CAPTOR: &str = "org/mockito/ArgumentCaptor";
const STUBBERS: [&str; 4] = [
    "org/mockito/Mockito",
    "org/mockito/BDDMockito",
    "org/mockito/stubbing/BaseStubber",
    "org/mockito/BDDMockito$BDDStubber",
];
const ANSWERING: [&str; 5] = ["doAnswer", "then", "thenAnswer", "will", "willAnswer"];
const INVOCATION: &str = "org/mockito/invocation/InvocationOnMock";
/// A call on what these give is a pattern of calls.
const GIVE_MOCK: [&str; 4] = ["given", "should", "verify", "when"];
const ASSERTION: &str = "org/assertj/core/api/AbstractAssert";

/// A matcher of Mockito's with one argument, and the method of `Matching` that does its test.
const TESTING_MATCHERS: [(&str, &str); 3] = [("same", "same"), ("any", "instanceOf"), ("isA", "instanceOf")];

/// The same for an assertion of AssertJ's, with whether it denies the test.
const ASSERTIONS: [(&str, &str, bool); 6] = [
    ("isSameAs", "same", false),
    ("isNotSameAs", "same", true),
    ("isInstanceOf", "instanceOf", false),
    ("isNotInstanceOf", "instanceOf", true),
    ("isExactlyInstanceOf", "exactly", false),
    ("isNotExactlyInstanceOf", "exactly", true),
];

fn owner_of(world: &World, callee: Callee) -> &'static str {
    world.class(callee.invocation.method.class).binary_name.as_str()
}

impl Lowerer<'_> {
    /// `None` if the call is none of theirs, or can stay as it is.
    pub(in crate::lower) fn rewrite_for_tests(&mut self, expr: &Expr, call: &Call, callee: Callee) -> Option<Rewrite> {
        if let Some(rewrite) = self.for_any_type_arguments(expr, call, callee) {
            return Some(rewrite);
        }
        if !self.world.has_implementations() {
            return None;
        }
        self.note_stubbed_result(call, callee);
        let owner = owner_of(self.world, callee);
        let place = || self.expected.get(&expr.id).copied().or(self.facts.target_of(expr.id));
        match owner {
            MATCHERS | COMBINERS => {
                self.matcher(call, owner, place().filter(|&ty| self.world.is_retroactive_type(ty))?)
            }
            _ if STUBBERS.contains(&owner) && call.name.name.ends_with("Return") => {
                let result = *self.expected.get(&expr.id)?;
                let needs = (0..call.args.values.len()).map(|index| (index, Need::Type(result)));
                Some(Rewrite { needs: needs.collect(), ..Rewrite::default() })
            }
            _ if owner.starts_with("org/mockito/") && ANSWERING.contains(&call.name.name.as_str()) => {
                let of_receiver = self.world.args_of(callee.receiver.ty).first().copied();
                self.answer(callee, self.expected.get(&expr.id).copied().or(of_receiver)?)
            }
            _ if owner.starts_with("org/assertj/") => self.assertion(call, callee),
            _ => None,
        }
    }

    /// In `doReturn(a).doReturn(b).when(mock).m()`, only the last call tells the type of `a` and `b`.
    fn note_stubbed_result(&mut self, call: &Call, callee: Callee) {
        let result = callee.invocation.signature.result;
        if !self.world.is_retroactive_type(result) {
            return;
        }
        let mut step = call.target.as_ref();
        while let Some(Expr { id, kind: ExprKind::Call(earlier), .. }) = step {
            let owner =
                step.and_then(|it| self.facts.invocation(it)).map(|it| self.world.class(it.method.class).binary_name);
            if !owner.is_some_and(|owner| owner.starts_with("org/mockito/")) {
                break;
            }
            self.expected.insert(*id, result);
            step = earlier.target.as_ref();
        }
    }

    /// An answer returns an `Object`, which has no wrapper, and the mock casts that to the stubbed method's result.
    fn answer(&mut self, callee: Callee, result: Type) -> Option<Rewrite> {
        let interface = retroactive_class(self.world, result)?;
        let &[param] = &callee.invocation.signature.params[..] else { return None };
        let answer = self.site.class(self.world.class_of(param).filter(|&it| self.world.class(it).name == "Answer")?);
        let (written, call) = (self.site.fresh("answer$"), self.site.fresh("invocation$"));
        let wrapping = format!("{written} -> {call} -> {}.view({written}.answer({call}))", self.site.helper(interface));
        let bind = self.site.runtime_member("Wrapper", &format!("<{answer}<?>, {answer}<?>>bind"));
        Some(Rewrite { arounds: vec![(0, Around::call_with(bind, &[], &[wrapping]))], ..Rewrite::default() })
    }

    /// A matcher for a parameter that has the type of this interface.
    fn matcher(&mut self, call: &Call, owner: &str, interface: Type) -> Option<Rewrite> {
        let name = call.name.name.as_str();
        if owner == COMBINERS && matches!(name, "and" | "or" | "not") {
            self.expected.extend(call.args.values.iter().map(|operand| (operand.id, interface)));
            // The operands now match wrappers, so they no longer have the type that was inferred.
            let needs = (0..call.args.values.len()).map(|index| (index, Need::Anything)).collect();
            let function = format!(
                "{}.<{}>{name}",
                self.site.path_before_dot(&Vec::from_iter(COMBINERS.split('/'))),
                self.site.lang().object
            );
            let result = self.site.wrap(interface);
            return Some(Rewrite { function: Some(function), needs, result, ..Rewrite::default() });
        }
        let [argument] = &call.args.values[..] else { return None };
        if name == "eq" && call.type_args.is_empty() && self.facts.type_of(argument.id).is_reference() {
            return Some(Rewrite { needs: vec![(0, Need::Type(interface))], ..Rewrite::default() });
        }
        let (_, test) = TESTING_MATCHERS.iter().find(|(matcher, _)| *matcher == name)?;
        let test = Around::call(self.site.runtime_member("Matching", test)).inside(Around::reference("test"));
        let function = Some(format!("{}.argThat", self.site.path_before_dot(&Vec::from_iter(MATCHERS.split('/')))));
        Some(Rewrite { function, arounds: vec![(0, test)], ..Rewrite::default() })
    }

    fn assertion(&mut self, call: &Call, callee: Callee) -> Option<Rewrite> {
        let world = self.world;
        let &(name, test, denies) = ASSERTIONS.iter().find(|(assertion, ..)| call.name.name == *assertion)?;
        let [argument] = &call.args.values[..] else { return None };
        let actual =
            *world.args_of(world.as_super(callee.receiver.ty, world.class_named(ASSERTION.into())?)?).get(1)?;
        let names_interface = test == "instanceOf"
            && world.args_of(self.facts.type_of(argument.id)).iter().any(|&it| world.is_retroactive_type(it));
        if !names_interface && self.site.wrapped_interface(actual).is_none() {
            return None;
        }
        let mut around = Around::call(self.site.runtime_member("Matching", test));
        if denies {
            around = around.inside(Around::method("negate", &[]));
        }
        let description = literal(&format!("{name}({})", on_one_line(&self.text[argument.span.range()])));
        Some(Rewrite {
            name: Some("matches"),
            arounds: vec![(0, around)],
            appended: vec![description],
            ..Rewrite::default()
        })
    }

    fn class_called_by(&self, expr: &Expr) -> Option<&'static str> {
        let invocation = self.facts.invocation(expr.unparenthesized())?;
        Some(self.world.class(invocation.method.class).binary_name.as_str())
    }

    fn has_matchers(&self, call: &Call) -> bool {
        let mut owners = call.args.values.iter().filter_map(|argument| self.class_called_by(argument));
        owners.any(|owner| [MATCHERS, COMBINERS, CAPTOR].contains(&owner))
    }

    /// In `verify(bus).send(any())` nothing tells the type argument, so it must match any. The other arguments then
    /// need matchers too.
    fn for_any_type_arguments(&mut self, expr: &Expr, call: &Call, callee: Callee) -> Option<Rewrite> {
        let world = self.world;
        let is_mockitos = |owner: &str| owner.starts_with("org/mockito/");
        if matches!(call.name.name.as_str(), "when" | "given") && is_mockitos(owner_of(world, callee)) {
            self.stubbed.extend(call.args.values.iter().map(|argument| argument.unparenthesized().id));
        }
        if !call.type_args.is_empty() || !callee.invocation.type_args.contains(&world.object()) {
            return None;
        }
        let gives_mock = |target: &Expr| {
            matches!(&target.kind, ExprKind::Call(it) if GIVE_MOCK.contains(&it.name.name.as_str()))
                && self.class_called_by(target).is_some_and(is_mockitos)
        };
        let is_pattern = self.stubbed.contains(&expr.id) || call.target.as_ref().is_some_and(gives_mock);
        if !is_pattern || world.method_evidence(callee.invocation.method).is_empty() {
            return None;
        }
        let written = if self.has_matchers(call) { 0 } else { call.args.values.len() };
        let arounds = (0..written).map(|index| (index, equal_matcher())).collect();
        Some(Rewrite { arounds, matches_any_descriptor: true, ..Rewrite::default() })
    }

    /// Mockito wants a matcher for each argument if one has a matcher, and a twin's arguments include its descriptors.
    pub(in crate::lower) fn match_descriptors(&self, call: &Call, rewrite: &Rewrite, descriptors: &mut [String]) {
        if rewrite.matches_any_descriptor {
            descriptors.fill(format!("{}.any()", MATCHERS.replace('/', ".")));
        } else if !descriptors.is_empty() && self.has_matchers(call) {
            descriptors.iter_mut().for_each(|descriptor| *descriptor = equal_matcher().of(descriptor));
        }
    }

    /// Whether the call gives an answer one of a mock's arguments, which may be a wrapper whatever its type is said to be.
    pub(in crate::lower) fn gives_argument_of_mock(&self, callee: Callee) -> bool {
        self.world.has_implementations()
            && self.world.method(callee.invocation.method).name == "getArgument"
            && owner_of(self.world, callee) == INVOCATION
    }
}

fn equal_matcher() -> Around {
    Around::call(format!("{}.eq", MATCHERS.replace('/', ".")))
}

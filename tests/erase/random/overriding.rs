//! Draws a hierarchy in which methods override one another through abstract, raw and generic supertypes.

mod text;

use fastrand::Rng;

use super::batch::Program;
use super::hierarchy::{Class, Hierarchy, Home, Instance, Kind, Method, THEMES, Throws};
use super::types::{Bound, Type, Var};
use super::{chance, pick};

/// The type parameter of `Main`, which its inner and local classes can use.
const OUTER: Var = Var { name: 'O', bound: Bound::Number };

const BOUNDS: [Bound; 8] = [
    Bound::None,
    Bound::None,
    Bound::None,
    Bound::Number,
    Bound::Number,
    Bound::Comparable,
    Bound::NumberAndComparable,
    Bound::ObjectAndComparable,
];

struct Generator {
    random: Rng,
    hierarchy: Hierarchy,
}

pub fn program(seed: u64) -> Program {
    let mut random = Rng::with_seed(seed);
    let hierarchy = Hierarchy::new(pick(&mut random, &THEMES));
    let choices = [Home::Jar, Home::Jar, Home::TopLevel, Home::TopLevel, Home::Static, Home::Inner, Home::Local];
    let mut homes: Vec<Home> = (0..random.usize(5..10)).map(|_| pick(&mut random, &choices)).collect();
    homes.sort();
    homes.push(Home::Local);

    let mut generator = Generator { random, hierarchy };
    for (index, &home) in homes.iter().enumerate() {
        let kind = generator.kind(home, index + 2 >= homes.len());
        // A class that javac would surely reject is drawn again.
        if let Some(class) = (0..20).find_map(|_| generator.class(home, kind)) {
            generator.hierarchy.classes.push(class);
        }
    }
    generator.program(seed)
}

impl Generator {
    fn kind(&mut self, home: Home, is_leaf: bool) -> Kind {
        use Kind::*;
        let choices: &[Kind] = match home {
            Home::Local if is_leaf => &[Concrete, Anonymous],
            _ if is_leaf => &[Concrete],
            Home::Jdk | Home::Jar => &[Interface, Interface, Abstract, Concrete],
            Home::TopLevel => &[Interface, Interface, Interface, Abstract, Abstract, Concrete, Concrete],
            Home::Static => &[Interface, Abstract, Concrete, Enum, Record],
            Home::Inner | Home::Local => &[Abstract, Concrete],
        };
        pick(&mut self.random, choices)
    }

    fn class(&mut self, home: Home, kind: Kind) -> Option<Class> {
        let count =
            if matches!(kind, Kind::Enum | Kind::Anonymous) { 0 } else { pick(&mut self.random, &[0, 1, 1, 2]) };
        let var = |name| Var { name, bound: pick(&mut self.random, &BOUNDS) };
        let vars: Vec<Var> = "TU".chars().take(count).map(var).collect();
        let mut in_scope = vars.clone();
        if home >= Home::Inner {
            in_scope.push(OUTER);
        }
        let parents = self.parents(kind, &in_scope)?;
        let name = format!("C{}", self.hierarchy.classes.len());
        let mut class = Class { name, home, kind, vars, parents, methods: Vec::new() };
        self.add_methods(&mut class, &in_scope)?;
        Some(class)
    }

    fn parents(&mut self, kind: Kind, vars: &[Var]) -> Option<Vec<Instance>> {
        let mut classes = Vec::new();
        let mut interfaces = Vec::new();
        for (index, class) in self.hierarchy.classes.iter().enumerate() {
            match class.kind {
                Kind::Interface => interfaces.push(index),
                Kind::Abstract | Kind::Concrete => classes.push(index),
                Kind::Anonymous | Kind::Enum | Kind::Record => {}
            }
        }
        let mut chosen = Vec::new();
        let can_extend = matches!(kind, Kind::Abstract | Kind::Concrete | Kind::Anonymous);
        if can_extend && !classes.is_empty() && chance(&mut self.random, 80) {
            // The later of two, so that chains grow long.
            chosen.push(pick(&mut self.random, &classes).max(pick(&mut self.random, &classes)));
        }
        self.random.shuffle(&mut interfaces);
        chosen.extend(interfaces.into_iter().take(pick(&mut self.random, &[0, 1, 1, 2])));
        if kind == Kind::Anonymous {
            chosen = vec![*chosen.first()?];
        }
        let parents: Vec<Instance> = chosen.into_iter().map(|class| self.instance(class, vars)).collect();
        self.hierarchy.are_compatible(&parents).then_some(parents)
    }

    fn instance(&mut self, class: usize, vars: &[Var]) -> Instance {
        let mut arguments = Vec::new();
        if chance(&mut self.random, 85) {
            for param in self.hierarchy.classes[class].vars.clone() {
                let mut choices = simple_types(vars);
                choices.retain(|choice| param.bound.admits(choice));
                arguments.push(pick(&mut self.random, &choices));
            }
        }
        Instance { class, arguments }
    }

    fn any_type(&mut self, vars: &[Var]) -> Type {
        let simple = pick(&mut self.random, &simple_types(vars));
        match self.random.u32(..20) {
            0 => Type::List(Some(simple.into())),
            1 => Type::Array(simple.into()),
            _ => simple,
        }
    }

    fn new_method(&mut self, vars: &[Var]) -> Method {
        let theme = self.hierarchy.theme.clone();
        let mut var = None;
        let mut param = None;
        let mut result = theme.result.clone().unwrap_or_else(|| self.any_type(vars));
        if theme.has_param {
            param = Some(if chance(&mut self.random, 5) { Type::Int } else { self.any_type(vars) });
        }
        if chance(&mut self.random, 10) {
            let own = Var { name: 'M', bound: pick(&mut self.random, &BOUNDS) };
            var = Some(own);
            param = param.and(Some(Type::Var(own)));
            result = theme.result.unwrap_or(Type::Var(own));
        }
        let throws = if chance(&mut self.random, 15) { Throws::Input } else { Throws::Nothing };
        let owner = self.hierarchy.classes.len();
        Method {
            owner,
            var,
            param,
            descriptor: None,
            result,
            throws,
            is_abstract: false,
            is_final: false,
            delegate: None,
        }
    }

    /// Overrides what the class must and some of what it may, and adds overloads. `None` if it cannot.
    fn add_methods(&mut self, class: &mut Class, vars: &[Var]) -> Option<()> {
        let above = self.hierarchy.methods_above(&class.parents);
        for inherited in &above {
            let is_done = class.methods.iter().any(|own| own.is_subsignature(inherited));
            let is_needed = self.must_override(class, inherited, &above);
            if !is_done && (is_needed || chance(&mut self.random, 20)) {
                let wanted = if chance(&mut self.random, 15) { inherited.erased() } else { inherited.clone() };
                match self.declared(class, wanted, &above, vars) {
                    Some(method) => class.methods.push(method),
                    None if is_needed => return None,
                    None => {}
                }
            }
        }
        if chance(&mut self.random, if above.is_empty() { 95 } else { 30 }) {
            let wanted = self.new_method(vars);
            let method = self.declared(class, wanted, &above, vars);
            class.methods.extend(method);
        }
        let all = || above.iter().chain(&class.methods);
        if all().any(|one| all().any(|other| one.clashes_with(other))) { None } else { Some(()) }
    }

    fn must_override(&self, class: &Class, method: &Method, above: &[Method]) -> bool {
        let hierarchy = &self.hierarchy;
        let is_member = |it: &&Method| !above.iter().any(|other| hierarchy.overrides(other, it));
        let is_alike = |it: &&Method| it.is_subsignature(method) || method.is_subsignature(it);
        let members: Vec<&Method> = above.iter().filter(is_alike).filter(is_member).collect();
        let is_concrete = !matches!(class.kind, Kind::Interface | Kind::Abstract);
        let stands_for_all = |own: &Method| members.iter().all(|other| own.result.is_below(&other.result));
        match members.iter().find(|it| !hierarchy.is_interface(it.owner)) {
            Some(own) if !own.is_abstract => {
                !stands_for_all(own) || members.iter().any(|it| !own.is_subsignature(it) || own.throws > it.throws)
            }
            Some(_) => is_concrete || !members.iter().any(|own| stands_for_all(own)),
            None if members.iter().any(|it| !it.is_abstract) => members.len() > 1,
            None => !members.is_empty() && (is_concrete || !members.iter().any(|own| stands_for_all(own))),
        }
    }

    /// A method with the parameters of `wanted` that the class can declare.
    fn declared(&mut self, class: &Class, wanted: Method, above: &[Method], vars: &[Var]) -> Option<Method> {
        let wanted = Method { descriptor: wanted.erased().param, ..wanted };
        let overridden: Vec<&Method> = above.iter().filter(|it| wanted.is_subsignature(it)).collect();
        let has_clash = above.iter().any(|other| wanted.clashes_with(other))
            || class.methods.iter().any(|own| own.descriptor == wanted.descriptor);
        if has_clash || overridden.iter().any(|it| it.is_final) {
            return None;
        }

        let mut results = simple_types(vars);
        results.extend([wanted.result.clone(), wanted.result.clone(), wanted.result.clone()]);
        let fits = |result: &Type, other: &Method| {
            result.is_below(&other.result) || wanted.var != other.var && *result == other.result.erasure()
        };
        results.retain(|result| result.is_below(&wanted.result) && overridden.iter().all(|it| fits(result, it)));
        if results.is_empty() && overridden.iter().all(|it| fits(&Type::Integer, it)) {
            results.push(Type::Integer);
        }
        let result = self.random.choice(results)?;

        let allowed = overridden.iter().map(|it| it.throws).min().unwrap_or(wanted.throws);
        let throws = allowed.min(pick(&mut self.random, &[Throws::Nothing, Throws::Input, Throws::Anything]));
        let is_abstract = matches!(class.kind, Kind::Interface | Kind::Abstract) && chance(&mut self.random, 55);
        let is_final = !is_abstract && class.kind != Kind::Interface && chance(&mut self.random, 8);
        let delegate = if overridden.iter().any(|it| !it.is_abstract) { self.delegate(class) } else { None };
        let owner = self.hierarchy.classes.len();
        Some(Method { owner, result, throws, is_abstract, is_final, delegate, ..wanted })
    }

    fn delegate(&mut self, class: &Class) -> Option<String> {
        let parent = self.random.choice(&class.parents)?.class;
        if self.hierarchy.is_interface(parent) {
            Some(format!("{}.super", self.hierarchy.classes[parent].name))
        } else {
            Some("super".to_owned())
        }
    }
}

/// The likelier ones come twice.
fn simple_types(vars: &[Var]) -> Vec<Type> {
    let mut types = vec![Type::Object, Type::Number, Type::Integer, Type::Integer];
    types.extend(vars.iter().chain(vars).copied().map(Type::Var));
    types
}

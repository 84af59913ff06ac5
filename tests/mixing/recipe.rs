//! The random choices that make a program: a chain of flows, some of which have further chains inside.

use std::fmt;

use fastrand::Rng;

use super::catalog::{CATALOG, Template};
use super::types::{ALONE, CONTAINERS, Element, Pattern, Type};

const MOST_FLOWS: usize = 9;
/// How often types and a kind are drawn for a flow, before another flow is.
const TRIES: usize = 100;
const DEEPEST_NESTING: usize = 3;
/// The holes that are filled with the value's types.
const TYPE_HOLES: &[&str] = &["A", "B", "C", "V", "W"];
/// The sections of a flow that become part of its host.
const HOSTED: &[&str] = &["members", "extends", "implements"];

#[derive(Clone)]
pub struct Recipe {
    pub subject: &'static Template,
    pub layout: Layout,
    pub erase: bool,
    /// Whether some of the program's names are ones that generated code might use too.
    pub awkward_names: bool,
    /// Of the Graft program's files. It must make no difference.
    pub extension: &'static str,
    pub chain: Vec<Link>,
}

/// Where the subject and the remote classes are.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Layout {
    OneFile,
    Package,
    Module,
    Jar,
}

/// One use of a flow.
#[derive(Clone)]
pub struct Link {
    pub flow: &'static Template,
    /// The kind of class that holds the flow's members, if it has any.
    pub kind: Option<&'static Template>,
    pub from: Type,
    pub to: Type,
    /// Whether its classes are public and beside the subject, and not in the file that uses them.
    pub remote: bool,
    /// Decides which of its names are awkward, and which ways it takes.
    pub naming: u64,
    pub inner: Vec<Link>,
}

impl Recipe {
    pub fn new(seed: u64) -> Recipe {
        let mut random = Rng::with_seed(seed);
        let subject = random.choice(&CATALOG.subjects).unwrap();
        let layout = random.choice([Layout::OneFile, Layout::Package, Layout::Module, Layout::Jar]).unwrap();
        let awkward_names = random.u8(..3) == 0;
        let extension = random.choice(["graft", "java"]).unwrap();
        let flows_left = random.usize(2..=MOST_FLOWS);
        let mut chooser = Chooser { random, subject, layout, flows_left };
        let scope = Scope { variable: None, can_reify: false, is_constrained: false, can_nest: true, depth: 0 };
        let chain = chooser.chain(Type::alone(Element::Class), scope, MOST_FLOWS);
        Recipe { subject, layout, erase: seed % 4 == 3, awkward_names, extension, chain }
    }

    pub fn size(&self) -> usize {
        self.links().len()
    }

    /// Each link before those inside it.
    pub fn links(&self) -> Vec<&Link> {
        fn collect<'a>(chain: &'a [Link], links: &mut Vec<&'a Link>) {
            for link in chain {
                links.push(link);
                collect(&link.inner, links);
            }
        }
        let mut links = Vec::new();
        collect(&self.chain, &mut links);
        links
    }
}

impl Link {
    /// The types as the host sees them: a generic host has its own variable for the element.
    pub fn inside(&self) -> (Type, Type) {
        match self.kind.and_then(Template::variable) {
            Some((variable, _)) => (self.from.with(variable), self.to.with(variable)),
            None => (self.from, self.to),
        }
    }

    /// The flow or the kind, if it declares a type variable.
    pub fn declarer(&self) -> Option<&'static Template> {
        [Some(self.flow), self.kind].into_iter().flatten().find(|template| template.has("variable"))
    }

    /// The types that the inner chain starts and ends with.
    pub fn body(&self) -> Option<(Type, Type)> {
        let (from, to) = self.inside();
        let fill = |pattern: Pattern| {
            let element = match pattern.letter {
                'A' | 'V' => from.element,
                'T' => self.flow.variable().expect("`T` is the flow's variable").0,
                _ => to.element,
            };
            let whole = if pattern.letter == 'V' { from } else { to };
            Type { container: pattern.container.unwrap_or(whole.container), element }
        };
        self.flow.body().map(|body| (fill(body.from), fill(body.to)))
    }

    /// Whether the inner chain stays within the method that the link is in, and so sees its type variable.
    pub fn is_local(&self) -> bool {
        match self.kind {
            Some(kind) => kind.is("local"),
            None => !self.flow.mentions(&["declare", "module"], &["body", "lambda"]),
        }
    }

    /// Whether the class around the inner chain takes member classes.
    pub fn has_nest(&self) -> bool {
        self.kind.unwrap_or(self.flow).mentions(&["declare", "module", "nest", "before", "new"], &["nested"])
    }
}

#[derive(Clone, Copy)]
struct Scope {
    variable: Option<Element>,
    /// Whether the variable may be needed at run time. It may not if its argument can be a captured wildcard, say.
    can_reify: bool,
    /// Whether the variable has its interface from a constraint, which Java's choice of an overload does not see.
    is_constrained: bool,
    can_nest: bool,
    depth: usize,
}

impl Scope {
    fn knows(self, needed: Type) -> bool {
        self.can_reify || !needed.element.is_variable()
    }
}

struct Chooser {
    random: Rng,
    subject: &'static Template,
    layout: Layout,
    flows_left: usize,
}

impl Chooser {
    fn chain(&mut self, start: Type, scope: Scope, longest: usize) -> Vec<Link> {
        let mut chain: Vec<Link> = Vec::new();
        while self.flows_left > 0 && chain.len() < longest {
            self.flows_left -= 1;
            let mut link = self.link(chain.last().map_or(start, |last| last.to), scope);
            if let Some((inner_start, _)) = link.body()
                && scope.depth < DEEPEST_NESTING
            {
                let longest = self.random.usize(0..=3);
                link.inner = self.chain(inner_start, inner_scope(&link, scope), longest);
            }
            chain.push(link);
        }
        chain
    }

    /// Every other flow takes the current type, so that the two expressions meet with nothing in between.
    fn link(&mut self, current: Type, scope: Scope) -> Link {
        let continues = self.random.bool();
        loop {
            let flow = self.random.choice(&CATALOG.flows).unwrap();
            let signature = flow.signature();
            for _ in 0..TRIES {
                let from = if continues { current } else { self.instance(signature.from, scope) };
                let to = if signature.to.letter == 'V' { from } else { self.instance(signature.to, scope) };
                let kind = if flow.has("members") { self.random.choice(&CATALOG.kinds) } else { None };
                let remote = self.layout != Layout::OneFile && self.random.bool();
                let link = Link { flow, kind, from, to, remote, naming: self.random.u64(..), inner: Vec::new() };
                if signature.admits(from, to) && self.is_valid(&link, scope) {
                    return link;
                }
            }
        }
    }

    fn instance(&mut self, pattern: Pattern, scope: Scope) -> Type {
        let any = if self.random.bool() { ALONE } else { self.random.choice(CONTAINERS).unwrap() };
        Type { container: pattern.container.unwrap_or(any), element: self.element(scope) }
    }

    fn element(&mut self, scope: Scope) -> Element {
        match (self.random.u8(..5), scope.variable) {
            (0 | 1, Some(variable)) => variable,
            (0 | 2, _) => Element::Interface,
            _ => self.random.choice(Element::CLOSED).unwrap(),
        }
    }

    fn is_reifiable(&self, element: Element) -> bool {
        match element {
            Element::Class => !self.subject.is("generic-class"),
            Element::Interface => !self.subject.is("generic-interface"),
            Element::Object => true,
            Element::Bounded | Element::Unbounded => false,
        }
    }

    fn can_create(&self, wanted: Type) -> bool {
        !wanted.is_array() || self.is_reifiable(wanted.element)
    }

    /// Whether the link's twin is valid Java.
    fn is_valid(&self, link: &Link, scope: Scope) -> bool {
        let flow = link.flow;
        let (inside_from, inside_to) = link.inside();
        let types = [link.from, link.to, inside_from, inside_to];
        let is_closed = types.iter().all(|each| !each.element.is_variable());
        let holds = |need: &str| match need {
            "interface" => [link.from, inside_from].iter().all(|from| from.element.is_subtype_of(Element::Interface)),
            "exactly-class" => link.from.element == Element::Class && inside_from.element == Element::Class,
            "exactly-interface" => inside_to.element == Element::Interface,
            "reifiable" => self.is_reifiable(link.to.element) && self.is_reifiable(inside_to.element),
            "all-reifiable" => types.iter().all(|each| self.is_reifiable(each.element)),
            "class-literals" => !self.subject.is("generic-in-graft") || link.from.element != Element::Class,
            "closed" => is_closed,
            "interface-result" => link.to.element.is_subtype_of(Element::Interface),
            "ordered" => match link.from.element {
                Element::Class => self.subject.is("ordered-class"),
                Element::Interface | Element::Bounded => self.subject.is("ordered-interface"),
                Element::Object | Element::Unbounded => false,
            },
            "same-in-twin" => !(self.subject.is("generic-in-graft") && link.to.element == Element::Class),
            "java-subtype" => !(scope.is_constrained && link.from == Type::alone(Element::Bounded)),
            "known" => scope.knows(link.from) && scope.knows(link.to),
            "packages" => self.layout != Layout::OneFile,
            "nest" => scope.can_nest,
            "type" => link.kind.is_some_and(|kind| kind.has("type")),
            tag => flow.is(tag) || link.kind.is_some_and(|kind| kind.is(tag)),
        };
        let is_met = flow.needs().chain(link.kind.iter().flat_map(|kind| kind.needs())).all(holds);
        let sees_its_types = is_closed || !flow.mentions(&["declare", "module"], TYPE_HOLES);
        is_met
            && sees_its_types
            && types.iter().all(|each| self.can_create(*each))
            && link.kind.is_none_or(|kind| can_host(kind, link, is_closed))
    }
}

fn can_host(kind: &Template, link: &Link, is_closed: bool) -> bool {
    let flow = link.flow;
    match kind.variable() {
        Some((variable, _)) => {
            let is_within_bound = variable == Element::Unbounded || link.from.element.is_subtype_of(Element::Interface);
            is_within_bound && link.from.element == link.to.element && !flow.has("variable")
        }
        None => is_closed || kind.is("local") || !flow.mentions(HOSTED, TYPE_HOLES),
    }
}

fn inner_scope(link: &Link, outer: Scope) -> Scope {
    let can_nest = link.has_nest() || (link.is_local() && outer.can_nest);
    let inner = Scope { can_nest, depth: outer.depth + 1, ..outer };
    match link.declarer() {
        Some(declarer) => {
            let can_reify = declarer.is("can-reify") && outer.knows(link.from) && outer.knows(link.to);
            let variable = declarer.variable().map(|(variable, _)| variable);
            Scope { variable, can_reify, is_constrained: declarer.is("by-constraint"), ..inner }
        }
        None if link.is_local() => inner,
        None => Scope { variable: None, ..inner },
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, {:?}", self.subject.name, self.layout)?;
        if self.erase {
            write!(out, ", --erase")?;
        }
        if self.awkward_names {
            write!(out, ", awkward names")?;
        }
        write!(out, ": {}", describe(&self.chain))
    }
}

fn describe(chain: &[Link]) -> String {
    let describe_link = |link: &Link| {
        let mut text = link.flow.name.clone();
        if let Some(kind) = link.kind {
            text += &format!(" in {}", kind.name);
        }
        if !link.inner.is_empty() {
            text += &format!(" ({})", describe(&link.inner));
        }
        text
    };
    chain.iter().map(describe_link).collect::<Vec<_>>().join(", ")
}

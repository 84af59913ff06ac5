//! What a generated program must do, worked out on chains of superclasses. It shares nothing with the translator.

use std::iter::successors;
use std::rc::Rc;

/// A ground class: a declared one, a mixin's application, a generic class's instantiation or a module's class.
#[derive(Clone, Default)]
pub struct Class {
    /// As the source spells it. Two spellings of one class have the same `id`.
    pub name: String,
    pub id: String,
    /// The `id` without type arguments that are no superclasses. Implementations are chosen by it.
    pub erasure: String,
    pub parent: Option<Rc<Class>>,
    /// What its override of `trace()` adds.
    pub trace: Option<String>,
    /// What its `own()` returns and its `tag` holds. The root has neither, so no bound or signature shows them.
    pub own: Option<String>,
    /// Whether it cannot see its superclass's `own()`, and so does not override it.
    pub hygienic: bool,
    /// Whether code outside knows no more of it than that it extends the root.
    pub opaque: bool,
    /// Whether it lists `Show` in its `implements` clause.
    pub shows: bool,
}

impl Class {
    pub fn named(name: &str, parent: Option<&Class>) -> Class {
        let id = name.into();
        let erasure = name.into();
        Class { name: name.into(), id, erasure, parent: parent.cloned().map(Rc::new), ..Class::default() }
    }

    /// This class and its superclasses, as they are at run time.
    pub fn chain(&self) -> impl Iterator<Item = &Class> {
        successors(Some(self), |class| class.parent.as_deref())
    }

    /// The part of the chain that a type checker may rely on.
    pub fn visible_chain(&self) -> impl Iterator<Item = &Class> {
        successors(Some(self), |class| if class.opaque { class.chain().last() } else { class.parent.as_deref() })
    }

    pub fn is_a(&self, other: &Class) -> bool {
        self.chain().any(|class| class.id == other.id)
    }

    pub fn erases_below(&self, other: &Class) -> bool {
        self.chain().any(|class| class.erasure == other.erasure)
    }

    /// The class whose `own()` and `tag` this static type selects.
    pub fn visible_owner(&self) -> Option<&Class> {
        self.visible_chain().find(|class| class.own.is_some() && !class.opaque)
    }

    /// The class that introduced the `own()` which this one declares.
    fn introducer(&self) -> &Class {
        let overridden = self.parent.as_deref().filter(|_| !self.hygienic).and_then(Class::visible_owner);
        overridden.map_or(self, Class::introducer)
    }

    /// What an object of this class answers to the `own()` that `owner` declares.
    pub fn own_as(&self, owner: &Class) -> &str {
        let overrides = |class: &&Class| class.own.is_some() && class.introducer().id == owner.introducer().id;
        self.chain().find(overrides).and_then(|class| class.own.as_deref()).unwrap()
    }

    /// Each override of `trace()` also calls the `own()` of its class, if that has one.
    pub fn trace(&self) -> String {
        let step = |class: &Class| {
            let own = if class.own.is_some() { self.own_as(class) } else { "" };
            Some(format!("{}{own}/", class.trace.as_ref()?))
        };
        self.chain().filter_map(step).collect()
    }
}

/// The implementations of one interface: each has a class for each head, and is known by its index.
#[derive(Default)]
pub struct Implementations(pub Vec<Vec<Class>>);

impl Implementations {
    /// Adds one unless it overlaps, together with those that keep the set downward closed.
    pub fn add(&mut self, heads: Vec<Class>) {
        if self.0.iter().any(|other| below(other, &heads) && below(&heads, other)) {
            return;
        }
        let lower = |(a, b): (&Class, &Class)| {
            if a.erases_below(b) { Some(a.clone()) } else { b.erases_below(a).then(|| b.clone()) }
        };
        let meets: Vec<_> = self.0.iter().filter_map(|other| other.iter().zip(&heads).map(lower).collect()).collect();
        self.0.push(heads);
        meets.into_iter().for_each(|meet| self.add(meet));
    }

    /// Whether a call type-checks, if each head has these static types.
    pub fn admit(&self, operands: &[&[&Class]]) -> bool {
        let fits = |(head, operands): (&Class, &&[&Class])| {
            operands.iter().all(|operand| operand.visible_chain().any(|class| class.erasure == head.erasure))
        };
        self.0.iter().any(|heads| heads.iter().zip(operands).all(fits))
    }

    /// The most specific one, if each head has these run-time classes.
    pub fn choose(&self, operands: &[&[&Class]]) -> Option<usize> {
        let fits = |(head, operands): (&Class, &&[&Class])| operands.iter().all(|operand| operand.erases_below(head));
        let fitting = self.0.iter().enumerate().filter(|(_, heads)| heads.iter().zip(operands).all(fits));
        fitting.reduce(|best, next| if below(next.1, best.1) { next } else { best }).map(|(index, _)| index)
    }
}

fn below(these: &[Class], those: &[Class]) -> bool {
    these.iter().zip(those).all(|(this, that)| this.erases_below(that))
}

//! Statements that observe a generated program's classes, each with the line that it must print.

use super::model::Class;
use super::program::{World, mutable};

pub const HELPERS: &str = "    static <X> X same(X x) { return x; }
    static <X implements Show> String constrained(X x) { return x.show(); }
    static <X extends Show> String bounded(List<X> xs) { return xs.get(0).show(); }
    static <X implements Origin> String origin() { return Origin[X].origin(); }
";

/// A variable, with its static type and the class of its value.
struct Operand {
    seen: Class,
    real: Class,
}

/// Statements that end by printing a line, and that line.
type Probe = (String, String);

impl World {
    pub fn probe(&mut self, number: usize) -> Probe {
        loop {
            let [(a, first), (b, second)] = ["a", "b"].map(|name| self.operand(name));
            let probe = match self.random.u8(..12) {
                0..=2 => self.members(&a),
                3..=4 => self.show(&a),
                5..=6 => self.two_operands(&a, &b),
                7 => self.static_method(&a.seen),
                8..=9 => Some(self.type_test(&a.real, &b.seen)),
                10 => self.reified(&a, &b.seen),
                _ => self.family(),
            };
            if let Some((statements, line)) = probe {
                let lines = [first, second, statements].map(|line| format!("            {line}\n")).concat();
                return (format!("        {{ // {number}\n{lines}        }}\n"), line);
            }
        }
    }

    /// Creates an object in one of several ways, and passes it through generic code to a variable of a supertype.
    fn operand(&mut self, variable: &str) -> (Operand, String) {
        let real = self.any_class();
        let seen = self.random.choice(real.visible_chain().collect::<Vec<_>>()).unwrap().clone();
        let class = mutable(&real);
        let reified = self.library.features.reified;
        let created = match (self.random.u8(..7), &real.parent) {
            (0, _) if reified => format!("Box.<{class}>fresh()"),
            (1, _) if reified => format!("new Box<{class}>().fill()[0]"),
            (2 | 3, Some(argument)) if real.hygienic && !real.opaque && self.can_create(argument) => {
                format!("{}.<{}>apply()", &real.id[..2], mutable(argument))
            }
            (4, _) => format!("((Supplier<{}>) {class}::new).get()", real.name),
            _ => format!("new {class}()"),
        };
        let value = match self.random.u8(..6) {
            0 => format!("same({created})"),
            1 => format!("List.of({created}).get(0)"),
            2 => format!("out == null ? null : {created}"),
            3 => format!("Optional.of(1).map(one -> {created}).get()"),
            _ => created,
        };
        let statement = format!("{} {variable} = {value};", mutable(&seen));
        (Operand { seen, real }, statement)
    }

    /// Not every superclass can be a `with` argument: a family's member is incomplete without the class that closes it.
    fn can_create(&self, class: &Class) -> bool {
        self.classes.iter().any(|known| known.id == class.id)
    }

    fn members(&mut self, a: &Operand) -> Option<Probe> {
        let owner = a.seen.visible_owner();
        Some(match self.random.u8(..4) {
            0 => print("a.trace()", a.real.trace()),
            1 => print("a.tag", owner?.own.as_ref()?),
            2 => print("((Supplier<String>) a::own).get()", a.real.own_as(owner?)),
            _ => print("a.own()", a.real.own_as(owner?)),
        })
    }

    /// What `show()` gives: a class's own method, or else the most specific implementation's.
    fn shown(&self, class: &Class) -> Option<String> {
        let own = class.chain().find(|class| class.shows).map(|class| class.name.clone());
        own.or_else(|| Some(format!("{}{}", self.show.choose(&[&[class]])?, class.trace())))
    }

    fn show(&mut self, a: &Operand) -> Option<Probe> {
        let shown = self.shown(&a.real);
        if self.random.u8(..4) == 0 {
            return Some(print("(Object) a instanceof Show s ? s.show() : null", shown.as_deref().unwrap_or("null")));
        }
        if !self.show.admit(&[&[&a.seen]]) && !a.seen.visible_chain().any(|class| class.shows) {
            return None;
        }
        let uses = [
            "out.accept(a.show());".into(),
            "out.accept(constrained(a));".into(),
            "out.accept(bounded(List.of(a)));".into(),
            "List<Show> all = new ArrayList<>(); all.add(a); out.accept(all.contains(a) ? all.get(0).show() : null);"
                .into(),
            format!(
                "Show s = a; out.accept(s == (Object) a && s instanceof {} ? same(s).show() : null);",
                mutable(&a.real)
            ),
        ];
        Some((self.random.choice(uses)?, shown?))
    }

    fn two_operands(&mut self, a: &Operand, b: &Operand) -> Option<Probe> {
        let (call, chosen) = if self.random.bool() {
            self.same.admit(&[&[&a.seen, &b.seen]]).then(|| ("a.same(b)", self.same.choose(&[&[&a.real, &b.real]])))?
        } else {
            self.meet
                .admit(&[&[&a.seen], &[&b.seen]])
                .then(|| ("a.meet(b)", self.meet.choose(&[&[&a.real], &[&b.real]])))?
        };
        Some(print(call, format!("{}{}", chosen.unwrap(), b.real.trace())))
    }

    fn static_method(&mut self, class: &Class) -> Option<Probe> {
        let chosen = self.origin.choose(&[&[class]])?;
        // Whether an implementation for a superclass that a signature hides may count is left open.
        class.visible_chain().find(|seen| seen.erasure == self.origin.0[chosen][0].erasure)?;
        let calls = [format!("Origin[{}].origin()", mutable(class)), format!("Main.<{}>origin()", mutable(class))];
        Some(print(&self.random.choice(calls)?, chosen))
    }

    fn type_test(&mut self, real: &Class, target: &Class) -> Probe {
        let passes = real.is_a(target);
        let name = mutable(target);
        if self.random.bool() {
            return print(&format!("(Object) a instanceof {name}"), passes);
        }
        // Only the cast itself may throw.
        let cast = format!("try {{ c = ({name}) (Object) a; }} catch (ClassCastException e) {{ }}");
        let statements = format!("{} c = null; {cast} out.accept(c == null ? \"refused\" : c.trace());", target.name);
        (statements, if passes { real.trace() } else { "refused".into() })
    }

    fn reified(&mut self, a: &Operand, other: &Class) -> Option<Probe> {
        if !self.library.features.reified || !self.can_create(&a.seen) || !self.can_create(other) {
            return None;
        }
        let this = mutable(&a.seen);
        let that = mutable(other);
        let equal = a.seen.id == other.id;
        let thrown = |argument: &str, passes: bool| {
            let clauses = format!(
                "catch (Fault<{argument}> e) {{ out.accept(true); }} catch (RuntimeException e) {{ out.accept(false); }}"
            );
            (format!("try {{ throw new Fault<{this}>(); }} {clauses}"), passes.to_string())
        };
        let mut probes = vec![
            print(&format!("new Box<{that}>().fits(a)"), a.real.is_a(other)),
            print(&format!("Box<{this}>.KEY == Box<{that}>.KEY"), equal),
            thrown(&that, equal),
        ];
        if a.seen.is_a(other) == a.seen.visible_chain().any(|class| class.id == other.id) {
            probes.push(thrown(&format!("? extends {that}"), a.seen.is_a(other)));
        }
        self.random.choice(probes)
    }

    fn family(&mut self) -> Option<Probe> {
        let (family, member) = self.random.choice(&self.families)?;
        let name = mutable(member);
        let statements = format!("{name} n = new {family}().first.spawn(); {name} m = n.link(new {name}());");
        let (use_, line) = match member.visible_owner() {
            Some(owner) => print("m.peer.peer.own()", member.own_as(owner)),
            None => print("m.peer.peer.trace()", member.trace()),
        };
        Some((format!("{statements} {use_}"), line))
    }
}

fn print(expression: &str, line: impl ToString) -> Probe {
    (format!("out.accept({expression});"), line.to_string())
}

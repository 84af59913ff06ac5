//! What Graft knows of the JDK's methods. The knowledge is all in `methods.txt`; this finds the rows for a call.

mod table;

pub use table::{Function, Order, Subject, Treatment};

use self::table::{Row, rows_named};
use crate::model::{ClassId, MethodId, Rules, Substitution, Type, World};

/// A call, as far as the table looks at it.
pub struct Use<'a> {
    pub method: MethodId,
    /// Unknown if there is none.
    pub receiver: Type,
    /// The values of the type parameters of the method and of its class.
    pub values: &'a Substitution,
    pub arguments: &'a [Type],
    pub result: Type,
}

/// A row that holds for a call.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The method that the row names, which the called one is or overrides.
    pub method: MethodId,
    /// The receiver as an instance of that method's class, if it is an instance method.
    pub owner: Option<Type>,
    pub treatment: Treatment,
}

impl Use<'_> {
    pub fn entries(&self, rules: &Rules) -> Vec<Entry> {
        let world = rules.world;
        let called = world.method(self.method);
        let mut entries = Vec::new();
        for row in rows_of(world, self.method) {
            let Some(class) = world.class_named(row.class) else { continue };
            let owner = if called.is_static() || called.is_constructor() {
                if class != self.method.class {
                    continue;
                }
                None
            } else {
                let Some(owner) = self.receiver_as(rules, class) else { continue };
                Some(owner)
            };
            let mut declared = world.members(class).methods.iter();
            let found = declared.find(|it| it.name == called.name && has_params(world, it.id, row));
            entries.extend(found.map(|method| Entry { method: method.id, owner, treatment: row.treatment }));
        }
        entries
    }

    fn receiver_as(&self, rules: &Rules, class: ClassId) -> Option<Type> {
        let world = rules.world;
        if world.class(class).raw == world.object() {
            return Some(world.object());
        }
        rules.instance_of(world.capture(self.receiver), class)
    }

    /// `Object` where the types say nothing, as in a raw use.
    pub fn type_of(&self, rules: &Rules, entry: &Entry, subject: Subject) -> Type {
        let world = rules.world;
        let found = match subject {
            Subject::Variable(name) => self.value_of(world, entry, name),
            Subject::Receiver => Some(self.receiver),
            Subject::Argument(index) => self.arguments.get(index).copied(),
            Subject::ElementsOf(index) => self.arguments.get(index).and_then(|&ty| elements_of(rules, ty)),
            Subject::ElementsOfResult => elements_of(rules, self.result),
        };
        found.filter(|ty| !ty.is_unknown()).map_or(world.object(), |ty| world.boxed(ty))
    }

    fn value_of(&self, world: &World, entry: &Entry, name: &str) -> Option<Type> {
        let is_named = |&param: &Type| world.show(param) == name;
        if let Some(index) = world.signature(entry.method).type_params.iter().position(is_named) {
            return self.values.get(*world.signature(self.method).type_params.get(index)?);
        }
        let params = world.type_params(entry.method.class);
        let index = params.iter().position(is_named);
        debug_assert!(index.is_some(), "methods.txt names the type parameter {name}, which the JDK lacks");
        match entry.owner {
            Some(owner) => world.args_of(owner).get(index?).copied(),
            None => self.values.get(params[index?]),
        }
    }
}

/// The type of the elements of an array or a collection.
pub fn elements_of(rules: &Rules, ty: Type) -> Option<Type> {
    let world = rules.world;
    let of_array = world.class_bounds(ty).iter().find_map(|&bound| world.element_of(bound));
    of_array.or_else(|| {
        let collection = rules.instance_of(world.capture(ty), world.class_named("java/util/Collection".into())?)?;
        world.args_of(collection).first().copied()
    })
}

/// Whether the output calls an overload without the method's `Comparable` bounds, wherever they are not met in Java.
pub fn escapes_its_bounds(world: &World, method: MethodId) -> bool {
    has_natural_order(world, method) && world.is_retroactive_type(world.type_named("java/lang/Comparable"))
}

pub fn has_natural_order(world: &World, method: MethodId) -> bool {
    let class = world.class(method.class).binary_name;
    let is_order = |row: &Row| matches!(row.treatment, Treatment::Order(..));
    let is_above = |row: &Row| world.class_named(row.class).is_some_and(|it| world.is_subclass(method.class, it));
    rows_of(world, method).any(|row| is_order(row) && (row.class == class || is_above(row)))
}

/// A quick test, which most calls fail.
pub fn has_rows(world: &World, method: MethodId) -> bool {
    rows_of(world, method).next().is_some()
}

/// The rows with the method's name and parameters, of any class.
fn rows_of<'w>(world: &'w World, method: MethodId) -> impl Iterator<Item = &'static Row> + 'w {
    let declared = world.method(method);
    let name = if declared.is_constructor() { "new".into() } else { declared.name };
    rows_named(name).iter().filter(move |row| has_params(world, method, row))
}

fn has_params(world: &World, method: MethodId, row: &Row) -> bool {
    let params = &world.signature(method).params;
    let is_spelled = |(&param, &wanted): (&Type, &&str)| {
        world.spell(world.erasure(param), &mut |class| world.class(class).name.to_string()) == wanted
    };
    params.len() == row.params.len() && params.iter().zip(&row.params).all(is_spelled)
}

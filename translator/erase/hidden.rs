//! The generic type that goes between a class and a supertype whose library's arguments must be hidden.
//!
//! ```text
//! class Tally extends Numbers implements Adder<Integer> {}
//!
//! class Tally extends Main$$Numbers implements Adder { .. }
//! abstract class Main$$Numbers<T$> extends Numbers { Main$$Numbers(int arg1) { super(arg1); } }
//! ```

use askama::Template;

use super::added::method_text;
use super::eraser::Eraser;
use super::names::stem_of;
use super::outline::Edge;
use crate::model::{ClassId, Method, Type};
use crate::syntax::ast::Flags;
use crate::writer::names::{canonical_name, is_visible_in};
use crate::writer::{Header, Param, Returns};

#[derive(Template)]
#[template(path = "erase/raw.java.askama")]
struct RawType<'a> {
    name: &'a str,
    parent: String,
    is_interface: bool,
    constructors: Vec<String>,
}

impl Eraser<'_> {
    /// The raw name of a class's direct supertype, which for an [`Edge::Hidden`] is added at the end of the file.
    pub fn parent_name(&mut self, class: ClassId, parent: ClassId) -> String {
        let world = self.world;
        if self.outline.edge(class, parent) != Some(Edge::Hidden) {
            return self.class_name(parent);
        }
        let name = self.names.top_level_class(&stem_of(world, parent));
        let constructors = world.members(parent).methods.iter().filter(|method| method.is_constructor());
        let between = RawType {
            name: &name,
            parent: canonical_name(world, parent),
            is_interface: world.class(parent).is_interface(),
            constructors: constructors.filter_map(|it| self.passing_constructor(&name, it)).collect(),
        };
        self.added.insert(name.clone(), between.to_string());
        name
    }

    /// `None` if a top-level class of this package cannot call the constructor.
    fn passing_constructor(&self, name: &str, constructor: &Method) -> Option<String> {
        let world = self.world;
        let package = self.place.package;
        let owner = world.class(constructor.id.class);
        let signature = self.outline.erased_signature(constructor.id, owner.raw);
        let is_visible = |&ty: &Type| {
            world.class_of(world.innermost_element(ty)).is_none_or(|class| is_visible_in(world, package, class))
        };
        let is_near = owner.package == package && !constructor.is_private();
        let is_accessible = is_near || constructor.flags.intersects(Flags::EXPORTED);
        if !is_accessible || !signature.params.iter().chain(&signature.throws).all(is_visible) {
            return None;
        }
        let spell = |&ty: &Type| world.spell(ty, &mut |class| canonical_name(world, class));
        let numbered = signature.params.iter().zip(1..);
        let params: Vec<Param> = numbered.map(|(ty, number)| Param::new(spell(ty), format!("arg{number}"))).collect();
        let throws = signature.throws.iter().map(spell).collect();
        let header = Header { throws, ..Header::new(Flags::empty(), Returns::Constructor, name, &params) };
        Some(method_text(&header, &format!("super({});", Param::names(&params).join(", "))))
    }
}

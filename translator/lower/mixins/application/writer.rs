//! What the template of an application is given, and the state from which that is written.

use std::rc::Rc;

use crate::lower::layout::Layout;
use crate::lower::mixins::annotations::Annotations;
use crate::lower::reified::calls_down;
use crate::lower::site::Site;
use crate::model::mixins::visible_in;
use crate::model::{ClassId, FieldId, Type, World};
use crate::syntax::ast::Flags;
use crate::writer::{Header, Lang, Member, Modifiers, TypeParams};

pub struct Application {
    pub package: String,
    pub name: String,
    pub origin: String,
    pub lang: Lang,
    pub modifiers: Modifiers,
    pub type_params: TypeParams,
    pub parent: String,
    pub interfaces: Vec<String>,
    /// The class that leads to the mixin's code, and this layer's token.
    pub code: String,
    pub token: String,
    pub members: Vec<Member>,
    pub views: Vec<View>,
    /// The key of each constructor, and the statement that calls it.
    pub factories: Vec<(String, String)>,
}

/// The wrapper for an interface that the application cannot implement itself.
pub struct View {
    pub name: String,
    pub base: &'static str,
    pub interface: String,
    pub members: Vec<Member>,
}

pub(super) struct Writer<'w> {
    pub world: &'w World<'w>,
    pub site: Site<'w>,
    pub class: ClassId,
    pub mixin: ClassId,
    pub layer: Type,
    pub parent: Type,
    /// Whether a superclass's constructor can reach the mixin's code before the descriptors are stored.
    pub is_early: bool,
    /// How each direct supertype is written.
    pub supertypes: Vec<String>,
    pub annotations: Annotations,
    pub out: Application,
}

impl<'w> Writer<'w> {
    pub fn new(world: &'w World<'w>, class: ClassId, layer: Type, layout: &Layout) -> Option<Self> {
        let mixin = world.class_of(layer)?;
        let parent = world.parent_type(layer)?;
        let declared = world.class(class);
        let mut site = Site::new(world, declared.package);
        let in_templates = site.has_variable.clone();
        let is_field = move |name: &str| world.layered_field(layer, name.into(), &|_| true).is_some();
        site.has_variable = Rc::new(move |name| in_templates(name) || is_field(name));

        let mut supertypes = Vec::new();
        for (index, &ty) in world.direct_supertypes(class).iter().enumerate() {
            let is_cut = layout.inheritance.cuts.contains(&index);
            supertypes.push(if is_cut { site.cut(if index == 0 { parent } else { ty }) } else { site.spell(ty) });
        }
        let annotations = Annotations::of_mixin(world, mixin);
        let out = Application {
            lang: site.lang(),
            package: declared.package.replace('/', "."),
            name: declared.name.to_string(),
            origin: world.show(layer),
            modifiers: Modifiers { annotations: annotations.of(""), flags: declared.flags },
            type_params: site.type_params(world.type_params(class)),
            parent: supertypes[0].clone(),
            interfaces: [&supertypes[1..], &[site.runtime("Reified")]].concat(),
            code: site.mixin_code(mixin),
            token: format!("{}.class", site.erased(world.applied_to(layer)?)),
            members: Vec::new(),
            views: Vec::new(),
            factories: Vec::new(),
        };
        let is_early = classes_from(world, parent).any(|class| calls_down(world, class));
        Some(Writer { world, site, class, mixin, layer, parent, is_early, supertypes, annotations, out })
    }

    pub fn add(&mut self, header: &Header, access: Flags, body: Vec<String>) {
        self.out.members.push(header.clone().with_modifiers(access).with_body(body));
    }

    /// The arguments with which the mixin's code is called on this layer.
    pub fn object_and(&self, descriptors: &[String]) -> Vec<String> {
        [&["this".to_owned(), self.out.token.clone()], descriptors].concat()
    }

    pub fn field_type(&self, field: FieldId) -> Type {
        let world = self.world;
        let declared = world.lower(world.field_type(field));
        let owner =
            if field.class == self.mixin { None } else { world.java_super(world.this_type(self.class), field.class) };
        visible_in(world, self.class, owner.map_or(declared, |owner| world.java_member(declared, owner)))
    }
}

/// The class or mixin of `parent`, and of each type above it.
pub(super) fn classes_from<'w>(world: &'w World, parent: Type) -> impl Iterator<Item = ClassId> + 'w {
    std::iter::successors(Some(parent), |&ty| world.parent_type(ty)).filter_map(|ty| world.class_of(ty))
}

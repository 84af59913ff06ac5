//! The view of an interface that the runtime does not know. Each method is passed on to the object, with the
//! arguments and the result converted as far as their types mention the interface's type parameters:
//!
//! ```java
//! interface Source<T> { T next(Predicate<? super T> test); }
//! public Object next(Predicate arg0) {
//!     return parts$[0].out(((Source) target$).next((Predicate) new Predicate$view(parts$[0]).in(arg0)));
//! }
//! ```

use super::conversion::{Conversion, generated_name};
use crate::lower::interfaces::{ErasedMethod, members_of};
use crate::lower::site::{Needs, Site};
use crate::model::{ClassId, MethodId, Type, TypeKind, VarOwner, World};
use crate::syntax::ast::{Flags, Name};
use crate::writer::{Around, Header, Lang, Member, Param};

pub struct GeneratedView {
    pub lang: Lang,
    pub package: String,
    pub name: String,
    pub interface: String,
    /// The interface's full name, for the comment.
    pub origin: String,
    /// The class of the runtime that it extends, and the conversions that this takes.
    pub base: String,
    pub base_parts: Vec<String>,
    pub methods: Vec<Member>,
}

/// The runtime's views, which know what a signature does not say: that `contains` takes an element, for one.
/// Each interface comes before those that it extends.
const BASES: [(&str, &str); 16] = [
    ("java/util/List", "ListViews.OfList"),
    ("java/util/NavigableSet", "SetViews.OfNavigableSet"),
    ("java/util/SortedSet", "SetViews.OfSortedSet"),
    ("java/util/Set", "SetViews.OfSet"),
    ("java/util/Deque", "QueueViews.OfDeque"),
    ("java/util/Queue", "QueueViews.OfQueue"),
    ("java/util/Collection", "CollectionViews.OfCollection"),
    ("java/util/NavigableMap", "SortedMapViews.OfNavigableMap"),
    ("java/util/SortedMap", "SortedMapViews.OfSortedMap"),
    ("java/util/Map", "MapViews.OfMap"),
    ("java/util/Map$Entry", "MapViews.OfEntry"),
    ("java/lang/Iterable", "CollectionViews.OfIterable"),
    ("java/util/ListIterator", "CursorViews.OfListIterator"),
    ("java/util/Iterator", "CursorViews.OfIterator"),
    ("java/util/Spliterator", "CursorViews.OfSpliterator"),
    ("java/util/Comparator", "FunctionViews.OfComparator"),
];

struct Writer<'w> {
    site: Site<'w>,
    interface: ClassId,
    /// The interface of the runtime's view that this one extends.
    base: Option<ClassId>,
}

pub fn generated_view<'w>(world: &'w World<'w>, package: Name, interface: ClassId) -> (GeneratedView, Needs) {
    let base = BASES.iter().find_map(|&(name, view)| {
        let instance = world.as_super(world.this_type(interface), world.class_named(name.into())?)?;
        Some((instance, view))
    });
    let site = Site::below(world, package, interface);
    let mut writer = Writer { site, interface, base: base.and_then(|(instance, _)| world.class_of(instance)) };
    let members = members_of(&mut writer.site, interface);
    let view = GeneratedView {
        lang: writer.site.lang(),
        package: package.replace('/', "."),
        name: generated_name(world, interface),
        interface: writer.site.class(interface),
        origin: world.class(interface).binary_name.replace(['/', '$'], "."),
        base: writer.site.runtime(base.map_or("View", |(_, view)| view)),
        base_parts: base.map_or(Vec::new(), |(instance, _)| writer.parts_of(instance)),
        methods: members.iter().flat_map(|(id, method)| writer.methods(*id, method)).collect(),
    };
    (view, writer.site.needs)
}

impl Writer<'_> {
    /// The conversion of a type that a method of the interface mentions.
    fn conversion_of(&self, ty: Type) -> Conversion {
        let world = self.site.world;
        match world.kind(ty) {
            TypeKind::Var(_) => match (world.owner_of(ty), world.bounds_of(ty)) {
                (Some(VarOwner::Method(_)), &[bound]) if world.as_var(bound).is_some() => self.conversion_of(bound),
                _ => {
                    let index = world.type_params(self.interface).iter().position(|&param| param == ty);
                    index.map_or(Conversion::None, Conversion::Part)
                }
            },
            TypeKind::Wildcard(wildcard) => wildcard.bound().map_or(Conversion::None, |it| self.conversion_of(it)),
            TypeKind::Array(element) => self.conversion_of(*element).of_arrays(),
            TypeKind::Class(class) if self.site.converts_result(class.class) => {
                Conversion::view(class.class, class.args.iter().map(|&arg| self.conversion_of(arg)).collect())
            }
            _ => Conversion::None,
        }
    }

    /// One for each type parameter of a supertype, which may be raw.
    fn parts_of(&mut self, instance: Type) -> Vec<String> {
        let world = self.site.world;
        let count = world.class_of(instance).map_or(0, |class| world.type_params(class).len());
        let part = |index| {
            let conversion = world.args_of(instance).get(index).map_or(Conversion::None, |&it| self.conversion_of(it));
            self.site.conversion(&conversion)
        };
        (0..count).map(part).collect()
    }

    fn methods(&mut self, id: MethodId, method: &ErasedMethod) -> Vec<Member> {
        let world = self.site.world;
        if self.base.is_some_and(|base| world.is_subclass(base, id.class)) {
            return Vec::new();
        }
        let header = method.header().with_modifiers(Flags::PUBLIC);
        let call = if self.is_as_in_base(id, method) {
            format!("super.{}({})", method.name, method.args())
        } else {
            self.forwarded(id, method, &header)
        };
        let mut methods = vec![header.with_body([header.finish_with(&call)])];
        methods.extend(method.written_form.clone());
        if !method.evidence.is_empty() {
            let params = header.params[method.evidence.len()..].to_vec();
            let plain = Header { params, ..header.named(&method.plain_name) };
            let call = format!("{}({})", method.name, method.args_without_evidence());
            methods.push(plain.with_body([plain.finish_with(&call)]));
        }
        methods
    }

    /// Whether the method only declares one of the base's again.
    fn is_as_in_base(&self, id: MethodId, method: &ErasedMethod) -> bool {
        let world = self.site.world;
        let Some(base) = self.base else { return false };
        world.overridden_by(id).into_iter().any(|above| {
            let erased = world.java_erasure(world.signature(above));
            world.methods_named(base, world.method(above).name).contains(&above)
                && erased.params == method.member.types
                && erased.result == method.member.result_type
        })
    }

    fn forwarded(&mut self, id: MethodId, method: &ErasedMethod, header: &Header) -> String {
        let world = self.site.world;
        let signature = world.signature_in(id, world.this_type(self.interface));
        let mut args = Param::names(&header.params);
        let written = args.iter_mut().skip(method.evidence.len());
        for ((arg, &declared), &erased) in written.zip(&signature.params).zip(&method.member.types) {
            let around = if declared == world.object() && self.is_collection() {
                Around::call("key$")
            } else {
                self.converted(declared, erased, "in")
            };
            *arg = around.of(arg);
        }
        let object = Around::cast(&self.site.class(self.interface)).receiver("target$");
        let call = format!("{object}.{}({})", method.name, args.join(", "));
        self.converted(signature.result, method.member.result_type, "out").of(&call)
    }

    /// A collection takes an `Object` in order to look for it, as `Multiset.count` does.
    fn is_collection(&self) -> bool {
        let world = self.site.world;
        let collection = world.class_named("java/util/Collection".into());
        self.base.zip(collection).is_some_and(|(base, collection)| world.is_subclass(base, collection))
    }

    fn converted(&mut self, declared: Type, erased: Type, direction: &str) -> Around {
        let conversion = self.conversion_of(declared);
        if conversion.is_none() {
            return Around::nothing();
        }
        let call = Around::call(format!("{}.{direction}", self.site.conversion(&conversion)));
        if erased == self.site.world.object() { call } else { call.inside(Around::cast(&self.site.erased(erased))) }
    }
}

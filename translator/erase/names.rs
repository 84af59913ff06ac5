//! The names that erasure invents. Each has a `$`, and differs from every name that the file could mean by it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{ClassId, World};
use crate::source::{FileId, Span};
use crate::syntax::ast::Name;
use crate::writer::text::tokens;

/// How many variables of each stem the current member has been given.
pub type Counts = FxHashMap<String, u32>;

pub struct Names<'w> {
    world: &'w World<'w>,
    file: FileId,
    /// The classes that the file declares, or that its lambdas implement.
    classes: Vec<ClassId>,
    /// The tokens of the file that do not follow a dot, so that an import could change their meaning.
    pub words: FxHashSet<&'w str>,
    /// The names with a `$` that the file has, or that its classes inherit.
    taken: FxHashSet<&'w str>,
    pub counts: Counts,
    /// The names that have been given to methods.
    methods: FxHashSet<String>,
    /// Of the method that gives a method reference its object.
    pub bind: String,
    /// Of a method that is declared on the spot.
    pub value: String,
}

impl<'w> Names<'w> {
    /// `variables` has the names of the file's variables, without Unicode escapes.
    pub fn new(world: &'w World<'w>, file: FileId, classes: Vec<ClassId>, variables: &FxHashSet<Name>) -> Self {
        let text = world.source(file).text.as_str();
        let mut words = FxHashSet::default();
        let mut all: Vec<&str> = variables.iter().map(Name::as_str).collect();
        let mut previous = "";
        for (_, token) in tokens(text, Span::new(0, text.len() as u32)) {
            if previous == "." {
                all.push(token);
            } else {
                words.insert(token);
            }
            previous = token;
        }
        all.extend(&words);
        let ancestors: FxHashSet<ClassId> = classes.iter().flat_map(|&class| world.ancestors(class)).collect();
        for members in ancestors.into_iter().map(|class| world.members(class)) {
            all.extend(members.fields.iter().map(|field| field.name.as_str()));
            all.extend(members.methods.iter().map(|method| method.name.as_str()));
        }
        let taken: FxHashSet<&str> = all.into_iter().filter(|name| name.contains('$')).collect();

        let first_free = |stem| (1..).map(|number| numbered(stem, number)).find(|name| !taken.contains(&**name));
        let bind = first_free("bind").unwrap_or_default();
        let value = first_free("value").unwrap_or_default();
        let methods = [bind.clone(), value.clone()].into_iter().collect();
        Names { world, file, classes, words, taken, counts: Counts::default(), methods, bind, value }
    }

    /// For a variable or a label: `stem$`, then `stem$2`, and so on in each member of a top-level class.
    pub fn variable(&mut self, stem: &str) -> String {
        let count = self.counts.entry(stem.to_owned()).or_default();
        loop {
            *count += 1;
            let name = numbered(stem, *count);
            if !self.taken.contains(name.as_str()) {
                return name;
            }
        }
    }

    /// For a method. No other in the file has it, so none hides or overloads it.
    pub fn method(&mut self, stem: &str) -> String {
        let mut number = 1;
        loop {
            let name = format!("{stem}${number}");
            if !self.taken.contains(name.as_str()) && self.methods.insert(name.clone()) {
                return name;
            }
            number += 1;
        }
    }

    /// For a class: `wanted`, with as many more `$` as it takes. The answer is the same each time.
    pub fn class(&self, mut wanted: String) -> String {
        let world = self.world;
        let is_taken = |name: Name| {
            self.taken.contains(name.as_str())
                || world.top_level_class(&world.package_of(self.file), name).is_some()
                || self.classes.iter().any(|&class| world.member_class(class, name).is_some())
        };
        while is_taken(wanted.as_str().into()) {
            wanted.push('$');
        }
        wanted
    }

    /// For a class at the end of the file, which must differ from those of the package's other files.
    pub fn top_level_class(&self, stem: &str) -> String {
        let first = self.world.top_level_classes(self.file).first();
        self.class(format!("{}$${stem}", first.map_or("", |&class| self.world.class(class).name.as_str())))
    }
}

fn numbered(stem: &str, number: u32) -> String {
    if number == 1 { format!("{stem}$") } else { format!("{stem}${number}") }
}

/// The class's binary name as one word, to make a name of.
pub fn stem_of(world: &World, class: ClassId) -> String {
    world.class(class).binary_name.split('/').collect::<Vec<_>>().join("_")
}

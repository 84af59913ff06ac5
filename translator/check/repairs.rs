//! The pieces of source text that repairs are made of. They are the user's language, not the output's.

use crate::diagnostics::Edit;
use crate::model::{ClassId, Constraint, MethodId, Scope, Type, TypeKind, VarOwner, World};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use crate::syntax::ast::{Expr, MethodDecl, WhereClause};

/// The type as it can be written anywhere in the file. `None` if it has a part without a name.
pub fn spelled(world: &World, file: FileId, ty: Type) -> Option<String> {
    let mut is_nameless = |part: Type| match world.kind(part) {
        TypeKind::Class(class) => world.class(class.class).name.is_empty() || world.facade_of(class.class).is_some(),
        TypeKind::Var(_) => world.is_capture(part) || world.is_join(part),
        TypeKind::Intersection(_) | TypeKind::Unknown | TypeKind::Null => true,
        _ => false,
    };
    if world.mentions(ty, &mut is_nameless) {
        return None;
    }
    Some(world.spell(ty, &mut |class| class_name(world, file, class)))
}

/// With commas between them.
pub fn all_spelled(world: &World, file: FileId, types: &[Type]) -> Option<String> {
    Some(types.iter().map(|&ty| spelled(world, file, ty)).collect::<Option<Vec<_>>>()?.join(", "))
}

fn class_name(world: &World, file: FileId, id: ClassId) -> String {
    let class = world.class(id);
    if world.is_local(id) || world.names_class(&Scope::of_file(file), class.name, id) {
        return class.name.to_string();
    }
    class
        .enclosing()
        .map_or_else(|| full_name(world, id), |outer| format!("{}.{}", class_name(world, file, outer), class.name))
}

pub fn full_name(world: &World, id: ClassId) -> String {
    let class = world.class(id);
    let outer = class.enclosing().map_or_else(|| class.package.replace('/', "."), |outer| full_name(world, outer));
    if outer.is_empty() { class.name.to_string() } else { format!("{outer}.{}", class.name) }
}

/// `None` for a class that no import can name.
pub fn import(world: &World, file: FileId, class: ClassId) -> Option<Edit> {
    if world.class(class).package.is_empty() || world.is_local(class) || world.facade_of(class).is_some() {
        return None;
    }
    let unit = world.unit(file);
    let text = &world.source(file).text;
    let import = format!("import {};", full_name(world, class));
    let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
    Some(match unit.imports.last().map(|import| import.span).or(unit.package.map(|package| package.span)) {
        Some(last) => Edit::new(file, Span::at(last.end), format!("{line_break}{import}")),
        None => Edit::new(file, Span::at(0), format!("{import}{line_break}")),
    })
}

/// Adds a condition to the method or else the class that declares one of its subjects.
pub fn where_clause(world: &World, condition: &Constraint) -> Option<Edit> {
    let owners = condition.subjects.iter().filter_map(|&subject| world.owner_of(subject));
    let (class, clause, end): (_, &Option<WhereClause>, _) =
        match owners.max_by_key(|it| matches!(it, VarOwner::Method(_)))? {
            VarOwner::Method(method) => {
                let decl = world.method(method).decl().filter(|_| stands_alone(world, method))?;
                (method.class, &decl.where_clause, decl.body.as_ref().map_or(decl.span.end - 1, |body| body.span.start))
            }
            VarOwner::Class(class) => {
                let decl = &world.class(class).source()?.decl;
                (class, &decl.where_clause, decl.body.start)
            }
            _ => return None,
        };
    let file = world.class(class).source()?.file;
    let subjects = condition.subjects.iter().map(|&it| spelled(world, file, it)).collect::<Option<Vec<_>>>()?;
    let written = format!("{} implements {}", subjects.join("*"), spelled(world, file, condition.bound)?);
    let header_end = world.source(file).text[..end as usize].trim_end().len() as u32;
    Some(match clause {
        Some(clause) => Edit::new(file, Span::at(clause.span.end), format!(", {written}")),
        None => Edit::new(file, Span::at(header_end), format!(" where {written}")),
    })
}

/// Whether the method's header can change with no other method's.
pub fn stands_alone(world: &World, method: MethodId) -> bool {
    let name = world.method(method).name;
    let mut others = world.source_classes().iter().flat_map(|&class| &world.members(class).methods);
    world.overridden_by(method).is_empty()
        && (world.implementation_declared_by(method.class).is_none() || world.method(method).is_private())
        && !others.any(|other| other.name == name && other.id != method && world.overrides(other.id, method))
}

/// Writes `reified` before a type parameter of the sources.
pub fn mark_reified(world: &World, var: Type) -> Option<Edit> {
    let file = world.class(world.class_declaring(var)?).source()?.file;
    Some(Edit::new(file, Span::at(world.declaration_of(var)?.name.span.start), "reified "))
}

/// The first of the names that the text does not have as a word, with a number if it has them all.
pub fn unused_name(text: &str, names: &[&str]) -> String {
    let numbered = (2..).map(|number| format!("{}{number}", names[0]));
    let mut names = names.iter().map(|&name| name.to_owned()).chain(numbered);
    names.find(|name| text.split(|it: char| !it.is_alphanumeric()).all(|word| word != name)).unwrap_or_default()
}

/// Removes a piece of text with the blanks after it.
pub fn removal(world: &World, file: FileId, span: Span) -> Edit {
    let text = &world.source(file).text;
    let end = text.len() - text[span.end as usize..].trim_start().len();
    Edit::new(file, Span::new(span.start, end as u32), "")
}

/// An expression, with the innermost method around it.
pub type Placed<'w> = (&'w Expr, Option<&'w MethodDecl>);

/// The expressions in a node, each before its parts.
pub fn expressions_in(node: Node) -> Vec<Placed> {
    fn add<'w>(node: Node<'w>, around: Option<&'w MethodDecl>, found: &mut Vec<Placed<'w>>) {
        let around = if let Node::Method(method) = node { Some(method) } else { around };
        if let Node::Expr(expr) = node {
            found.push((expr, around));
        }
        node.for_each_child(|child| add(child, around, found));
    }
    let mut found = Vec::new();
    add(node, None, &mut found);
    found
}

pub fn expressions_of_file<'w>(world: &'w World, file: FileId) -> impl Iterator<Item = Placed<'w>> {
    world.unit(file).classes.iter().flat_map(|class| expressions_in(Node::Class(class)))
}

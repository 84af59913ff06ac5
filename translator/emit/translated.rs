//! The user's files with their edits, and where each goes in the output folder.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::OutputFile;
use crate::model::World;
use crate::source::{FileId, SourceFile, Span, lombok_config};
use crate::syntax::ast::{ClassDecl, ClassKind, Flags};
use crate::writer::edits::Edits;
use crate::writer::text::{find_word, is_blank_at, with_documentation};

/// One file, or one for each class if a file with new syntax has several public ones.
pub fn translated_files(world: &World, file: FileId, edits: &Edits) -> Vec<OutputFile> {
    let source = world.source(file);
    let unit = world.unit(file);
    let folder = if source.is_named_itself {
        Path::new(world.package_of(file).as_str())
    } else {
        source.relative_path.parent().unwrap_or(Path::new(""))
    };
    let output = |name: &str, edits: &Edits| OutputFile {
        path: folder.join(format!("{name}.java")),
        text: edits.apply(&source.text),
        source: Some(file),
    };

    // `T.class` and `new T()` are new only in their meaning, so the name of the file counts too.
    let is_renamed = unit.has_new_syntax
        || source.is_graft()
        || world.top_level_classes(file).iter().any(|&class| world.is_generalized(class));
    let is_nested = unit.classes.iter().any(|class| class.kind == ClassKind::Compact);
    let classes = unit.classes.iter().filter(|class| class.kind != ClassKind::Implementation);
    let public =
        classes.clone().filter(|class| is_renamed && !is_nested && class.modifiers.flags.contains(Flags::PUBLIC));
    let first = match public.take(2).collect::<Vec<_>>()[..] {
        [] => return vec![output(&source.path.file_stem().unwrap_or_default().to_string_lossy(), edits)],
        [only] => return vec![output(&only.name.name, edits)],
        [first, ..] => first,
    };
    let mut edits = edits.clone();
    list_permitted(world, file, &mut edits);
    let with_only = |own: &Arc<ClassDecl>| {
        let mut edits = edits.clone();
        // The implementations stay with the first public class.
        let stays =
            |it: &ClassDecl| if it.kind == ClassKind::Implementation { first.span } else { it.span } == own.span;
        for other in unit.classes.iter().filter(|class| !stays(class)) {
            edits.blank(with_documentation(&source.text, other.span));
        }
        output(&own.name.name, &edits)
    };
    classes.map(with_only).collect()
}

/// A sealed class needs no `permits` only while its subclasses are in its file (JLS 8.1.6).
fn list_permitted(world: &World, file: FileId, edits: &mut Edits) {
    let classes = || world.classes_in(file).iter().filter_map(|&class| Some((class, world.class(class).source()?)));
    for (class, source) in classes().filter(|(_, source)| source.decl.modifiers.flags.contains(Flags::SEALED)) {
        let header = Span::new(source.decl.name.span.end, source.decl.body.start);
        let is_child = |&other: &_| world.direct_supertypes(other).iter().any(|&it| world.class_of(it) == Some(class));
        let children: Vec<_> = classes().map(|(other, _)| other).filter(is_child).collect();
        let has_clause = find_word(&world.source(file).text, header, "permits").is_some();
        if !has_clause && children.iter().any(|&child| world.outermost(child) != world.outermost(class)) {
            let names: Vec<String> = children.into_iter().map(|child| world.show_class(child)).collect();
            let space = if is_blank_at(&world.source(file).text, header.end - 1) { "" } else { " " };
            edits.insert(source.decl.body.start, format!("{space}permits {} ", names.join(", ")));
        }
    }
}

/// Moves files that would have the same path: first into their packages' folders, then, for `A.graft` beside `A.java`,
/// to `A$graft.java`.
pub fn separate(world: &World, files: &mut [OutputFile]) {
    let count = |files: &[OutputFile]| {
        let mut uses: FxHashMap<PathBuf, u32> = FxHashMap::default();
        for file in files {
            *uses.entry(file.path.clone()).or_default() += 1;
        }
        uses
    };
    let uses = count(files);
    for file in files.iter_mut().filter(|file| uses[&file.path] > 1) {
        let (Some(source), Some(name)) = (file.source, file.path.file_name()) else { continue };
        file.path = Path::new(world.package_of(source).as_str()).join(name);
    }
    let uses = count(files);
    let declares_its_name = |file: &OutputFile| {
        let classes = file.source.iter().flat_map(|&source| &world.unit(source).classes);
        classes.into_iter().any(|class| file.path.file_stem().is_some_and(|stem| stem == class.name.name.as_str()))
    };
    let is_movable = |file: &OutputFile| {
        file.source.is_some_and(|source| world.source(source).is_graft()) && !declares_its_name(file)
    };
    for file in files.iter_mut().filter(|file| uses[&file.path] > 1 && is_movable(file)) {
        file.path.set_file_name(format!("{}$graft.java", file.path.file_stem().unwrap_or_default().to_string_lossy()));
    }
}

/// Lombok looks for its settings above the file that javac reads, which is no longer where the source is.
pub fn lombok_configs(sources: &[SourceFile], files: &[OutputFile]) -> Vec<OutputFile> {
    let mut by_path = BTreeMap::new();
    for file in files {
        if let Some(settings) = file.source.and_then(|source| sources[source.index()].lombok_config.as_ref()) {
            let (name, text) = lombok_config::for_output(settings);
            by_path.entry(file.path.with_file_name(name)).or_insert(text);
        }
    }
    by_path.into_iter().map(|(path, text)| OutputFile { path, text, source: None }).collect()
}

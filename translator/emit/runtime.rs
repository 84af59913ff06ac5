//! The Java run-time library, which is embedded in the output that needs it.

use super::OutputFile;
use crate::source::SourceFile;

macro_rules! sources {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!("../../templates/runtime/", $path)))),*] };
}

/// The annotation for generated code. Java 1.4 has none.
pub const MARK: &str = "graft/runtime/Generated.java";

/// What programs call, and what generated code does.
const PUBLIC: &[(&str, &str)] = sources!("graft/runtime/RT.java" "javagi/runtime/RT.java");
const INTERNAL: &[(&str, &str)] = sources!(
    "graft/runtime/AsWritten.java"
    "graft/runtime/BoundArray.java"
    "graft/runtime/Candidate.java"
    "graft/runtime/Closing.java"
    "graft/runtime/EarlierObjectInput.java"
    "graft/runtime/Elements.java"
    "graft/runtime/ErasedSupertypes.java"
    "graft/runtime/Factory.java"
    "graft/runtime/Generated.java"
    "graft/runtime/GlobalChecks.java"
    "graft/runtime/Handover.java"
    "graft/runtime/Homes.java"
    "graft/runtime/Implementation.java"
    "graft/runtime/Implementing.java"
    "graft/runtime/Instances.java"
    "graft/runtime/Overrides.java"
    "graft/runtime/Pending.java"
    "graft/runtime/PlainOverrides.java"
    "graft/runtime/PlainWrapper.java"
    "graft/runtime/Presence.java"
    "graft/runtime/Reflection.java"
    "graft/runtime/Registry.java"
    "graft/runtime/Reified.java"
    "graft/runtime/Serial.java"
    "graft/runtime/Statics.java"
    "graft/runtime/Subtyping.java"
    "graft/runtime/Table.java"
    "graft/runtime/Type.java"
    "graft/runtime/Units.java"
    "graft/runtime/View.java"
    "graft/runtime/Wrapped.java"
    "graft/runtime/Wrapper.java"
    "graft/runtime/Wrappers.java"
    "graft/runtime/Wrapping.java"
);

/// What makes views. It is half of the library, so it is written only where it is used.
const VIEWS: &[(&str, &str)] = sources!(
    "graft/runtime/CollectionViews.java"
    "graft/runtime/Conversion.java"
    "graft/runtime/CursorViews.java"
    "graft/runtime/FunctionViews.java"
    "graft/runtime/ListViews.java"
    "graft/runtime/MapViews.java"
    "graft/runtime/QueueViews.java"
    "graft/runtime/SetViews.java"
    "graft/runtime/SortedMapViews.java"
    "graft/runtime/Viewing.java"
    "graft/runtime/Views.java"
);

/// What rewritten calls of the JDK do.
const OF_JDK: &[(&str, &str)] = sources!(
    "graft/runtime/Classes.java"
    "graft/runtime/Equality.java"
    "graft/runtime/Identity.java"
    "graft/runtime/Lookups.java"
    "graft/runtime/Matching.java"
    "graft/runtime/NaturalOrder.java"
    "graft/runtime/Nested.java"
    "graft/runtime/Untyped.java"
    "graft/runtime/Stores.java"
);

/// The declarations that the checker needs for a program that names `RT`.
pub fn public_sources() -> Vec<SourceFile> {
    PUBLIC.iter().map(|(path, text)| SourceFile::new(path, *text)).collect()
}

/// JavaGI's name for `RT` is left out unless it is asked for.
pub fn files(with_javagi: bool) -> impl Iterator<Item = OutputFile> {
    let wanted = PUBLIC.iter().chain(INTERNAL).filter(move |(path, _)| with_javagi || !path.starts_with("javagi"));
    wanted.map(file)
}

pub fn jdk_files() -> impl Iterator<Item = OutputFile> {
    OF_JDK.iter().map(file)
}

fn file((path, text): &(&str, &str)) -> OutputFile {
    OutputFile { path: path.into(), text: (*text).to_owned(), source: None }
}

pub fn view_files() -> impl Iterator<Item = OutputFile> {
    VIEWS.iter().map(file)
}

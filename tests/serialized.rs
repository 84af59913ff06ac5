//! A stream with wrappers in it is read by any later translation that has their implementations.

use crate::support::{Project, compile_with};

const SHAPES: &str = include_str!("serialized/Shapes.graft");
const MAIN: &str = include_str!("serialized/Main.graft");

/// More implementations, one of them more specific, which change the name of every helper.
const MORE: &str = "package more;
    implementation shapes.Shape [Integer] { int area() { return this; } }
    implementation shapes.Shape [shapes.Tile] { int area() { return 1000; } }
    implementation shapes.Stored [Integer] { String key() { return toString(); } }
    implementation java.io.Externalizable [Integer] {
        void writeExternal(java.io.ObjectOutput out) {}
        void readExternal(java.io.ObjectInput in) {}
    }";

fn expected(tile_area: u32) -> String {
    format!(
        "list [9, 4, {tile_area}, 9] true true\narray area 9\nset true 1\ncycle true true 2\nfield 9\nexternal key 7\n\
         serializable true false true\nrefused shapes.Blob\n"
    )
}

#[test]
fn a_translation_with_other_implementations_reads_wrappers_back() {
    let project = Project::new(&[("src/Shapes.graft", SHAPES), ("src/Main.graft", MAIN), ("More.graft", MORE)]);
    for (name, more) in [("first", ""), ("later", "More.graft"), ("erased", "More.graft --erase")] {
        project.graft(&format!("translate src {more} -d {name}-java")).succeeds();
        compile_with(&[], &project, &format!("{name}-java"), name, &[]);
    }

    project.java("-cp first Main write").succeeds();
    assert_eq!(project.java("-cp first Main read").succeeds(), expected(1));
    assert_eq!(project.java("-cp later Main read").succeeds(), expected(1000));
    assert_eq!(project.java("-cp erased Main read").succeeds(), expected(1000));

    // The more specific implementation is in another package, and served this stream's `Tile`.
    project.java("-cp erased Main write").succeeds();
    assert_eq!(project.java("-cp later Main read").succeeds(), expected(1000));
}

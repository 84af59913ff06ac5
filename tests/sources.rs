//! How the command finds source files and decodes them.

use crate::support::Project;

#[test]
fn folders_are_walked_and_each_file_is_read_once() {
    let project = Project::new(&[
        ("src/A.java", "class A {}"),
        ("src/Empty.java", ""),
        ("src/p/B.graft", "package p; class B {}"),
        ("src/p/notes.txt", "not a source"),
    ]);
    // The second time round, the output folder has Java files of its own.
    for _ in 0..2 {
        project.graft("translate src ./src/A.java src/p src -d src/out").succeeds();
        assert_eq!(project.names("src/out"), ["A.java", "Empty.java", "p/B.java"]);
    }
}

#[cfg(unix)]
#[test]
fn links_are_followed_but_not_in_circles() {
    let project = Project::new(&[("src/A.java", "class A {}"), ("elsewhere/B.java", "package p; class B {}")]);
    project.link("src/p", "elsewhere");
    project.link("src/p/up", "src");
    project.link("src/Same.java", "src/A.java");
    project.link("src/circle", "src/circle");
    project.link("src/.#A.java", "absent");
    project.graft("translate src -d out").succeeds();
    assert_eq!(project.names("out"), ["A.java", "p/B.java"]);

    project.link("src/Lost.java", "absent");
    project.graft("check src").fails(2, "cannot read src/Lost.java");
}

#[test]
fn a_call_without_sources_is_wrong() {
    let project = Project::new(&[("docs/notes.txt", "")]);
    project.graft("check docs").fails(2, "there is no .java or .graft file in docs");
    project.graft("check docs/notes.txt").fails(2, "docs/notes.txt is neither a folder nor a .java or .graft file");
    project.graft("check absent").fails(2, "cannot read absent");
}

fn translated(bytes: &[u8], options: &str) -> Vec<u8> {
    let project = Project::new(&[]);
    project.write("A.java", bytes);
    project.graft(&format!("translate A.java -d out {options}")).succeeds();
    project.read("out/A.java")
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn a_file_that_needs_no_edit_comes_out_byte_for_byte() {
    let text = "class A {\r\n\t\x0C} // é😀\r";
    let files: [(&[u8], _); 6] = [
        (text.as_bytes(), "UTF-8"),
        (&utf16(text, u16::to_be_bytes), "UTF-16"),
        (&utf16(text, u16::to_le_bytes), "UTF-16LE"),
        (b"class A {} // \x81\xE9", "ISO-8859-1"),
        (b"class A {} // \x80", "Cp1252"),
        // Two spellings of one character.
        (b"class A {} // \x81\xE6 \xFA\x5B", "MS932"),
    ];
    for (bytes, encoding) in files {
        assert_eq!(translated(bytes, &format!("-encoding {encoding}")), bytes, "{encoding}");
    }
}

#[test]
fn a_byte_order_mark_and_a_final_ctrl_z_are_dropped() {
    let saved = "\u{FEFF}class É {}\x1A";
    let clean = "class É {}";
    for bytes in [saved.into(), utf16(saved, u16::to_be_bytes), utf16(saved, u16::to_le_bytes)] {
        assert_eq!(translated(&bytes, ""), clean.as_bytes());
        assert_eq!(translated(&bytes, "--encoding US-ASCII"), b"class \\u00c9 {}");
    }
}

#[test]
fn bytes_that_do_not_fit_are_reported_with_their_line() {
    let project = Project::new(&[]);
    project.write("src/A.java", b"class A {\r\n// caf\xE9\r\n}");
    let message = "src/A.java:2: this line is not valid UTF-8; name the file's encoding with `--encoding`";
    project.graft("check src").fails(2, message);
    project.graft("check src --encoding EBCDIC").fails(2, "Graft does not know this encoding");
}

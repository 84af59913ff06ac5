//! Compiles the generated parser.

fn main() {
    println!("cargo::rerun-if-changed=grammar/src");
    cc::Build::new()
        .std("c11")
        .include("grammar/src")
        .file("grammar/src/parser.c")
        .flag_if_supported("-utf-8")
        // Also in a dev build: the tests parse the whole JDK.
        .opt_level(2)
        .debug(false)
        .warnings(false)
        .compile("tree-sitter-graft");
}

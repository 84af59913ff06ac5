//! The tree-sitter grammar: its corpus, its queries, and its agreement with tree-sitter-java and the JDK.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, iter};

use graft::grammar::{highlights_query, language, syntax_errors};
use rayon::prelude::*;
use tree_sitter::{Language, Node, Parser, Query, QueryCursor, StreamingIterator, Tree};
use zip::ZipArchive;

fn parse(language: &Language, text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(language).unwrap();
    parser.parse(text, None).unwrap()
}

struct Example {
    title: String,
    source: String,
    tree: String,
}

/// Reads a file in the format of `tree-sitter test`.
fn corpus(name: &str) -> Vec<Example> {
    let text = fs::read_to_string(corpus_folder().join(name)).unwrap().replace("\r\n", "\n");
    let sections: Vec<_> = text.split(&format!("{}\n", "=".repeat(80))).skip(1).collect();
    assert!(!sections.is_empty(), "{name} has no example");
    let example = |pair: &[&str]| {
        let (source, tree) = pair[1].split_once(&"-".repeat(80)).unwrap();
        let tree = tree.split_whitespace().collect::<Vec<_>>().join(" ");
        Example { title: format!("{name}: {}", pair[0].trim()), source: source.into(), tree }
    };
    sections.chunks(2).map(example).collect()
}

fn corpus_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("grammar/test/corpus")
}

#[test]
fn corpus_gives_the_expected_trees() {
    for file in fs::read_dir(corpus_folder()).unwrap() {
        for Example { title, source, tree } in corpus(file.unwrap().file_name().to_str().unwrap()) {
            assert_eq!(parse(&language(), &source).root_node().to_sexp(), tree, "{title}");
            assert_eq!(syntax_errors(&source), [], "{title}");
        }
    }
}

/// The nodes of a tree in preorder, each with the name of its field.
fn nodes(tree: &Tree) -> impl Iterator<Item = (Node<'_>, Option<&str>)> {
    let mut cursor = Some(tree.walk());
    iter::from_fn(move || {
        let walk = cursor.as_mut()?;
        let item = (walk.node(), walk.field_name());
        if !walk.goto_first_child() {
            while !walk.goto_next_sibling() {
                if !walk.goto_parent() {
                    cursor = None;
                    break;
                }
            }
        }
        Some(item)
    })
}

/// The first named node of tree-sitter-java's tree whose kind, field or extent differs in Graft's.
fn first_difference<'t>(java: &'t Tree, text: &str) -> Option<Node<'t>> {
    let graft = parse(&language(), text);
    let mut graft = nodes(&graft).filter(|(node, _)| node.is_named());
    let is_same = |(a, a_field): (Node, Option<&str>), (b, b_field): (Node, Option<&str>)| {
        a.kind() == b.kind() && a_field == b_field && a.byte_range() == b.byte_range()
    };
    let differs = |&node: &_| !graft.next().is_some_and(|other| is_same(node, other));
    nodes(java).filter(|(node, _)| node.is_named()).find(differs).map(|(node, _)| node)
}

#[test]
fn plain_java_gives_the_tree_of_tree_sitter_java() {
    for Example { title, source, .. } in corpus("plain-java.txt") {
        let java = parse(&tree_sitter_java::LANGUAGE.into(), &source);
        assert_eq!(first_difference(&java, &source), None, "{title}");
    }
}

#[test]
fn each_mend_changes_the_tree_of_tree_sitter_java() {
    for Example { title, source, .. } in corpus("mended-java.txt") {
        let java = parse(&tree_sitter_java::LANGUAGE.into(), &source);
        assert!(java.root_node().has_error() || first_difference(&java, &source).is_some(), "{title}");
    }
}

/// JDK 25's `src.zip`. Only CI insists on it.
fn jdk_sources() -> Option<PathBuf> {
    let installed = fs::read_dir("/usr/lib/jvm").into_iter().flatten().flatten().map(|entry| entry.path());
    let installed = installed.filter(|home| home.file_name().is_some_and(|it| it.to_string_lossy().contains("-25-")));
    let homes = env::var_os("JAVA25_HOME").map(PathBuf::from).into_iter().chain(installed);
    let found = homes.map(|home| home.join("lib/src.zip")).find(|zip| zip.is_file());
    if found.is_none() {
        assert!(env::var_os("CI").is_none(), "JDK 25's src.zip is missing: set JAVA25_HOME");
        eprintln!("skipped: JDK 25's src.zip is missing; set JAVA25_HOME");
    }
    found
}

/// Runs `check` on every `step`th Java file of JDK 25, and fails with its complaints.
fn check_jdk(step: usize, check: impl Fn(&str) -> Option<(usize, String)> + Sync) {
    let Some(path) = jdk_sources() else { return };
    let mut archive = ZipArchive::new(File::open(path).unwrap()).unwrap();
    let mut count = 0;
    let files = (0..archive.len()).step_by(step).filter_map(|index| {
        let mut entry = archive.by_index(index).unwrap();
        let name = entry.enclosed_name().filter(|name| name.extension().is_some_and(|it| it == "java"))?;
        let mut text = String::new();
        entry.read_to_string(&mut text).unwrap();
        count += 1;
        Some((name, text))
    });
    let complain = |(name, text): (PathBuf, String)| {
        let (offset, message) = check(&text)?;
        Some(format!("{}:{}: {message}", name.display(), text[..offset].matches('\n').count() + 1))
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build().unwrap();
    let complaints: Vec<_> = pool.install(|| files.par_bridge().filter_map(complain).collect());
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    assert!(count * step > 10_000, "only {count} files were read");
}

#[test]
fn the_jdk_parses() {
    // An error node anywhere in the tree is a syntax error.
    check_jdk(1, |text| syntax_errors(text).into_iter().next().map(|(range, message)| (range.start, message)));
}

#[test]
fn the_jdk_gives_the_trees_of_tree_sitter_java() {
    check_jdk(10, |text| {
        let java = parse(&tree_sitter_java::LANGUAGE.into(), text);
        if java.root_node().has_error() || nodes(&java).any(|(node, _)| is_misread(node, text)) {
            return None;
        }
        first_difference(&java, text).map(|node| (node.start_byte(), format!("this `{}` differs", node.kind())))
    });
}

/// Whether `node`, of tree-sitter-java's tree, shows one of the misreadings that the JDK runs into.
fn is_misread(node: Node, text: &str) -> bool {
    let text_of = |node: Node| &text[node.byte_range()];
    match node.kind() {
        "identifier" | "type_identifier" => matches!(text_of(node), "default" | "super"),
        "cast_expression" => {
            let ty = node.child_by_field_name("type").unwrap();
            let operand = node.child_by_field_name("value").unwrap();
            ty.kind().ends_with("type_identifier") && text_of(operand).starts_with(['+', '-'])
        }
        "update_expression" => matches!(node.child(0).unwrap().kind(), "unary_expression" | "cast_expression"),
        "method_invocation" => node.parent().unwrap().kind() == "switch_label",
        _ => false,
    }
}

/// The highlight of each place where `word` is a node of `text`. The last pattern that matches wins.
fn highlights(text: &str, word: &str) -> Vec<String> {
    let query = Query::new(&language(), &highlights_query()).unwrap();
    let tree = parse(&language(), text);
    assert!(!tree.root_node().has_error(), "{text}");
    let mut found = Vec::new();
    QueryCursor::new().matches(&query, tree.root_node(), text.as_bytes()).for_each(|it| {
        for capture in it.captures().iter().filter(|capture| &text[capture.node.byte_range()] == word) {
            found.push((capture.node.start_byte(), it.pattern_index, query.capture_names()[capture.index as usize]));
        }
    });
    found.sort();
    found.chunk_by(|a, b| a.0 == b.0).map(|place| place[place.len() - 1].2.to_owned()).collect()
}

#[test]
fn new_words_are_highlighted_only_as_keywords() {
    let text = "
        signature a.S; bind S N = M;
        implementation I [T] as Named where A*B implements J { receiver T { This m() { return 1; } } }
        class C<reified T with { init(); abstract draw() }> { static generic T#X x; }
        class Names { int signature, bind, implementation, as, where, receiver, reified, with, init, generic; }";
    for word in "signature bind implementation as where receiver reified with init generic".split(' ') {
        assert_eq!(highlights(text, word), ["keyword", "variable"], "{word}");
    }
    let others = [("Named", "type"), ("N", "type"), ("This", "type.builtin"), ("draw", "function.method")];
    for (word, highlight) in others.into_iter().chain([("#", "operator"), ("return", "keyword"), ("1", "number")]) {
        assert_eq!(highlights(text, word), [highlight], "{word}");
    }
}

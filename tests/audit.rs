//! Looks in class files for casts that would throw on an object without its wrapper. `audit/README.md` has the rules.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{fs, iter};

use anyhow::{Result, ensure};

use crate::support::servers::{Answer, Servers};
use crate::support::{Project, classes, compile_with, jdks, maven};

/// The audit's classes, and the jars that they need.
static CLASS_PATH: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/audit");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("audit");
    let pom = sources.join("pom.xml");
    let jars = folder.join(format!("jars-{:x}", xxhash_rust::xxh3::xxh3_64(&fs::read(&pom).unwrap())));
    maven::fetch(&pom, &jars);
    let mut entries: Vec<_> = fs::read_dir(jars).unwrap().map(|jar| jar.unwrap().path()).collect();
    let search = classes::class_path_option(&entries);
    let compiled = folder.join("classes");
    classes::compile(&jdks::default(), &["-Xlint:all", "-Werror"], &search, &sources, &compiled).unwrap();
    entries.push(compiled);
    entries
});

static SERVERS: Servers = Servers::new(|| [&classes::class_path_option(&CLASS_PATH)[..], &["Audit".into()]].concat());

/// Audits the folder or jar that came of one translation, which had `class_path` in sight.
pub fn check(classes: &Path, class_path: &[PathBuf]) -> Result<()> {
    let paths = iter::once(classes).chain(class_path.iter().map(PathBuf::as_path));
    let request: Vec<_> = paths.map(|path| path.display().to_string()).collect();
    let Answer { text, status } = SERVERS.ask(&jdks::default(), &request)?;
    ensure!(status == 0, "the audit found casts of values that may lack their wrappers\n{text}");
    Ok(())
}

const LIBRARY: &str = r#"
    public interface Loud { String shout(); }
    implementation Loud [String] { String shout() { return toUpperCase(); } }
"#;

/// Members of a class, each with what the audit says of it if Graft has not seen it.
const UNSAFE_MEMBERS: [(&str, &str); 12] = [
    ("Loud m(Object o) { return (Loud) o; }", "parameter 1 of m"),
    ("Loud m(Comparable<?> o) { return (Loud) o; }", "parameter 1 of m"),
    ("Loud m(List<Loud> all) { return all.get(0); }", "the result of get"),
    ("void m(List<? extends Loud> all) { for (Loud one : all) one.shout(); }", "the result of next"),
    ("static class Cell<T> { T value; } Loud m(Cell<Loud> cell) { return cell.value; }", "the field value"),
    ("Loud m(Object[] all) { return (Loud) all[0]; }", "an element of parameter 1 of m"),
    ("Loud m(Loud a, Object b) { Object o = a != null ? a : b; return (Loud) o; }", "parameter 2 of m"),
    ("Loud m(Object a, Object b) { return a instanceof Loud ? (Loud) b : null; }", "parameter 2 of m"),
    ("class Ear implements Consumer<Loud> { public void accept(Loud loud) {} }", "parameter 1 of accept, a bridge"),
    (
        "interface Ear extends Consumer<Loud> { void accept(Loud loud); } Ear ear = loud -> {};",
        "a bridge, which Client",
    ),
    ("Consumer<Loud> ear = loud -> loud.shout();", "parameter 1 of a lambda"),
    ("interface Row { Loud at(int i); } Row m(List<Loud> all) { return all::get; }", "a reference to get"),
];

/// A project with the library's classes in `library`, and a class with these members in `client`.
fn with_client(members: &str) -> Project {
    let client = format!("import java.util.*; import java.util.function.*; class Client {{ {members} }}");
    let project = Project::new(&[("Loud.graft", LIBRARY), ("client/Client.java", &client)]);
    project.graft("translate Loud.graft -d java").succeeds();
    compile_with(&[], &project, "java", "library", &[]);
    project
}

fn compile_and_check(project: &Project, sources: &str) -> Result<()> {
    let classes = format!("{sources}-classes");
    compile_with(&[], project, sources, &classes, &["library"]);
    check(&project.path(&classes), &[project.path("library")])
}

#[test]
fn each_kind_of_cast_is_found_in_plain_java_and_gone_once_that_is_translated() {
    for (members, finding) in UNSAFE_MEMBERS {
        let project = with_client(members);
        let found = compile_and_check(&project, "client").expect_err(members).to_string();
        assert!(found.contains("(Client.java:1) casts to Loud") && found.contains(finding), "{members}\n{found}");

        project.graft("translate client -d translated -cp library").succeeds();
        compile_and_check(&project, "translated").expect(members);
    }
}

#[test]
fn a_generated_method_is_as_safe_as_its_callers() {
    let callee = "static Loud take$(Object o) { return (Loud) o; }";
    let project = with_client(&format!("{callee} Loud m(Loud loud) {{ return take$(loud); }}"));
    compile_and_check(&project, "client").unwrap();

    let project = with_client(&format!("{callee} Loud m(String text) {{ return take$(text); }}"));
    let found = compile_and_check(&project, "client").unwrap_err().to_string();
    assert!(found.contains("parameter 1 of take$, from Client.m(Client.java:1)"), "{found}");
}

#[test]
fn a_cast_that_cannot_meet_a_bare_object_passes() {
    let project = with_client(
        "Loud tested(Object o) { return o instanceof Loud loud ? loud : null; }
         Loud known(Loud loud) { Object o = loud; return (Loud) o; }
         Runnable other(List<Runnable> all) { return all.get(0); }",
    );
    compile_and_check(&project, "client").unwrap();
}

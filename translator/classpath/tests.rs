//! Classes, jars and images come from the real JDK tools, which only these tests call.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::class_file::{ConstantValue, Method, Signature, TypeParameter};
use super::*;

#[path = "../../tests/support/jdks.rs"]
mod jdks;

struct Project(TempDir);

impl Project {
    fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Runs a command line whose first word is a tool of the JDK.
    fn tool(&self, line: &str) {
        let (tool, arguments) = line.split_once(' ').unwrap();
        let mut command = Command::new(jdks::default().join("bin").join(tool));
        command.arg("-J-XX:TieredStopAtLevel=1").args(arguments.split(' ')).current_dir(&self.0);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{line}: {output:?}");
    }

    fn compile(&self, folder: &str, sources: &[(&str, &str)]) {
        let mut line = format!("javac -encoding UTF-8 -d {folder}");
        for (name, text) in sources {
            self.write(&format!("src/{folder}/{name}"), text);
            line += &format!(" src/{folder}/{name}");
        }
        self.tool(&line);
    }

    fn search(&self, class_path: &[&str]) -> SearchPath {
        SearchPath { class_path: class_path.iter().map(|entry| self.path(entry)).collect(), ..jdk(jdks::default()) }
    }

    fn open(&self, class_path: &[&str]) -> ClassPath {
        ClassPath::open(&self.search(class_path)).unwrap()
    }
}

fn jdk(home: PathBuf) -> SearchPath {
    SearchPath { jdk: home, ..SearchPath::default() }
}

fn each_jdk() -> impl Iterator<Item = SearchPath> {
    std::iter::once(jdks::default()).chain(jdks::version(25)).map(jdk)
}

fn class(path: &ClassPath, name: &str) -> ClassFile {
    path.load(name).unwrap().unwrap_or_else(|| panic!("no class {name}"))
}

fn lacks(path: &ClassPath, name: &str) -> bool {
    path.load(name).unwrap().is_none()
}

fn first_field(path: &ClassPath, name: &str) -> &'static str {
    class(path, name).fields[0].name.as_str()
}

fn failure<T>(result: Result<T>) -> String {
    format!("{:#}", result.err().expect("no error"))
}

fn show(ty: &Signature) -> String {
    match ty {
        Signature::Void => "void".into(),
        Signature::Primitive(primitive) => format!("{primitive:?}").to_lowercase(),
        Signature::Variable(name) => name.to_string(),
        Signature::Array(element) => show(element) + "[]",
        Signature::Class { name, args, outer } => {
            let outer = outer.as_ref().map_or(String::new(), |outer| show(outer) + ".");
            let args = if args.is_empty() { String::new() } else { format!("<{}>", show_all(args)) };
            format!("{outer}{}{args}", name.rsplit('/').next().unwrap())
        }
        Signature::Unbounded => "?".into(),
        Signature::Extends(bound) => format!("? extends {}", show(bound)),
        Signature::Super(bound) => format!("? super {}", show(bound)),
        Signature::Implements(bound) => format!("? implements {}", show(bound)),
        Signature::Member { base, name, .. } => format!("{}#{name}", show(base)),
    }
}

fn show_all(types: &[Signature]) -> String {
    types.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn show_params(params: &[TypeParameter]) -> String {
    params.iter().map(|param| format!("<{}: {}> ", param.name, show_all(&param.bounds))).collect()
}

fn show_method(Method { name, signature, .. }: &Method) -> String {
    let throws: String = signature.throws.iter().map(|thrown| format!(" throws {}", show(thrown))).collect();
    let type_params = show_params(&signature.type_params);
    let result = show(&signature.result);
    format!("{type_params}{result} {name}({}){throws}", show_all(&signature.params))
}

fn methods(path: &ClassPath, name: &str) -> Vec<String> {
    class(path, name).methods.iter().map(show_method).collect()
}

const DECLARATIONS: &str = r#"
    package p;
    import java.util.*;
    public abstract class Box<T extends Number & Runnable, L extends List<T>> implements Comparable<T> {
        static final long LONG = 1L << 40;
        static final double DOUBLE = 0.5;
        static final float FLOAT = 1.5f;
        static final char CHAR = 'a';
        static final String TEXT = "\0é€😀";
        static final Runnable LAMBDA = () -> { assert false; };
        Box<T, L>.Inner<int[][]> inner;
        public int compareTo(T other) { return new Object() { int i; }.i; }
        abstract <E extends Exception> Map<?, ? super T> pick(List<? extends E> list) throws E;
        abstract void close(List<T> list) throws java.io.IOException;
        protected class Inner<U> { Inner(int a) {} Inner(U a, U b) {} }
        sealed interface Shape {}
        record Point(int x, List<String> y) implements Shape {}
        enum Size { SMALL(1); Size(int inches) {} }
    }"#;

#[test]
fn a_class_file_gives_the_declarations_of_its_source() {
    let project = Project::new();
    project.compile("classes", &[("Box.java", DECLARATIONS)]);
    let path = project.open(&["classes"]);

    let outer = class(&path, "p/Box");
    assert_eq!(show_params(&outer.type_params), "<T: Number, Runnable> <L: List<T>> ");
    assert_eq!(
        outer.superclass.as_ref().map(show).unwrap() + ", " + &show_all(&outer.interfaces),
        "Object, Comparable<T>"
    );
    assert_eq!(
        methods(&path, "p/Box"),
        [
            "void <init>()",
            "int compareTo(T)",
            "<E: Exception> Map<?, ? super T> pick(List<? extends E>) throws E",
            "void close(List<T>) throws IOException",
        ]
    );
    let types: Vec<_> = outer.fields.iter().map(|field| show(&field.ty)).collect();
    assert_eq!(types, ["long", "double", "float", "char", "String", "Runnable", "Box<T, L>.Box$Inner<int[][]>"]);
    let constants: Vec<_> = outer.fields.iter().flat_map(|field| &field.constant).collect();
    assert_eq!(format!("{:?}", &constants[..4]), "[Long(1099511627776), Double(0.5), Float(1.5), Int(97)]");
    assert!(matches!(constants[4..], [ConstantValue::String(text)] if text == "\0é€😀"));
    let mut members: Vec<_> = outer.member_classes.iter().map(|(simple, full)| format!("{simple}={full}")).collect();
    members.sort();
    assert_eq!(members, ["Inner=p/Box$Inner", "Point=p/Box$Point", "Shape=p/Box$Shape", "Size=p/Box$Size"]);

    let inner = class(&path, "p/Box$Inner");
    assert_eq!((inner.access, inner.member_of), (0x0004, Some(("p/Box".into(), "Inner".into()))));
    assert_eq!(methods(&path, "p/Box$Inner"), ["void <init>(int)", "void <init>(U, U)"]);
    assert_eq!(methods(&path, "p/Box$Size").last().unwrap(), "void <init>(int)");
    assert_eq!(methods(&path, "p/Box$Point")[0], "void <init>(int, List<String>)");
    assert_eq!(class(&path, "p/Box$Point").record_components.unwrap(), ["x", "y"]);
    assert!(class(&path, "p/Box$Shape").is_sealed && !outer.is_sealed && outer.record_components.is_none());
    assert_eq!(class(&path, "p/Box$1").member_of, None);
}

#[test]
fn damage_is_an_error_that_names_the_place() {
    let project = Project::new();
    project.compile("classes", &[("Box.java", DECLARATIONS)]);
    project.tool("jar cf good.jar -C classes p/Box.class");
    let bytes = fs::read(project.path("classes/p/Box.class")).unwrap();
    assert!((0..bytes.len()).all(|length| ClassFile::parse(&bytes[..length]).is_err()));
    assert!(with_each_byte_changed(&bytes).filter(|bytes| ClassFile::parse(bytes).is_err()).count() > 100);

    let mut errors = 0;
    for jar in with_each_byte_changed(&fs::read(project.path("good.jar")).unwrap()) {
        project.write("bad.jar", jar);
        if let Err(error) = ClassPath::open(&project.search(&["bad.jar"])).and_then(|path| path.load("p/Box")) {
            assert!(error.to_string().contains("bad.jar"), "{error:#}");
            errors += 1;
        }
    }
    assert!(errors > 100);

    project.write("classes/p/Box.class", &bytes[..100]);
    project.write("classes/p/Moved.class", &bytes);
    project.tool("jar cf cut.jar -C classes p");
    let path = project.open(&["cut.jar"]);
    let jar = project.path("cut.jar");
    assert_eq!(
        failure(path.load("p/Box")),
        format!("cannot read class p.Box in {}: the class file is damaged: it ends too early", jar.display())
    );
    assert!(failure(path.load("p/Moved")).ends_with("the class file holds p.Box instead"));
}

fn with_each_byte_changed(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).map(|at| [&bytes[..at], &[bytes[at] ^ [0xFF, 0x01, 0x20][at % 3]], &bytes[at + 1..]].concat())
}

#[test]
fn the_class_path_is_searched_in_order() {
    let project = Project::new();
    let unit = |name| format!("package graft.unit.{name}; class Unit {{}}");
    let first = "package p.q; class A { int first; }";
    let second = "package p.q; class A { int second; } class B {}";
    project.compile("one", &[("A.java", first), ("U.java", &unit("u2")), ("Top.java", "class Top {}")]);
    project.compile("two", &[("A.java", second), ("U.java", &unit("u2")), ("V.java", &unit("u1"))]);
    fs::create_dir_all(project.path("one/empty/below")).unwrap();
    project.write("the lib/notes.txt", "not a jar");
    // Naming the files leaves their folders without entries.
    project.tool("jar cf two.jar -C two p/q/A.class -C two p/q/B.class -C two graft/unit/u1/Unit.class");
    fs::rename(project.path("two.jar"), project.path("the lib/two.jar")).unwrap();
    project.write("manifest", format!("Class-Path: {}via.jar the%20l\n ib/two.jar one/\n", "absent.jar ".repeat(9)));
    project.tool("jar cfm via.jar manifest");

    let searches: [(&[&str], _); 4] = [
        (&["absent", "absent/*", "the lib/notes.txt", "one", "the lib/two.jar"], "first"),
        (&["the lib/*", "one"], "second"),
        (&["two", "one"], "second"),
        (&["via.jar"], "second"),
    ];
    for (entries, winner) in searches {
        let path = project.open(entries);
        assert_eq!(first_field(&path, "p/q/A"), winner, "{entries:?}");
        assert!(!lacks(&path, "p/q/B") && !lacks(&path, "Top"), "{entries:?}");
        assert!(["p/q/a", "P/q/A", "p/A", "p/q/../q/A", "p", ""].iter().all(|name| lacks(&path, name)));
    }

    let units = project.open(&["one", "the lib/two.jar", "two"]).units().unwrap();
    let units: Vec<_> = units.into_iter().map(|unit| (unit.class.name.as_str(), unit.origin)).collect();
    assert_eq!(
        units,
        [("graft/unit/u2/Unit", project.path("one")), ("graft/unit/u1/Unit", project.path("the lib/two.jar"))]
    );
}

#[test]
fn a_multi_release_jar_follows_the_release() {
    let project = Project::new();
    project.compile("jar", &[("A.java", "package p; class A { int base; }")]);
    project.compile("jar/META-INF/versions/11", &[("A.java", "package p; class A { int eleven; }")]);
    project.compile("jar/META-INF/versions/16", &[("A.java", "package p; class A { int sixteen; }")]);
    project.write("jar/META-INF/versions/99/late/Class.class", "");
    project.tool("jar cfM plain.jar -C jar .");
    project.write("jar/META-INF/MANIFEST.MF", "Manifest-Version: 1.0\r\nMulti-Release: true\r\n\r\n");
    project.tool("jar cfM multi.jar -C jar .");

    for (release, expected) in [(Some(8), "base"), (Some(11), "eleven"), (Some(15), "eleven"), (None, "sixteen")] {
        let path = ClassPath::open(&SearchPath { release, ..project.search(&["multi.jar"]) }).unwrap();
        assert_eq!(first_field(&path, "p/A"), expected);
        assert!(lacks(&path, "late/Class"));
    }
    assert_eq!(first_field(&project.open(&["plain.jar"]), "p/A"), "base");
}

#[test]
fn the_module_path_has_explicit_and_automatic_modules() {
    let project = Project::new();
    let module =
        "module m.one { requires transitive java.sql; requires java.prefs; exports a; exports b to java.sql; }";
    let sources =
        [("module-info.java", module), ("A.java", "package a; class A {}"), ("B.java", "package b; class B {}")];
    project.compile("exploded/one", &sources);
    project.compile("plain", &[("C.java", "package c; class C {}"), ("D.java", "package d; class D {}")]);
    project.write("jars/manifest", "Automatic-Module-Name: named.here\n");
    project.tool("jar cf jars/one.jar -C exploded/one .");
    project.tool("jar cf jars/auto_lib-x2-1.0-beta.jar -C plain c");
    project.tool("jar cfm jars/other.jar jars/manifest -C plain d");
    let open = |entry| ClassPath::open(&SearchPath { module_path: vec![project.path(entry)], ..project.search(&[]) });

    for entry in ["exploded", "exploded/one", "jars", "jars/one.jar"] {
        let path = open(entry).unwrap();
        let exported = path.packages_exported_by("m.one").unwrap().unwrap();
        let is_exported = |package: &str| exported.iter().any(|name| name == package);
        assert_eq!(["a", "java/util/logging", "b", "java/util/prefs"].map(is_exported), [true, true, false, false]);
        assert!(!lacks(&path, "b/B"));
    }
    let path = open("jars").unwrap();
    assert_eq!(path.packages_exported_by("auto.lib.x2").unwrap().unwrap(), ["c", "d"]);
    assert_eq!(path.packages_exported_by("named.here").unwrap().unwrap(), ["c", "d"]);
    assert_eq!(path.packages_exported_by("other").unwrap(), None);
}

#[test]
fn the_jdks_classes_come_from_its_image() {
    for search in each_jdk() {
        let path = ClassPath::open(&search).unwrap();
        assert!(class(&path, "java/lang/Object").superclass.is_none());
        assert_eq!(class(&path, "java/util/Map$Entry").member_of, Some(("java/util/Map".into(), "Entry".into())));
        assert!(!lacks(&path, "org/w3c/dom/Node") && !lacks(&path, "jdk/internal/misc/Unsafe"));
        assert!(["java/lang/string", "java/Object", "String", "java/lang"].iter().all(|name| lacks(&path, name)));
        let exported = path.packages_exported_by("java.se").unwrap().unwrap();
        assert!(exported.contains(&"java/sql".into()) && !exported.contains(&"jdk/internal/misc".into()));
    }
}

#[test]
fn a_release_has_the_api_of_its_time() {
    for search in each_jdk() {
        let open = |release| ClassPath::open(&SearchPath { release: Some(release), ..search.clone() });
        for (release, has_strip, has_record) in [(8, false, false), (11, true, false), (17, true, true)] {
            let path = open(release).unwrap();
            assert_eq!(methods(&path, "java/lang/String").contains(&"String strip()".into()), has_strip);
            assert_eq!(!lacks(&path, "java/lang/Record"), has_record);
            assert_eq!(!lacks(&path, "java/net/http/HttpClient"), release >= 11);
            assert_eq!(path.packages_exported_by("java.base").unwrap().is_some(), release >= 9);
        }
        for release in [5, 99] {
            assert!(failure(open(release)).contains(&format!("has no release {release}: `--release` takes ")));
        }
    }
}

#[test]
fn a_compressed_image_is_read_or_refused() {
    let project = Project::new();
    project.tool("jlink --add-modules java.base --compress=2 --output zipped");
    let path = ClassPath::open(&jdk(project.path("zipped"))).unwrap();
    assert_eq!(methods(&path, "java/util/List"), methods(&project.open(&[]), "java/util/List"));

    let image = fs::read(project.path("zipped/lib/modules")).unwrap();
    let open = |bytes: &[u8]| {
        project.write("other/lib/modules", bytes);
        failure(ClassPath::open(&jdk(project.path("other"))))
    };
    let method = image.windows(5).position(|window| window == b"\0zip\0").unwrap();
    assert!(open(&[&image[..method], b"\0new", &image[method + 4..]].concat()).contains("compressed with `new`"));
    assert!(open(&image[..1000]).ends_with("the image is damaged"));
    assert!(open(b"").ends_with("it is not a JDK image for this platform"));
}

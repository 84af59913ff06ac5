//! The tools that read classes and sources after Graft: ProGuard, Error Prone, SpotBugs, javadoc and serializers.

use std::process::Command;

use crate::support::classes::class_path_option;
use crate::support::manual::copy_into;
use crate::support::{self, Outcome, Project, maven, run};

const OUTPUT: &str = "true 4 1\ntrue false\ntrue true\njava.util.List<java.lang.String> true\n";

/// `shop.jar`, and a later `text.jar` with an implementation that nothing names.
fn built() -> Project {
    let project = Project::new(&[(
        "text/Text.graft",
        "package text; implementation shop.Shape [String] { int area() { return 0; } }",
    )]);
    copy_into(&project, "tests/tools", "src");
    project.graft("build src --jar shop.jar --plain src/Stubborn.java").succeeds();
    project.graft("build text --jar text.jar -cp shop.jar --runtime external").succeeds();
    project
}

fn run_tool(project: &Project, jars: &str, arguments: &[&str]) -> Outcome {
    run(support::java(&project.jdk, &project.path("")).args(class_path_option(&maven::jars(jars))).args(arguments))
}

/// The program's own classes, with the run-time library beside them.
fn translated() -> (Project, Vec<String>) {
    let project = built();
    project.graft("translate src -d java --plain src/Stubborn.java").succeeds();
    let names = project.java_names("java").into_iter().filter(|name| !name.starts_with("graft/runtime"));
    let sources = names.map(|name| format!("java/{name}")).collect();
    (project, sources)
}

fn shrunk_with(project: &Project, rules: &str) -> Outcome {
    let modules = project.jdk.join("jmods/java.base.jmod");
    let configuration = format!(
        "-injars shop.jar\n-injars text.jar(!META-INF/MANIFEST.MF)\n-outjars small.jar\n-libraryjars {}(!**.jar;!module-info.class)\n\
        -optimizationpasses 3\n-dontnote\n-keep class shop.Main {{ public static void main(java.lang.String[]); }}\n{rules}",
        modules.display()
    );
    project.write("shrink.pro", configuration);
    run_tool(project, "com.guardsquare:proguard-base:7.7.0", &["proguard.ProGuard", "@shrink.pro", "-forceprocessing"])
        .succeeds();
    project.java("-cp small.jar shop.Main")
}

#[test]
fn proguard_keeps_the_answers_by_the_rules_in_the_jar() {
    let project = built();
    if !project.jdk.join("jmods").exists() {
        return support::jdks::skip("a JDK with `jmods`, which ProGuard reads");
    }
    let mut jar = zip::ZipArchive::new(std::fs::File::open(project.path("shop.jar")).unwrap()).unwrap();
    let rules = std::io::read_to_string(jar.by_name("META-INF/proguard/graft.pro").unwrap()).unwrap();
    assert_eq!(shrunk_with(&project, &rules).succeeds(), OUTPUT);
    assert_ne!(shrunk_with(&project, "").stdout, OUTPUT, "the rules are needed");
}

#[test]
fn the_metadata_for_native_images_names_what_is_looked_up() {
    let project = built();
    let mut jar = zip::ZipArchive::new(std::fs::File::open(project.path("shop.jar")).unwrap()).unwrap();
    let name = jar.file_names().flatten().find(|name| name.ends_with("/reflect-config.json")).unwrap().into_owned();
    assert!(name.starts_with("META-INF/native-image/"), "{name}");
    let entries: Vec<serde_json::Value> = serde_json::from_reader(jar.by_name(&name).unwrap()).unwrap();
    let classes: Vec<&str> = entries.iter().map(|entry| entry["name"].as_str().unwrap()).collect();
    for wanted in ["shop.Shape$for$Square", "shop.Source", "shop.Sieve", "shop.Stubborn"] {
        assert!(classes.contains(&wanted), "{wanted} is not in {classes:?}");
    }
    for class in classes {
        assert!(jar.by_name(&format!("{}.class", class.replace('.', "/"))).is_ok(), "{class} does not exist");
    }
}

#[test]
fn javadoc_lists_what_was_written() {
    let (project, sources) = translated();
    let mut javadoc = Command::new(project.jdk.join("bin/javadoc"));
    javadoc
        .current_dir(project.path(""))
        .args(["-quiet", "-Xdoclint:none", "-cp", "shop.jar", "-d", "pages"])
        .args(sources);
    run(&mut javadoc).succeeds();
    let index = |kind: &str| String::from_utf8(project.read(&format!("pages/{kind}-search-index.js"))).unwrap();
    let listed = index("type") + &index("member");
    assert!(listed.contains("passes(Object)") && listed.contains("Square"), "{listed}");
    assert!(!listed.contains('$') && !listed.contains("Unit"), "{listed}");
}

#[test]
fn error_prone_has_nothing_to_say_of_generated_code() {
    let (project, sources) = translated();
    let [_, plugin] = class_path_option(&maven::jars("com.google.errorprone:error_prone_core:2.42.0"));
    let packages = ["api", "code", "comp", "file", "main", "model", "parser", "processing", "tree", "util"];
    let opened = packages.map(|name| format!("-J--add-opens=jdk.compiler/com.sun.tools.javac.{name}=ALL-UNNAMED"));
    let check = |options: &str| {
        let mut javac = Command::new(project.jdk.join("bin/javac"));
        javac
            .current_dir(project.path(""))
            .args(&opened)
            .args(["-XDcompilePolicy=simple", "--should-stop=ifError=FLOW"]);
        javac.args([
            "-processorpath",
            &plugin,
            &format!("-Xplugin:ErrorProne {options}"),
            "-cp",
            "shop.jar",
            "-d",
            "checked",
        ]);
        run(javac.args(&sources))
    };
    let off = ["InvalidBlockTag", "MissingSummary", "UnnecessaryParentheses"].map(|name| format!("-Xep:{name}:OFF"));
    let outcome = check(&format!("-XepDisableWarningsInGeneratedCode {}", off.join(" ")));
    assert!(outcome.status == Some(0) && outcome.stderr.is_empty(), "{}", outcome.stderr);
    assert!(check("").stderr.contains("warning: ["), "the checks do run");
}

#[test]
fn spotbugs_has_nothing_to_say_of_generated_code() {
    let project = built();
    let (_, filter) =
        support::manual::blocks(include_str!("../docs/frameworks.md")).into_iter().find(|it| it.0 == "xml").unwrap();
    project.write("exclude.xml", filter);
    let find = |options: &[&str]| {
        let arguments =
            [&["edu.umd.cs.findbugs.FindBugs2", "-low", "-onlyAnalyze", "shop.-"], options, &["shop.jar"]].concat();
        run_tool(&project, "com.github.spotbugs:spotbugs:4.9.8", &arguments).succeeds()
    };
    assert_eq!(find(&["-exclude", "exclude.xml"]), "");
    assert_ne!(find(&[]), "", "the checks do run");
}

#[test]
fn the_manuals_lines_serialize_the_wrappers_of_a_jar_without_the_libraries() {
    let blocks = support::manual::blocks(include_str!("../docs/frameworks.md"));
    let (_, lines) = blocks.into_iter().find(|it| it.0 == "java").unwrap();
    let client = format!(
        "import com.fasterxml.jackson.databind.*; import com.fasterxml.jackson.databind.module.*;
        import com.fasterxml.jackson.databind.ser.std.*; import com.fasterxml.jackson.databind.util.*;
        import com.google.gson.GsonBuilder; import com.google.gson.JsonSerializer; import graft.runtime.*;
        public class Client {{
            public static void main(String[] args) throws Exception {{
                ObjectMapper mapper = new ObjectMapper();
                GsonBuilder gsonBuilder = new GsonBuilder();
                {lines}
                System.out.println(mapper.writeValueAsString(Shapes.all()) + gsonBuilder.create().toJson(Shapes.all()));
            }}
        }}"
    );
    let shapes = "public interface Shape {} public record Square(int side) {} implementation Shape [Square] {}
        public class Shapes { public static java.util.List<Shape> all() { return java.util.List.of(new Square(2)); } }";
    let project = Project::new(&[("src/Shapes.graft", shapes), ("Client.java", &client)]);
    project.graft("build src --jar shapes.jar").succeeds();
    let mut jars = maven::jars("com.fasterxml.jackson.core:jackson-databind:2.18.2 com.google.code.gson:gson:2.13.2");
    jars.push(project.path("shapes.jar"));
    let mut java = support::java(&project.jdk, &project.path(""));
    assert_eq!(
        run(java.args(class_path_option(&jars)).arg("Client.java")).succeeds(),
        "[{\"side\":2}][{\"side\":2}]\n"
    );
}

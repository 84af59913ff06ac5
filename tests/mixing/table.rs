//! Every method in the translator's table of the JDK is called by some flow.
//!
//! What counts is the code that javac makes of the flow's twin, where the call must name the row's own class.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use super::catalog::CATALOG;
use super::compare::compare;
use super::holes::Dialect;
use super::program::Program;
use super::recipe::{Layout, Link, Recipe};
use super::types::Element;
use crate::support::{Project, compile_with, jdks, run};

const TABLE: &str = include_str!("../../translator/model/jdk/methods.txt");

#[test]
fn every_method_of_the_jdk_table_is_called_and_agrees_with_its_twin() {
    let Some(jdk) = jdks::version(25) else { return };
    let recipes = one_recipe_for_each_flow();
    let called = called_methods(&jdk, &recipes);
    let rows = rows();
    assert!(rows.contains("java.util.Collection.contains(Object)"), "the table is misread: {rows:?}");
    let missing: Vec<_> = rows.difference(&called).collect();
    assert!(missing.is_empty(), "no flow that says `is: table` calls {missing:#?}");

    let verdicts = recipes.iter().zip(compare(&jdk, &recipes));
    let failures: Vec<_> =
        verdicts.filter_map(|(recipe, verdict)| Some(format!("{recipe}\n{}", verdict?.details))).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

/// The methods that have a treatment, as `java.util.List.indexOf(Object)`.
fn rows() -> BTreeSet<String> {
    let mut rows = BTreeSet::new();
    let mut class = "";
    for line in TABLE.lines().filter(|line| !line.starts_with('#')) {
        let words: Vec<_> = line.split_whitespace().collect();
        match words[..] {
            [] => {}
            [name] if !line.starts_with(' ') => class = name,
            _ if words.contains(&"because") => {}
            [method, ..] => _ = rows.insert(format!("{class}.{method}")),
        }
    }
    rows
}

/// Each flow alone, as the first seed uses it that gives the interface.
fn one_recipe_for_each_flow() -> Vec<Recipe> {
    let wanted = CATALOG.flows.iter().filter(|flow| flow.is("table")).count();
    let mut recipes = BTreeMap::new();
    for recipe in (0..100_000).map(Recipe::new) {
        let is_wanted = |link: &&Link| link.flow.is("table") && link.to.element == Element::Interface;
        for link in recipe.chain.iter().filter(is_wanted) {
            let alone =
                || Recipe { chain: vec![link.clone()], layout: Layout::OneFile, erase: false, ..recipe.clone() };
            recipes.entry(&link.flow.name).or_insert_with(alone);
        }
        if recipes.len() == wanted {
            return recipes.into_values().collect();
        }
    }
    panic!("only {:?} can give the interface", recipes.keys());
}

fn called_methods(jdk: &Path, recipes: &[Recipe]) -> BTreeSet<String> {
    let mut project = Project::new(&[]);
    project.jdk = jdk.to_owned();
    for (number, recipe) in recipes.iter().enumerate() {
        for (path, text) in Program::new(recipe, &format!("p{number}"), Dialect::Twin).files {
            project.write(&path, text);
        }
    }
    compile_with(&[], &project, "app", "classes", &[]);
    let mut javap = Command::new(jdk.join("bin/javap"));
    javap.current_dir(project.path("classes")).args(["-c", "-p"]).args(project.names("classes"));
    run(&mut javap).succeeds().lines().filter_map(called_method).collect()
}

/// Turns `invokeinterface #7, 2 // InterfaceMethod java/util/List.indexOf:(Ljava/lang/Object;)I` into a row's form.
fn called_method(line: &str) -> Option<String> {
    let (_, reference) = line.split_once("Method ")?;
    let (method, descriptor) = reference.split_once(":(")?;
    let mut rest = descriptor.split_once(')')?.0;
    let mut params = Vec::new();
    while !rest.is_empty() {
        let element = rest.trim_start_matches('[');
        let brackets = "[]".repeat(rest.len() - element.len());
        let (letter, after) = element.split_at(1);
        let name;
        (name, rest) = match letter {
            "L" => after.split_once(';')?,
            "I" => ("int", after),
            "J" => ("long", after),
            "F" => ("float", after),
            "Z" => ("boolean", after),
            other => (other, after),
        };
        params.push(format!("{}{brackets}", name.rsplit('/').next()?));
    }
    Some(format!("{}({})", method.replace('/', ".").replace("\"<init>\"", "new"), params.join(",")))
}

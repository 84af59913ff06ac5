//! The table of the JDK's methods, against the JDK itself.

use std::fs;
use std::path::Path;

use crate::support::{Project, java, jdks, run};

const TABLE: &str = include_str!("../translator/model/jdk/methods.txt");

fn gaps(jdk: &Path, table: &str) -> Vec<String> {
    let project = Project::new(&[("methods.txt", table)]);
    let program = fs::canonicalize("tests/jdk/Coverage.java").unwrap();
    let output = run(java(jdk, &project.path(".")).arg(program).arg("methods.txt")).succeeds();
    output.lines().map(str::to_owned).collect()
}

#[test]
fn each_method_that_compares_stores_or_casts_has_a_row_or_a_reason() {
    let Some(jdk) = jdks::version(25) else { return };
    assert_eq!(gaps(&jdk, TABLE), [""; 0]);
}

#[test]
fn a_method_without_a_row_is_found() {
    let table: Vec<&str> = TABLE.lines().filter(|line| !line.contains("Stores.copyInto")).collect();
    let gaps = gaps(&jdks::default(), &table.join("\n"));
    assert!(gaps.iter().any(|gap| gap == "missing java.util.Vector copyInto(Object[])"), "{gaps:?}");
}

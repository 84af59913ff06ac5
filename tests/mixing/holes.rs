//! Fills in a template's text.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use super::catalog::{CATALOG, hole_name};

/// Names that generated code uses, or might. `ROOT` stands for the program's outermost package.
const AWKWARD_VARIABLES: &str = "graft java ROOT self arg0 arg1 value that wrap unwrap held result object other token e o x \
                                 runtime receiver with where init as reified bind signature generic";
const AWKWARD_CLASSES: &str = "Wrapper Type RT Unit Types Code Methods Mixin Statics T X R Generated Serializable";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Graft,
    Twin,
}

/// Hands out each name once in a program, so that none hides another.
pub struct Names {
    awkward: bool,
    root: String,
    taken: HashSet<&'static str>,
}

impl Names {
    pub fn new(awkward: bool, root: &str) -> Names {
        Names { awkward, root: root.into(), taken: HashSet::new() }
    }

    /// Depends on nothing but its arguments and the awkward names that are taken, so shrinking keeps most names.
    fn fresh(&mut self, hole: &str, number: usize, naming: u64) -> String {
        let mut random =
            Rng::with_seed(hole.bytes().fold(naming, |hash, byte| hash.wrapping_mul(31) ^ u64::from(byte)));
        if self.awkward && random.bool() {
            let pool = if hole.starts_with(char::is_uppercase) { AWKWARD_CLASSES } else { AWKWARD_VARIABLES };
            let pool: Vec<_> = pool.split(' ').collect();
            // The first ones are the likeliest to collide.
            let name = pool[random.usize(..pool.len()).min(random.usize(..pool.len()))];
            if self.taken.insert(name) {
                return name.replace("ROOT", &self.root);
            }
        }
        format!("{hole}{number}")
    }
}

/// What the holes of one use of a template stand for. A hole that was not set gets a fresh name.
#[derive(Clone)]
pub struct Holes {
    dialect: Dialect,
    number: usize,
    naming: u64,
    values: HashMap<String, String>,
}

impl Holes {
    pub fn new(dialect: Dialect) -> Holes {
        Holes { dialect, number: 0, naming: 0, values: HashMap::new() }
    }

    /// These holes, for another use of a template, which gets names of its own.
    pub fn numbered(&self, number: usize, naming: u64) -> Holes {
        Holes { number, naming, ..self.clone() }
    }

    pub fn set(&mut self, hole: &str, text: impl Into<String>) {
        self.values.insert(hole.into(), text.into());
    }

    pub fn get(&self, hole: &str) -> &str {
        &self.values[hole]
    }

    pub fn fill(&mut self, template: &str, names: &mut Names) -> String {
        let mut lines = Vec::new();
        let template = choose_ways(template, &mut Rng::with_seed(self.naming));
        for line in choose_dialect(&template, self.dialect).lines() {
            let indentation = &line[..line.len() - line.trim_start().len()];
            let mut pieces = line.split('$');
            let mut filled = pieces.next().unwrap().to_owned();
            for piece in pieces {
                let hole = hole_name(piece);
                let text =
                    self.values.entry(hole.into()).or_insert_with(|| names.fresh(hole, self.number, self.naming));
                filled += &text.replace('\n', &format!("\n{indentation}"));
                let rest = &piece[hole.len()..];
                filled += if text.is_empty() { rest.strip_prefix(' ').unwrap_or(rest) } else { rest };
            }
            if !filled.trim().is_empty() {
                lines.push(filled);
            }
        }
        lines.join("\n")
    }
}

/// Replaces each `‹name argument›` with one of the ways of that name, in which `@` stands for the argument.
fn choose_ways(template: &str, random: &mut Rng) -> String {
    let mut pieces = template.split('‹');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (call, rest) = piece.split_once('›').expect("a `‹` is closed");
        let (name, argument) = call.split_once(' ').unwrap_or((call, ""));
        let ways = CATALOG.ways.iter().find(|ways| ways.name == name).unwrap_or_else(|| panic!("`{name}` has no ways"));
        let way = random.choice(ways.all("or").collect::<Vec<_>>()).unwrap();
        text += &choose_ways(&way.text.replace('@', argument), random);
        text += rest;
    }
    text
}

/// Keeps one side of each `«Graft|twin»`.
fn choose_dialect(template: &str, dialect: Dialect) -> String {
    let mut pieces = template.split('«');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (choice, rest) = piece.split_once('»').expect("a `«` is closed");
        let (graft, twin) = choice.split_once('|').expect("a choice has two sides");
        text += if dialect == Dialect::Graft { graft } else { twin };
        text += rest;
    }
    text
}

/// The expression as the operand of a cast, a `.` or an `==`.
pub fn operand(expression: &str) -> String {
    let mut depth = 0;
    for letter in expression.strip_prefix("new ").unwrap_or(expression).chars() {
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            ' ' if depth == 0 => return format!("({expression})"),
            _ => {}
        }
    }
    expression.into()
}

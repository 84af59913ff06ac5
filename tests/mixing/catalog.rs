//! Reads the templates that programs are made of. `templates/README.md` gives their format.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use super::types::{Element, Signature};

pub struct Catalog {
    pub frame: Template,
    pub subjects: Vec<Template>,
    pub kinds: Vec<Template>,
    pub flows: Vec<Template>,
    pub ways: Vec<Template>,
}

pub static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mixing/templates");
    let mut flow_files: Vec<_> = fs::read_dir(folder.join("flows")).unwrap().map(|file| file.unwrap().path()).collect();
    flow_files.sort();
    Catalog {
        frame: read(&folder.join("frame.txt")).remove(0),
        subjects: read(&folder.join("subjects.txt")),
        kinds: read(&folder.join("kinds.txt")),
        ways: read(&folder.join("ways.txt")),
        flows: flow_files.iter().flat_map(|file| read(file)).collect(),
    }
});

const KEYS: &str = "is needs type body input variable declare module import nest extends implements members arguments \
                    before new value interface class method lesser or";

pub struct Template {
    pub name: String,
    sections: Vec<Section>,
}

pub struct Section {
    key: String,
    /// The `$Box` of `declare $Box:`.
    pub label: String,
    pub text: String,
}

fn read(file: &Path) -> Vec<Template> {
    let mut templates: Vec<Template> = Vec::new();
    for line in fs::read_to_string(file).unwrap().lines() {
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        if let Some(name) = line.strip_prefix("== ") {
            templates.push(Template { name: name.into(), sections: Vec::new() });
            continue;
        }
        let sections = &mut templates.last_mut().expect("a template starts with `== name`").sections;
        if let Some(more) = line.strip_prefix("    ") {
            let text = &mut sections.last_mut().expect("indented lines belong to a section").text;
            if !text.is_empty() {
                text.push('\n');
            }
            text.push_str(more);
        } else {
            let (head, text) = line.split_once(':').unwrap_or_else(|| panic!("`{line}` starts no section"));
            let (key, label) = head.split_once(' ').unwrap_or((head, ""));
            assert!(KEYS.split(' ').any(|known| known == key), "`{key}` is no section");
            sections.push(Section { key: key.into(), label: label.into(), text: text.trim().into() });
        }
    }
    templates
}

impl Template {
    pub fn all(&self, key: &str) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(move |section| section.key == key)
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.all(key).next().map(|section| section.text.as_str())
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// Empty if there is no such section.
    pub fn text(&self, key: &str) -> &str {
        self.get(key).unwrap_or_default()
    }

    pub fn is(&self, tag: &str) -> bool {
        self.text("is").split(' ').any(|word| word == tag)
    }

    pub fn needs(&self) -> impl Iterator<Item = &str> {
        self.text("needs").split_whitespace()
    }

    /// Whether one of these sections has one of these holes.
    pub fn mentions(&self, keys: &[&str], holes: &[&str]) -> bool {
        keys.iter().flat_map(|key| self.all(key)).any(|section| section.mentions(holes))
    }

    pub fn signature(&self) -> Signature {
        Signature::parse(self.text("type"))
    }

    /// The signature of the flows that go inside this one.
    pub fn body(&self) -> Option<Signature> {
        self.get("body").map(Signature::parse)
    }

    /// The type variable that the template declares, and how it is written.
    pub fn variable(&self) -> Option<(Element, &str)> {
        let section = self.all("variable").next()?;
        let element = match section.label.as_str() {
            "bounded" => Element::Bounded,
            "unbounded" => Element::Unbounded,
            label => panic!("a variable cannot be `{label}`"),
        };
        Some((element, &section.text))
    }
}

impl Section {
    pub fn mentions(&self, holes: &[&str]) -> bool {
        self.text.split('$').skip(1).any(|rest| holes.contains(&hole_name(rest)))
    }
}

/// The name at the start of the text that follows a `$`.
pub fn hole_name(text: &str) -> &str {
    &text[..text.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(text.len())]
}

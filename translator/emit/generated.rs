//! The files that Graft writes whole, from the templates.

use anyhow::Result;
use askama::Template;
use rustc_hash::FxHashSet;

use super::OutputFile;
use crate::lower::interfaces::{self, Dictionary, Helper, SerialForm, Wrapping};
use crate::lower::jdk::{OrderClass, order_class};
use crate::lower::views::{GeneratedView, generated_view};
use crate::lower::{self, GeneratedSupertype, Needs, mixins};
use crate::model::mixins::named_applications;
use crate::model::{ClassId, World};
use crate::writer::unit::UnitClass;

#[derive(Template)]
#[template(path = "helper.java.askama")]
struct HelperFile<'a> {
    helper: &'a Helper,
}

#[derive(Template)]
#[template(path = "implementation.java.askama")]
struct ImplementationFile<'a> {
    dictionary: &'a Dictionary,
}

#[derive(Template)]
#[template(path = "order.java.askama")]
struct OrderFile<'a> {
    order: &'a OrderClass,
}

#[derive(Template)]
#[template(path = "wrapping.java.askama")]
struct WrappingFile<'a> {
    wrapping: &'a Wrapping,
}

#[derive(Template)]
#[template(path = "serial.java.askama")]
struct SerialFile<'a> {
    form: &'a SerialForm,
}

#[derive(Template)]
#[template(path = "supertype.java.askama")]
struct SupertypeFile<'a> {
    supertype: &'a GeneratedSupertype,
    package: &'a str,
    is_public: bool,
}

#[derive(Template)]
#[template(path = "view.java.askama")]
struct ViewFile<'a> {
    view: &'a GeneratedView,
}

#[derive(Template)]
#[template(path = "mixin.java.askama")]
struct MixinFile<'a> {
    interface: &'a mixins::Interface,
}

#[derive(Template)]
#[template(path = "application.java.askama")]
struct ApplicationFile<'a> {
    application: &'a mixins::Application,
    package: &'a str,
}

/// The implementations' classes, the metadata, and all that `needs` leads to. It is left saying whether any of
/// them uses the runtime.
pub fn generated_files(world: &World, needs: &mut Needs, translated: &mut [OutputFile]) -> Result<Vec<OutputFile>> {
    let wrappings = if needs.runtime { interfaces::wrappings(world, needs) } else { Vec::new() };
    // The unit can name applications, so it comes before their files.
    let mut files =
        Vec::from_iter(lower::unit_class(world, needs, &wrappings)?.as_ref().map(UnitClass::file).transpose()?);
    for wrapping in &wrappings {
        files.push(OutputFile::generated(&wrapping.package, &wrapping.name, WrappingFile { wrapping })?);
    }
    let units = files.len();
    files.extend(mixin_files(world, needs, translated)?);
    let mut serial_forms = FxHashSet::default();
    for implementation in world.implementations().iter().filter(|implementation| implementation.source().is_some()) {
        let Some(interface) = world.class_of(implementation.interface) else { continue };
        let (dictionary, more) = interfaces::dictionary(world, implementation, interface);
        files.push(OutputFile::generated(
            &dictionary.package,
            &dictionary.name,
            ImplementationFile { dictionary: &dictionary },
        )?);
        needs.absorb(more);
        if dictionary.serial.is_some() && serial_forms.insert((implementation.package, interface)) {
            let (form, more) = interfaces::serial_form(world, implementation.package, interface);
            files.push(OutputFile::generated(&form.package, &form.name, SerialFile { form: &form })?);
            needs.absorb(more);
        }
    }
    files.extend(supertype_files(world, &mut needs.supertypes, translated)?);
    files.extend(view_files(world, needs)?);
    for package in std::mem::take(&mut needs.orders) {
        let Some((order, more)) = order_class(world, package) else { continue };
        files.push(OutputFile::generated(&order.package, &order.name, OrderFile { order: &order })?);
        needs.absorb(more);
    }
    let mut written = FxHashSet::default();
    while let Some(&(package, interface)) = needs.helpers.difference(&written).next() {
        let (helper, more) = interfaces::helper(world, package, interface);
        files.push(OutputFile::generated(&helper.package, &helper.name, HelperFile { helper: &helper })?);
        written.insert((package, interface));
        needs.absorb(more);
    }
    // Each has the mark of generated code.
    needs.runtime |= files.len() > units || !needs.supertypes.is_empty();
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);
    Ok(files)
}

/// A view can need those of the interfaces that its methods mention.
fn view_files(world: &World, needs: &mut Needs) -> Result<Vec<OutputFile>> {
    let mut files = Vec::new();
    let mut written = FxHashSet::default();
    while let Some(&(package, interface)) = needs.views.difference(&written).next() {
        let (view, more) = generated_view(world, package, interface);
        files.push(OutputFile::generated(&view.package, &view.name, ViewFile { view: &view })?);
        written.insert((package, interface));
        needs.absorb(more);
    }
    Ok(files)
}

fn supertype_files(
    world: &World,
    supertypes: &mut Vec<GeneratedSupertype>,
    translated: &mut [OutputFile],
) -> Result<Vec<OutputFile>> {
    supertypes.sort_by(|a, b| (&a.package, &a.name).cmp(&(&b.package, &b.name)));
    supertypes.dedup_by(|a, b| a.package == b.package && a.name == b.name);
    let mut files = Vec::new();
    for supertype in supertypes.iter() {
        let GeneratedSupertype { package, name, parent, .. } = supertype;
        match host_of(world, *parent, translated) {
            Some(host) => {
                host.text += &format!("\n{}", SupertypeFile { supertype, package: "", is_public: false }.render()?)
            }
            None => {
                files.push(OutputFile::generated(package, name, SupertypeFile { supertype, package, is_public: true })?)
            }
        }
    }
    Ok(files)
}

fn mixin_files(world: &World, needs: &mut Needs, translated: &mut [OutputFile]) -> Result<Vec<OutputFile>> {
    let mut files = Vec::new();
    for (interface, more) in mixins::interfaces(world) {
        files.push(OutputFile::generated(&interface.package, &interface.name, MixinFile { interface: &interface })?);
        needs.absorb(more);
    }
    // Writing an application can name further ones.
    let mut written = FxHashSet::default();
    loop {
        let mut news = named_applications(world);
        news.retain(|&(class, _)| written.insert(class));
        if news.is_empty() {
            return Ok(files);
        }
        for (class, layer) in news {
            if world.is_compiled_already(class, layer) {
                continue;
            }
            let Some((application, more)) = mixins::application(world, class, layer) else { continue };
            needs.absorb(more);
            let base = if world.is_public_class(class) { None } else { world.class_of(world.base_of(layer)) };
            let in_package = |package| ApplicationFile { application: &application, package };
            match base.and_then(|base| host_of(world, base, translated)) {
                Some(host) => host.text += &format!("\n{}", in_package("").render()?),
                None => files.push(OutputFile::generated(
                    &application.package,
                    &application.name,
                    in_package(&application.package),
                )?),
            }
        }
    }
}

/// The file of a class that is named after another. javac warns if a class of any other file extends it.
fn host_of<'f>(world: &World, class: ClassId, translated: &'f mut [OutputFile]) -> Option<&'f mut OutputFile> {
    let top = world.class(world.outermost(class));
    if world.is_public_class(world.outermost(class)) {
        return None;
    }
    let file = top.source()?.file;
    translated
        .iter_mut()
        .find(|it| it.source == Some(file))
        .filter(|it| it.path.file_stem().is_some_and(|stem| stem != top.name.as_str()))
}

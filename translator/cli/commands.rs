//! What each command does. Each returns its exit status.

use std::ffi::OsString;
use std::mem::{self, ManuallyDrop};
use std::path::Path;

use anyhow::{Result, bail};
use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::{Command, Destination, Options};
use super::outcome::{ERRORS_IN_PROGRAM, SUCCESS, print};
use super::program::{Program, is_same_path};
use super::show::show;
use super::workspace::Workspace;
use super::{class_files, explain, progress};
use crate::diagnostics::report;
use crate::emit::{jar, output_folder};
use crate::translation::{self, Translation};

pub fn execute(command: Command) -> Result<i32> {
    match command {
        Command::Translate { folder, match_class_files, options } => translate(&options, &folder, match_class_files),
        Command::Check { options } => check(&options),
        Command::Build { destination, options } => build(&options, &destination),
        Command::Run { main, options, arguments } => run(&options, main.as_deref(), &arguments),
        Command::Show { file, diff, options } => show(&file, diff, options),
        Command::Explain { code } => print(code.map_or_else(explain::list, explain::explain)).map(|()| SUCCESS),
        Command::Types { options } => types(&options),
        Command::Completions { shell } => completions(shell),
    }
}

fn translate(options: &Options, folder: &Path, match_class_files: bool) -> Result<i32> {
    // The next run would take this one's output for sources.
    if options.sources.iter().chain(&options.plain()).any(|source| source.is_dir() && is_same_path(source, folder)) {
        bail!("{} is both a source folder and the output folder; choose another with `-d`", folder.display());
    }
    let program = Program::load(options, Some(folder))?;
    let Some(translation) = program.translate()? else { return Ok(ERRORS_IN_PROGRAM) };
    progress::during("Writing Java", || {
        if match_class_files {
            class_files::match_with(&mut translation.files);
        }
        output_folder::update(folder, &program.encode_files(translation)?, &program.inputs())
    })?;
    Ok(SUCCESS)
}

fn check(options: &Options) -> Result<i32> {
    let program = Program::load(options, None)?;
    let checked = ManuallyDrop::new(program.check()?);
    report(&checked.diagnostics, &program.sources, options.message_format)?;
    Ok(if checked.has_errors() { ERRORS_IN_PROGRAM } else { SUCCESS })
}

fn build(options: &Options, destination: &Destination) -> Result<i32> {
    let program = Program::load(options, destination.folder.as_deref())?;
    // The program would be compiled against classes that are then removed as stale.
    if let Some(folder) = &destination.folder
        && program.search_path.class_path.iter().any(|entry| is_same_path(entry, folder))
    {
        bail!("the output folder {} is on the class path; choose another with `-d`", folder.display());
    }
    let Some(translation) = program.translate()? else { return Ok(ERRORS_IN_PROGRAM) };
    let mut workspace = Workspace::new(program)?;
    if !workspace.compile(translation)? {
        return Ok(ERRORS_IN_PROGRAM);
    }
    let classes = workspace.read_classes()?;
    if let Some(folder) = &destination.folder {
        output_folder::update(folder, &classes, &program.inputs())?;
    }
    if let Some(path) = &destination.jar {
        jar::write(path, &classes, only_main_class(translation).ok(), &program.inputs())?;
    }
    Ok(SUCCESS)
}

fn run(options: &Options, main: Option<&str>, arguments: &[OsString]) -> Result<i32> {
    let program = Program::load(options, None)?;
    let Some(translation) = program.translate()? else { return Ok(ERRORS_IN_PROGRAM) };
    let mut workspace = Workspace::new(program)?;
    if !workspace.compile(translation)? {
        return Ok(ERRORS_IN_PROGRAM);
    }
    let main = match main {
        Some(main) if workspace.has_class(main)? => main,
        Some(main) => bail!("`--main` names {main}, but there is no such class; give its name with its package"),
        None => only_main_class(translation)?,
    };
    workspace.run(main, arguments)
}

fn only_main_class(translation: &Translation) -> Result<&str> {
    match translation.main_classes.as_slice() {
        [only] => Ok(only),
        [] => bail!("there is nothing to run: no class has a `main` method"),
        several => bail!("several classes have a `main` method; choose one with `--main`: {}", several.join(", ")),
    }
}

fn types(options: &Options) -> Result<i32> {
    let program = Program::load(options, None)?;
    let (texts, errors) = progress::during("Checking", || translation::types(&program.sources, &program.class_path))?;
    texts.iter().try_for_each(print)?;
    mem::forget(texts);
    report(&errors, &program.sources, options.message_format)?;
    Ok(if errors.is_empty() { SUCCESS } else { ERRORS_IN_PROGRAM })
}

fn completions(shell: Shell) -> Result<i32> {
    // `generate` would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "graft", &mut script);
    print(script).map(|()| SUCCESS)
}

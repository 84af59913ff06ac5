//! The commands and their options. The doc comments here are the text of `--help`.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum};
use clap_complete::Shell;

use super::argument_file;
use crate::diagnostics::{Code, MessageFormat};
use crate::source::Encoding;
use crate::translation::Runtime;

/// Translates Java with generalized interfaces, reified generics, mixins, modules and families to plain Java
#[derive(Parser)]
#[command(name = "graft", version, args_override_self = true)]
#[command(after_help = "An argument @FILE stands for the arguments in that file.")]
pub enum Command {
    /// Write plain Java
    Translate {
        /// The folder for the Java files
        #[arg(short = 'd', value_name = "DIR")]
        folder: PathBuf,
        /// Give each Java file the path of a class in it, for tools that look for a class file of the same name
        #[arg(long)]
        match_class_files: bool,
        #[command(flatten)]
        options: Options,
    },
    /// Report errors, and write nothing
    Check {
        #[command(flatten)]
        options: Options,
    },
    /// Translate, then run javac
    Build {
        #[command(flatten)]
        destination: Destination,
        #[command(flatten)]
        options: Options,
    },
    /// Build in a temporary folder, then run the program
    Run {
        /// The class to start, if several have a `main` method
        #[arg(long, value_name = "CLASS")]
        main: Option<String>,
        #[command(flatten)]
        options: Options,
        /// The program's arguments
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },
    /// Print the Java for one file
    #[command(mut_arg("sources", |sources| sources.required(false).help("The rest of the program")))]
    Show {
        /// A source, or the name of a file that Graft generates
        file: PathBuf,
        /// Print only the lines that the translation changes
        #[arg(long)]
        diff: bool,
        #[command(flatten)]
        options: Options,
    },
    /// Print the rule behind an error code, a wrong example and its repair
    Explain {
        /// Without one, the codes are listed
        #[arg(value_enum, hide_possible_values = true)]
        code: Option<Code>,
    },
    /// Print what each call and name resolves to
    Types {
        #[command(flatten)]
        options: Options,
    },
    /// Print the script that lets a shell complete Graft's arguments
    Completions {
        #[arg(value_enum)]
        shell: Shell,
    },
}

impl ValueEnum for Code {
    fn value_variants<'a>() -> &'a [Code] {
        Code::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Destination {
    /// The folder for the class files
    #[arg(short = 'd', value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// The jar for the class files
    #[arg(long, value_name = "FILE")]
    pub jar: Option<PathBuf>,
}

#[derive(Args)]
pub struct Options {
    /// .java and .graft files, and folders of them
    #[arg(required = true, value_name = "SRC")]
    pub sources: Vec<PathBuf>,
    /// Sources that count as compiled Java, and are written out unchanged; may be given more than once
    #[arg(long, value_name = "PATH")]
    plain: Vec<OsString>,
    /// Folders, jars and `dir/*` with compiled classes (also -cp, -classpath)
    #[arg(long, value_name = "PATH")]
    class_path: Option<OsString>,
    /// Java modules, and folders of them
    #[arg(long, short = 'p', value_name = "PATH")]
    module_path: Option<OsString>,
    /// Where javac finds annotation processors, in `build` and `run` (also -processorpath)
    #[arg(long, value_name = "PATH")]
    processor_path: Option<OsString>,
    /// The Java release to compile for [default: the JDK's]
    #[arg(long, value_name = "N")]
    pub release: Option<u32>,
    /// The encoding of the sources and of the Java that is written (also -encoding)
    #[arg(long, value_name = "NAME", default_value_t)]
    pub encoding: Encoding,
    /// The JDK's home folder [default: JAVA_HOME, else that of the javac on the path]
    #[arg(long, value_name = "DIR")]
    pub jdk: Option<PathBuf>,
    /// Whether the run-time library is written into the output, or comes from the class path
    #[arg(long, value_name = "WHERE", default_value = "embedded", value_parser = runtime_parser())]
    pub runtime: Runtime,
    /// Lower the program to Java 1.4
    #[arg(long)]
    pub erase: bool,
    /// How errors are shown
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
}

impl Options {
    pub fn plain(&self) -> Vec<PathBuf> {
        self.plain.iter().flat_map(|path| split_path(Some(path))).collect()
    }

    pub fn class_path(&self) -> Vec<PathBuf> {
        split_path(self.class_path.as_deref())
    }

    pub fn module_path(&self) -> Vec<PathBuf> {
        split_path(self.module_path.as_deref())
    }

    pub fn processor_path(&self) -> Vec<PathBuf> {
        split_path(self.processor_path.as_deref())
    }
}

/// An empty entry is the current folder, as for javac, but an empty path has no entries.
fn split_path(path: Option<&OsStr>) -> Vec<PathBuf> {
    let entries = path.filter(|path| !path.is_empty()).into_iter().flat_map(env::split_paths);
    entries.map(|entry| if entry.as_os_str().is_empty() { ".".into() } else { entry }).collect()
}

fn runtime_parser() -> impl TypedValueParser<Value = Runtime> {
    PossibleValuesParser::new(["embedded", "external"])
        .map(|name| if name == "external" { Runtime::External } else { Runtime::Embedded })
}

/// Exits if the call is wrong, or asks for help or the version.
pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Command> {
    let mut words = Vec::from_iter(arguments.next());
    let mut arguments = arguments.peekable();
    while let Some(argument) = arguments.next_if(|argument| argument != "--") {
        words.extend(argument_file::expand(argument)?);
    }
    for word in words.iter_mut().take_while(|word| *word != "--") {
        // clap would read these as runs of one-letter options.
        match word.to_str() {
            Some("-cp" | "-classpath") => *word = "--class-path".into(),
            Some("-processorpath") => *word = "--processor-path".into(),
            Some("-encoding") => *word = "--encoding".into(),
            _ => {}
        }
    }
    Ok(Command::parse_from(words.into_iter().chain(arguments)))
}

//! The integration tests, in one program so that they link once.

mod audit;
mod build_tools;
mod chains;
mod commands;
mod conformance;
mod erase;
mod explain;
mod grammar;
mod imports;
mod jdk;
mod libraries;
mod metadata;
mod mixing;
mod modules;
mod output_folder;
mod reading;
mod released;
mod rough_input;
mod runtime;
mod samples;
mod serialized;
mod snapshots;
mod soundness;
mod sources;
mod support;
mod types;

//! The integration tests, in one program so that they link once.

mod commands;
mod conformance;
mod grammar;
mod output_folder;
mod sources;
mod support;

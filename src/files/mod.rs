//! Reading text as users save it, and writing folders without ever leaving them half done.

mod folder;
mod json;
mod text;

pub(crate) use folder::{FolderWriter, finish_interrupted_write};
pub(crate) use json::{check_version, parse_json, pretty_json, typed};
pub(crate) use text::read_text;

//! Reading text as users save it, and writing folders without ever leaving them half done.

mod folder;
mod journal;
mod json;
pub(crate) mod table;
mod text;

pub(crate) use folder::{
    FolderWriter, check_writable, finish_interrupted_write, staging_path, write_atomically,
};
pub(crate) use journal::Journal;
pub(crate) use json::{
    MAX_CONFIG_VALUES, carried_config, check_version, digest, parse_config, parse_json, pretty_json, typed,
};
pub(crate) use text::{
    bit_string, is_error_value, numbered_lines, read_long_text, read_text, sniff_encoding,
};

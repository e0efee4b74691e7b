//! Reading text as users save it, and writing folders without ever leaving them half done.

mod edits;
mod folder;
mod hdl_constants;
pub(crate) mod interrupt;
mod journal;
mod json;
mod quiet;
mod spooled;
mod staged;
pub(crate) mod table;
mod text;
pub(crate) mod waveform;

pub(crate) use edits::{Backup, text_sha256};
pub(crate) use folder::{FolderWriter, finish_interrupted_write};
pub(crate) use hdl_constants::Constants;
pub(crate) use journal::Journal;
pub(crate) use json::{
    MAX_CONFIG_VALUES, carried_config, check_version, digest, parse_config, parse_json, pretty_json, typed,
};
pub(crate) use spooled::Spooled;
pub(crate) use staged::{StagedFile, check_writable, write_atomically};
pub(crate) use text::{
    bit_string, is_error_value, numbered_lines, read_long_text, read_text, sniff_encoding, text_of,
};

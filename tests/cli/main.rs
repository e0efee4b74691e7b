//! The `blindrx` command, as users run it.

mod blind;
mod config;
mod cover;
mod design_search;
mod diff;
mod dumps;
mod explain;
mod explore;
mod export;
mod from_recording;
mod golden;
mod help;
#[cfg(unix)]
mod interrupt;
mod lock;
mod modem;
mod own_stimulus;
mod packet_errors;
mod packet_vectors;
mod packets;
mod recordings;
mod shard_folder;
mod simulate;
mod stored;
mod sync;
mod vectors;
mod verdicts;
mod workspace;

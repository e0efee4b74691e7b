//! The `blindrx` command, as users run it.

mod config;
mod golden;
mod simulate;
mod vectors;
mod workspace;

//! The `blindrx` command, as users run it.

mod config;
mod explore;
mod golden;
mod simulate;
mod vectors;
mod workspace;

//! The library, as its users call it.

mod batch;
mod blocks;
mod layout;
mod presets;
mod snapshot;

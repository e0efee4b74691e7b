//! `blindrx._native`: the library on flat arrays. The Python files beside it give these their shapes,
//! types and docs. Whatever computes goes through `work`.

mod block;
mod config;
mod error;
mod link;
mod sync;
mod work;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::block::{Block, VectorSet};
    #[pymodule_export]
    use super::config::Config;
    #[pymodule_export]
    use super::error::{CheckError, InputError};
    #[pymodule_export]
    use super::link::{Receiver, Transmitter};
    #[pymodule_export]
    use super::sync::Synchroniser;

    #[pyfunction]
    fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| blindrx::run_command_line_on(arguments))
    }
}

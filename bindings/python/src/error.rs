//! The library's errors as exceptions.

use pyo3::exceptions::{PyAssertionError, PyValueError};
use pyo3::{PyErr, PyResult, create_exception};

create_exception!(blindrx, InputError, PyValueError, "A value, key or file is unusable.");
create_exception!(
    blindrx,
    CheckError,
    PyAssertionError,
    "Some words are not the model's, or a bound is not met."
);

pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, blindrx::Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| match &error {
            blindrx::Error::Check(_) => CheckError::new_err(error.to_string()),
            blindrx::Error::Io { source, .. } => {
                PyErr::from(std::io::Error::new(source.kind(), error.to_string()))
            }
            _ => InputError::new_err(error.to_string()),
        })
    }
}

//! Finding frames in a stream.

use blindrx::{AlignedFrame, Complex64};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::config::Config;
use crate::error::{InputError, OrRaise};
use crate::link::column;

/// `None` once the stream has ended.
#[pyclass]
pub(crate) struct Synchroniser(Option<blindrx::Synchroniser>);

#[pymethods]
impl Synchroniser {
    #[new]
    fn new(config: &Config) -> PyResult<Self> {
        Ok(Self(Some(blindrx::Synchroniser::new(&config.0).or_raise()?)))
    }

    fn push<'py>(
        &mut self,
        py: Python<'py>,
        samples: PyReadonlyArray1<'py, Complex64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let synchroniser = self.0.as_mut().ok_or_else(ended)?;
        let samples = samples.as_slice()?;
        columns(py, &py.detach(|| synchroniser.push(samples)).or_raise()?)
    }

    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let synchroniser = self.0.take().ok_or_else(ended)?;
        columns(py, &py.detach(|| synchroniser.finish()))
    }
}

fn ended() -> PyErr {
    InputError::new_err("this stream has been finished; make a new Synchroniser for the next")
}

fn columns<'py>(py: Python<'py>, frames: &[AlignedFrame]) -> PyResult<Bound<'py, PyDict>> {
    let columns = PyDict::new(py);
    columns.set_item("samples", column(py, frames, |frame| frame.samples.iter().copied()))?;
    columns.set_item("first_sample", column(py, frames, |frame| [frame.first_sample as i64]))?;
    columns.set_item("carrier_offset", column(py, frames, |frame| [frame.carrier_offset]))?;
    columns.set_item("ambiguous", column(py, frames, |frame| [frame.ambiguous]))?;
    Ok(columns)
}

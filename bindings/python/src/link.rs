//! The transmitter and the receiver, on whole batches of frames.

use blindrx::{BatchReceiver, Complex64, Decoded, Frame};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::{from_value, json};

use crate::config::Config;
use crate::error::{InputError, OrRaise};
use crate::work::on_every_core;

/// One flat array of what `values` gives for each of `frames`.
pub(crate) fn column<'py, 'a, F, T: numpy::Element, I: IntoIterator<Item = T>>(
    py: Python<'py>,
    frames: &'a [F],
    values: impl Fn(&'a F) -> I,
) -> Bound<'py, PyArray1<T>> {
    let mut all = Vec::new();
    frames.iter().for_each(|frame| all.extend(values(frame)));
    all.into_pyarray(py)
}

#[pyclass(frozen)]
pub(crate) struct Transmitter(blindrx::Config);

#[pymethods]
impl Transmitter {
    #[new]
    fn new(config: &Config) -> Self {
        Self(config.0.clone())
    }

    /// `payloads` has the bits of each frame in turn.
    fn frames<'py>(
        &self,
        py: Python<'py>,
        seed: u64,
        indices: Vec<u64>,
        snr_db: f64,
        payloads: Option<Vec<u8>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let send = || {
            let mut transmitter = blindrx::Transmitter::new(&self.0);
            let mut payloads = payloads.as_ref().map(|bits| bits.chunks(self.0.sizes().payload_bits));
            let frame = |&index: &u64| match &mut payloads {
                Some(payloads) => {
                    transmitter.frame_with_payload(seed, index, snr_db, payloads.next().unwrap_or_default())
                }
                None => transmitter.frame(seed, index, snr_db),
            };
            indices.iter().map(frame).collect::<Result<Vec<Frame>, _>>()
        };
        let frames = &py.detach(send).or_raise()?;
        let columns = PyDict::new(py);
        columns.set_item("samples", column(py, frames, |frame| frame.samples.iter().copied()))?;
        columns.set_item("payload", column(py, frames, |frame| frame.payload.iter().copied()))?;
        columns.set_item("channel", column(py, frames, |frame| frame.channel.iter().copied()))?;
        columns.set_item("noise_variance", column(py, frames, |frame| [frame.noise_variance]))?;
        Ok(columns)
    }

    /// The values on each of the receiver's inputs for one frame.
    fn input_words<'py>(
        &self,
        py: Python<'py>,
        samples: PyReadonlyArray1<'py, Complex64>,
        noise_variance: f64,
    ) -> PyResult<Bound<'py, PyDict>> {
        let mut frame = Frame::default();
        frame.samples = samples.as_array().to_vec();
        frame.noise_variance = noise_variance;
        let ports = PyDict::new(py);
        for words in frame.input_words(&self.0).or_raise()?.iter() {
            ports.set_item(words.port().name(), PyArray1::from_slice(py, words.values()))?;
        }
        Ok(ports)
    }
}

#[pyclass(frozen)]
pub(crate) struct Receiver {
    receiver: BatchReceiver,
    /// Zero without packet framing.
    packet_bytes: usize,
}

#[pymethods]
impl Receiver {
    #[new]
    fn new(config: &Config, model: &str, algorithm: &str, judges_locks: bool) -> PyResult<Self> {
        let complaint = |what: &'static str| move |error| InputError::new_err(format!("{what}: {error}"));
        let model = from_value(json!(model)).map_err(complaint("model"))?;
        let algorithm = from_value(json!(algorithm)).map_err(complaint("algorithm"))?;
        let receiver = BatchReceiver::new(&config.0, model, algorithm);
        Ok(Self {
            receiver: if judges_locks { receiver } else { receiver.without_lock_verdict() },
            packet_bytes: config.0.sizes().packet_bytes.unwrap_or(0),
        })
    }

    fn too_wide_for_lanes(&self) -> Option<String> {
        self.receiver.too_wide_for_lanes()
    }

    /// Blind without `noise_variances`. A complaint counts its frames from 0.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        samples: PyReadonlyArray1<'py, Complex64>,
        noise_variances: Option<Vec<f64>>,
        channels: Option<PyReadonlyArray1<'py, Complex64>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let samples = samples.as_slice()?;
        let channels = channels.as_ref().map(|values| values.as_slice()).transpose()?;
        let decode = || match (&noise_variances, channels) {
            (Some(variances), Some(channels)) => {
                self.receiver.decode_with_channels(samples, variances, channels)
            }
            (Some(variances), None) => self.receiver.decode(samples, variances),
            (None, _) => self.receiver.decode_blind(samples),
        };
        let frames: &[Decoded] = &on_every_core(py, decode)?.or_raise()?;
        let phase = |frame: &Decoded| frame.phase.unwrap_or_default();
        let columns = PyDict::new(py);
        columns.set_item("bits", column(py, frames, |frame| frame.bits.iter().copied()))?;
        columns.set_item("channel", column(py, frames, |frame| frame.channel.iter().copied()))?;
        columns.set_item("rotation", column(py, frames, |frame| [phase(frame).rotation as i64]))?;
        columns.set_item("resolved", column(py, frames, |frame| [phase(frame).resolved]))?;
        columns.set_item("locked", column(py, frames, |frame| [frame.locked]))?;
        columns.set_item("expected_bit_errors", column(py, frames, |frame| [frame.expected_bit_errors]))?;
        columns.set_item("decodes", column(py, frames, |frame| [frame.decodes as i64]))?;
        if self.packet_bytes > 0 {
            let bytes = |frame: &Decoded| frame.packet.clone().unwrap_or_else(|| vec![0; self.packet_bytes]);
            columns.set_item("bytes", column(py, frames, bytes))?;
            columns.set_item("crc_ok", column(py, frames, |frame| [frame.packet.is_some()]))?;
        }
        Ok(columns)
    }
}

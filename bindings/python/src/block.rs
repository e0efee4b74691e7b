//! Blocks, and vector sets.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use blindrx::{Direction, Port};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use serde_json::json;

use crate::config::Config;
use crate::error::OrRaise;
use crate::work::interruptible;

type Values<'py> = Bound<'py, PyArray1<i64>>;

fn ports_json(ports: &[Port]) -> String {
    let describe = |port: &Port| {
        let direction = match port.direction() {
            Direction::Input => "input",
            Direction::Output => "output",
            _ => "probe",
        };
        json!({
            "block": port.block(),
            "name": port.name(),
            "direction": direction,
            "fields": port.fields(),
            "packet_words": port.packet_words(),
            "packets_per_run": port.packets_per_run(),
            "packets_per_frame": port.packets_per_frame(),
            "streams": port.streams(),
        })
    };
    json!(ports.iter().map(describe).collect::<Vec<_>>()).to_string()
}

#[pyclass(frozen)]
pub(crate) struct Block(Arc<blindrx::Block>);

#[pymethods]
impl Block {
    #[new]
    fn new(config: &Config, name: &str, probes: Vec<String>) -> PyResult<Self> {
        let probes: Vec<_> = probes.iter().map(String::as_str).collect();
        let block = blindrx::Block::new(&config.0, name).and_then(|block| block.with_probes(&probes));
        block.or_raise().map(Arc::new).map(Self)
    }

    #[staticmethod]
    fn names() -> Vec<&'static str> {
        blindrx::Block::names().collect()
    }

    #[staticmethod]
    fn names_in(config: &Config) -> Vec<&'static str> {
        blindrx::Block::names_in(&config.0).collect()
    }

    fn ports_json(&self) -> String {
        ports_json(self.0.ports())
    }

    fn probes_json(&self) -> PyResult<String> {
        Ok(ports_json(&self.0.probes(&["all"]).or_raise()?))
    }

    /// The port's full name, or the library's complaint.
    fn port_name(&self, name: &str) -> PyResult<String> {
        self.0.port(name).or_raise().map(Port::full_name)
    }

    fn coordinates(&self, name: &str, word: usize) -> PyResult<Vec<(&'static str, i64)>> {
        self.0.port(name).or_raise().map(|port| port.coordinates(word))
    }

    fn packets_after(&self, name: &str, decodes: usize) -> PyResult<usize> {
        self.0.port(name).or_raise().map(|port| port.packets_after(decodes))
    }

    /// Each port's full name, fields in a word, and values.
    fn run<'py>(
        &self,
        py: Python<'py>,
        inputs: BTreeMap<String, PyReadonlyArray1<'py, i64>>,
        traces: bool,
    ) -> PyResult<Vec<(String, usize, Values<'py>)>> {
        let (copies, block) = (copied(inputs), self.0.clone());
        let run = move || {
            let inputs = borrowed(&copies);
            if traces { block.trace(&inputs) } else { block.run(&inputs) }
        };
        Ok(entries(py, &interruptible(py, run)?.or_raise()?))
    }

    fn start(&self) -> RunningBlock {
        RunningBlock(Mutex::new(self.0.start()))
    }
}

#[pyclass(frozen)]
pub(crate) struct RunningBlock(Mutex<blindrx::RunningBlock>);

#[pymethods]
impl RunningBlock {
    /// As [`Block::run`].
    fn push<'py>(
        &self,
        py: Python<'py>,
        inputs: BTreeMap<String, PyReadonlyArray1<'py, i64>>,
    ) -> PyResult<Vec<(String, usize, Values<'py>)>> {
        let copies = copied(inputs);
        let push = || self.0.lock().unwrap_or_else(PoisonError::into_inner).push(&borrowed(&copies));
        Ok(entries(py, &py.detach(push).or_raise()?))
    }
}

fn copied(inputs: BTreeMap<String, PyReadonlyArray1<'_, i64>>) -> Vec<(String, Vec<i64>)> {
    inputs.into_iter().map(|(name, values)| (name, values.as_array().to_vec())).collect()
}

fn borrowed(copies: &[(String, Vec<i64>)]) -> Vec<(&str, &[i64])> {
    copies.iter().map(|(name, values)| (name.as_str(), values.as_slice())).collect()
}

fn entries<'py>(py: Python<'py>, streams: &blindrx::Streams) -> Vec<(String, usize, Values<'py>)> {
    let entry = |words: &blindrx::Words| {
        (words.port().full_name(), words.port().fields().len(), PyArray1::from_slice(py, words.values()))
    };
    streams.iter().map(entry).collect()
}

#[pyclass(frozen)]
pub(crate) struct VectorSet(Arc<blindrx::VectorSet>);

#[pymethods]
impl VectorSet {
    #[new]
    fn new(folder: PathBuf) -> PyResult<Self> {
        blindrx::VectorSet::open(folder).or_raise().map(Arc::new).map(Self)
    }

    fn config(&self) -> Config {
        Config(self.0.config().clone())
    }

    fn ports_json(&self) -> String {
        ports_json(self.0.ports())
    }

    /// The fields in a word, and the values.
    fn words<'py>(&self, py: Python<'py>, name: &str) -> PyResult<(usize, Values<'py>)> {
        let words = py.detach(|| self.0.words(name)).or_raise()?;
        Ok((words.port().fields().len(), PyArray1::from_slice(py, words.values())))
    }

    fn check(&self, py: Python<'_>) -> PyResult<()> {
        let set = self.0.clone();
        interruptible(py, move || set.check())?.or_raise()
    }
}

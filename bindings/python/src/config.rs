//! Configs.

use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::{Map, json};

use crate::error::OrRaise;

#[pyclass(frozen)]
pub(crate) struct Config(pub blindrx::Config);

#[pymethods]
impl Config {
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        blindrx::Config::from_json(json).or_raise().map(Self)
    }

    #[staticmethod]
    fn from_file(path: PathBuf) -> PyResult<Self> {
        blindrx::Config::from_file(path).or_raise().map(Self)
    }

    #[staticmethod]
    fn from_link(name: &str) -> PyResult<Self> {
        blindrx::Config::from_link(name).or_raise().map(Self)
    }

    #[staticmethod]
    fn presets() -> Vec<&'static str> {
        blindrx::Config::presets().collect()
    }

    fn with_keys(&self, assignments: Vec<String>) -> PyResult<Self> {
        self.0.with(&assignments.iter().map(String::as_str).collect::<Vec<_>>()).or_raise().map(Self)
    }

    fn with_preset(&self, name: &str) -> PyResult<Self> {
        self.0.with_preset(name).or_raise().map(Self)
    }

    fn payload_of(&self, packet: &[u8]) -> PyResult<Vec<u8>> {
        self.0.payload_of(packet).or_raise()
    }

    fn packet_of(&self, payload: &[u8]) -> PyResult<Option<Vec<u8>>> {
        self.0.packet_of(payload).or_raise()
    }

    fn json(&self) -> String {
        self.0.to_json()
    }

    fn sizes_json(&self) -> String {
        json!(self.0.sizes()).to_string()
    }

    fn formats_json(&self) -> String {
        let formats: Map<_, _> =
            self.0.formats().map(|(name, format)| (name.into(), json!(format))).collect();
        json!(formats).to_string()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

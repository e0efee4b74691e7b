//! The words of a port, and of several ports by name.

use std::fmt::{self, Display};
use std::ops::Index;

use sha2::{Digest, Sha256};

use super::field::{hex_header, hex_lines, integers};
use super::port::Port;
use super::trace::Trace;
use crate::error::{Result, quoted, refuse};

/// A port's words, each field as a plain integer.
///
/// It displays as a header and a row of decimal fields for each word, which suits a snapshot.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Words {
    port: Port,
    values: Vec<i64>,
}

impl Words {
    pub(crate) fn new(port: Port, values: Vec<i64>) -> Self {
        Self { port, values }
    }

    /// Adds all that a trace holds of this port.
    pub(crate) fn extend_from(&mut self, trace: &Trace) {
        trace.packets(&self.port.full_name()).iter().for_each(|packet| self.extend(packet));
    }

    /// `values` holds each word's fields in turn.
    pub(crate) fn extend(&mut self, values: &[f64]) {
        self.values.extend(integers(&self.port.fields, values));
    }

    /// Whose words they are.
    pub fn port(&self) -> &Port {
        &self.port
    }

    /// Each word's fields in turn, which is the form that [`Block::run`](crate::Block::run) takes.
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.values.len() / self.port.fields.len()
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// Each word's fields.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[i64]> {
        self.values.chunks_exact(self.port.fields.len())
    }

    /// The text of a vector set's `.hex` file.
    pub fn to_hex(&self) -> String {
        self.header() + &self.hex_lines()
    }

    /// One line with a checksum and the first words, for a snapshot that stays short.
    pub fn summary(&self) -> String {
        let checksum = hex::encode(&Sha256::digest(self.hex_lines())[..8]);
        let first: Vec<_> = self.rows().take(3).map(|row| format!("{row:?}")).collect();
        format!(
            "{}: {} words, sha256 {checksum}, first {}",
            self.port.full_name(),
            self.len(),
            first.join(" ")
        )
    }

    pub(crate) fn hex_lines(&self) -> String {
        hex_lines(&self.port.fields, &self.values)
    }

    fn header(&self) -> String {
        hex_header(&self.port.full_name(), &self.port.fields, self.len())
    }
}

impl Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.header())?;
        self.rows().try_for_each(|row| {
            writeln!(f, "{}", row.iter().map(i64::to_string).collect::<Vec<_>>().join(" "))
        })
    }
}

/// The words of several ports. A name is `bcjr.llr`, or just `llr` where only one port is called that.
///
/// Indexing by name panics where [`Streams::get`] gives an error. It displays as each port's
/// [summary](Words::summary).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streams(pub(crate) Vec<Words>);

impl Streams {
    pub(crate) fn empty(ports: impl IntoIterator<Item = Port>) -> Self {
        Self(ports.into_iter().map(|port| Words::new(port, Vec::new())).collect())
    }

    pub(crate) fn extend_from(&mut self, trace: &Trace) {
        self.0.iter_mut().for_each(|words| words.extend_from(trace));
    }

    /// Runs of the same ports, one after another.
    pub(crate) fn joined(runs: &[Self]) -> Self {
        let mut all = Self::empty(runs[0].iter().map(|words| words.port.clone()));
        for run in runs {
            all.0.iter_mut().zip(run.iter()).for_each(|(all, own)| all.values.extend(&own.values));
        }
        all
    }

    /// With other values on one port.
    pub(crate) fn with(mut self, name: &str, values: Vec<i64>) -> Self {
        let words = self.0.iter_mut().find(|words| words.port.is_called(name));
        words.expect("the block has this port").values = values;
        self
    }

    /// One port's words.
    ///
    /// # Errors
    /// Unless just one of the ports has this name.
    pub fn get(&self, name: &str) -> Result<&Words> {
        Ok(&self.0[find_port(self.0.iter().map(Words::port), name)?])
    }

    /// Each port's words, in signal order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Words> {
        self.0.iter()
    }

    /// These words as the inputs of a block.
    pub fn as_inputs(&self) -> Vec<(&str, &[i64])> {
        self.iter().map(|words| (words.port.name(), words.values())).collect()
    }
}

impl Index<&str> for Streams {
    type Output = Words;

    #[track_caller]
    fn index(&self, name: &str) -> &Words {
        match self.get(name) {
            Ok(words) => words,
            Err(error) => panic!("{error}"),
        }
    }
}

impl Display for Streams {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|words| writeln!(f, "{}", words.summary()))
    }
}

/// The place of the one port that has this name.
pub(crate) fn find_port<'a>(ports: impl Iterator<Item = &'a Port> + Clone, name: &str) -> Result<usize> {
    let matching: Vec<_> = ports.clone().enumerate().filter(|(_, port)| port.is_called(name)).collect();
    let list =
        |ports: &mut dyn Iterator<Item = &Port>| ports.map(Port::full_name).collect::<Vec<_>>().join(", ");
    match matching[..] {
        [(place, _)] => Ok(place),
        [] => refuse!("there is no port {} here; use one of {}", quoted(name), list(&mut ports.clone())),
        _ => refuse!(
            "several ports are called {name:?}; use one of {}",
            list(&mut matching.iter().map(|found| found.1))
        ),
    }
}

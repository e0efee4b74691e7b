//! A record of one frame's signals, for vectors, snapshots and stage-by-stage comparison.

use std::collections::BTreeMap;

use crate::number::{Quantizer, Traced};

/// What a bit-true block is given with each run.
pub(crate) struct Context {
    pub quantizer: Quantizer,
    pub trace: Trace,
    /// A run may end once any of these ports or probes has this many values.
    pub enough: Vec<(String, usize)>,
}

impl Context {
    pub fn new(quantizer: Quantizer) -> Self {
        Self { quantizer, trace: Trace::default(), enough: Vec::new() }
    }

    pub fn has_enough(&self) -> bool {
        let traced = |name: &str| self.trace.packets(name).iter().map(Vec::len).sum();
        let recorded = |name: &str| self.quantizer.probes.len_of(name).unwrap_or_else(|| traced(name));
        self.enough.iter().any(|(name, values)| recorded(name) >= *values)
    }
}

/// The packets that passed each port, by its full name, such as `bcjr.llr`. A packet has each word's fields
/// in turn. Every bit-true word is exact in a double.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Trace(Option<BTreeMap<&'static str, Vec<Vec<f64>>>>);

impl Trace {
    pub fn recording() -> Self {
        Self(Some(BTreeMap::new()))
    }

    /// Adds one packet. Does nothing unless recording.
    pub fn record(&mut self, port: &'static str, words: impl IntoIterator<Item = impl Traced>) {
        if let Some(ports) = &mut self.0 {
            let mut packet = Vec::new();
            words.into_iter().for_each(|word| word.add_fields(&mut packet));
            ports.entry(port).or_default().push(packet);
        }
    }

    pub fn packets(&self, port: &str) -> &[Vec<f64>] {
        self.0.as_ref().and_then(|ports| ports.get(port)).map_or(&[], Vec::as_slice)
    }
}

//! A record of one frame's signals, for vectors, snapshots and stage-by-stage comparison.

use std::collections::BTreeMap;

use num_complex::Complex64;

/// A point of the datapath that a trace records, in signal order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Probe {
    Adc,
    /// With the fixed-point front end: Y before the gain, and then the gain with 2/σ².
    Bins,
    Level,
    InvNoise,
    Spectrum,
    /// The walk's estimate of each subcarrier alone, and how far each walk ended from it.
    Lone,
    Misfits,
    /// H after the start.
    Start,
    /// The taps of each EM iteration.
    Taps,
    /// H as phase selection and each decode see it.
    Channel,
    /// H·2/σ² at the same moments.
    Weight,
    /// The demapper's output: each rotation, then each decode.
    Llr,
    /// The same passes in the code's order.
    Deinterleaved,
    /// The first subcarrier of each segment, and each one's rotation against the first one's.
    Cuts,
    Turns,
    Evidence,
    Extrinsic,
    /// The extrinsic LLRs that were fed back, in the order sent.
    Prior,
    Bits,
    /// The rest repeat those values as some port sees them. The float model leaves them out.
    ///
    /// The rotation, weight and Y of each cell of each demapper pass.
    Symbol,
    /// The priors of each demapper pass, which are zero before the first feedback.
    DemapperPrior,
    /// The deinterleaved passes that go to phase selection, and those that go to the decoder.
    SelectorLlr,
    DecoderLlr,
    Phase,
    /// The extrinsic LLRs that were fed back, in the code's order.
    FedBack,
    FinalChannel,
    FinalBits,
    /// The final estimate's LLRs without priors, in the code's order, and the lock block's answer to them.
    PlainLlr,
    Verdict,
}

impl Probe {
    pub fn name(self) -> &'static str {
        match self {
            Self::Adc => "adc",
            Self::Bins => "bins",
            Self::Level => "level",
            Self::InvNoise => "inv_noise",
            Self::Spectrum => "spectrum",
            Self::Lone => "lone",
            Self::Misfits => "misfits",
            Self::Start => "start",
            Self::Taps => "taps",
            Self::Channel => "channel",
            Self::Weight => "weight",
            Self::Llr => "llr",
            Self::Deinterleaved => "deinterleaved",
            Self::Cuts => "cuts",
            Self::Turns => "turns",
            Self::Evidence => "evidence",
            Self::Extrinsic => "extrinsic",
            Self::Prior => "prior",
            Self::Bits => "bits",
            Self::Symbol => "symbol",
            Self::DemapperPrior => "demapper_prior",
            Self::SelectorLlr => "selector_llr",
            Self::DecoderLlr => "decoder_llr",
            Self::Phase => "phase",
            Self::FedBack => "fed_back",
            Self::FinalChannel => "final_channel",
            Self::FinalBits => "final_bits",
            Self::PlainLlr => "plain_llr",
            Self::Verdict => "verdict",
        }
    }
}

/// Each probe's values, a packet for each time that the schedule passed it. A complex value is
/// two entries, real part first. Every bit-true word is exact in a double.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Trace(Option<BTreeMap<Probe, Vec<Vec<f64>>>>);

impl Trace {
    pub fn recording() -> Self {
        Self(Some(BTreeMap::new()))
    }

    pub fn is_recording(&self) -> bool {
        self.0.is_some()
    }

    /// Does nothing unless recording.
    pub fn real(&mut self, probe: Probe, values: impl IntoIterator<Item = f64>) {
        if let Some(probes) = &mut self.0 {
            probes.entry(probe).or_default().push(values.into_iter().collect());
        }
    }

    pub fn complex(&mut self, probe: Probe, values: impl IntoIterator<Item = Complex64>) {
        self.real(probe, values.into_iter().flat_map(|value| [value.re, value.im]));
    }

    pub fn packets(&self, probe: Probe) -> &[Vec<f64>] {
        self.0.as_ref().and_then(|probes| probes.get(&probe)).map_or(&[], Vec::as_slice)
    }

    #[cfg(test)]
    pub fn probes(&self) -> impl Iterator<Item = Probe> {
        self.0.iter().flat_map(|probes| probes.keys().copied())
    }
}

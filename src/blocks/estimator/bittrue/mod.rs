//! The blocks of the hardware, as whole packets of words go through them. The receiver wires them
//! together, and `block` runs each alone. Each records its own outputs in the trace.

use crate::air::Interleaver;
use crate::blocks::bcjr::bittrue::Bcjr;
use crate::blocks::common::{Probe, Trace};
use crate::blocks::demapper::bittrue::Weight;
use crate::blocks::demod::bittrue::Demodulator;
use crate::blocks::estimator::bittrue::Estimator;
use crate::blocks::estimator::bittrue::walk::Walk;
use crate::blocks::estimator::tables::Tables;
use crate::blocks::level::bittrue::{Level, Leveller};
use crate::blocks::lock::bittrue::{Lock, LockDecision};
use crate::blocks::phase_select::segments::Segments;
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Quantizer, Signal, Word, product_conj, to_complex64};

/// What all blocks share.
pub(crate) struct Core {
    pub tables: Tables,
    pub quantizer: Quantizer,
    pub trace: Trace,
}

impl Core {
    pub fn new(settings: &Settings) -> Self {
        Self::quantized_by(settings, Quantizer::new(settings.formats))
    }

    /// The constants go through `quantizer` too.
    pub fn quantized_by(settings: &Settings, mut quantizer: Quantizer) -> Self {
        let tables = Tables::quantized_by(settings, &mut quantizer);
        quantizer.overflows = Default::default();
        Self { tables, quantizer, trace: Trace::default() }
    }

    pub fn record(&mut self, probe: Probe, words: &[Word]) {
        self.trace.real(probe, words.iter().map(|word| word.to_num()));
    }

    pub fn record_complex(&mut self, probe: Probe, words: &[ComplexWord]) {
        self.trace.complex(probe, words.iter().copied().map(to_complex64));
    }

    pub fn record_indices(&mut self, probe: Probe, indices: &[usize]) {
        self.trace.real(probe, indices.iter().map(|&index| index as f64));
    }

    pub fn record_bits(&mut self, probe: Probe, bits: &[u8]) {
        self.trace.real(probe, bits.iter().map(|&bit| bit.into()));
    }
}

/// One cell on its way from the estimator to the demapper.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Symbol {
    rotation: usize,
    weight: Weight,
    y: ComplexWord,
}

impl Symbol {
    pub fn new(rotation: usize, weight: ComplexWord, y: ComplexWord, core: &mut Core) -> Self {
        Self { rotation, weight: Weight::new(weight, Signal::Weight, &core.tables, &mut core.quantizer), y }
    }
}

pub(crate) struct DemodBlock(Demodulator);

impl DemodBlock {
    pub fn new(settings: &Settings) -> Self {
        Self(Demodulator::new(settings))
    }

    pub fn run(&mut self, adc: &[ComplexWord], core: &mut Core) -> Vec<ComplexWord> {
        let mut spectrum = Vec::new();
        self.0.run(adc, &core.tables, &mut core.quantizer, &mut spectrum);
        core.record_complex(
            if self.0.output == Signal::Bin { Probe::Bins } else { Probe::Spectrum },
            &spectrum,
        );
        spectrum
    }
}

pub(crate) struct LevelBlock(Leveller);

impl LevelBlock {
    pub fn new(settings: &Settings) -> Self {
        Self(Leveller::new(settings))
    }

    /// Turns the demodulator's bins into Y.
    pub fn run(&self, cells: &mut [ComplexWord], core: &mut Core) -> Level {
        let level = self.0.run(cells, &mut core.quantizer);
        core.record(Probe::Level, &[level.gain, level.inv_noise]);
        core.record_complex(Probe::Spectrum, cells);
        level
    }
}

pub(crate) struct EstimatorBlock {
    estimator: Estimator,
    walk: Option<Walk>,
    segments: Option<Segments>,
    /// The first subcarrier of each segment. Empty without segments.
    pub cuts: Vec<usize>,
    /// Y, in the order sent: cell t is subcarrier t mod U.
    spectrum: Vec<ComplexWord>,
    /// In the order sent. Zero until the first feedback.
    pub priors: Vec<Word>,
}

impl EstimatorBlock {
    pub fn new(settings: &Settings) -> Self {
        Self {
            estimator: Estimator::new(settings),
            walk: (settings.receiver.init == Init::Walk).then(|| Walk::new(settings)),
            segments: Segments::of(settings),
            cuts: Vec::new(),
            spectrum: Vec::new(),
            priors: vec![Word::ZERO; settings.link.transmitted_bits()],
        }
    }

    /// Forgets the frame before.
    pub fn load(&mut self, spectrum: Vec<ComplexWord>, inv_noise: Word) {
        self.spectrum = spectrum;
        self.estimator.inv_noise = inv_noise;
        self.priors.fill(Word::ZERO);
    }

    pub fn start(&mut self, core: &mut Core) {
        self.estimator.start(&self.spectrum, &core.tables, &mut core.quantizer);
        if let Some(walk) = &mut self.walk {
            walk.run(&mut self.estimator, &self.spectrum, &self.priors, &core.tables, &mut core.quantizer);
            core.record_complex(Probe::Lone, &walk.lone);
            core.trace.real(Probe::Misfits, walk.misfits.iter().map(|misfit| misfit.to_num()));
        }
        core.record_complex(Probe::Start, &self.estimator.channel);
    }

    pub fn iterate(&mut self, core: &mut Core) {
        self.estimator.iterate(&self.spectrum, &self.priors, &core.tables, &mut core.quantizer);
        core.record_complex(Probe::Taps, &self.estimator.taps);
    }

    /// Readies the estimate for the demapper.
    pub fn publish(&mut self, core: &mut Core) {
        self.estimator.weigh(&core.tables, &mut core.quantizer);
        core.record_complex(Probe::Channel, &self.estimator.channel);
        core.trace
            .complex(Probe::Weight, self.estimator.weights.iter().map(|weight| to_complex64(weight.axial)));
    }

    /// One pass over the cells, with the estimate as it was last published.
    pub fn symbols(&self, rotation: usize, core: &mut Core) -> Vec<Symbol> {
        let cells = self.spectrum.iter().zip(self.estimator.weights.iter().cycle());
        let symbols: Vec<_> = cells.map(|(&y, &weight)| Symbol { rotation, weight, y }).collect();
        let fields = |symbol: &Symbol| {
            let [weight, y] = [symbol.weight.axial, symbol.y].map(to_complex64);
            [rotation as f64, weight.re, weight.im, y.re, y.im]
        };
        core.trace.real(Probe::Symbol, symbols.iter().flat_map(fields));
        symbols
    }

    /// Cuts the band where |H|² is least.
    pub fn cut(&mut self, core: &mut Core) {
        if let Some(segments) = &self.segments {
            let powers: Vec<_> = self.estimator.channel.iter().map(|&h| product_conj(h, h).re).collect();
            self.cuts = segments.cuts(&powers, |tie| core.quantizer.reverses(tie, (0, 0)));
            core.record_indices(Probe::Cuts, &self.cuts);
        }
    }

    /// Turns the whole band by `rotation`, and each segment further by its own of the `turns`.
    pub fn rotate(&mut self, rotation: usize, turns: &[usize], core: &mut Core) {
        let rotations = match &self.segments {
            Some(segments) => segments.rotations(&self.cuts, rotation, turns),
            None => vec![rotation; self.estimator.channel.len()],
        };
        self.estimator.rotate(&rotations, &core.tables, &mut core.quantizer);
    }

    pub fn channel(&self) -> &[ComplexWord] {
        &self.estimator.channel
    }

    /// After the schedule's last step.
    pub fn finish(&self, core: &mut Core) {
        core.record_complex(Probe::FinalChannel, self.channel());
    }
}

/// The demapper keeps nothing from one cell to the next.
pub(crate) fn demap(symbols: &[Symbol], priors: &[Word], core: &mut Core) -> Vec<Word> {
    let constellation = core.tables.constellation;
    let mut llrs = vec![Word::ZERO; priors.len()];
    let bits = priors.chunks(constellation.bits).zip(llrs.chunks_mut(constellation.bits));
    for (Symbol { rotation, weight, y }, (priors, llrs)) in symbols.iter().zip(bits) {
        crate::blocks::demapper::bittrue::demap(
            constellation,
            *y,
            weight,
            *rotation,
            priors,
            llrs,
            &mut core.quantizer,
        );
    }
    core.record(Probe::DemapperPrior, priors);
    core.record(Probe::Llr, &llrs);
    llrs
}

pub(crate) fn deinterleave(interleaver: &Interleaver, sent: &[Word], core: &mut Core) -> Vec<Word> {
    let mut coded = vec![Word::ZERO; sent.len()];
    interleaver.deinterleave(sent, &mut coded);
    core.record(Probe::Deinterleaved, &coded);
    coded
}

pub(crate) fn interleave(interleaver: &Interleaver, coded: &[Word], core: &mut Core) -> Vec<Word> {
    let mut sent = vec![Word::ZERO; coded.len()];
    interleaver.interleave(coded, &mut sent);
    core.record(Probe::FedBack, coded);
    core.record(Probe::Prior, &sent);
    sent
}

pub(crate) struct BcjrBlock(Bcjr);

impl BcjrBlock {
    pub fn new(settings: &Settings) -> Self {
        Self(Bcjr::new(settings.link.code))
    }

    pub fn run(&mut self, llrs: &[Word], core: &mut Core) {
        self.0.decode(llrs, &mut core.quantizer);
        core.record(Probe::DecoderLlr, llrs);
        core.record(Probe::Extrinsic, self.extrinsic());
        core.record_bits(Probe::Bits, self.bits());
    }

    pub fn extrinsic(&self) -> &[Word] {
        &self.0.extrinsic
    }

    pub fn bits(&self) -> &[u8] {
        &self.0.bits
    }
}

pub(crate) struct LockBlock(Lock);

impl LockBlock {
    pub fn new(settings: &Settings) -> Self {
        Self(Lock::new(settings.link.code))
    }

    pub fn run(&self, llrs: &[Word], is_resolved: bool, core: &mut Core) {
        let LockDecision { locked, score } = self.0.judge(llrs, is_resolved, &mut core.quantizer);
        core.record(Probe::PlainLlr, llrs);
        core.record(Probe::Verdict, &[Word::from_num(locked), score]);
    }
}

//! Runs one of the receiver's blocks alone, with a user's words in place of its neighbours.

use num_complex::Complex;

use crate::air::Interleaver;
use crate::blocks::common::{Algorithm, BlockKind, RunInputs, Schedule, Stages};
use crate::blocks::phase_select::bittrue::PhaseSelectBlock;
use crate::chains::receiver::{
    BcjrBlock, BitTrueDatapath, Core, DemodBlock, EstimatorBlock, LevelBlock, LockBlock, Symbol, blocks,
};
use crate::config::Settings;
use crate::number::Word;

/// Takes one run's inputs. The core's trace gets what the block made of them.
pub(crate) type Runner = Box<dyn FnMut(&RunInputs, &mut Core)>;

pub(crate) fn runner(settings: &Settings, kind: BlockKind) -> Runner {
    let schedule = Schedule::new(&settings.receiver, Algorithm::PhaseAware);
    let coded_bits = settings.link.transmitted_bits();
    match kind {
        BlockKind::Demod => {
            let mut demod = DemodBlock::new(settings);
            Box::new(move |inputs, core| _ = demod.run(&inputs.complex("adc"), core))
        }
        BlockKind::Level => {
            let level = LevelBlock::new(settings);
            Box::new(move |inputs, core| _ = level.run(&mut inputs.complex("bins"), core))
        }
        BlockKind::Estimator => {
            let has_plain_pass = settings.has_plain_pass();
            let mut estimator = EstimatorBlock::new(settings);
            Box::new(move |inputs, core| {
                estimator.load(inputs.complex("spectrum"), inputs.real("inv_noise")[0]);
                let priors = inputs.real("prior");
                let mut replay = Replay {
                    estimator: &mut estimator,
                    core,
                    rotation: inputs.indices("phase")[1],
                    turns: inputs.indices("turns"),
                    priors: priors.chunks(coded_bits),
                    has_plain_pass,
                };
                schedule.run(&mut replay, |_| ());
            })
        }
        BlockKind::Demapper => Box::new(move |inputs, core| {
            let symbol = |&[rotation, weight_re, weight_im, y_re, y_im]: &[Word; 5]| {
                Symbol::new(
                    rotation.to_num(),
                    Complex::new(weight_re, weight_im),
                    Complex::new(y_re, y_im),
                    core,
                )
            };
            let symbols: Vec<_> = inputs.real("symbol").as_chunks().0.iter().map(symbol).collect();
            // Where there is no port for priors, they would cancel.
            let mut priors = inputs.real("prior");
            priors.resize(coded_bits, Word::ZERO);
            blocks::demap(&symbols, &priors, core);
        }),
        BlockKind::Deinterleaver => {
            let interleaver = Interleaver::new(&settings.link);
            Box::new(move |inputs, core| _ = blocks::deinterleave(&interleaver, &inputs.real("sent"), core))
        }
        BlockKind::PhaseSelect => {
            let mut phase_select = PhaseSelectBlock::new(settings);
            Box::new(move |inputs, core| {
                let passes: Vec<_> = inputs.real("llr").chunks(coded_bits).map(<[Word]>::to_vec).collect();
                phase_select.run(&passes, &inputs.indices("cuts"), core);
            })
        }
        BlockKind::Bcjr => {
            let mut bcjr = BcjrBlock::new(settings);
            Box::new(move |inputs, core| bcjr.run(&inputs.real("llr"), core))
        }
        BlockKind::Interleaver => {
            let interleaver = Interleaver::new(&settings.link);
            Box::new(move |inputs, core| _ = blocks::interleave(&interleaver, &inputs.real("coded"), core))
        }
        BlockKind::Lock => {
            let lock = LockBlock::new(settings);
            Box::new(move |inputs, core| lock.run(&inputs.real("llr"), inputs.indices("phase")[0] == 1, core))
        }
        BlockKind::Receiver => {
            let mut datapath = BitTrueDatapath::new(settings);
            Box::new(move |inputs, core| {
                std::mem::swap(&mut datapath.core, core);
                datapath.load_words(&inputs.complex("adc"), |_| inputs.real("inv_noise")[0]);
                schedule.run(&mut datapath, |_| ());
                std::mem::swap(&mut datapath.core, core);
            })
        }
    }
}

/// The estimator under the schedule, with the decoder's answers known in advance.
struct Replay<'a> {
    estimator: &'a mut EstimatorBlock,
    core: &'a mut Core,
    rotation: usize,
    turns: Vec<usize>,
    priors: std::slice::Chunks<'a, Word>,
    has_plain_pass: bool,
}

impl Stages for Replay<'_> {
    fn start(&mut self) {
        self.estimator.start(self.core);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(self.core);
    }

    fn select_phase(&mut self) {
        self.estimator.publish(self.core);
        self.estimator.cut(self.core);
        for rotation in 0..self.core.tables.constellation.ambiguities() {
            self.estimator.symbols(rotation, self.core);
        }
        self.estimator.rotate(self.rotation, &self.turns, self.core);
    }

    fn decode(&mut self) {
        self.estimator.publish(self.core);
        self.estimator.symbols(0, self.core);
    }

    fn feed_back(&mut self) {
        self.estimator.priors = self.priors.next().expect("the port has a packet for each feedback").to_vec();
    }

    fn finish(&mut self) {
        self.estimator.finish(self.core);
        if self.has_plain_pass {
            self.estimator.symbols(0, self.core);
        }
    }
}

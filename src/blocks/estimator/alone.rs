//! The estimator under the schedule, with a user's words in place of the decoder's answers.

use std::slice::Chunks;
use std::vec::IntoIter;

use super::bittrue::Estimator;
use crate::blocks::common::{Algorithm, Context, Phase, Runner, Schedule, Stages, Start};
use crate::config::Settings;
use crate::number::{Quantizer, Word};

pub(super) fn runner(settings: &Settings, quantizer: &mut Quantizer) -> Runner {
    let (settings, mut estimator) = (settings.clone(), Estimator::new(settings, quantizer));
    Box::new(move |inputs, context| {
        estimator.load(inputs.complex("spectrum"), inputs.real("inv_noise")[0], context);
        let (priors, turns) = (inputs.real("prior"), inputs.indices("turns"));
        let mut replay = Replay {
            settings: &settings,
            estimator: &mut estimator,
            context,
            phases: inputs.phases("phase").into_iter(),
            turns: turns.chunks(settings.receiver.segments),
            crcs: inputs.indices("crc").into_iter(),
            priors: priors.chunks(settings.link.transmitted_bits()),
        };
        Schedule::new(&settings, Algorithm::PhaseAware)
            .run_until(&mut replay, |replay| replay.context.has_enough());
    })
}

struct Replay<'a> {
    settings: &'a Settings,
    estimator: &'a mut Estimator,
    context: &'a mut Context,
    phases: IntoIter<Phase>,
    turns: Chunks<'a, usize>,
    crcs: IntoIter<usize>,
    priors: Chunks<'a, Word>,
}

impl Stages for Replay<'_> {
    fn start(&mut self, start: Start) {
        self.estimator.start(start, self.context);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(self.context);
    }

    fn select_phase(&mut self, is_retry: bool) {
        self.estimator.prepare_selection(is_retry, self.context);
        for rotation in 0..self.settings.demapped_rotations() {
            self.estimator.symbols(rotation, self.context);
        }
        let phase = self.phases.next().expect("the port has a packet for each selection");
        self.estimator.rotate(phase, self.turns.next().unwrap_or_default(), self.context);
    }

    fn decode(&mut self) {
        self.estimator.publish(self.context);
        self.estimator.symbols(0, self.context);
    }

    fn passes_crc(&mut self) -> bool {
        let crc_ok = self.crcs.next() == Some(1);
        self.estimator.take_crc(crc_ok, self.context);
        crc_ok
    }

    fn drop_priors(&mut self) {
        self.estimator.drop_priors();
    }

    fn feed_back(&mut self) {
        let priors = self.priors.next().expect("the port has a packet for each feedback");
        self.estimator.take_priors(priors.to_vec(), self.context);
    }

    fn finish(&mut self) {
        self.estimator.finish(self.context);
        if self.settings.has_lock_pass() {
            self.estimator.symbols(0, self.context);
        }
    }
}

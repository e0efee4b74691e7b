//! The estimator under the schedule, with a user's words in place of the decoder's answers.

use super::bittrue::Estimator;
use crate::blocks::common::{Algorithm, Context, RunInputs, Runner, Schedule, Stages};
use crate::config::Settings;
use crate::number::{Quantizer, Word};

pub(super) fn runner(settings: &Settings, quantizer: &mut Quantizer) -> Runner {
    let (settings, mut estimator) = (settings.clone(), Estimator::new(settings, quantizer));
    Box::new(move |inputs, context| {
        estimator.load(inputs.complex("spectrum"), inputs.real("inv_noise")[0], context);
        let priors = inputs.real("prior");
        let priors = priors.chunks(settings.link.transmitted_bits());
        let mut replay = Replay { settings: &settings, estimator: &mut estimator, context, inputs, priors };
        Schedule::new(&settings.receiver, Algorithm::PhaseAware)
            .run_until(&mut replay, |replay| replay.context.has_enough());
    })
}

struct Replay<'a> {
    settings: &'a Settings,
    estimator: &'a mut Estimator,
    context: &'a mut Context,
    inputs: &'a RunInputs<'a>,
    priors: std::slice::Chunks<'a, Word>,
}

impl Stages for Replay<'_> {
    fn start(&mut self) {
        self.estimator.start(self.context);
    }

    fn em_iteration(&mut self) {
        self.estimator.iterate(self.context);
    }

    fn select_phase(&mut self) {
        self.estimator.publish(self.context);
        self.estimator.cut(self.context);
        for rotation in 0..self.settings.link.ambiguities() {
            self.estimator.symbols(rotation, self.context);
        }
        self.estimator.rotate(self.inputs.phase("phase"), &self.inputs.indices("turns"), self.context);
    }

    fn decode(&mut self) {
        self.estimator.publish(self.context);
        self.estimator.symbols(0, self.context);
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

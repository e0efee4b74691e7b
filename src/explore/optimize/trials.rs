//! Runs designs against the float model, and never runs the same thing twice.

use std::collections::{BTreeMap, BTreeSet};

use crate::config::Settings;
use crate::experiment::Context;
use crate::experiment::baseline::Baseline;
use crate::experiment::loss::PairedErrors;
use crate::experiment::segment::Segment;
use crate::files::digest;
use crate::number::Formats;

pub(super) struct Trials<'a> {
    pub settings: &'a Settings,
    pub context: Context<'a>,
    /// By the segment's digest.
    baselines: BTreeMap<String, Baseline>,
    results: BTreeMap<(Formats, String), PairedErrors>,
}

impl<'a> Trials<'a> {
    pub fn new(settings: &'a Settings, context: Context<'a>) -> Self {
        Self { settings, context, baselines: BTreeMap::new(), results: BTreeMap::new() }
    }

    pub fn designs(&self) -> usize {
        self.results.keys().map(|(formats, _)| formats).collect::<BTreeSet<_>>().len()
    }

    pub fn run(&mut self, formats: Formats, segment: &Segment) -> PairedErrors {
        let Self { settings, context, baselines, results } = self;
        let key = digest(segment);
        *results.entry((formats, key.clone())).or_insert_with(|| {
            context.remember(&(formats, &key), || {
                let measure = || context.remember(&key, || Baseline::measure(settings, segment, *context));
                let baseline = baselines.entry(key.clone()).or_insert_with(measure);
                baseline.pair(&Settings { formats, ..settings.clone() }, segment, *context)
            })
        })
    }

    /// For frames that no other design will see, so the float model's errors need not be kept.
    pub fn run_once(&self, formats: Formats, segment: &Segment) -> PairedErrors {
        let Self { settings, context, .. } = *self;
        context.remember(&(formats, digest(segment)), || {
            let baseline = Baseline::measure(settings, segment, context);
            baseline.pair(&Settings { formats, ..settings.clone() }, segment, context)
        })
    }
}

//! Runs a changed model on a set's stimulus, and holds its words against the user's.

use std::ops::Range;

use rayon::prelude::*;
use serde::Serialize;

use super::candidate::Variant;
use crate::blocks::common::{Context, Direction, Field, Port, Received, Streams, Words};
use crate::chains::block::{Block, BlockKind, receiver_inputs};
use crate::config::Settings;
use crate::error::Result;
use crate::number::{Fault, Mistake, Quantizer, Watch};
use crate::vectors::diff::{Observed, is_unreached};
use crate::vectors::spans::Spans;
use crate::vectors::stimulus::{self, Feed};
use crate::vectors::{Manifest, VectorSet};

/// What the user's design was given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Scope {
    /// The set's words, on the block's own inputs.
    Block,
    /// The set's words, on the receiver's inputs.
    Receiver,
    /// The set's samples before they were quantised, as in a set of another config.
    Samples,
}

enum RunInputs {
    Words(Streams),
    Samples(Received),
}

/// One way to drive the model so that it gives the observed ports.
pub(super) struct Rig<'a> {
    pub scope: Scope,
    pub driven: BlockKind,
    settings: &'a Settings,
    observed: &'a [&'a Observed],
    /// For each of them, where the driven block's runs lie.
    spans: Vec<Spans>,
    /// Those that the observed words belong to, with their numbers. The first has a mismatch.
    runs: Vec<(usize, RunInputs)>,
}

impl<'a> Rig<'a> {
    /// Every rig that the set has the stimulus for. Some of `observed` has a mismatch.
    pub fn all(set: &'a VectorSet, observed: &'a [&'a Observed]) -> Result<Vec<Self>> {
        let rig = |scope, driven| {
            let spans = |own: &&Observed| match driven == BlockKind::RECEIVER {
                true => set.recipe.frames_on(&own.port),
                false => set.recipe.runs_on(&own.port),
            };
            let spans = observed.iter().map(spans).collect();
            Self { scope, driven, settings: &set.config().0, observed, spans, runs: Vec::new() }
        };
        let owner = BlockKind::owning(&observed[0].port);
        let is_owners_result =
            |port: &Port| BlockKind::owning(port) == owner && port.direction() != Direction::Input;
        let mut rigs = Vec::new();
        if owner != BlockKind::RECEIVER && observed.iter().all(|own| is_owners_result(&own.port)) {
            rigs.push(rig(Scope::Block, owner).with_words(set.inputs(owner)?.runs()));
        }

        let manifest = Manifest::read(&set.folder)?;
        match stimulus::of_set(&set.folder, &manifest)? {
            Feed::Frames(excitations) => {
                let samples = rig(Scope::Samples, BlockKind::RECEIVER);
                let frames =
                    excitations.take(samples.run_range().end).map(|excitation| Ok(excitation?.frame));
                let frames = frames.collect::<Result<Vec<_>>>()?;
                let words = frames.iter().map(|frame| receiver_inputs(samples.settings, frame));
                rigs.push(rig(Scope::Receiver, BlockKind::RECEIVER).with_words(words));
                rigs.push(samples.with_runs(frames.into_iter().map(RunInputs::Samples)));
            }
            Feed::Words(feeds) => {
                // In a cover set, the other blocks have words of their own.
                let is_reached =
                    observed.iter().all(|own| stimulus::driver_of(&own.port, &feeds) == BlockKind::RECEIVER);
                if let Some((_, inputs)) =
                    feeds.iter().find(|(block, _)| is_reached && *block == BlockKind::RECEIVER)
                {
                    rigs.push(rig(Scope::Receiver, BlockKind::RECEIVER).with_words(inputs.runs()));
                }
            }
        }
        Ok(rigs)
    }

    fn with_words(self, runs: impl Iterator<Item = Streams>) -> Self {
        self.with_runs(runs.map(RunInputs::Words))
    }

    /// `runs` are the set's, from its first.
    fn with_runs(mut self, runs: impl Iterator<Item = RunInputs>) -> Self {
        let range = self.run_range();
        self.runs = runs.enumerate().take(range.end).skip(range.start).collect();
        let mismatches = self.dumps().filter_map(|(own, spans)| Some(spans.locate(own.first_mismatch?).0));
        let first_wrong = mismatches.min().unwrap_or(range.start);
        self.runs.swap(0, first_wrong - range.start);
        self
    }

    fn dumps(&self) -> impl Iterator<Item = (&Observed, &Spans)> {
        self.observed.iter().copied().zip(&self.spans)
    }

    fn run_range(&self) -> Range<usize> {
        let range = |(own, spans): (&Observed, &Spans)| {
            let (last, beyond) = spans.locate(own.offset + own.values.len() / own.port.fields().len());
            spans.locate(own.offset).0..last + usize::from(beyond > 0)
        };
        self.dumps().map(range).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
    }

    /// How far the variant's words are from the user's. It is zero only if every word is the same.
    pub fn distance(&self, variant: &Variant) -> f64 {
        let of_run = |(number, inputs): &(usize, RunInputs), enough| {
            let quantizer = Quantizer { fault: variant.fault, ..Quantizer::new(variant.settings.formats) };
            let (streams, _) =
                self.run(&variant.settings, inputs, Context { enough, ..Context::new(quantizer) });
            let of_dump = |(observed, spans): (&Observed, &Spans)| {
                let words = &streams[&observed.port.full_name()];
                distance(observed, words, spans.start(*number))
            };
            self.dumps().map(of_dump).sum::<f64>()
        };
        // Most variants are already wrong at the user's first wrong word.
        let early = of_run(&self.runs[0], self.up_to_the_first_mismatch());
        if early > 0.0 {
            return early;
        }
        self.runs
            .par_iter()
            .map(|run| of_run(run, Vec::new()))
            .find_any(|&distance| distance > 0.0)
            .unwrap_or(0.0)
    }

    /// As [`Context::enough`] takes it, for the first wrong run.
    fn up_to_the_first_mismatch(&self) -> Vec<(String, usize)> {
        let enough = |(Observed { port, first_mismatch, .. }, spans): (&Observed, &Spans)| {
            let words = (*first_mismatch)? + 1 - spans.start(self.runs[0].0);
            Some((port.full_name(), words * port.fields().len()))
        };
        self.dumps().filter_map(enough).collect()
    }

    /// Each of `mistakes` in each place where it would change a word, up to the user's first wrong one.
    pub fn faults_with_an_effect(&self, mistakes: &[Mistake]) -> Vec<Fault> {
        let quantizer =
            Quantizer::watched(self.settings.formats, Watch::new(mistakes.to_vec(), Default::default()));
        let context = Context { enough: self.up_to_the_first_mismatch(), ..Context::new(quantizer) };
        let (_, quantizer) = self.run(self.settings, &self.runs[0].1, context);
        quantizer.watch.expect("it was given one").effects().into_keys().collect()
    }

    fn run(&self, settings: &Settings, inputs: &RunInputs, context: Context) -> (Streams, Quantizer) {
        let inputs = match inputs {
            RunInputs::Words(words) => Streams(words.iter().map(|words| taken(settings, words)).collect()),
            RunInputs::Samples(frame) => receiver_inputs(settings, frame),
        };
        // A waveform with resets observes one port several times.
        let mut ports: Vec<_> = self.observed.iter().map(|own| same_port(settings, &own.port)).collect();
        ports.sort_by_key(Port::full_name);
        ports.dedup();
        let block = Block::of(settings, self.driven);
        block.record(&inputs.as_inputs(), ports, context).expect("the inputs are one run of valid words")
    }
}

/// The port of that name in another config.
fn same_port(settings: &Settings, port: &Port) -> Port {
    let ports = BlockKind::owning(port).declared_ports(settings);
    ports.into_iter().find(|other| other.name() == port.name()).expect("no change takes a port away")
}

/// A field of the same width carries the same bits. One of another width carries the same value.
fn scale_between(from: &Field, to: &Field) -> f64 {
    if from.width == to.width { 1.0 } else { from.step() / to.step() }
}

/// An input's words, as a design with other formats takes them.
fn taken(settings: &Settings, words: &Words) -> Words {
    let port = same_port(settings, words.port());
    let fields = words.port().fields().iter().zip(port.fields()).cycle();
    let take = |(&value, (from, to)): (&i64, (&Field, &Field))| match to.signal {
        Some(signal) if from.width != to.width => {
            settings.formats[signal].quantize_real(value as f64 * from.step()).0.into()
        }
        _ => value,
    };
    let values = words.values().iter().zip(fields).map(take).collect();
    Words::new(port, values)
}

/// `words` begin at the set's word `first`. Large errors count little more than small ones, since one
/// wrong decision makes many of them.
fn distance(observed: &Observed, words: &Words, first: usize) -> f64 {
    let fields = observed.port.fields();
    let scales: Vec<_> =
        words.port().fields().iter().zip(fields).map(|(from, to)| scale_between(from, to)).collect();
    let ours = words.values().iter().skip(observed.offset.saturating_sub(first) * fields.len());
    let theirs = observed.values.iter().flatten().skip(first.saturating_sub(observed.offset) * fields.len());
    let error = |((&ours, &theirs), scale): ((&i64, &i64), &f64)| {
        let is_excused = is_unreached(words.port(), ours) && is_unreached(&observed.port, theirs);
        if is_excused { 0.0 } else { (ours as f64 * scale - theirs as f64).abs() }
    };
    ours.zip(theirs).zip(scales.iter().cycle()).map(error).filter(|&error| error > 0.0).map(libm::log1p).sum()
}

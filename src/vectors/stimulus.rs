//! Where a set's frames come from.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use num_complex::Complex64;

use super::{Driven, Manifest, Recipe, Stimulus, VectorSet, corners};
use crate::air::{noise_variance, snr_db_of};
use crate::blocks::common::{Algorithm, Port, Received, Streams, Words};
use crate::chains::block::{Block, BlockKind};
use crate::chains::receiver::{Disturbances, Engine, EngineChoice, FrontEnd, Levels, Model};
use crate::config::Settings;
use crate::cover::{self, Aim};
use crate::error::{At, Error, Result, refuse};
use crate::experiment::Progress;
use crate::experiment::found_frames::{Ending, FoundFrame, FoundFrames, Place};
use crate::experiment::runner::BATCH;
use crate::experiment::source::Source;
use crate::number::{Signal, sign_extend};
use crate::recording::Recording;

/// A set made from a recording keeps its stimulus here, and needs the recording no more.
pub(super) const RECORDED_SAMPLES: &str = "receiver.adc.hex";

pub(crate) struct Excitation {
    pub(super) index: u64,
    pub(super) snr_db: f64,
    pub(super) corner: Option<&'static str>,
    pub(super) frame: Received,
    /// What was sent, where that is known.
    pub(super) payload: Option<Vec<u8>>,
    /// Overflows of a recording's ADC, whose words are what `frame` holds.
    pub(super) clipped: u64,
    pub(super) disturbances: Disturbances,
    pub(super) place: Option<Place>,
}

pub(crate) type Excitations<'a> = Box<dyn Iterator<Item = Result<Excitation>> + 'a>;

/// What drives the model.
pub(crate) enum Feed<'a> {
    /// Samples, through the whole receiver.
    Frames(Excitations<'a>),
    /// Words, on the inputs of each of these blocks.
    Words(Vec<(BlockKind, Streams)>),
}

impl Feed<'_> {
    /// How many packets each of the `ports` has, of those that stream.
    pub(super) fn stream_packets(
        &self,
        settings: &Settings,
        ports: &[Port],
    ) -> Result<BTreeMap<String, usize>> {
        let mut packets = BTreeMap::new();
        let Self::Words(feeds) = self else { return Ok(packets) };
        for (block, inputs) in feeds {
            let is_own = |port: &&Port| port.streams() && BlockKind::owning(port) == *block;
            let own: Vec<_> = ports.iter().filter(is_own).cloned().collect();
            if !own.is_empty() {
                let streams = Block::of(settings, *block).words_of(own, inputs)?;
                block.check_stream(&streams)?;
                let count =
                    |words: &Words| (words.port().full_name(), words.len() / words.port().packet_words());
                packets.extend(streams.iter().map(count));
            }
        }
        Ok(packets)
    }

    /// Each file's header has its length, so the frames' decodes must be known before it is written.
    pub(super) fn with_decodes(self, settings: &Settings) -> Result<(Self, BTreeMap<String, Vec<usize>>)> {
        let mut decodes = BTreeMap::new();
        match self {
            _ if !settings.has_packets() => Ok((self, decodes)),
            Self::Frames(excitations) => {
                let all = excitations.collect::<Result<Vec<_>>>()?;
                let choice = EngineChoice {
                    model: Model::Fixed,
                    algorithm: Algorithm::PhaseAware,
                    simd: Some(crate::simd::level()),
                    least_variance: 0.0,
                    judges_locks: false,
                };
                let mut engine = Engine::new(settings, choice);
                let counts: &mut Vec<_> = decodes.entry(BlockKind::RECEIVER.name().into()).or_default();
                for batch in all.chunks(BATCH) {
                    let frames: Vec<_> = batch.iter().map(|own| own.frame.clone()).collect();
                    counts.extend(engine.receive(&frames, None).iter().map(|decoded| decoded.decodes));
                }
                Ok((Self::Frames(Box::new(all.into_iter().map(Ok))), decodes))
            }
            Self::Words(feeds) => {
                for (block, inputs) in &feeds {
                    decodes.insert(block.name().into(), Block::of(settings, *block).count_decodes(inputs)?);
                }
                decodes.retain(|_, counts| !counts.is_empty());
                Ok((Self::Words(feeds), decodes))
            }
        }
    }
}

/// The block whose inputs give a port its words: its own, if it has any, and otherwise the receiver.
pub(super) fn driver_of(port: &Port, feeds: &[(BlockKind, Streams)]) -> BlockKind {
    let owner = BlockKind::owning(port);
    if feeds.iter().any(|(block, _)| *block == owner) { owner } else { BlockKind::RECEIVER }
}

/// A stored set's own feed.
pub(super) fn of_set<'a>(folder: &Path, manifest: &'a Manifest) -> Result<Feed<'a>> {
    if manifest.recipe.driven_blocks().next().is_some() {
        let set = VectorSet::open(folder)?;
        // A damaged input is a set that differs from the model, as any other damaged file is.
        let inputs = |Driven { block, .. }| match set.inputs(block) {
            Ok(inputs) => Ok((block, inputs)),
            Err(error) => Err(Error::Check(error.to_string())),
        };
        return Ok(Feed::Words(manifest.recipe.driven_blocks().map(inputs).collect::<Result<_>>()?));
    }
    Ok(Feed::Frames(match manifest.recipe.stimulus {
        Stimulus::Recording => stored(folder, manifest)?,
        _ => simulated(&manifest.config, &manifest.recipe),
    }))
}

/// Searches for words that expose the mistakes of the recipe's blocks.
pub(crate) fn covering(
    settings: &Settings,
    recipe: Recipe,
    progress: &dyn Progress,
) -> (Recipe, Feed<'static>) {
    let Recipe { blocks, seed, .. } = &recipe;
    let has_inner_blocks = blocks.iter().filter(|block| block.is_in_receiver()).count() > 1;
    let mut covered = Vec::new();
    let mut feeds = Vec::new();
    for &block in blocks {
        progress.stage(block.name(), 0);
        let aim = if block == BlockKind::RECEIVER && has_inner_blocks { Aim::Wiring } else { Aim::Cover };
        let runs = cover::stimulus(settings, block, aim, *seed, progress);
        let joined = Streams::joined(&runs);
        covered.push(Driven { block, runs: joined.runs().len() });
        feeds.push((block, joined));
    }
    (Recipe { covered, ..recipe }, Feed::Words(feeds))
}

pub(crate) fn simulated<'a>(settings: &'a Settings, recipe: &'a Recipe) -> Excitations<'a> {
    let mut source = Source::aligned(settings, recipe.seed);
    let frames =
        recipe.snr_db.iter().flat_map(|&snr_db| recipe.indices.iter().map(move |&index| (snr_db, index)));
    Box::new(frames.map(move |(snr_db, index)| {
        let (mut frame, truth) = source.frame(index, snr_db);
        let corner = (recipe.stimulus == Stimulus::Corners)
            .then(|| corners::distort(settings, recipe.seed, index, &mut frame.samples));
        Ok(Excitation {
            index,
            snr_db,
            corner,
            frame,
            payload: corner.is_none().then_some(truth.payload),
            clipped: 0,
            disturbances: Disturbances::default(),
            place: None,
        })
    }))
}

/// `recipe.indices` must rise, and lie within the recording.
pub(crate) fn recorded<'a>(
    settings: &'a Settings,
    recipe: &'a Recipe,
    mut recording: Recording,
    levels: Levels,
) -> Excitations<'a> {
    let mut front_end = FrontEnd::new(settings);
    let mut next = 0;
    Box::new(recipe.indices.iter().map(move |&index| {
        let mut frame = Received::default();
        recording.skip_frames(index - next)?;
        recording.read_frame(&mut frame.samples)?;
        next = index + 1;
        let disturbances = front_end.condition_recorded(&mut frame, levels).disturbances;
        Ok(Excitation { disturbances, ..through_the_adc(settings, index, &frame) })
    }))
}

/// The same for the frames that the synchroniser finds, which are counted in that order. It ends where
/// they do, and `shortfall` makes the error from how many they were.
pub(crate) fn found<'a>(
    settings: &'a Settings,
    recipe: &'a Recipe,
    mut frames: FoundFrames,
    shortfall: impl Fn(u64, &Ending) -> Error + 'a,
) -> Excitations<'a> {
    let mut count = 0;
    Box::new(recipe.indices.iter().map(move |&index| {
        loop {
            let Some(FoundFrame { frame, conditioning, place, ambiguous, .. }) = frames.next().transpose()? else {
                return Err(shortfall(count, &frames.ending.take().unwrap_or_default()));
            };
            count += 1;
            if count > index {
                if ambiguous {
                    refuse!(
                        "the start of frame {index} is ambiguous, so it may be parts of two frames; choose one \
                         that `decode --sync` locks, or give the first frame's --offset without --sync"
                    );
                }
                let words = through_the_adc(settings, index, &frame);
                return Ok(Excitation { disturbances: conditioning.disturbances, place: Some(place), ..words });
            }
        }
    }))
}

/// The model must see just what a later check can read back.
fn through_the_adc(settings: &Settings, index: u64, frame: &Received) -> Excitation {
    let adc = settings.formats[Signal::Adc];
    let word = |part: f64| f64::from(adc.quantize_real(part).0) * adc.step();
    let parts = frame.samples.iter().flat_map(|sample| [sample.re, sample.im]);
    let clipped = parts.filter(|&part| adc.quantize_real(part).1).count() as u64;
    let samples =
        frame.samples.iter().map(|sample| Complex64::new(word(sample.re), word(sample.im))).collect();
    from_words(index, snr_db_of(frame.noise_variance), samples, clipped)
}

/// A recorded set's frames, from its own ADC words.
fn stored<'a>(folder: &Path, manifest: &'a Manifest) -> Result<Excitations<'a>> {
    let (path, adc) = (folder.join(RECORDED_SAMPLES), manifest.config.formats[Signal::Adc]);
    let mut lines = BufReader::new(File::open(&path).at(&path)?).split(b'\n').skip(1);
    let mut number = 1;
    let mut sample = move || {
        number += 1;
        let line = lines.next().transpose().at(&path)?.unwrap_or_default();
        let word = u64::from_str_radix(String::from_utf8_lossy(&line).trim(), 16);
        let word = word.map_err(|_| {
            Error::Check(format!("{}:{number}: the recorded word is missing or damaged", path.display()))
        })?;
        let part = |bits: u64| sign_extend(bits, adc.width as u32) as f64 * adc.step();
        Ok(Complex64::new(part(word >> adc.width), part(word)))
    };
    Ok(Box::new(manifest.frames.iter().map(move |entry| {
        let samples = (0..manifest.config.link.frame_samples()).map(|_| sample()).collect::<Result<_>>()?;
        let clipped = entry.overflows.get(Signal::Adc.name()).copied().unwrap_or(0);
        Ok(Excitation { place: entry.place, ..from_words(entry.index, entry.snr_db, samples, clipped) })
    })))
}

fn from_words(index: u64, snr_db: f64, samples: Vec<Complex64>, clipped: u64) -> Excitation {
    Excitation {
        index,
        snr_db,
        corner: None,
        clipped,
        disturbances: Disturbances::default(),
        place: None,
        frame: Received { samples, noise_variance: noise_variance(snr_db), ..Received::default() },
        payload: None,
    }
}

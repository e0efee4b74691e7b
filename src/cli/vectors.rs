//! `blindrx vectors`

use std::path::{Path, PathBuf};

use serde_json::json;

use super::diagnosis::{Diagnosis, DisturbanceTotals};
use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::{note_backup, show, warn};
use super::progress::Meter;
use super::recording_options::{RecordingOptions, StreamReader};
use super::table_options::{BusOptions, TableOptions};
use super::{cover, own_stimulus};
use crate::chains::block::BlockKind;
use crate::chains::receiver::Model;
use crate::config::{Settings, within};
use crate::error::{Error, Result, input_error, refuse};
use crate::experiment::found_frames::Ending;
use crate::link::check_snr;
use crate::report::Document;
use crate::vectors::stimulus::{self, Excitations, Feed};
use crate::vectors::stream::Traffic;
use crate::vectors::{self, CORNERS, Checked, Grade, Manifest, Recipe, Review, Stimulus};

const STIMULUS: &str = "Stimulus for --out (give at most one)";

const EXAMPLES: &str =
    "Examples of writing a set from simulated frames, directed vectors, a recording, or your own words:
  blindrx vectors --out my-set --snr 6,20 --frames 4
  blindrx vectors --out my-set --stimulus cover
  blindrx vectors --out my-set --from capture.sigmf-meta --sync --frames 2
  blindrx vectors --out my-set --input bcjr.llr=llrs.txt

Examples of checking and grading a set:
  blindrx vectors --check my-set
  blindrx vectors --grade my-set";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Job (give one)")]
#[command(mut_group("RecordingOptions", |group| group.requires("from")))]
#[command(group(clap::ArgGroup::new("file").args(["from", "input"])))]
#[command(mut_group("TableOptions", |group| group.requires("file")))]
#[command(mut_group("BusOptions", |group| group.requires("input")))]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 1, or one of each corner]")))]
pub(super) struct Args {
    /// Write a set to this folder
    #[arg(long, value_name = "DIR", required_unless_present_any = ["check", "grade"])]
    out: Option<PathBuf>,
    /// Recompute the set in this folder from its manifest, and compare every line
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "snr", "FrameOptions", "only", "stimulus", "blocks", "from"])]
    check: Option<PathBuf>,
    /// List the faults (wrong modes, widths and tie-breaks) that the set in this folder does not detect
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "check", "snr", "FrameOptions", "only", "stimulus", "blocks", "file"])]
    grade: Option<PathBuf>,
    /// What drives the blocks
    #[arg(long, default_value = "link", help_heading = STIMULUS)]
    stimulus: Stimulus,
    /// Take the frames from this recording, as `decode` would. The options of sample format and synchronisation need this
    #[arg(long, value_name = "FILE", conflicts_with_all = ["stimulus", "seed"], help_heading = STIMULUS)]
    from: Option<PathBuf>,
    /// Drive one block with your own words, such as bcjr.llr=llrs.hex. Give it for each of the block's inputs
    #[arg(long, value_name = "BLOCK.PORT=FILE", conflicts_with_all = ["check", "snr", "FrameOptions", "only", "stimulus", "from"], help_heading = STIMULUS)]
    input: Vec<String>,
    /// Only these blocks' ports [default: all, or the block of --input]
    #[arg(long, value_delimiter = ',', help_heading = "Coverage")]
    blocks: Vec<BlockKind>,
    /// Also write these signals inside the blocks: probes such as estimator.update, signals, blocks, or `all`
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', conflicts_with_all = ["check", "grade"], help_heading = "Coverage")]
    probes: Vec<String>,
    /// With --grade or --stimulus cover: exit 1 if a fault that might be detectable was not detected
    #[arg(long, help_heading = "Coverage")]
    require_cover: bool,
    /// SNRs (Es/N0) in dB; each runs the same frame indices [default: 12, or estimated from a recording]
    #[arg(long, value_name = "DB", value_parser = parse_snrs, allow_hyphen_values = true, help_heading = "Frames")]
    snr: Option<Snrs>,
    #[command(flatten)]
    frames: FrameOptions,
    /// Exactly these frame indices, such as those that `simulate` named for a misconverged channel estimate
    #[arg(long, value_name = "I,J", value_delimiter = ',', conflicts_with_all = ["frames", "first_frame"], help_heading = "Frames")]
    only: Vec<u64>,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    bus: BusOptions,
}

impl Args {
    /// Aligned frames reach only the receiver.
    fn reaches_the_modem(&self) -> bool {
        self.stimulus != Stimulus::Corners && (self.from.is_none() || self.recording.sync)
    }

    /// With no frames yet. A recorded set keeps its stimulus in the receiver's ports.
    fn recipe(&self, settings: &Settings) -> Result<Recipe> {
        for block in &self.blocks {
            block.require_in(settings)?;
        }
        let is_wanted = |block: &BlockKind| {
            (self.blocks.is_empty() && (block.is_in_receiver() || self.reaches_the_modem()))
                || self.blocks.contains(block)
                || (self.from.is_some() && *block == BlockKind::RECEIVER)
        };
        Recipe::new(self.stimulus, BlockKind::of(settings).filter(is_wanted).collect())
            .with_probes(settings, &self.probes)
    }
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let require = |grade: &Grade| if args.require_cover { cover::require(grade) } else { Ok(()) };
    if args.require_cover && args.grade.is_none() && args.stimulus != Stimulus::Cover {
        refuse!("--require-cover goes with --grade DIR or --stimulus cover; give one of those");
    }
    if args.out.is_none() && common.is_config_given() {
        let option = if args.grade.is_some() { "--grade" } else { "--check" };
        refuse!(
            "{option} takes its config from the set's manifest; leave out --link, --config, --preset and --set"
        );
    }
    match (&args.out, &args.check, &args.grade) {
        (Some(folder), ..) if !args.input.is_empty() => {
            let settings = common.settings()?;
            let (recipe, feed) =
                own_stimulus::read(&settings, &args.input, &args.blocks, &args.bus.layout(&args.table))?;
            let recipe = recipe.with_probes(&settings, &args.probes)?;
            let (manifest, review) = vectors::write(folder, &settings, &recipe, feed, &())?;
            announce(common, folder, &manifest, &review)
        }
        (Some(folder), ..) if args.stimulus == Stimulus::Cover => {
            if args.snr.is_some() || !args.only.is_empty() || args.frames.are_frames_given() {
                refuse!(
                    "--stimulus cover chooses its own words; leave out --snr, --frames, --first-frame and --only"
                );
            }
            let seed = args.frames.or(1).seed;
            let settings = common.settings()?;
            let (manifest, grade) =
                cover::write_set(folder, &settings, Recipe { seed, ..args.recipe(&settings)? })?;
            cover::announce(common, folder, &manifest, &grade)?;
            require(&grade)
        }
        (Some(folder), ..) => write(common, args, folder),
        (None, Some(folder), _) => check(common, folder),
        (None, None, Some(folder)) => require(&cover::grade(common, folder)?),
        (None, None, None) => refuse!("give --out DIR, --check DIR or --grade DIR"),
    }
}

fn write(common: &Common, args: &Args, folder: &Path) -> Result<()> {
    let settings = common.settings()?;
    let frames = args.frames.or(if args.stimulus == Stimulus::Corners { CORNERS.len() as u64 } else { 1 });
    within("--frames", frames.frames, 1..=Recipe::MAX_FRAMES as u64)?;
    let mut recipe = Recipe {
        seed: frames.seed,
        snr_db: args.snr.as_ref().map_or(vec![12.0], |snrs| snrs.0.clone()),
        indices: if args.only.is_empty() { frames.indices().collect() } else { args.only.clone() },
        ..args.recipe(&settings)?
    };
    if args.reaches_the_modem() && recipe.blocks.iter().any(|block| !block.is_in_receiver()) {
        return write_stream(common, args, folder, &settings, recipe);
    }
    let mut diagnosis = None;
    let excitations = match &args.from {
        None => stimulus::simulated(&settings, &recipe),
        Some(path) => {
            if recipe.snr_db.len() > 1 {
                refuse!("a recording has one SNR; give --snr one value, or leave it out");
            }
            (recipe.stimulus, recipe.snr_db) = (Stimulus::Recording, Vec::new());
            recipe.indices.sort_unstable();
            recipe.indices.dedup();
            let (excitations, own) = recorded(args, path, &settings, &recipe)?;
            diagnosis = Some(own);
            excitations
        }
    };
    let (manifest, review) = vectors::write(
        folder,
        &settings,
        &recipe,
        Feed::Frames(excitations),
        &Meter::new(recipe.frame_count() as u64),
    )?;
    if let Some(diagnosis) = diagnosis {
        warn_of_a_poor_capture(&manifest, &review, &diagnosis);
    }
    announce(common, folder, &manifest, &review)
}

fn write_stream(
    common: &Common,
    args: &Args,
    folder: &Path,
    settings: &Settings,
    mut recipe: Recipe,
) -> Result<()> {
    recipe.snr_db.iter().try_for_each(|&snr_db| check_snr(snr_db))?;
    let traffic = match &args.from {
        None => Traffic::simulated(settings, &recipe)?,
        Some(path) => {
            let wanted = recipe.indices.len() as u64;
            if !recipe.indices.iter().copied().eq(0..wanted) {
                refuse!("the synchroniser's words begin with the recording; give --frames and --offset only");
            }
            let reader = StreamReader::of(args.snr.as_ref().map(|snrs| snrs.0[0]), Model::Fixed);
            let (mut found, diagnosis) = args.recording.open_stream(path, &args.table, settings, reader)?;
            recipe.snr_db.clear();
            match Traffic::recorded(&mut found, wanted)? {
                (_, 0) => {
                    return Err(Error::Input(
                        diagnosis.explain_none_found(&found.ending.unwrap_or_default()),
                    ));
                }
                (_, count) if count < wanted => {
                    refuse!("{}: has {count} frame(s); ask for fewer", path.display())
                }
                (traffic, _) => traffic,
            }
        }
    };
    let (recipe, feed) = traffic.feed(settings, recipe)?;
    let (manifest, review) = vectors::write(folder, settings, &recipe, feed, &())?;
    announce(common, folder, &manifest, &review)
}

fn recorded<'a>(
    args: &Args,
    path: &'a Path,
    settings: &'a Settings,
    recipe: &'a Recipe,
) -> Result<(Excitations<'a>, Diagnosis)> {
    let snr_db = args.snr.as_ref().map(|snrs| snrs.0[0]);
    let too_few = move |frames: u64| {
        let beyond = recipe.indices.iter().find(|&&index| index >= frames)?;
        Some(input_error!("{}: has {frames} frame(s), so no frame {beyond}; ask for fewer", path.display()))
    };
    if args.recording.sync {
        let (found, diagnosis) = args.recording.open_stream(
            path,
            &args.table,
            settings,
            StreamReader::of(snr_db, Model::Fixed),
        )?;
        let own = diagnosis.clone();
        let shortfall = move |frames: u64, ending: &Ending| match too_few(frames) {
            Some(error) if frames > 0 => error,
            _ => Error::Input(own.explain_none_found(ending)),
        };
        return Ok((stimulus::found(settings, recipe, found, shortfall), diagnosis));
    }
    let (recording, levels) = args.recording.open(path, &args.table, settings, snr_db)?;
    if let Some(error) = too_few(recording.frames) {
        return Err(error);
    }
    let diagnosis = Diagnosis::new(&recording.description, levels, settings);
    Ok((stimulus::recorded(settings, recipe, recording, levels), diagnosis))
}

fn announce(common: &Common, folder: &Path, manifest: &Manifest, review: &Review) -> Result<()> {
    note_backup(review.backup.as_ref());
    if !review.constant_outputs.is_empty() {
        warn(&format!(
            "every word is the same in {}, so RTL that computes nothing would pass; see `blindrx ranges` for formats that \
             lose the signal",
            review.constant_outputs.join(", ")
        ));
    }
    let files = manifest.files.len() + 1;
    let extent = match manifest.recipe.driven {
        Some(driven) => format!("{} run(s) of {}", driven.runs, driven.block.name()),
        None if manifest.recipe.stimulus == Stimulus::Stream => {
            let guesses = manifest.recipe.stream_packets.get("synchroniser.guess");
            let packets = || format!("{} packet(s)", manifest.recipe.frame_count());
            guesses.map_or_else(packets, |guesses| format!("a stream and its {guesses} guess(es)"))
        }
        None => format!("{} frame(s)", manifest.frames.len()),
    };
    show(common.json, manifest, || format!("Wrote {files} files for {extent} to {}\n", folder.display()))
}

fn warn_of_a_poor_capture(
    Manifest { frames, config, .. }: &Manifest,
    review: &Review,
    diagnosis: &Diagnosis,
) {
    let clipped: u64 = frames.iter().filter_map(|frame| frame.overflows.get("adc")).sum();
    if clipped * 1000 > (frames.len() * config.link.frame_samples()) as u64 {
        warn(&format!("{clipped} words overflowed the ADC; lower --gain, or raise formats.adc.int_bits"));
    }
    let mut disturbances = DisturbanceTotals::default();
    review.disturbances.iter().for_each(|own| disturbances.add(own));
    diagnosis.report_disturbances(&disturbances);
    if let Some(first) = review.unlocked.first() {
        let complaint = diagnosis.explain_unlocked(review.unlocked.len() as u64, frames.len() as u64);
        warn(&format!("{complaint}. The first is frame {first}"));
    }
}

fn check(common: &Common, folder: &Path) -> Result<()> {
    let checked = vectors::check(folder)?;
    let Checked { manifest, differences, moved } = &checked;
    let body = json!({"ok": differences.is_empty(), "files": manifest.files.len(), "moved": moved, "differences": differences});
    show(common.json, &Document::new("check", &manifest.config, body), || match differences.len() {
        0 => format!("{}: all {} files equal the model\n", folder.display(), manifest.files.len()),
        count => format!("{}: {count} file(s) differ from the model\n", folder.display()),
    })?;
    checked.verdict()
}

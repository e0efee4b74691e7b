//! `blindrx export`

use std::path::PathBuf;

use super::options::Common;
use super::output::{note_backup, show};
use crate::blocks::common::{BusLayout, Direction, Streams};
use crate::chains::block::{Block, BlockKind};
use crate::config::{Config, Settings, within};
use crate::error::{Result, refuse};
use crate::export::{Export, Prefix};
use crate::link::Transmitter;
use crate::vectors::{self, VectorSet};

const EXAMPLES: &str = "Example:
  blindrx export --vectors my-set --out my-project/rx --prefix rx --clock 100e6";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write the files to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: PathBuf,
    /// Begin the name of every module, package, macro and file with this, so that two exports can share a design
    #[arg(long, value_name = "NAME", default_value = "blindrx", help_heading = "Design")]
    prefix: String,
    /// How the wrapper's tdata holds a word's fields
    #[arg(long, default_value = "packed", help_heading = "Design")]
    layout: BusLayout,
    /// The frequency in the clock constraint
    #[arg(long, value_name = "HZ", default_value = "80e6", help_heading = "Design")]
    clock: f64,
    /// Take the config and the benches' words from this set, best one from `vectors --stimulus cover` [default: simulated frames]
    #[arg(long, value_name = "DIR", help_heading = "Benches")]
    vectors: Option<PathBuf>,
    /// Leave out the benches, their words and the examples
    #[arg(long, help_heading = "Benches")]
    no_benches: bool,
    /// Replace files of an earlier export that have been edited, and keep copies of them
    #[arg(long, help_heading = "Output")]
    force: bool,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let prefix = Prefix::new(&args.prefix)?;
    within("--clock, in Hz,", args.clock, 1e5..=2e9)?;
    if args.vectors.is_some() && common.is_config_given() {
        refuse!(
            "--vectors takes its config from the set's manifest; leave out --link, --config, --preset and --set"
        );
    }
    let set = args.vectors.as_ref().map(VectorSet::open).transpose()?;
    let settings = match &set {
        Some(set) => set.config().0.clone(),
        None => common.settings()?,
    };

    let mut export = Export::open(&args.out, &settings, &prefix, args.layout)?;
    export.add_design()?;
    if !args.no_benches {
        export.add_benches(&set.as_ref().map_or_else(|| simulated_words(&settings), stored_words)?)?;
    }
    let (index, backup) = export.finish(args.clock, args.force)?;
    note_backup(backup.as_ref());

    show(common.json, &index, || {
        let mut text = format!("Wrote {} files to {}; ", index.files.len() + 1, args.out.display());
        text += &format!("{}_guide.md there says how to use them\n", prefix.name());
        if set.is_none() && !args.no_benches {
            text += "The benches play simulated frames. To expose every wrong mode, give --vectors a set from \
                     `blindrx vectors --stimulus cover`\n";
        }
        text
    })
}

fn stored_words(set: &VectorSet) -> Result<Streams> {
    set.check()?;
    let ports = set.ports().iter().filter(|port| port.direction() != Direction::Probe);
    Ok(Streams(ports.map(|port| set.words(&port.full_name())).collect::<Result<_>>()?))
}

/// Two frames show what a block carries over from one to the next, but long ones are too large for that.
fn simulated_words(settings: &Settings) -> Result<Streams> {
    const LONG_FRAME_CELLS: usize = 1 << 15;
    let snrs: &[f64] = if settings.link.cells() < LONG_FRAME_CELLS { &[6.0, 20.0] } else { &[6.0] };
    if settings.has_modem() {
        return vectors::stream::simulated_words(settings);
    }
    let config = Config(settings.clone());
    let mut transmitter = Transmitter::new(&config);
    let frames =
        (1..).zip(snrs).map(|(index, &snr_db)| transmitter.frame(1, index, snr_db)?.input_words(&config));
    let inputs = Streams::joined(&frames.collect::<Result<Vec<_>>>()?);
    Block::of(settings, BlockKind::RECEIVER).trace(&inputs.as_inputs())
}

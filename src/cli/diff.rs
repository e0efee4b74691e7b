//! `blindrx diff`

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Serialize;

use super::options::Common;
use super::output::show;
use super::table_options::{BusOptions, TableOptions, note_reading};
use crate::config::within;
use crate::error::{Error, Result, quoted, refuse};
use crate::report::{self, Document};
use crate::vectors::diff::{Diff, diff};
use crate::vectors::explain::{Explained, explain};
use crate::vectors::{DumpLayout, VectorSet};

const EXAMPLES: &str = "Examples:
  blindrx diff my-set --port demod.spectrum dump.txt
  blindrx diff my-set --port estimator.symbol wave.vcd --explain";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A folder that `blindrx vectors` wrote
    #[arg(value_name = "SET")]
    set_folder: PathBuf,
    /// The words of one port, from a simulator or a logic analyser: text, VCD or FST. - is standard input
    dump: PathBuf,
    /// Which port or probe that is, such as bcjr.extrinsic
    #[arg(long, value_name = "BLOCK.PORT", help_heading = "Comparison")]
    port: String,
    /// The set's word that the dump begins with, from 0 [default: where a shorter dump fits best]
    #[arg(long, value_name = "WORD", help_heading = "Comparison")]
    at: Option<usize>,
    /// Fail unless the dump has every word of the set
    #[arg(long, conflicts_with = "at", help_heading = "Comparison")]
    whole: bool,
    /// Find the wrong modes, widths, tie-breaks or scaling that reproduce the dump exactly
    #[arg(long, help_heading = "Explanation")]
    explain: bool,
    /// Another port's dump from the same run, from the set's first word. An explanation must reproduce it too
    #[arg(long, value_name = "BLOCK.PORT=FILE", requires = "explain", help_heading = "Explanation")]
    also: Vec<String>,
    /// How long to try pairs of changes, if no single one fits
    #[arg(
        long,
        value_name = "SECONDS",
        default_value_t = 3.0,
        requires = "explain",
        help_heading = "Explanation"
    )]
    pair_seconds: f64,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    bus: BusOptions,
}

#[derive(Serialize)]
struct Body<'a> {
    #[serde(flatten)]
    diff: &'a Diff,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    also: Vec<&'a Diff>,
    #[serde(flatten)]
    explained: Option<Explained>,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    if common.is_config_given() {
        refuse!(
            "diff takes its config from the set's manifest; leave out --link, --config, --preset and --set"
        );
    }
    within("--pair-seconds", args.pair_seconds, 0.0..=86400.0)?;
    let set = VectorSet::open(&args.set_folder)?;
    let layout = args.bus.layout(&args.table);
    let mut diff =
        compare(&set, &args.port, &args.dump, &layout, if args.whole { Some(0) } else { args.at })?;
    let others = other_dumps(&set, args, layout)?;
    let dumps: Vec<_> =
        [(&*args.dump, &diff)].into_iter().chain(others.iter().map(|(path, diff)| (*path, diff))).collect();
    let diffs: Vec<_> = dumps.iter().map(|&(_, diff)| diff).collect();
    let pair_time = Duration::from_secs_f64(args.pair_seconds);
    let explained = args.explain.then(|| explain(&set, &diffs, pair_time)).transpose()?;

    let mut text: String = dumps.iter().map(|(path, diff)| report::diff::text(diff, path)).collect();
    let differing = dumps.iter().find(|(_, diff)| !diff.ok);
    text.extend(explained.iter().filter(|_| differing.is_some()).map(report::diff::explanation));
    let complaint = match differing {
        Some((path, diff)) => Some(format!("{} differs from {} of the set", path.display(), diff.port)),
        None => (args.whole && diff.dump_words != diff.set_words)
            .then(|| format!("{} ends before {} of the set", args.dump.display(), diff.port)),
    };
    diff.ok = complaint.is_none();
    let body = Body { diff: &diff, also: others.iter().map(|(_, diff)| diff).collect(), explained };
    show(common.json, &Document::new("diff", &set.config().0, body), || text)?;
    complaint.map_or(Ok(()), |complaint| Err(Error::Check(complaint)))
}

fn compare(set: &VectorSet, port: &str, path: &Path, layout: &DumpLayout, at: Option<usize>) -> Result<Diff> {
    let (diff, reading) = diff(set, port, path, layout, at)?;
    note_reading(path, &reading);
    Ok(diff)
}

/// Those of `--also`.
fn other_dumps<'a>(set: &VectorSet, args: &'a Args, layout: DumpLayout) -> Result<Vec<(&'a Path, Diff)>> {
    // The columns that were named are those of --port.
    let layout = DumpLayout { columns: Vec::new(), valid: Default::default(), ..layout };
    let other = |text: &'a String| match text.split_once('=').map(|(port, file)| (port, Path::new(file))) {
        Some((port, path)) => Ok((path, compare(set, port, path, &layout, Some(0))?)),
        None => refuse!("--also is {}; write BLOCK.PORT=FILE, such as bcjr.bits=bits.txt", quoted(text)),
    };
    args.also.iter().map(other).collect()
}

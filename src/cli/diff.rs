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
    #[serde(flatten)]
    explained: Option<Explained>,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    if common.is_config_given() {
        refuse!("diff takes its config from the set's manifest; leave out --config, --preset and --set");
    }
    within("--pair-seconds", args.pair_seconds, 0.0..=86400.0)?;
    let set = VectorSet::open(&args.set_folder)?;
    let layout = args.bus.layout(&args.table);
    let mut diff =
        compare(&set, &args.port, &args.dump, &layout, if args.whole { Some(0) } else { args.at })?;
    let explained = args.explain.then(|| explain_with_others(&set, &diff, args, layout)).transpose()?;

    let are_equal = diff.ok;
    let mut text = report::diff::text(&diff, &args.dump);
    text.extend(
        explained
            .iter()
            .filter(|own| !are_equal || own.search.obstacle.is_none())
            .map(report::diff::explanation),
    );
    diff.ok &= !args.whole || diff.dump_words == diff.set_words;
    show(common.json, &Document::new("diff", &set.config().0, Body { diff: &diff, explained }), || text)?;
    if diff.ok {
        return Ok(());
    }
    let fault = if are_equal { "ends before" } else { "differs from" };
    Err(Error::Check(format!("{} {fault} {} of the set", args.dump.display(), diff.port)))
}

fn compare(set: &VectorSet, port: &str, path: &Path, layout: &DumpLayout, at: Option<usize>) -> Result<Diff> {
    let (diff, reading) = diff(set, port, path, layout, at)?;
    note_reading(path, &reading);
    Ok(diff)
}

fn explain_with_others(set: &VectorSet, diff: &Diff, args: &Args, layout: DumpLayout) -> Result<Explained> {
    // The columns that were named are those of --port.
    let layout = DumpLayout { columns: Vec::new(), valid: Default::default(), ..layout };
    let other = |text: &String| match text.split_once('=') {
        Some((port, file)) => compare(set, port, Path::new(file), &layout, Some(0)),
        None => refuse!("--also is {}; write BLOCK.PORT=FILE, such as bcjr.bits=bits.txt", quoted(text)),
    };
    let others = args.also.iter().map(other).collect::<Result<Vec<_>>>()?;
    let diffs: Vec<_> = [diff].into_iter().chain(&others).collect();
    explain(set, &diffs, Duration::from_secs_f64(args.pair_seconds))
}

//! `blindrx cost`

use serde_json::json;

use super::explore_options::CostOptions;
use super::options::Common;
use super::output::{show, warn};
use crate::chains::modem::{frame_cycles, sample_cycles};
use crate::config::within;
use crate::error::Result;
use crate::explore::cost::{Resources, outside_the_fit, sizes, structure};
use crate::explore::optimize::Rate;
use crate::report::Document;
use crate::report::resources::{RESOURCE_HEADER, resource_cells};
use crate::report::table::{Table, megasamples, row};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The RTL's clock, for the sample rate
    #[arg(
        long,
        value_name = "HZ",
        default_value = "80e6",
        allow_hyphen_values = true,
        help_heading = "Cost"
    )]
    clock: f64,
    #[command(flatten)]
    cost: CostOptions,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    within("--clock, in Hz,", args.clock, 1e5..=2e9)?;
    let (weights, resources) = (args.cost.weights(&settings)?, Resources::of(&settings));
    let cost = weights.cost_of(resources);
    let cycles = frame_cycles(&settings);
    let sample_cycles = sample_cycles(&settings, cycles);
    let sample_rate = Rate::sustained(args.clock, &settings);
    let blocks: Vec<_> = Resources::by_block(&settings).collect();
    let outside = outside_the_fit(&settings);
    if !outside.is_empty() {
        warn(&format!(
            "the cost model was not fitted to such a design, so it is only a guide ({})",
            outside.join("; ")
        ));
    }

    let block = |&(name, own): &(&str, Resources)| json!({"block": name, "cost": weights.cost_of(own), "share": weights.cost_of(own) / cost, "resources": own});
    let body = json!({
        "cost": cost,
        "weights": weights,
        "resources": resources,
        "blocks": blocks.iter().map(block).collect::<Vec<_>>(),
        "cycles_per_frame": cycles,
        "cycles_per_sample": sample_cycles,
        "clock": args.clock,
        "sample_rate": sample_rate,
        "sizes": sizes(&settings),
        "outside_the_fit": outside,
        "structure": structure(&settings),
    });
    show(common.json, &Document::new("cost", &settings, body), || {
        let line = |(name, own): (&str, Resources)| {
            let price = weights.cost_of(own);
            let name = if name == "receiver" { "the rest" } else { name };
            let mut cells = resource_cells(own);
            // Blocks share their formats, so only the whole has a sum of widths.
            cells.last_mut().filter(|_| name != "total").into_iter().for_each(String::clear);
            [
                row![name, format!("{price:.0}"), format!("{:.1}%", 100.0 * price / cost)],
                cells,
                row![own.ram_blocks],
            ]
            .concat()
        };
        let header = [&["block", "cost", "share"][..], &RESOURCE_HEADER, &["RAM blocks"]].concat();
        let table = Table::new(header, blocks.iter().copied().chain([("total", resources)]).map(line));
        let (rate, megahertz) = (megasamples(sample_rate), args.clock / 1e6);
        let pace = if settings.has_modem() {
            format!(", and a sample every {sample_cycles}")
        } else {
            String::new()
        };
        format!("{}\n{cycles} cycles a frame{pace}: {rate} MS/s at {megahertz} MHz\n", table.text())
    })
}

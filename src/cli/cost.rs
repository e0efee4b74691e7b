//! `blindrx cost`

use serde_json::json;

use super::explore_options::CostOptions;
use super::options::Common;
use super::output::show;
use crate::chains::receiver::frame_cycles;
use crate::error::Result;
use crate::explore::cost::{Resources, structure};
use crate::report::Document;
use crate::report::resources::{RESOURCE_HEADER, resource_cells};
use crate::report::table::Table;

pub(super) fn run(common: &Common, options: &CostOptions) -> Result<()> {
    let settings = common.settings()?;
    let (weights, resources) = (options.weights(&settings)?, Resources::of(&settings));
    let cost = weights.cost(&settings);
    let cycles = frame_cycles(&settings);
    let body = json!({
        "cost": cost,
        "weights": weights,
        "resources": resources,
        "cycles_per_frame": cycles,
        "structure": structure(&settings),
    });
    show(common.json, &Document::new("cost", &settings, body), || {
        let more = [resources.ram_blocks, cycles].map(|count| count.to_string());
        Table::new(
            [&["cost"][..], &RESOURCE_HEADER, &["RAM blocks", "cycles a frame"]].concat(),
            [[vec![format!("{cost:.0}")], resource_cells(resources), more.to_vec()].concat()],
        )
        .text()
    })
}

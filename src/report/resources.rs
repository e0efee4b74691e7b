//! A design's resources as the cells of a table.

use super::table::row;
use crate::explore::cost::Resources;

pub(crate) fn resource_cells(resources: Resources) -> Vec<String> {
    row![resources.luts, resources.flip_flops, resources.dsps, resources.ram_bits, resources.total_bits]
}

pub(crate) const RESOURCE_HEADER: [&str; 5] = ["LUTs", "flip-flops", "DSPs", "RAM bits", "total bits"];
pub(super) const RESOURCE_FIELDS: [&str; 5] = ["luts", "flip_flops", "dsps", "ram_bits", "total_bits"];

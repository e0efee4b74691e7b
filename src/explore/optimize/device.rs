//! The most of each resource that a design may take.

use serde::Serialize;

use crate::explore::cost::Resources;

/// The price grows by this many times the share by which a design is too large.
const PENALTY: f64 = 10.0;

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub(crate) struct Device {
    pub luts: Option<i64>,
    pub dsps: Option<i64>,
    pub ram_blocks: Option<i64>,
}

/// A resource of which a design takes too much.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Shortage {
    pub resource: &'static str,
    pub needed: i64,
    pub limit: i64,
}

impl Device {
    pub fn shortages(self, resources: Resources) -> impl Iterator<Item = Shortage> {
        let all = [
            ("LUTs", resources.luts, self.luts),
            ("DSPs", resources.dsps, self.dsps),
            ("RAM blocks", resources.ram_blocks, self.ram_blocks),
        ];
        all.into_iter().filter_map(|(resource, needed, limit)| {
            limit.filter(|&limit| needed > limit).map(|limit| Shortage { resource, needed, limit })
        })
    }

    /// Of each resource that has a limit.
    pub(super) fn takes_no_more(self, one: Resources, other: Resources) -> bool {
        (self.luts.is_none() || one.luts <= other.luts)
            && (self.dsps.is_none() || one.dsps <= other.dsps)
            && (self.ram_blocks.is_none() || one.ram_blocks <= other.ram_blocks)
    }

    /// A factor on the cost. It rises with the shortage, so that it leads a search towards designs that fit.
    pub(super) fn penalty(self, resources: Resources) -> f64 {
        let penalty =
            |Shortage { needed, limit, .. }| 1.0 + PENALTY * (needed - limit) as f64 / limit.max(1) as f64;
        1.0 + self.shortages(resources).map(penalty).sum::<f64>()
    }
}

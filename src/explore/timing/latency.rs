//! The lengths of the RTL's pipelines, as its package `blindrx_latency_pkg` derives them.

use crate::explore::design::{Design, index_bits};

pub(super) struct Latencies {
    /// Between OFDM symbols, at the demodulator's best.
    pub symbol: i64,
    /// From a frame's last bin to its first cell of Y.
    pub level: i64,
    /// From a read to its cell.
    pub fetch: i64,
    /// From a subcarrier's last row to its mean, and on to the first subcarrier of the projection.
    pub mean: i64,
    pub projection: i64,
    /// The whole of it.
    pub walk: i64,
    /// From a read to its LLRs in the deinterleaver.
    pub demap: i64,
}

impl Latencies {
    /// From a frame's request to its worker's first cycle, and from a job's result to the next request.
    pub const GRANT: i64 = 2;
    pub const DONE: i64 = 1;

    pub fn of(design: &Design) -> Self {
        let Design { fft_size, used, walks, cell_bits, .. } = *design;
        let diagonal = design.axes() - 1;
        let groups = design.tap_groups();
        let fetch = 8 + 5 * diagonal;
        let is_softmax = !design.modulation.has_independent_bits();
        let expected = if is_softmax { 14 + 2 * cell_bits } else { 4 };
        let response = 3 + index_bits(design.tap_lanes);

        let samples = design.settings.link.symbol_samples() as i64;
        let transform = samples + 2 + index_bits(fft_size) * (fft_size / 2 + 10) + used;
        let step = 16 + 7 * diagonal + response + groups;
        Self {
            symbol: (transform / design.fft_units).max(samples),
            level: 60,
            fetch,
            mean: fetch + 5 + expected + index_bits(design.lanes) + 4 + 2 * walks.min(1),
            projection: 9 + response + groups,
            walk: used * (step.max(walks * groups) + (walks + 1) * groups) + 2 * step,
            demap: fetch + 10 + i64::from(is_softmax) * (cell_bits + 1) + 3 * diagonal,
        }
    }
}

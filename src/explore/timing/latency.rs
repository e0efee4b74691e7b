//! The lengths of the RTL's pipelines, read from the packages that define them.

use std::sync::LazyLock;

use crate::explore::design::{Design, index_bits};
use crate::files::Constants;

static PACKAGES: LazyLock<Constants> = LazyLock::new(|| {
    Constants::parse(&[
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/hdl-tb/rtl/common/packages/blindrx_latency_pkg.sv"
        )),
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/rtl/estimator/walk/blindrx_walk_pkg.sv")),
    ])
});

/// From a write to a `blindrx_fifo` to its output.
const FIFO: i64 = 2;

pub(super) struct Latencies {
    /// Between OFDM symbols, at the demodulator's best.
    pub symbol: i64,
    /// From a frame's last bin to its first cell of Y. It depends on the frame's power, so this is typical.
    pub level: i64,
    /// From a read to its cell.
    pub fetch: i64,
    /// From a subcarrier's last row to its mean, and on to the first subcarrier of the projection.
    pub mean: i64,
    pub projection: i64,
    /// The whole walk of a frame.
    pub walk: i64,
    /// From a read to its LLRs in the deinterleaver.
    pub demap: i64,
    /// From a step of the BCJR's backward recursion to its result in the next memory.
    pub backward: i64,
}

impl Latencies {
    /// From a frame's request to its worker's first cycle, and from a job's result to the next request.
    pub const GRANT: i64 = 2;
    pub const DONE: i64 = 1;

    pub fn of(design: &Design) -> Self {
        let Design { fft_size, used, walks, .. } = *design;
        let groups = design.tap_groups();
        let has_independent_bits = design.modulation.has_independent_bits();
        let sizes = [
            ("CELL_BITS", design.cell_bits),
            ("CODE_MEMORY", index_bits(design.states)),
            ("HAS_DIAGONALS", design.modulation.has_diagonals().into()),
            ("HAS_INDEPENDENT_BITS", has_independent_bits.into()),
            ("HAS_WALK", (walks > 0).into()),
            ("LANES", design.lanes),
            ("TAP_GROUPS", groups),
            ("TAP_LANES", design.tap_lanes),
        ];
        let rtl = |expression| PACKAGES.evaluate(expression, &sizes);

        let samples = design.settings.link.symbol_samples() as i64;
        let stage = fft_size / 2 + rtl("FFT_READ_LATENCY + BUTTERFLY_LATENCY + REGISTER_LATENCY");
        let transform =
            samples + rtl("REGISTER_LATENCY + NARROW_LATENCY") + index_bits(fft_size) * stage + used;
        let analysis = rtl("REGISTER_LATENCY + TAP_TABLE_LATENCY + MULTIPLY_LATENCY + ADD_LATENCY");
        let step = rtl("STEP_CYCLES");
        let llrs = match has_independent_bits {
            true => rtl("CELL_LATENCY + REGISTER_LATENCY + AXIS_LLRS_LATENCY"),
            // A cycle less than the RTL, whose demapper registers its input here too.
            false => rtl("PRIOR_LATENCY + POINT_LLRS_LATENCY"),
        };
        Self {
            symbol: (transform / design.fft_units).max(samples),
            level: 60,
            fetch: rtl("CELL_LATENCY"),
            // Only the sweeps before the walk take STRONGER_LATENCY, but the model gives half of it to all.
            mean: rtl("CELL_LATENCY + E_STEP_LATENCY + mean_latency(LANES)") + rtl("STRONGER_LATENCY") / 2,
            projection: analysis + groups + rtl("RESPONSE_LATENCY + NARROW_LATENCY"),
            walk: used * (step.max(walks * groups) + (walks + 1) * groups) + 2 * step,
            demap: llrs + 2 * FIFO,
            backward: rtl("2 * REGISTER_LATENCY + MEMORY_LATENCY + TRELLIS_LATENCY + STEP_OUTPUT_LATENCY")
                + FIFO,
        }
    }
}

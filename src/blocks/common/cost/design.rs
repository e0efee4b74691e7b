//! The sizes that the reference RTL derives from a config, as its package `blindrx_design_pkg` does.

use std::sync::LazyLock;

use crate::air::{Constellation, Modulation};
use crate::config::Settings;
use crate::files::Constants;
use crate::number::{BySignal, Signal};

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
pub(crate) const FIFO_LATENCY: i64 = 2;

pub(crate) struct Design<'a> {
    pub settings: &'a Settings,
    pub width: BySignal<i64>,
    pub modulation: Modulation,
    pub fft_size: i64,
    pub used: i64,
    pub symbols: i64,
    pub cells: i64,
    /// The constellation's points, and its phase ambiguities.
    pub order: i64,
    pub ambiguities: i64,
    pub cell_bits: i64,
    /// Of the trellis, in a frame.
    pub steps: i64,
    pub states: i64,
    pub taps: i64,
    pub walks: i64,
    pub segments: i64,
    pub lanes: i64,
    pub tap_lanes: i64,
    pub trellises: i64,
    pub fft_units: i64,
    pub frames: i64,
}

impl<'a> Design<'a> {
    pub fn of(settings: &'a Settings) -> Self {
        let (link, hardware) = (&settings.link, settings.built_hardware());
        Self {
            settings,
            width: BySignal::from_fn(|signal| settings.formats[signal].width.into()),
            modulation: Constellation::new(link).modulation,
            fft_size: link.fft_size as i64,
            used: link.used_subcarriers() as i64,
            symbols: link.symbols as i64,
            cells: link.cells() as i64,
            order: link.order as i64,
            ambiguities: link.ambiguities() as i64,
            cell_bits: link.bits_per_symbol() as i64,
            steps: link.trellis_steps() as i64,
            states: link.code.states() as i64,
            taps: settings.taps() as i64,
            walks: settings.walks() as i64,
            segments: settings.receiver.segments as i64,
            lanes: hardware.lanes as i64,
            tap_lanes: hardware.tap_lanes as i64,
            trellises: hardware.trellises as i64,
            fft_units: hardware.fft_units as i64,
            frames: hardware.frames as i64,
        }
    }

    /// Evaluates an expression of the latencies that the RTL's packages define.
    pub fn latency(&self, expression: &str) -> i64 {
        let sizes = [
            ("CELL_BITS", self.cell_bits),
            ("CODE_MEMORY", index_bits(self.states)),
            ("HAS_DIAGONALS", self.modulation.has_diagonals().into()),
            ("HAS_INDEPENDENT_BITS", self.modulation.has_independent_bits().into()),
            ("HAS_WALK", (self.walks > 0).into()),
            ("LANES", self.lanes),
            ("TAP_GROUPS", self.tap_groups()),
            ("TAP_LANES", self.tap_lanes),
        ];
        PACKAGES.evaluate(expression, &sizes)
    }

    pub fn rows(&self) -> i64 {
        groups_of(self.symbols, self.lanes)
    }

    pub fn tap_groups(&self) -> i64 {
        groups_of(self.taps, self.tap_lanes)
    }

    /// How many phase candidates one pass of LLRs serves.
    pub fn rotations(&self) -> i64 {
        self.trellises.min(self.ambiguities)
    }

    /// Whether the receiver is wired from the blocks, or else from their cores.
    pub fn is_from_blocks(&self) -> bool {
        self.frames == 1 && self.trellises == 1
    }

    /// Of the decoder and the interleaver.
    pub fn decoder_buffers(&self) -> i64 {
        self.frames.min(2)
    }

    /// A weight comes once for the points on the axes, and once more for the diagonal ones.
    pub fn axes(&self) -> i64 {
        1 + i64::from(self.modulation.has_diagonals())
    }

    pub fn frac_bits(&self, signal: Signal) -> i64 {
        self.settings.formats[signal].frac_bits().into()
    }

    /// Of a point's parts.
    pub fn point_frac_bits(&self) -> i64 {
        if self.modulation.has_diagonals() { self.frac_bits(Signal::Basis).max(0) } else { 0 }
    }
}

pub(crate) fn groups_of(count: i64, size: i64) -> i64 {
    (count + size - 1) / size
}

/// Of an index below `count`.
pub(crate) fn index_bits(count: i64) -> i64 {
    (count as u64).next_power_of_two().ilog2().into()
}

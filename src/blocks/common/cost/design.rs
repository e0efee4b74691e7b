//! The sizes that the reference RTL derives from a config, as its package `blindrx_design_pkg` does.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use crate::air::{Constellation, Modulation};
use crate::config::Settings;
use crate::files::Constants;
use crate::number::{BySignal, Overflow, Signal};

static PACKAGES: LazyLock<Constants> = LazyLock::new(|| {
    Constants::parse(&[
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/hdl-tb/rtl/common/packages/blindrx_latency_pkg.sv"
        )),
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/rtl/estimator/walk/blindrx_walk_pkg.sv")),
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/hdl-tb/rtl/estimator/acquisition/blindrx_acquisition_pkg.sv"
        )),
    ])
});

thread_local! {
    /// A search asks for the same few latencies millions of times.
    static EVALUATED: RefCell<HashMap<(&'static str, [i64; 15]), i64>> = RefCell::default();
}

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
    /// The code's states, how many of them a trellis takes in a cycle, and so the cycles of a step.
    pub states: i64,
    pub state_lanes: i64,
    pub step_beats: i64,
    /// How many different labels a beat's branches with the same input have.
    pub lane_labels: i64,
    /// The steps between two checkpoints of the forward metrics.
    pub window: Option<i64>,
    pub taps: i64,
    pub walks: i64,
    pub segments: i64,
    pub lanes: i64,
    pub tap_lanes: i64,
    pub trellises: i64,
    pub fft_units: i64,
    pub frames: i64,
    pub shares_trellis: bool,
    pub shares_multipliers: bool,
    pub attempts: i64,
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
            state_lanes: hardware.states as i64,
            step_beats: (link.code.states() / hardware.states) as i64,
            lane_labels: (0..hardware.states)
                .map(|from| link.code.branch(from, 0).output)
                .collect::<HashSet<_>>()
                .len() as i64,
            window: hardware.checkpoint_steps.map(|steps| steps as i64),
            taps: settings.taps() as i64,
            walks: settings.walks() as i64,
            segments: settings.receiver.segments as i64,
            lanes: hardware.lanes as i64,
            tap_lanes: hardware.tap_lanes as i64,
            trellises: hardware.trellises as i64,
            fft_units: hardware.fft_units as i64,
            frames: hardware.frames as i64,
            shares_trellis: hardware.shared_trellis,
            shares_multipliers: hardware.shared_multipliers,
            attempts: settings.receiver.retries as i64 + 1,
        }
    }

    /// Evaluates an expression of the latencies that the RTL's packages define.
    pub fn latency(&self, expression: &'static str) -> i64 {
        let sizes = [
            ("AXIS_BITS", self.cell_bits / 2),
            ("CELL_BITS", self.cell_bits),
            ("CLASS_LEVELS", index_bits(self.state_lanes / self.lane_labels)),
            ("HAS_DIAGONALS", self.modulation.has_diagonals().into()),
            ("HAS_INDEPENDENT_BITS", self.modulation.has_independent_bits().into()),
            ("HAS_SLOPE", self.has_slope().into()),
            ("HAS_WALK", (self.walks > 0).into()),
            ("IS_QAM", self.settings.is_qam().into()),
            ("LANES", self.lanes),
            ("ROTATION_BITS", index_bits(self.ambiguities)),
            ("SHARES_MULTIPLIERS", self.shares_multipliers.into()),
            ("STEP_BEATS", self.step_beats),
            ("TAP_GROUPS", self.tap_groups()),
            ("TAP_LANES", self.tap_lanes),
            ("USED", self.used),
        ];
        let key = (expression, sizes.map(|(_, size)| size));
        EVALUATED.with_borrow_mut(|known| {
            *known.entry(key).or_insert_with(|| PACKAGES.evaluate(expression, &sizes))
        })
    }

    /// The cycles of one recursion over a frame.
    pub fn recursion(&self) -> i64 {
        self.steps * self.step_beats
    }

    pub fn tracks(&self) -> bool {
        self.settings.receiver.tracking.is_on()
    }

    pub fn has_slope(&self) -> bool {
        self.settings.receiver.tracking.has_slope()
    }

    /// The phase candidates that go through the demapper.
    pub fn demapped(&self) -> i64 {
        self.settings.demapped_rotations() as i64
    }

    /// Of an entry of the interleaver's table.
    pub fn permutation_bits(&self) -> i64 {
        index_bits(self.settings.link.permutation_indices() as i64)
    }

    pub fn rows(&self) -> i64 {
        groups_of(self.symbols, self.lanes)
    }

    pub fn tap_groups(&self) -> i64 {
        groups_of(self.taps, self.tap_lanes)
    }

    /// How many phase candidates one pass of LLRs serves.
    pub fn rotations(&self) -> i64 {
        self.trellises.min(self.demapped())
    }

    /// Whether the receiver is wired from the blocks, or else from their cores.
    pub fn is_from_blocks(&self) -> bool {
        self.frames == 1 && self.trellises == 1 && !self.shares_trellis && !self.settings.has_packets()
    }

    /// Synthesis removes the whole feedback path if no prior is made, or if each one wraps out of the posterior.
    pub fn uses_priors(&self) -> bool {
        let posterior = self.settings.formats[Signal::Posterior];
        let wraps_away = self.modulation.has_independent_bits()
            && posterior.overflow == Overflow::Wrap
            && -self.frac_bits(Signal::Extrinsic) >= i64::from(posterior.int_bits);
        self.settings.receiver.turbo_iterations > 1 && !wraps_away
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

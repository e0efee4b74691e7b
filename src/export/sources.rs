//! The hand-written HDL, which the program carries so that it needs no checkout.

/// A file's name without its folder, and its text.
pub(super) struct Source {
    path: &'static str,
    pub text: &'static str,
}

impl Source {
    pub fn name(&self) -> &'static str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

macro_rules! sources {
    ($folder:literal: $($path:literal,)*) => {
        &[$(Source { path: $path, text: include_str!(concat!("../../hdl-tb/", $folder, "/", $path)) },)*]
    };
}

/// In the order of `files.f`.
pub(super) const RTL: &[Source] = sources!("rtl":
    "common/packages/blindrx_math_pkg.sv",
    "common/packages/blindrx_absent_pkg.sv",
    "common/packages/blindrx_options_pkg.sv",
    "common/packages/blindrx_design_pkg.sv",
    "common/packages/blindrx_latency_pkg.sv",
    "estimator/schedule/blindrx_schedule_pkg.sv",
    "estimator/walk/blindrx_walk_pkg.sv",
    "common/blindrx_stream.sv",
    "estimator/memory/blindrx_frame_writes.sv",
    "common/blindrx_accumulate.sv",
    "common/blindrx_add.sv",
    "common/blindrx_buffers.sv",
    "common/blindrx_collect.sv",
    "common/blindrx_counter.sv",
    "common/blindrx_delay.sv",
    "common/blindrx_divide.sv",
    "common/blindrx_fifo.sv",
    "common/blindrx_file_rom.sv",
    "common/blindrx_fork.sv",
    "common/blindrx_from_ports.sv",
    "common/blindrx_max_tree.sv",
    "common/blindrx_multiply.sv",
    "common/blindrx_narrow.sv",
    "common/blindrx_output.sv",
    "common/blindrx_permutation_table.sv",
    "common/blindrx_permute.sv",
    "common/blindrx_power.sv",
    "common/blindrx_product.sv",
    "common/blindrx_queue.sv",
    "common/blindrx_ram.sv",
    "common/blindrx_require.sv",
    "common/blindrx_rom.sv",
    "common/blindrx_scale.sv",
    "common/blindrx_segment_of.sv",
    "common/blindrx_stream_output.sv",
    "common/blindrx_sum_tree.sv",
    "common/blindrx_to_ports.sv",
    "common/constellation/blindrx_axes.sv",
    "common/constellation/blindrx_correlate.sv",
    "common/constellation/blindrx_likelihoods.sv",
    "common/constellation/blindrx_nearest.sv",
    "common/constellation/blindrx_point_metrics.sv",
    "common/constellation/blindrx_turn.sv",
    "demod/blindrx_demod.sv",
    "demod/blindrx_fft.sv",
    "demod/blindrx_radix2.sv",
    "level/blindrx_level.sv",
    "level/blindrx_level_sums.sv",
    "level/blindrx_logarithm.sv",
    "estimator/blindrx_emitter.sv",
    "estimator/blindrx_estimator.sv",
    "estimator/blindrx_estimator_core.sv",
    "estimator/blindrx_maximisation.sv",
    "estimator/blindrx_sweeper.sv",
    "estimator/cuts/blindrx_cutter.sv",
    "estimator/cuts/blindrx_fades.sv",
    "estimator/e_step/blindrx_expectation.sv",
    "estimator/e_step/blindrx_lookup.sv",
    "estimator/e_step/blindrx_soft_bits.sv",
    "estimator/e_step/blindrx_softmax.sv",
    "estimator/memory/blindrx_cell_memory.sv",
    "estimator/memory/blindrx_estimate_memory.sv",
    "estimator/memory/blindrx_fetch.sv",
    "estimator/memory/blindrx_weight.sv",
    "estimator/schedule/blindrx_answers.sv",
    "estimator/schedule/blindrx_arbiter.sv",
    "estimator/schedule/blindrx_frame_schedule.sv",
    "estimator/schedule/blindrx_intake.sv",
    "estimator/schedule/blindrx_scheduler.sv",
    "estimator/taps/blindrx_projector.sv",
    "estimator/taps/blindrx_response.sv",
    "estimator/taps/blindrx_tap_rom.sv",
    "estimator/taps/blindrx_tap_table.sv",
    "estimator/walk/blindrx_best_walk.sv",
    "estimator/walk/blindrx_stronger_start.sv",
    "estimator/walk/blindrx_walk_error.sv",
    "estimator/walk/blindrx_walk_laps.sv",
    "estimator/walk/blindrx_walk_route.sv",
    "estimator/walk/blindrx_walk_taps.sv",
    "estimator/walk/blindrx_walker.sv",
    "demapper/blindrx_axis_llrs.sv",
    "demapper/blindrx_demapper.sv",
    "demapper/blindrx_demapper_core.sv",
    "demapper/blindrx_point_llrs.sv",
    "deinterleaver/blindrx_deinterleaver.sv",
    "deinterleaver/blindrx_deinterleaver_core.sv",
    "phase_select/blindrx_decision.sv",
    "phase_select/blindrx_evidence.sv",
    "phase_select/blindrx_phase_select.sv",
    "phase_select/blindrx_phase_select_core.sv",
    "phase_select/segments/blindrx_clipped_llrs.sv",
    "phase_select/segments/blindrx_runs.sv",
    "phase_select/segments/blindrx_search.sv",
    "phase_select/segments/blindrx_trial.sv",
    "bcjr/blindrx_bcjr.sv",
    "bcjr/blindrx_bcjr_core.sv",
    "bcjr/blindrx_reverse.sv",
    "bcjr/blindrx_step_output.sv",
    "bcjr/blindrx_trellis.sv",
    "interleaver/blindrx_interleaver.sv",
    "interleaver/blindrx_interleaver_core.sv",
    "lock/blindrx_lock.sv",
    "lock/blindrx_lock_score.sv",
    "receiver/blindrx_aligner.sv",
    "receiver/blindrx_block_loop.sv",
    "receiver/blindrx_core_loop.sv",
    "receiver/blindrx_pass_counter.sv",
    "receiver/blindrx_prior_replay.sv",
    "receiver/blindrx_receiver.sv",
    "receiver/blindrx_router.sv",
    "receiver/blindrx_tap_off.sv",
);

pub(super) const BENCH_PARTS: &[Source] = sources!("portable":
    "blindrx_bench_control.v",
    "blindrx_bench_source.v",
    "blindrx_bench_sink.v",
    "blindrx_bench_pkg.vhd",
    "blindrx_bench_control.vhd",
    "blindrx_bench_source.vhd",
    "blindrx_bench_sink.vhd",
);

pub(super) const EXAMPLES: &[Source] = sources!("examples":
    // Apart from the rest, since Verilator takes a module from any include folder that has a file of its name.
    "verilog/blindrx_demapper.v",
    "blindrx_demapper.vhd",
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rtl_is_that_of_the_file_list() {
        let listed: Vec<_> = include_str!("../../hdl-tb/rtl/files.f").lines().collect();
        assert_eq!(RTL.iter().map(|source| source.path).collect::<Vec<_>>(), listed);
    }
}

//! How long an exported bench waits for a word.

use crate::air::ParityChecks;
use crate::config::{Search, Settings};
use crate::files::Constants;

const BENCH_SIZES: &str =
    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/hdl-tb/portable/blindrx_bench_sizes_pkg.sv"));

/// The estimate that every bench shares, cut down to fit an HDL `integer`.
pub(super) fn timeout_cycles(settings: &Settings) -> usize {
    let Settings { link, receiver, .. } = settings;
    let checks = (receiver.search == Search::Checks).then(|| ParityChecks::of(link));
    let sizes = [
        ("SUBCARRIERS", link.fft_size),
        ("SYMBOLS", link.symbols),
        ("ORDER", link.order),
        ("AMBIGUITIES", link.ambiguities()),
        ("FRAMES_IN_FLIGHT", settings.hardware.frames),
        ("ATTEMPTS", receiver.retries + 1),
        ("CHECK_COUNT", checks.as_ref().map_or(0, |checks| checks.count)),
        ("CHECK_BITS", checks.as_ref().map_or(0, |checks| checks.bits.len())),
        ("TAKES_GRADIENT_STEPS", settings.takes_gradient_steps().into()),
        ("STEP_BEATS", link.code.states() / settings.built_hardware().states),
        ("TAPS", settings.taps()),
        ("WALK_COUNT", settings.walks()),
        ("SEGMENT_COUNT", receiver.segments),
        ("INITIAL_ITERATIONS", receiver.initial_iterations),
        ("TURBO_ITERATIONS", receiver.turbo_iterations),
        ("EM_PER_TURBO", receiver.em_per_turbo),
    ];
    let sizes = sizes.map(|(name, size)| (name, size as i64));
    let cycles = Constants::parse(&[BENCH_SIZES]).evaluate("TIMEOUT_CYCLES", &sizes);
    cycles.min(i64::from(i32::MAX / 2)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chains::receiver::frame_cycles;

    #[test]
    fn it_outlasts_all_the_frames_in_flight_with_the_most_trellis_steps_in_a_cell() {
        for frames in [1, 8] {
            let settings = Settings::of(&format!(
                "link.framing=packet link.subcarriers=16 link.order=64 link.code_rate=5/6 link.generators=133,171 \
                 receiver.search=trellis receiver.segments=5 receiver.retries=3 hardware.states=2 hardware.frames={frames}"
            ));
            assert!(timeout_cycles(&settings) as i64 > frames * frame_cycles(&settings), "{frames}");
        }
    }
}

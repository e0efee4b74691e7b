//! The synchroniser for hardware: from a free-running ADC to aligned frames. docs/modem.md has the method.

mod arithmetic;
pub(crate) mod bittrue;
mod bounds;
mod core;
pub(crate) mod cost;
mod float;
mod flywheel;
mod history;
mod patterns;
mod peaks;
mod sizes;
mod ties;

use std::collections::VecDeque;

use super::common::bounds::Inventory;
use super::common::cost::{Design, Parts};
use super::common::patterns::Patterns;
use super::common::{Axis, BlockSpec, Context, Field, Packets, Parameter, Ports, Rom, Runner, Streams};
use crate::config::{GUESSES_IN_FLIGHT, Settings};
use crate::error::{Result, refuse};
use crate::number::{Quantizer, Shape, Signal, to_complex64};
pub(crate) use arithmetic::{Arithmetic, Corrected};
use bittrue::{CFO_FRAC_BITS, fft_shape};
pub(crate) use core::{Cursor, Synchroniser};
pub(crate) use flywheel::{Guess, Reason};
pub(crate) use peaks::{Peak, PeakFinder};
pub(crate) use sizes::Sizes;

pub(crate) struct Spec;

impl BlockSpec for Spec {
    fn name(&self) -> &'static str {
        "synchroniser"
    }

    fn missing_setting(&self, settings: &Settings) -> Option<&'static str> {
        (!settings.has_modem()).then_some("receiver.sync=fixed")
    }

    fn is_in_receiver(&self) -> bool {
        false
    }

    fn ports(&self, settings: &Settings, ports: &mut Ports) {
        let (widths, size) = (cost::Widths::of(settings), settings.link.fft_size);
        let frame = |signal| Packets::complex(settings, signal, &Axis::samples(settings));
        let correlation = ["re", "im"].map(|part| Field::signed(part, integer(widths.correlation))).to_vec();
        let level =
            |width: i64, axes: &[Axis]| Packets::new(vec![Field::unsigned("level", width as usize)], axes);
        let twiddles = Packets::complex(settings, Signal::SyncTwiddle, &[Axis::new("address", size / 2)]);
        let stages = [
            Axis::symbol(settings),
            Axis::new("stage", size.ilog2() as usize + 1),
            Axis::new("address", size),
        ];

        ports.input("adc", Packets::complex(settings, Signal::Adc, &[]).streaming("sample"));
        ports.input("verdict", Packets::crc().streaming("guess"));
        ports.optional_probe("level", level(widths.level, &[]).streaming("sample"));
        ports.optional_probe("correlation", Packets::new(correlation, &[]).streaming("sample"));
        ports.optional_probe("centred", frame(Signal::Centred).streaming("pass"));
        ports.optional_probe("oscillator", frame(Signal::Oscillator).streaming("pass"));
        ports.optional_probe("sync_twiddle", twiddles.streaming("analysis"));
        ports.optional_probe(
            "sync_fft",
            Packets::complex(settings, Signal::SyncFft, &stages).streaming("analysis"),
        );
        ports.optional_probe(
            "bin_levels",
            level(widths.bin_level, &[Axis::new("bin", size)]).streaming("analysis"),
        );
        ports.output("guess", Packets::new(guess_fields(settings), &[]).streaming("guess"));
        ports.output("frame", frame(Signal::Adc).streaming("guess"));
    }

    /// The trace has only the verdicts that were taken.
    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner {
        let mut synchroniser = Synchroniser::bit_true(settings, quantizer);
        let (mut cursor, mut verdicts) = (synchroniser.cursor(), VecDeque::new());
        Box::new(move |inputs, Context { quantizer, trace, .. }| {
            let samples: Vec<_> = inputs.complex("adc").into_iter().map(to_complex64).collect();
            trace.record("synchroniser.adc", &samples);
            synchroniser.push(&samples, quantizer);
            verdicts.extend(inputs.indices("verdict"));
            loop {
                if let Some(crc_ok) = verdicts.pop_front_if(|_| cursor.flywheel.awaits_verdict()) {
                    trace.record("synchroniser.verdict", [crc_ok]);
                    cursor.flywheel.take_verdict(crc_ok == 1);
                }
                let Some(guess) = synchroniser.next_guess(&mut cursor, quantizer) else { break };
                let Guess { start, carrier_offset, exponent, reason } = guess;
                let fields = [(start as u32).into(), carrier_offset, exponent.into(), (reason as u8).into()];
                trace.record("synchroniser.guess", fields);
                trace.record("synchroniser.frame", synchroniser.frame(guess, quantizer).samples);
            }
            synchroniser.forget_before(&cursor);
        })
    }

    fn check_stream(&self, words: &Streams) -> Result<()> {
        let (guesses, verdicts) = (words["guess"].len(), words["verdict"].len());
        if guesses >= verdicts + GUESSES_IN_FLIGHT {
            refuse!(
                "synchroniser.verdict has {verdicts} word(s), so the synchroniser waits for ever after guess {}; \
                 give a verdict for each guess",
                guesses - 1
            );
        }
        Ok(())
    }

    fn roms(&self, settings: &Settings) -> Vec<Rom> {
        let quantizer = &mut Quantizer::new(settings.formats);
        let phasor = ["re", "im"].map(|part| Field::signed(part, integer(cost::TERM_BITS))).to_vec();
        vec![
            Rom::new("sector_phasors", phasor, bittrue::sector_phasors()),
            Rom::new(
                "arctangents",
                vec![Field::unsigned("angle", CFO_FRAC_BITS as usize)],
                bittrue::arctangents(),
            ),
            Rom::complex(settings, Signal::Oscillator, &bittrue::oscillator(quantizer)),
            Rom::complex(settings, Signal::SyncTwiddle, &fft_shape(settings).twiddles(quantizer)),
        ]
    }

    fn parameters(&self, settings: &Settings) -> Vec<Parameter> {
        let sizes = Sizes::of(settings);
        vec![
            Parameter::count("SYNC_SMOOTHING", sizes.smoothing)
                .with_comment("The synchroniser's lengths are in samples."),
            Parameter::count("SYNC_CORRELATION_LAG", sizes.correlation_lag),
            Parameter::count("SYNC_PEAK_DELAY", sizes.peak_delay),
            Parameter::count("SYNC_GUESS_COST", sizes.guess_cost),
            Parameter::count("SYNC_MOST_CREDIT", sizes.most_credit),
            Parameter::count("SYNC_BUFFER", sizes.buffer_samples()),
            Parameter::count("SYNC_THRESHOLD", sizes.threshold as usize),
            Parameter::count("SYNC_CARRIER_RANGE", sizes.carrier_range),
            Parameter::count("SYNC_RIVAL_RATIO", sizes.rival_ratio as usize),
        ]
    }

    fn cost(&self, design: &Design, parts: &mut Parts) {
        cost::count(design, parts);
    }

    fn bounds(&self, inventory: &mut Inventory) {
        bounds::add(inventory);
    }

    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        patterns::first_runs(patterns)
    }

    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        patterns::extreme_burst(patterns)
    }

    fn work(&self, Settings { link, .. }: &Settings) -> usize {
        4 * link.frame_samples() * link.fft_size.ilog2() as usize
    }
}

fn integer(width: i64) -> Shape {
    Shape { int_bits: width as i32, frac_bits: 0 }
}

/// The first sample wraps round, as the RTL's counter does.
fn guess_fields(settings: &Settings) -> Vec<Field> {
    let cfo = Shape { int_bits: settings.link.fft_size.ilog2() as i32, frac_bits: CFO_FRAC_BITS };
    vec![
        Field::unsigned("first_sample", 32),
        Field::signed("cfo", cfo),
        Field::signed("exponent", integer(8)),
        Field::unsigned("reason", 2),
    ]
}

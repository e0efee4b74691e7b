//! What the reference RTL is made of, counted from a config. `scripts/fit-cost` finds how many
//! LUTs and flip-flops synthesis spends on each kind of bit.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::config::{Init, Settings};
use crate::number::{Overflow, Rounding, Signal};

/// `E_STEP_LANES` and `MOST_ROWS` in the RTL.
const E_STEP_LANES: usize = 4;
const MOST_ADDER_ROWS: i64 = 4;
const DSP_OPERAND_BITS: u64 = 18;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Structure {
    pub luts: BTreeMap<&'static str, i64>,
    pub flip_flops: BTreeMap<&'static str, i64>,
    #[serde(skip)]
    pub dsps: i64,
    #[serde(skip)]
    pub ram_bits: i64,
}

/// How many words of a signal the RTL narrows at once. The rest arrive narrowed, or are constants.
pub(super) fn narrowings(signal: Signal, lanes: i64) -> i64 {
    match signal {
        Signal::Posterior => 2 * lanes,
        Signal::Channel => 4,
        Signal::WalkTap | Signal::WalkPrediction | Signal::WalkError => 2,
        Signal::Fft
        | Signal::Spectrum
        | Signal::Weight
        | Signal::Sum
        | Signal::Update
        | Signal::Tap
        | Signal::Llr
        | Signal::Extrinsic => 2,
        _ => 0,
    }
}

impl Structure {
    pub fn of(settings: &Settings) -> Self {
        use Signal::*;
        let (link, formats) = (&settings.link, &settings.formats);
        let [
            adc,
            twiddle,
            fft,
            y,
            inv_noise,
            weight,
            posterior,
            soft,
            sum,
            update,
            basis,
            tap,
            channel,
            llr,
            metric,
            extrinsic,
        ] = [
            Adc, Twiddle, Fft, Spectrum, InvNoise, Weight, Posterior, Soft, Sum, Update, Basis, Tap, Channel,
            Llr, Metric, Extrinsic,
        ]
        .map(|signal| i64::from(formats[signal].width));
        let lanes = link.symbols.min(E_STEP_LANES);
        let [stored_cells, size, stages, states, steps, address, lanes] = [
            link.symbols.next_multiple_of(lanes) * link.fft_size,
            link.fft_size,
            link.fft_size.ilog2() as usize,
            link.code.states(),
            link.coded_bits() / 2,
            link.coded_bits().next_power_of_two().ilog2() as usize,
            lanes,
        ]
        .map(|count| count as i64);

        // The widths of exact results.
        let symbol = i64::from((formats[Soft].int_bits + 1).max(2) + (formats[Soft].frac_bits() + 1).max(0));
        let (butterfly, z, term) = (fft + twiddle + 1, y + weight + 1, y + symbol + 1);
        let (share, ray) = (update + basis + 1, tap + basis + 1);

        // The walk has no RTL yet. This counts one multiplier for each of its three products.
        let walks = i64::from(settings.receiver.init == Init::Walk);
        let [gain, walk_tap, prediction, error] = [WalkGain, WalkTap, WalkPrediction, WalkError]
            .map(|signal| walks * i64::from(formats[signal].width));
        let walk_bits = 2 * walk_tap + gain + prediction + error + walks * (basis + channel);

        let products = [
            (4, walk_tap, basis),
            (4, channel, prediction),
            (4, error, gain),
            (4 + 2 * (stages % 2), fft, twiddle),
            (4 * lanes + 4, y, weight),
            (4 * lanes, y, symbol),
            (2 * i64::from(!link.symbols.is_power_of_two()), sum, basis),
            (4, update, basis),
            (4, tap, basis),
            (2, channel, inv_noise),
        ];
        let (mut dsps, mut product_rows) = (0, 0);
        for (count, a, b) in products {
            if a.min(b) > MOST_ADDER_ROWS {
                dsps += count
                    * [a, b]
                        .map(|width| (width as u64).div_ceil(DSP_OPERAND_BITS) as i64)
                        .iter()
                        .product::<i64>();
            } else {
                product_rows += count * a * b;
            }
        }

        let narrowed_bits = |applies: &dyn Fn(Signal) -> bool| -> i64 {
            settings
                .signals()
                .filter(|&s| applies(s))
                .map(|s| narrowings(s, lanes) * i64::from(formats[s].width + 1))
                .sum()
        };
        let table_entries = libm::exp2(f64::from(
            formats[Posterior].frac_bits().min(6) + (formats[Posterior].int_bits - 1).min(3),
        ));
        let luts = [
            ("constant", 1),
            ("lane_adders", lanes * (5 * z + 4 * term + 4 * posterior + 4 * soft)),
            ("other_adders", 6 * butterfly + 4 * share + 4 * ray + 8 * z + 4 * channel + 4 * walk_bits),
            ("product_rows", product_rows),
            ("rounding", narrowed_bits(&|s| formats[s].rounding != Rounding::Floor)),
            ("saturation", narrowed_bits(&|s| formats[s].overflow != Overflow::Wrap)),
            ("tables", 2 * lanes * soft * (table_entries / 16.0).ceil() as i64),
            ("queues", 2 * (2 * y + weight + channel + 2 * llr + 2 * extrinsic + tap + share + adc + fft)),
            ("trellis", states * (metric + 2)),
            ("decoder", metric + llr),
        ];
        let flip_flops = [
            ("constant", 1),
            ("lanes", lanes * (18 * y + 6 * z + 6 * term + 4 * posterior + 4 * soft + 4 * extrinsic)),
            ("demod", 2 * adc + 16 * fft + 4 * twiddle + 8 * butterfly + 4 * y + 6 * walk_bits),
            (
                "estimator",
                4 * term
                    + 6 * sum
                    + 8 * update
                    + 8 * share
                    + 8 * ray
                    + 8 * basis
                    + 4 * tap
                    + 14 * channel
                    + 3 * inv_noise
                    + 6 * weight,
            ),
            ("demapper", 2 * (y + weight) + 10 * z + 12 * llr + 10 * extrinsic),
            ("trellis", states * (metric + 2)),
            ("decoder", metric),
        ];
        let memories = [
            2 * size * (adc + fft + channel + 2 * basis) + size * twiddle,
            2 * size * (gain * settings.receiver.taps as i64 + walks * channel),
            2 * stored_cells * (2 * y + extrinsic),
            // Each permutation has a table, and two copies of each of its buffers.
            2 * steps * (2 * address + 4 * llr + 2 * extrinsic),
            steps * (2 * llr + (states - 1) * metric + 2 * extrinsic + 1),
        ];
        Self { luts: luts.into(), flip_flops: flip_flops.into(), dsps, ram_bits: memories.iter().sum() }
    }
}

//! Makes a plan, with the proof that no value overflows its lane.
//!
//! Every interval here is symmetric, so it bounds a difference as well as a sum. Its `frac_bits` is the
//! binary point of the integer on the lanes.

mod gradient;

use super::plan::{DecoderPlan, DemodPlan, EstimatorPlan, Plan, Stage, WalkPlan};
use super::quantizer::ShiftPlan;
use super::word_pair::MOST_BETWEEN_CARRIES;
use crate::air::{Interleaver, LinkConfig, Modulation};
use crate::blocks::demod::bittrue::FftTables;
use crate::blocks::estimator::tables::{Table, Tables};
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route};
use crate::blocks::phase_select::bittrue::Thresholds;
use crate::config::{Init, Search, Settings};
use crate::number::{ComplexWord, Interval, Overflow, Quantizer, Signal, Wide, Word};

const LANE_LIMIT: f64 = i32::MAX as f64;
const SHORT_LIMIT: f64 = i16::MAX as f64;
/// Leaves room for a window of the decoder's steps, and for the metric of an unreached state below them.
const LARGEST_DECODER_INPUT: f64 = (1 << 20) as f64;
const CAN_PACK: bool = cfg!(target_endian = "little");

struct Planner<'a> {
    settings: &'a Settings,
    tables: &'a Tables,
    too_wide: Vec<(Stage, &'static str)>,
}

impl Plan {
    /// Frames with less noise than `least_variance` must not be given to the result.
    pub fn new(settings: &Settings, least_variance: f64) -> Self {
        use Signal::*;
        let (link, formats) = (&settings.link, settings.formats);
        let mut quantizer = Quantizer::new(formats);
        let fft_tables = FftTables::quantized_by(settings, &mut quantizer);
        let tables = Tables::quantized_by(settings, &mut quantizer);
        let mut planner = Planner { settings, tables: &tables, too_wide: Vec::new() };
        let modulation = tables.points.constellation.modulation;
        let point_frac_bits = if modulation.has_diagonals() { formats[Basis].frac_bits().max(0) } else { 0 };
        let (points, point) = constants(&tables.points.values, point_frac_bits);
        let (phasors, phasor) = constants(&tables.points.phasors, point_frac_bits);

        // Weights fill their format only at high SNR, so a known noise level leaves room for other signals.
        let inv_noise = match formats[InvNoise].quantize_real(2.0 / least_variance) {
            (word, false) if !settings.has_level() && !settings.is_qam() => {
                Interval::of_words(formats[InvNoise], (-word, word))
            }
            _ => planner.word(InvNoise),
        };
        let scaled_channel = planner.word(Channel).times(inv_noise);
        let axial = planner.quantized(Weight, scaled_channel);
        let diagonal = if modulation.has_diagonals() { axial.times(phasor) } else { axial };
        let weight = axial.or(planner.quantized(Weight, diagonal));

        let correlation = match tables.points.constellation.qam_axis() {
            None => planner.word(Spectrum).times(weight).summed(2),
            // A level's two terms. The second has half its square as a factor.
            Some(axis) => {
                planner.word(Likelihood).times(up_to(Word::ONE, 2 * axis.bits as i32 + 1)).summed(2)
            }
        };
        let priors = planner.word(Extrinsic).summed(link.bits_per_symbol());
        let metric = correlation.plus(priors);
        // Gray QPSK's Re z ± Im z is itself a sum of two products. Otherwise two metrics are subtracted.
        let log_ratio = match modulation {
            Modulation::GrayQpsk => metric,
            Modulation::Bpsk | Modulation::NaturalQpsk | Modulation::Psk8 | Modulation::Qam => {
                metric.summed(2).plus(priors)
            }
        };
        // If this overflows, the E-step and the demapper both fall back, and need no shift.
        let shift_of = |term: Interval| if fits(log_ratio) { metric.frac_bits - term.frac_bits } else { 0 };

        let demod = planner.demod(&fft_tables);
        let estimator = planner.estimator(log_ratio, point, phasor);
        let correlation_shift = shift_of(correlation) as u32;
        let gradient =
            tables.gradient.as_ref().map(|own| planner.gradient(own, estimator.symbol, correlation_shift));

        let llr = planner.word(Llr);
        let input = llr.with_frac_bits(llr.frac_bits.min(formats[Metric].frac_bits()));
        planner.require(Stage::Demapper, rounds_within(LANE_LIMIT, llr, input.frac_bits), "llr");
        let Thresholds { margin, llr_limit } = Thresholds::of(settings);
        if settings.receiver.search == Search::Checks {
            let scores = input.within(llr_limit.to_num()).summed(link.trellis_steps());
            planner.require(Stage::Decoder, fits(scores), "a sum of llr");
        }
        let interleaver = Interleaver::new(link);
        Self {
            formats,
            fft_size: link.fft_size,
            subcarriers: link.used_subcarriers(),
            bins: link.bins(),
            symbols: link.symbols,
            places: places(link, &interleaver.table),
            unsent: interleaver.unsent(),
            codeword_bits: link.codeword_bits(),
            payload_bits: link.payload_bits(),
            prefix: link.prefix,
            taps: settings.taps(),
            largest_inv_noise: inv_noise.peak_in_lsbs() as i64,
            demod,
            walk: (settings.receiver.init == Init::Walk).then(|| planner.walk(inv_noise, phasor)),
            gradient,
            points,
            phasors,
            weight: planner.step(Stage::Weights, Weight, scaled_channel, "channel times inv_noise"),
            diagonal_weight: planner.step(Stage::Weights, Weight, diagonal, "weight times basis"),
            weight_shift: if settings.is_qam() { 0 } else { correlation_shift },
            prior_shift: shift_of(priors) as u32,
            llr: planner.step(Stage::Demapper, Llr, log_ratio, "spectrum times weight"),
            estimator,
            metric: ShiftPlan { dropped: llr.frac_bits - input.frac_bits, ..planner.shift(Metric, llr) },
            decoder: planner.decoder(input),
            demapped_rotations: settings.demapped_rotations(),
            phase_margin: libm::scalbn(margin.to_num(), input.frac_bits).ceil() as i64,
            segment_llr_limit: libm::scalbn(llr_limit.to_num(), input.frac_bits) as i32,
            too_wide: planner.too_wide,
            tables,
            constant_overflows: quantizer.overflows,
        }
    }
}

/// Cells are stored subcarrier by subcarrier, which is the order that the estimator reads them in.
fn places(link: &LinkConfig, table: &[u32]) -> Vec<u32> {
    let bits = link.bits_per_symbol();
    let cells = (0..link.used_subcarriers()).flat_map(|m| (m..link.cells()).step_by(link.used_subcarriers()));
    cells.flat_map(|cell| table[cell * bits..][..bits].iter().copied()).collect()
}

fn fits(value: Interval) -> bool {
    value.peak_in_lsbs() <= LANE_LIMIT
}

fn are_short(values: impl IntoIterator<Item = Interval>) -> bool {
    CAN_PACK && values.into_iter().all(|value| value.peak_in_lsbs() <= SHORT_LIMIT)
}

/// Whether every integer on the way to a word with `frac_bits` stays within `limit`.
fn rounds_within(limit: f64, value: Interval, frac_bits: i32) -> bool {
    let (peak, dropped) = (value.peak_in_lsbs(), value.frac_bits - frac_bits);
    limit >= if dropped > 0 { peak + 2f64.powi(dropped) } else { peak.max(1.0) * 2f64.powi(-dropped) }
}

/// Up to `peak`, and at least one LSB.
fn up_to(peak: Word, frac_bits: i32) -> Interval {
    let lsb = Word::from_num(libm::exp2((-frac_bits).into()));
    Interval::constant(peak.max(lsb)).either_sign().with_frac_bits(frac_bits)
}

/// Complex constants as integers, and a bound on |re| + |im|.
fn constants(words: &[ComplexWord], frac_bits: i32) -> (Vec<[i32; 2]>, Interval) {
    let integers =
        |word: &ComplexWord| [word.re, word.im].map(|part| libm::scalbn(part.to_num(), frac_bits) as i32);
    (
        words.iter().map(integers).collect(),
        up_to(words.iter().map(l1_norm).max().unwrap_or_default(), frac_bits),
    )
}

fn real_constant(word: Word, frac_bits: i32) -> (i32, Interval) {
    (libm::scalbn(word.to_num(), frac_bits) as i32, up_to(word.abs(), frac_bits))
}

fn l1_norm(word: &ComplexWord) -> Word {
    word.re.abs() + word.im.abs()
}

impl Planner<'_> {
    fn word(&self, signal: Signal) -> Interval {
        let format = self.settings.formats[signal];
        Interval::of_words(format, (-1 << (format.width - 1), 0)).either_sign()
    }

    /// The words that quantising `value` gives.
    fn quantized(&self, signal: Signal, value: Interval) -> Interval {
        let format = self.settings.formats[signal];
        up_to(Word::from_num(value.quantized(format).peak()), format.frac_bits())
    }

    fn require(&mut self, stage: Stage, fits: bool, what: &'static str) {
        self.too_wide.extend((!fits).then_some((stage, what)));
    }

    fn shift(&self, signal: Signal, value: Interval) -> ShiftPlan {
        let format = self.settings.formats[signal];
        let dropped = value.frac_bits - format.frac_bits();
        ShiftPlan { signal, format, dropped, always_fits: !value.overflows(format) }
    }

    fn quantizes_in_lanes(&self, signal: Signal, value: Interval) -> bool {
        let format = self.settings.formats[signal];
        // A lane cannot hold the magnitude of a wrapped 32-bit word.
        let wraps_a_lane = format.width == 32 && format.overflow == Overflow::Wrap;
        rounds_within(LANE_LIMIT, value, format.frac_bits()) && !wraps_a_lane
    }

    fn quantizes_in_short(&self, signal: Signal, value: Interval) -> bool {
        let word = self.word(signal);
        are_short([word]) && rounds_within(SHORT_LIMIT, value, word.frac_bits)
    }

    /// Plans one quantisation of a stage. `what` names the value for the user.
    fn step(&mut self, stage: Stage, signal: Signal, value: Interval, what: &'static str) -> ShiftPlan {
        self.require(stage, self.quantizes_in_lanes(signal, value), what);
        self.shift(signal, value)
    }

    /// With m the code's memory, all bounds are in units of the largest |LLR|. Two states' metrics differ by
    /// 2m at most, and a step moves one by 2 at most.
    fn decoder(&mut self, input: Interval) -> DecoderPlan {
        let code = self.settings.link.code;
        let (memory, unit) = (code.memory(), input.peak_in_lsbs().ceil() as usize);
        self.require(Stage::Decoder, unit as f64 <= LARGEST_DECODER_INPUT, "a sum of llr");
        // At most 4m + 2 flips make a path from a wrong first state into a codeword, and keep any one chosen bit.
        let penalty = 4 * memory + 3;
        let lowest = 2 * (penalty + 4 * memory) + 2;
        let highest = |window: usize| 4 * memory + 2 * window;
        let fits = |window: &usize| lowest.max(highest(*window)) * unit <= SHORT_LIMIT as usize;

        // A window's metrics should stay in the nearest cache.
        let longest = (1024 / code.states()).min(64);
        let short_window = [64, 32, 16].into_iter().filter(|&window| window <= longest).find(fits);
        // Flipping a bit takes a detour of at most one constraint length.
        let extrinsic = up_to(Word::from_num(input.peak()), input.frac_bits).summed(2 * (memory + 1));
        DecoderPlan {
            is_short: short_window.is_some() && self.quantizes_in_short(Signal::Extrinsic, extrinsic),
            window: short_window.unwrap_or(longest),
            unreached: ((penalty * unit) as i32).wrapping_neg(),
            extrinsic: self.step(
                Stage::Decoder,
                Signal::Extrinsic,
                extrinsic,
                "llr at the scale of extrinsic",
            ),
        }
    }

    fn entries(&self, table: &Table) -> Interval {
        let peak = table.entries.iter().map(|entry| entry.abs()).max().unwrap_or_default();
        up_to(peak, self.word(Signal::Soft).frac_bits)
    }

    /// H from such taps.
    fn response(&self, tap: Interval) -> Interval {
        let basis = &self.tables.basis;
        let peak = basis.rows().chunks(basis.taps).map(|row| row.iter().map(l1_norm).sum()).max();
        tap.times(up_to(peak.unwrap_or_default(), self.word(Signal::Basis).frac_bits))
            .scaled(basis.synthesis_exponent)
    }

    fn demod(&mut self, tables: &FftTables) -> DemodPlan {
        let (adc, fft) = (self.word(Signal::Adc), self.word(Signal::Fft));
        let twiddle_frac = self.word(Signal::Twiddle).frac_bits.max(0);
        let (twiddles, twiddle) = constants(&tables.twiddles, twiddle_frac);
        let (gain, gain_bound) =
            real_constant(tables.gain, if tables.shifts.len() % 2 == 1 { twiddle_frac } else { 0 });
        let butterfly = |&shift: &u8| fft.plus(fft.times(twiddle)).scaled(-i32::from(shift));
        let output = self.settings.demodulated();
        let mut step = |signal, value, what| self.step(Stage::Demodulator, signal, value, what);
        DemodPlan {
            is_short: are_short([fft, twiddle, up_to(Word::ONE, twiddle_frac), gain_bound]),
            adc: step(Signal::Adc, adc.with_frac_bits(adc.frac_bits + 2), "adc"),
            load: step(Signal::Fft, adc, "adc at the scale of fft"),
            upper_shift: twiddle_frac as u32,
            stages: tables
                .shifts
                .iter()
                .map(|shift| step(Signal::Fft, butterfly(shift), "fft times twiddle"))
                .collect(),
            twiddles,
            gain,
            spectrum: step(
                output,
                fft.times(gain_bound).scaled(tables.exponent),
                "fft at the scale of spectrum",
            ),
        }
    }

    fn walk(&mut self, inv_noise: Interval, phasor: Interval) -> WalkPlan {
        use Signal::*;
        let subcarriers = self.settings.link.used_subcarriers();
        let [y, z, tap, prediction, error] =
            [Spectrum, Channel, WalkTap, WalkPrediction, WalkError].map(|s| self.word(s));
        let (gains, gain) = constants(&self.tables.walk_gains, self.word(WalkGain).frac_bits);
        let response = self.response(tap);
        let (rotated, increment) = (z.times(phasor), error.times(gain));
        let (difference, new_tap) = (rotated.plus(prediction), tap.plus(increment));
        let compared = [z.times(z), z.times(prediction), y.times(phasor), error.summed(subcarriers)];
        let can_compare = compared.iter().all(|value| fits(value.summed(2)));
        self.require(Stage::Start, can_compare, "channel times channel or walk_prediction");

        // Each term of a sum is a word times a constant, and the constant takes the shift that aligns it.
        let one = up_to(Word::ONE, 0);
        let factors = [
            constants(&self.tables.basis.values, self.word(Basis).frac_bits).1,
            phasor.with_frac_bits(difference.frac_bits - z.frac_bits),
            one.with_frac_bits(difference.frac_bits - prediction.frac_bits),
            gain.with_frac_bits(new_tap.frac_bits - error.frac_bits),
            one.with_frac_bits(new_tap.frac_bits - tap.frac_bits),
        ];
        let routes = Route::all(self.settings);
        let between_carries = subcarriers.max(routes.len() * self.settings.taps());
        let mut step = |signal, value, what| self.step(Stage::Start, signal, value, what);
        WalkPlan {
            is_short: are_short([z, tap, prediction, error])
                && are_short(factors)
                && between_carries <= MOST_BETWEEN_CARRIES,
            routes,
            noise_margin: (4.0 * NOISE_MARGIN) as i32,
            inv_noise: step(InvNoise, inv_noise.times(one.with_frac_bits(2)), "inv_noise"),
            gains,
            prediction: step(WalkPrediction, response, "walk_tap times basis"),
            diagonal: step(WalkPrediction, prediction.times(phasor), "walk_prediction times basis"),
            rotated_shift: (difference.frac_bits - rotated.frac_bits) as u32,
            prediction_shift: (difference.frac_bits - prediction.frac_bits) as u32,
            error: step(WalkError, difference, "channel less walk_prediction"),
            tap_shift: (new_tap.frac_bits - tap.frac_bits) as u32,
            increment_shift: (new_tap.frac_bits - increment.frac_bits) as u32,
            tap: step(WalkTap, new_tap, "walk_error times walk_gain"),
            channel: step(Channel, response, "walk_tap times basis"),
        }
    }

    fn estimator(&mut self, log_ratio: Interval, point: Interval, phasor: Interval) -> EstimatorPlan {
        use Signal::*;
        let (link, tables) = (&self.settings.link, self.tables);
        let [y, posterior, soft, update, tap, channel] =
            [Spectrum, Posterior, Soft, Update, Tap, Channel].map(|s| self.word(s));
        let (rows, row) = constants(&tables.basis.rows(), self.word(Basis).frac_bits);
        let (mean_gain, gain) = real_constant(tables.mean_gain, row.frac_bits);
        let mean = self.word(Sum).times(gain);
        let sum_of = |symbol: Interval| y.times(symbol).summed(link.symbols).scaled(tables.mean_exponent);

        let [tanh, exp, reciprocal] =
            [&tables.tanh, &tables.exp, &tables.reciprocal].map(|own| self.entries(own));
        let shares = exp.summed(link.order);
        let probability = exp.times(reciprocal);
        let modulation = tables.points.constellation.modulation;
        let (symbol, probability, weighted_points) = match modulation {
            Modulation::Bpsk => (tanh, shares, shares),
            Modulation::GrayQpsk => (tanh.summed(2).scaled(-1), shares, shares),
            Modulation::Qam => (soft.summed(2), shares, shares),
            Modulation::NaturalQpsk | Modulation::Psk8 => (
                soft.summed(2),
                probability,
                self.quantized(Soft, probability).times(point).summed(link.order),
            ),
        };
        self.require(Stage::EStep, fits(posterior.summed(2)) && fits(shares), "posterior");
        let sum = self.step(Stage::EStep, Sum, sum_of(symbol), "the sum of spectrum times soft");
        let posterior_step = self.step(Stage::EStep, Posterior, log_ratio, "spectrum times weight");
        let probability_step = self.step(Stage::EStep, Soft, probability, "soft times soft");
        let soft_step = self.step(Stage::EStep, Soft, weighted_points, "soft times basis");
        let has_short_softmax = are_short([point, shares]) && self.quantizes_in_short(Soft, probability);

        let terms_per_lane = (LANE_LIMIT / update.times(row).peak_in_lsbs()) as usize;
        let tap_sum =
            update.times(row).summed(link.used_subcarriers()).scaled(tables.basis.analysis_exponent);
        // Finished outside the lanes, a tap's sum has only so much room above its binary point.
        let has_room = tap.frac_bits - tap_sum.frac_bits < Wide::FRAC_NBITS as i32;
        self.require(Stage::Projection, terms_per_lane > 0 && has_room, "update times basis");
        EstimatorPlan {
            // On bytes, the entries come 256 times as large.
            cells_of_bytes: (LANE_LIMIT / y.times(tanh).summed(2 * 256).peak_in_lsbs()) as usize,
            has_short_e_step: self.too_wide.iter().all(|&(stage, _)| stage != Stage::EStep)
                && modulation != Modulation::Qam
                && are_short([y.summed(2), posterior, soft])
                && (modulation.has_independent_bits() || has_short_softmax)
                && link.symbols * link.order / 2 <= MOST_BETWEEN_CARRIES,
            has_short_projection: are_short([update, row, tap]),
            tap: self.quantizes_in_lanes(Tap, tap_sum).then(|| self.shift(Tap, tap_sum)),
            symbol,
            posterior: posterior_step,
            probability: probability_step,
            soft: soft_step,
            start_sum: self.step(Stage::Start, Sum, sum_of(phasor), "the sum of spectrum"),
            sum,
            mean_gain,
            start: self.step(Stage::Mean, Channel, mean, "sum times basis"),
            update: self.step(Stage::Mean, Update, mean, "sum times basis"),
            rows,
            terms_per_lane,
            channel: self.step(Stage::Projection, Channel, self.response(tap), "tap times basis"),
            rotated: self.step(Stage::Rotation, Channel, channel.times(phasor), "channel times basis"),
        }
    }
}

//! Makes a plan, with the proof that no value overflows its lane.

use super::plan::{DecoderPlan, DemodPlan, EstimatorPlan, PATH_LIMIT, Plan, WalkPlan};
use super::quantizer::ShiftPlan;
use super::word_pair::MOST_BETWEEN_CARRIES;
use crate::air::{Code, Interleaver, LinkConfig, Modulation};
use crate::blocks::demod::bittrue::FftTables;
use crate::blocks::estimator::tables::{Table, Tables};
use crate::blocks::estimator::walk::{NOISE_MARGIN, Route};
use crate::blocks::phase_select::bittrue::Thresholds;
use crate::config::{Init, Settings};
use crate::number::{ComplexWord, Overflow, Quantizer, Signal, Word};

const LANE_LIMIT: f64 = i32::MAX as f64;
const SHORT_LIMIT: f64 = i16::MAX as f64;
const CAN_PACK: bool = cfg!(target_endian = "little");

/// What is known of an integer before the run: its binary point, and a bound on its size.
#[derive(Debug, Clone, Copy)]
struct Bound {
    frac_bits: i32,
    most: f64,
}

impl Bound {
    fn times(self, other: Self) -> Self {
        Self { frac_bits: self.frac_bits + other.frac_bits, most: self.most * other.most }
    }

    /// A sum of `count` such values.
    fn summed(self, count: usize) -> Self {
        Self { most: self.most * count as f64, ..self }
    }

    /// The same integer, standing for 2^`exponent` times as much.
    fn scaled(self, exponent: i32) -> Self {
        Self { frac_bits: self.frac_bits - exponent, ..self }
    }

    fn aligned(self, frac_bits: i32) -> Self {
        Self { frac_bits, most: self.most * 2f64.powi(frac_bits - self.frac_bits) }
    }

    fn is_short(self) -> bool {
        self.most <= SHORT_LIMIT
    }

    /// The largest number on the way to a word with `frac_bits`.
    fn largest_in_rounding(self, frac_bits: i32) -> f64 {
        let dropped = self.frac_bits - frac_bits;
        if dropped > 0 { self.most + 2f64.powi(dropped) } else { self.most.max(1.0) * 2f64.powi(-dropped) }
    }

    fn plus(self, other: Self) -> Self {
        let frac_bits = self.frac_bits.max(other.frac_bits);
        Self { frac_bits, most: self.aligned(frac_bits).most + other.aligned(frac_bits).most }
    }
}

struct Planner<'a> {
    settings: &'a Settings,
    tables: &'a Tables,
}

impl Plan {
    /// Frames with less noise than `least_variance` must not be given to the result.
    pub fn new(settings: &Settings, least_variance: f64) -> Result<Self, String> {
        let (link, formats) = (&settings.link, settings.formats);
        let mut quantizer = Quantizer::new(formats);
        let fft_tables = FftTables::quantized_by(settings, &mut quantizer);
        let tables = Tables::quantized_by(settings, &mut quantizer);
        let thresholds = Thresholds::of(settings);
        let planner = Planner { settings, tables: &tables };
        let modulation = tables.points.constellation.modulation;
        let (points, point_bound) = planner.points(&tables.points.values)?;
        let (phasors, _) = planner.points(&tables.points.phasors)?;

        // Weights fill their format only at high SNR, so a known noise level leaves room for other signals.
        let mut inv_noise = planner.word(Signal::InvNoise);
        if let (word, false) = formats[Signal::InvNoise].quantize_real(2.0 / least_variance)
            && !settings.has_level()
        {
            inv_noise.most = word.into();
        }
        let scaled_channel = planner.word(Signal::Channel).times(inv_noise);
        let axial = planner.quantized(Signal::Weight, scaled_channel);
        let turned = if modulation.has_diagonals() { axial.times(point_bound) } else { axial };
        let weight = Bound { most: planner.quantized(Signal::Weight, turned).most.max(axial.most), ..axial };

        let correlation = planner.word(Signal::Spectrum).times(weight).summed(2);
        let priors = planner.word(Signal::Extrinsic).summed(link.bits_per_symbol());
        let metric = correlation.plus(priors);
        // Gray QPSK's Re z ± Im z is itself a sum of two products. Otherwise two metrics are subtracted.
        let log_ratio = match modulation {
            Modulation::GrayQpsk => metric,
            Modulation::Bpsk | Modulation::NaturalQpsk | Modulation::Psk8 => metric.summed(2).plus(priors),
        };

        let (llr, metric_format) = (planner.word(Signal::Llr), formats[Signal::Metric]);
        let input = llr.aligned(llr.frac_bits.min(metric_format.frac_bits()));
        if input.summed(link.codeword_bits()).most > f64::from(PATH_LIMIT) {
            return Err("a frame's sum of llr".into());
        }
        let estimator = planner.estimator(log_ratio, point_bound)?;
        // This bounds two priors, so one of them cannot bring a saturated 16-bit LLR back within a byte.
        let prior = priors.aligned(formats[Signal::Posterior].frac_bits());
        let packs_priors = modulation == Modulation::GrayQpsk
            && estimator.has_short_e_step
            && weight.aligned(weight.frac_bits + metric.frac_bits - correlation.frac_bits).is_short()
            && prior.frac_bits >= priors.frac_bits
            && prior.is_short();
        Ok(Self {
            formats,
            fft_size: link.fft_size,
            subcarriers: link.used_subcarriers(),
            bins: link.bins(),
            symbols: link.symbols,
            places: places(link),
            payload_bits: link.payload_bits(),
            prefix: link.prefix,
            taps: settings.taps(),
            largest_inv_noise: inv_noise.most as i64,
            demod: planner.demod(&fft_tables)?,
            walk: (settings.receiver.init == Init::Walk)
                .then(|| planner.walk(inv_noise, point_bound))
                .transpose()?,
            points,
            phasors,
            weight: planner.quantization(Signal::Weight, scaled_channel, "channel times inv_noise")?,
            diagonal_weight: planner.quantization(Signal::Weight, turned, "weight times basis")?,
            weight_shift: (metric.frac_bits - correlation.frac_bits) as u32,
            prior_shift: (metric.frac_bits - priors.frac_bits) as u32,
            packed_prior_shift: packs_priors.then_some((prior.frac_bits - priors.frac_bits) as u32),
            llr: planner.quantization(Signal::Llr, log_ratio, "spectrum times weight")?,
            estimator,
            metric: ShiftPlan {
                signal: Signal::Metric,
                format: metric_format,
                dropped: llr.frac_bits - input.frac_bits,
                always_fits: false,
            },
            decoder: planner.decoder(input)?,
            phase_margin: (thresholds.margin.to_num::<f64>() * 2f64.powi(input.frac_bits)).ceil() as i64,
            segment_llr_limit: (thresholds.llr_limit.to_num::<f64>() * 2f64.powi(input.frac_bits)) as i32,
            tables,
            constant_overflows: quantizer.overflows,
        })
    }
}

/// Cells are stored subcarrier by subcarrier, which is the order that the estimator reads them in.
fn places(link: &LinkConfig) -> Vec<u32> {
    let (table, bits) = (Interleaver::new(link).table, link.bits_per_symbol());
    let cells = (0..link.used_subcarriers()).flat_map(|m| (m..link.cells()).step_by(link.used_subcarriers()));
    cells.flat_map(|cell| table[cell * bits..][..bits].iter().copied()).collect()
}

/// Bounds an extrinsic LLR: flipping a bit takes a detour of at most one constraint length.
fn spread(input: Bound, code: Code) -> Bound {
    input.summed(2 * (code.memory() + 1))
}

impl Planner<'_> {
    fn word(&self, signal: Signal) -> Bound {
        let format = self.settings.formats[signal];
        Bound { frac_bits: format.frac_bits(), most: 2f64.powi(format.width - 1) }
    }

    /// The word that quantisation `value` gives. Even wrapping never makes a value larger.
    fn quantized(&self, signal: Signal, value: Bound) -> Bound {
        let word = self.word(signal);
        Bound { most: value.aligned(word.frac_bits).most.ceil().min(word.most), ..word }
    }

    fn quantization(&self, signal: Signal, value: Bound, what: &str) -> Result<ShiftPlan, String> {
        let format = self.settings.formats[signal];
        let dropped = value.frac_bits - format.frac_bits();
        // A lane cannot hold the magnitude of a wrapped 32-bit word.
        let too_wide = format.width == 32 && format.overflow == Overflow::Wrap;
        if value.largest_in_rounding(format.frac_bits()) > LANE_LIMIT || too_wide {
            Err(what.into())
        } else {
            let always_fits = self.quantized(signal, value).most < self.word(signal).most;
            Ok(ShiftPlan { signal, format, dropped, always_fits })
        }
    }

    /// Whether quantisation `value` stays within 16 bits from start to end.
    fn quantizes_in_short(&self, signal: Signal, value: Bound) -> bool {
        let word = self.word(signal);
        word.is_short() && value.largest_in_rounding(word.frac_bits) <= SHORT_LIMIT
    }

    /// With m the code's memory, all bounds are in units of the largest |LLR|. Two states' metrics differ by
    /// 2m at most, and a step moves one by 2 at most.
    fn decoder(&self, input: Bound) -> Result<DecoderPlan, String> {
        let code = self.settings.link.code;
        let (memory, unit) = (code.memory(), input.most.ceil() as usize);
        // A path from a wrong first state becomes a codeword with the same bit at one step by 4m + 2 flips.
        let penalty = 4 * memory + 3;
        let lowest = 2 * (penalty + 4 * memory) + 2;
        let highest = |window: usize| 4 * memory + 2 * window;
        let fits = |window: &usize| lowest.max(highest(*window)) * unit <= SHORT_LIMIT as usize;

        // A window's metrics should stay in the nearest cache.
        let longest = (1024 / code.states()).min(64);
        let short_window = [64, 32, 16].into_iter().filter(|&window| window <= longest).find(fits);
        let extrinsic = spread(Bound { most: unit as f64, ..input }, code);
        Ok(DecoderPlan {
            is_short: short_window.is_some() && self.quantizes_in_short(Signal::Extrinsic, extrinsic),
            window: short_window.unwrap_or(longest),
            unreached: -((penalty * unit) as i32),
            extrinsic: self.quantization(Signal::Extrinsic, extrinsic, "llr at the scale of extrinsic")?,
        })
    }

    /// Complex constants as integers, and a bound on |re| + |im|.
    fn constants(&self, words: &[ComplexWord], frac_bits: i32) -> (Vec<[i32; 2]>, Bound) {
        let integer = |word: Word| word.to_num::<f64>() * 2f64.powi(frac_bits);
        let most = words.iter().map(|w| integer(w.re).abs() + integer(w.im).abs()).fold(1.0, f64::max);
        (
            words.iter().map(|w| [integer(w.re) as i32, integer(w.im) as i32]).collect(),
            Bound { frac_bits, most },
        )
    }

    fn points(&self, points: &[ComplexWord]) -> Result<(Vec<[i32; 2]>, Bound), String> {
        let frac_bits = if self.tables.points.constellation.modulation.has_diagonals() {
            self.word(Signal::Basis).frac_bits.max(0)
        } else {
            0
        };
        let (points, bound) = self.constants(points, frac_bits);
        if bound.most > LANE_LIMIT { Err("basis".into()) } else { Ok((points, bound)) }
    }

    fn table(&self, table: &Table) -> Bound {
        let entries: Vec<_> = table.entries.iter().map(|&re| ComplexWord::new(re, Word::ZERO)).collect();
        self.constants(&entries, self.word(Signal::Soft).frac_bits).1
    }

    /// The basis as integers, a subcarrier's taps together, and a bound on |re| + |im|.
    fn rows(&self) -> (Vec<[i32; 2]>, Bound) {
        self.constants(&self.tables.basis.rows(), self.word(Signal::Basis).frac_bits)
    }

    /// H from such taps.
    fn response(&self, tap: Bound) -> Bound {
        let (rows, factor) = self.rows();
        let weight = |row: &[[i32; 2]]| row.as_flattened().iter().map(|&part| f64::from(part).abs()).sum();
        let most = rows.chunks(self.settings.taps()).map(weight).fold(1.0, f64::max);
        tap.times(Bound { most, ..factor }).scaled(self.tables.basis.synthesis_exponent)
    }

    fn safe_taps(&self, rows: &[[i32; 2]]) -> i32 {
        let largest_part = rows.as_flattened().iter().map(|&part| f64::from(part).abs()).fold(1.0, f64::max);
        let response = Bound { most: largest_part, ..self.response(self.word(Signal::Tap)) };
        let channel = self.word(Signal::Channel);
        ((channel.most - 1.0) / response.aligned(channel.frac_bits).most) as i32
    }

    fn demod(&self, tables: &FftTables) -> Result<DemodPlan, String> {
        let (adc, fft) = (self.word(Signal::Adc), self.word(Signal::Fft));
        let twiddle_frac = self.word(Signal::Twiddle).frac_bits.max(0);
        let (twiddles, twiddle) = self.constants(&tables.twiddles, twiddle_frac);
        let shifts = self.settings.receiver.fft_scaling.shifts(self.settings.link.fft_size);
        let stage = |&shift: &u8| {
            self.quantization(
                Signal::Fft,
                fft.plus(fft.times(twiddle)).scaled(-i32::from(shift)),
                "fft times twiddle",
            )
        };
        let gain_frac = if shifts.len() % 2 == 1 { twiddle_frac } else { 0 };
        let (gain, gain_bound) = self.constants(&[ComplexWord::new(tables.gain, Word::ZERO)], gain_frac);
        let one = Bound { frac_bits: 0, most: 1.0 }.aligned(twiddle_frac);
        Ok(DemodPlan {
            is_short: CAN_PACK && [fft, twiddle, one, gain_bound].iter().all(|word| word.is_short()),
            adc: self.quantization(Signal::Adc, adc.aligned(adc.frac_bits + 2), "adc")?,
            load: self.quantization(Signal::Fft, adc, "adc at the scale of fft")?,
            upper_shift: twiddle_frac as u32,
            stages: shifts.iter().map(stage).collect::<Result<_, _>>()?,
            twiddles,
            gain: gain[0][0],
            spectrum: self.quantization(
                self.settings.demodulated(),
                fft.times(gain_bound).scaled(tables.exponent),
                "fft at the scale of spectrum",
            )?,
        })
    }

    fn walk(&self, inv_noise: Bound, point: Bound) -> Result<WalkPlan, String> {
        let link = &self.settings.link;
        let [z, tap, prediction, error] =
            [Signal::Channel, Signal::WalkTap, Signal::WalkPrediction, Signal::WalkError]
                .map(|s| self.word(s));
        let (gains, gain) = self.constants(&self.tables.walk_gains, self.word(Signal::WalkGain).frac_bits);
        let response = self.response(tap);
        let (turned, increment) = (z.times(point), error.times(gain));
        let (difference, new_tap) = (turned.plus(prediction), tap.plus(increment));
        let compared = [
            z.times(z),
            z.times(prediction),
            self.word(Signal::Spectrum).times(point),
            error.summed(link.used_subcarriers()),
        ];
        if compared.iter().any(|value| value.summed(2).most >= LANE_LIMIT) {
            return Err("channel times channel or walk_prediction".into());
        }
        let routes = Route::all(self.settings);
        // Each term of a sum is a word times a constant, which takes the shift that aligns it.
        let one = Bound { frac_bits: 0, most: 1.0 };
        let constants = [
            self.rows().1,
            point.aligned(difference.frac_bits - z.frac_bits),
            one.aligned(difference.frac_bits - prediction.frac_bits),
            gain.aligned(new_tap.frac_bits - error.frac_bits),
            one.aligned(new_tap.frac_bits - tap.frac_bits),
        ];
        let between_carries = link.used_subcarriers().max(routes.len() * self.settings.taps());
        Ok(WalkPlan {
            is_short: CAN_PACK
                && [z, tap, prediction, error].iter().chain(&constants).all(|word| word.is_short())
                && between_carries <= MOST_BETWEEN_CARRIES,
            routes,
            noise_margin: (4.0 * NOISE_MARGIN) as i32,
            inv_noise: self.quantization(
                Signal::InvNoise,
                inv_noise.times(Bound { frac_bits: 2, most: 4.0 }),
                "inv_noise",
            )?,
            gains,
            prediction: self.quantization(Signal::WalkPrediction, response, "walk_tap times basis")?,
            diagonal: self.quantization(
                Signal::WalkPrediction,
                prediction.times(point),
                "walk_prediction times basis",
            )?,
            turned_shift: (difference.frac_bits - turned.frac_bits) as u32,
            prediction_shift: (difference.frac_bits - prediction.frac_bits) as u32,
            error: self.quantization(Signal::WalkError, difference, "channel less walk_prediction")?,
            tap_shift: (new_tap.frac_bits - tap.frac_bits) as u32,
            increment_shift: (new_tap.frac_bits - increment.frac_bits) as u32,
            tap: self.quantization(Signal::WalkTap, new_tap, "walk_error times walk_gain")?,
            channel: self.quantization(Signal::Channel, response, "walk_tap times basis")?,
        })
    }

    fn estimator(&self, log_ratio: Bound, point: Bound) -> Result<EstimatorPlan, String> {
        let (link, tables) = (&self.settings.link, self.tables);
        let (rows, row) = self.rows();
        let (mean_gain, gain) =
            self.constants(&[ComplexWord::new(tables.mean_gain, Word::ZERO)], row.frac_bits);
        let mean = self.word(Signal::Sum).times(gain);
        let sum_of = |symbol: Bound| {
            let sum =
                self.word(Signal::Spectrum).times(symbol).summed(link.symbols).scaled(tables.mean_exponent);
            self.quantization(Signal::Sum, sum, "the sum of spectrum times soft")
        };

        let share = self.table(&tables.exp).summed(link.order);
        let probability = self.table(&tables.exp).times(self.table(&tables.reciprocal));
        let weighted_points = self.quantized(Signal::Soft, probability).times(point).summed(link.order);
        let (symbol, probability, weighted_points) = match tables.points.constellation.modulation {
            Modulation::Bpsk => (self.table(&tables.tanh), share, share),
            Modulation::GrayQpsk => (self.table(&tables.tanh).summed(2).scaled(-1), share, share),
            Modulation::NaturalQpsk | Modulation::Psk8 => (
                self.word(Signal::Soft).summed(2),
                Bound { most: probability.most.max(share.most), ..probability },
                weighted_points,
            ),
        };
        let terms_per_lane = (LANE_LIMIT / self.word(Signal::Update).times(row).most) as usize;
        if terms_per_lane == 0 || self.word(Signal::Posterior).most > LANE_LIMIT / 2.0 {
            return Err(if terms_per_lane == 0 { "update times basis" } else { "posterior" }.into());
        }
        let [spectrum, posterior, soft, update, tap] =
            [Signal::Spectrum, Signal::Posterior, Signal::Soft, Signal::Update, Signal::Tap]
                .map(|s| self.word(s));
        let has_short_softmax = point.is_short() && self.quantizes_in_short(Signal::Soft, probability);
        let tap_sum =
            update.times(row).summed(link.used_subcarriers()).scaled(tables.basis.analysis_exponent);
        // On bytes, the entries come 256 times as large.
        let cells_of_bytes = LANE_LIMIT / (spectrum.summed(2).most * 256.0 * self.table(&tables.tanh).most);
        Ok(EstimatorPlan {
            cells_of_bytes: cells_of_bytes as usize,
            has_short_e_step: CAN_PACK
                && [spectrum.summed(2), posterior, soft].iter().all(|word| word.is_short())
                && (tables.points.constellation.modulation.has_independent_bits() || has_short_softmax)
                && link.symbols * link.order / 2 <= MOST_BETWEEN_CARRIES,
            has_short_projection: CAN_PACK && [update, row, tap].iter().all(|word| word.is_short()),
            tap: self.quantization(Signal::Tap, tap_sum, "").ok(),
            posterior: self.quantization(Signal::Posterior, log_ratio, "spectrum times weight")?,
            probability: self.quantization(Signal::Soft, probability, "soft times soft")?,
            soft: self.quantization(Signal::Soft, weighted_points, "soft times basis")?,
            start_sum: sum_of(point)?,
            sum: sum_of(symbol)?,
            mean_gain: mean_gain[0][0],
            start: self.quantization(Signal::Channel, mean, "sum times basis")?,
            update: self.quantization(Signal::Update, mean, "sum times basis")?,
            safe_taps: self.safe_taps(&rows),
            rows,
            terms_per_lane,
            channel: self.quantization(
                Signal::Channel,
                self.response(self.word(Signal::Tap)),
                "tap times basis",
            )?,
            rotated: self.quantization(
                Signal::Channel,
                self.word(Signal::Channel).times(point),
                "channel times basis",
            )?,
        })
    }
}

//! Signs in the samples that a file was read wrongly, each with the option that mends it.
//!
//! OFDM samples are close to Gaussian, so most of them lie in the middle of their range.

use std::f64::consts::PI;

use super::sample_type::Kind;
use super::survey::Survey;
use super::{Coding, Container, SampleType};

/// Fewer samples show no shape.
const MIN_SAMPLES: usize = 32;
/// Shorter words lie mostly at the ends of their range, even when read correctly.
const MIN_WORD_BITS: u32 = 5;

#[derive(Default)]
pub(super) struct Diagnostics {
    /// The data shows these, whether or not it decodes.
    pub warnings: Vec<String>,
    /// These only matter if it does not.
    pub suspicions: Vec<String>,
}

impl Diagnostics {
    /// `stored` is the type that the numbers have in the file, if it is binary.
    pub fn of(survey: &Survey, container: Container, stored: Option<SampleType>, coding: Coding) -> Self {
        let mut diagnostics = Self::default();
        if survey.is_silent && survey.total > 0 {
            diagnostics.warnings.push("every sample is zero".into());
        }
        if survey.excerpt.len() < MIN_SAMPLES || survey.is_silent {
            return diagnostics;
        }
        let stored = stored.filter(|_| coding.word_bits.is_none());
        let parts = survey.excerpt.iter().flat_map(|sample| [sample.re, sample.im]);
        let codes: Vec<_> = parts.map(|part| stored.map_or(part, |kind| kind.code_of(part))).collect();
        if codes.iter().all(|code| code.fract() == 0.0 && code.abs() < 2f64.powi(52)) {
            let codes: Vec<_> = codes.iter().map(|&code| code as i64).collect();
            if container == Container::Text && are_binary_digits(&codes) {
                diagnostics.warnings.push(
                    "every value has only the digits 0 and 1; if they are binary, add --radix bin".into(),
                );
            } else {
                diagnostics.check_signs(&codes, container, stored, coding);
                diagnostics.suspicions.extend(wrong_byte_order(&codes, container));
            }
        }
        diagnostics.warnings.extend(polar_values(survey).filter(|_| coding.polar.is_none()));
        if 3 * survey.repeats > survey.total {
            let remedy = if container == Container::Text {
                "name the column that marks new samples with --valid"
            } else {
                "save each once"
            };
            diagnostics.suspicions.push(format!(
                "{}% of the samples repeat the one before, as when a bus is captured on every clock; {remedy}",
                100 * survey.repeats / survey.total
            ));
        }
        diagnostics
    }

    fn check_signs(
        &mut self,
        codes: &[i64],
        container: Container,
        stored: Option<SampleType>,
        coding: Coding,
    ) {
        let is_signed = codes.iter().any(|&code| code < 0);
        let magnitudes = codes.iter().fold(0, |all, &code| all | code.max(!code));
        let bits = i64::BITS - magnitudes.leading_zeros() + u32::from(is_signed);
        if !(MIN_WORD_BITS..=32).contains(&bits) {
            return;
        }
        let quarter = 1i64 << (bits - 2);
        let least = if is_signed { -2 * quarter } else { 0 };
        let share = |quarters: &[i64]| {
            let is_inside = |&&code: &&i64| quarters.contains(&((code - least) / quarter));
            codes.iter().filter(is_inside).count() as f64 / codes.len() as f64
        };
        let is_split = share(&[1, 2]) < 0.35 && share(&[0]) > 0.1 && share(&[3]) > 0.1;
        let retyped = |kind| match container {
            Container::Raw(raw) if raw.bits() == bits && coding.word_bits.is_none() => {
                Some(format!("give --format {}", SampleType { kind, ..raw }))
            }
            _ => None,
        };
        let is_unsigned_type = stored.is_some_and(|kind| kind.is_unsigned() && kind.bits() == bits);
        let as_offset_binary = format!("give --word-bits {bits} --offset-binary");
        match (is_split, is_signed) {
            (true, false) => self.warnings.push(format!(
                "the values crowd at both ends of 0 to {}, so they look like signed {bits}-bit words {}; {}",
                4 * quarter - 1,
                if is_unsigned_type { "read as unsigned" } else { "that are not sign-extended" },
                retyped(Kind::Signed).unwrap_or(format!("give --word-bits {bits}"))
            )),
            (true, true) if coding.offset_binary => self.warnings.push(
                "the values crowd at both ends of their range, so they look like two's complement; leave out --offset-binary".into(),
            ),
            (true, true) => self.warnings.push(format!(
                "the values crowd at both ends of {least} to {}, so they are badly clipped, or are unsigned {bits}-bit words read as signed; if so, {}",
                2 * quarter - 1,
                retyped(Kind::Unsigned).unwrap_or(as_offset_binary)
            )),
            (false, false) if !is_unsigned_type => self.suspicions.push(format!(
                "no value is negative; if they are an ADC's unsigned codes, {as_offset_binary}"
            )),
            (false, _) => (),
        }
    }
}

fn are_binary_digits(codes: &[i64]) -> bool {
    codes.iter().any(|&code| code >= 100)
        && codes.iter().all(|code| code.to_string().bytes().all(|digit| b"01".contains(&digit)))
}

/// Swapped bytes spread a signal evenly over the whole range.
fn wrong_byte_order(codes: &[i64], container: Container) -> Option<String> {
    let Container::Raw(raw @ SampleType { kind: Kind::Signed, .. }) = container else { return None };
    let swapped = |code: i64| code.swap_bytes() >> (i64::BITS - raw.bits());
    let size = |codes: &mut dyn Iterator<Item = i64>| codes.map(i64::unsigned_abs).sum::<u64>();
    (3 * size(&mut codes.iter().copied().map(swapped)) < 2 * size(&mut codes.iter().copied())).then(|| {
        let other = SampleType { big_endian: !raw.big_endian, ..raw };
        format!("the values look more like a signal in the other byte order; try --format {other}")
    })
}

/// One part is never negative, and the other spans exactly one turn.
fn polar_values(survey: &Survey) -> Option<String> {
    let phases = || survey.excerpt.iter().map(|sample| sample.im);
    let least = phases().fold(f64::INFINITY, f64::min);
    let most = phases().fold(f64::NEG_INFINITY, f64::max);
    let fills = |turn: f64| {
        let is_within = |start: f64| least >= start - 0.001 * turn && most <= start + 1.001 * turn;
        most - least > 0.95 * turn && (is_within(0.0) || is_within(-turn / 2.0))
    };
    let (_, unit) = [(2.0 * PI, "rad"), (360.0, "deg")].into_iter().find(|&(turn, _)| fills(turn))?;
    survey.excerpt.iter().all(|sample| sample.re >= 0.0).then(|| {
        format!("I is never negative and Q fills one turn, so they look like magnitude and phase; add --polar {unit}")
    })
}

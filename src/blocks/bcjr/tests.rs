//! Both BCJRs against enumeration, unbounded integers and published error rates.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::{bittrue, float};
use crate::air::Code;
use crate::config::{FloatDecoding, Settings};
use crate::experiment::tally::differing_bits;
use crate::number::{Quantizer, Signal, Word};

/// With unequal spans and a zero first or last tap among them.
const CODES: [[usize; 2]; 7] = [[5, 7], [1, 3], [3, 7], [6, 7], [0o15, 0o17], [0o23, 0o35], [0o133, 0o171]];

#[derive(Debug, PartialEq)]
struct Answer {
    evidence: f64,
    extrinsic: Vec<f64>,
    bits: Vec<u8>,
}

/// Scores every codeword. `sum` adds two probabilities in the log domain.
fn enumerate(code: Code, llrs: &[f64], sum: fn(f64, f64) -> f64) -> Answer {
    let length = llrs.len() / 2 - code.memory();
    let mut evidence = f64::NEG_INFINITY;
    let (mut by_coded, mut by_payload) = (vec![[evidence; 2]; llrs.len()], vec![[evidence; 2]; length]);
    for message in 0..1 << length {
        let payload: Vec<u8> = (0..length).map(|k| (message >> k & 1) as u8).collect();
        let coded = code.encode(&payload);
        let metric =
            coded.iter().zip(llrs).map(|(&bit, &llr)| -sum(0.0, if bit == 0 { -llr } else { llr })).sum();
        evidence = sum(evidence, metric);
        for (sums, &bit) in by_coded.iter_mut().zip(&coded).chain(by_payload.iter_mut().zip(&payload)) {
            sums[usize::from(bit)] = sum(sums[usize::from(bit)], metric);
        }
    }
    Answer {
        evidence,
        extrinsic: by_coded.iter().zip(llrs).map(|([zero, one], llr)| zero - one - llr).collect(),
        bits: by_payload.iter().map(|[zero, one]| u8::from(one > zero)).collect(),
    }
}

/// With room for every extrinsic LLR, so that only the metrics are narrow.
fn quantizer_for(code: Code) -> Quantizer {
    let [a, b] = code.generators;
    let keys =
        format!("link.generators={a:o},{b:o} formats.extrinsic.width=32 formats.extrinsic.int_bits=24");
    Quantizer::new(Settings::of(&keys).formats)
}

fn bit_true(code: Code, llrs: &[f64], quantizer: &mut Quantizer) -> Answer {
    let words: Vec<Word> = llrs.iter().map(|&llr| quantizer.float(Signal::Llr, llr)).collect();
    let mut bcjr = bittrue::Bcjr::new(code);
    let evidence = bcjr.forward(&words, quantizer).to_num();
    bcjr.decode(&words, quantizer);
    let certain = quantizer.formats[Signal::Extrinsic].largest();
    let extrinsic = bcjr.extrinsic.iter().map(|&x| if x == certain { f64::INFINITY } else { x.to_num() });
    Answer { evidence, extrinsic: extrinsic.collect(), bits: bcjr.bits }
}

fn ideal(code: Code, llrs: &[f64], decoding: FloatDecoding) -> Answer {
    let mut bcjr = float::Bcjr::new(code, decoding);
    let evidence = bcjr.forward(llrs);
    bcjr.decode(llrs);
    let extrinsic = bcjr.extrinsic.iter().map(|&x| if x == float::CERTAIN { f64::INFINITY } else { x });
    Answer { evidence, extrinsic: extrinsic.collect(), bits: bcjr.bits }
}

#[test]
fn max_log_equals_enumeration() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for code in CODES.map(|generators| Code { generators }) {
        for trial in 0..40 {
            // The small range makes ties common.
            let range = if trial % 2 == 0 { -128..128 } else { -1..2 };
            let count = 2 * (code.memory() + rng.random_range(1..=8));
            let llrs: Vec<f64> =
                (0..count).map(|_| f64::from(rng.random_range(range.clone())) / 4.0).collect();
            let expected = enumerate(code, &llrs, f64::max);
            assert_eq!(bit_true(code, &llrs, &mut quantizer_for(code)), expected, "{code} {llrs:?}");
            assert_eq!(ideal(code, &llrs, FloatDecoding::MaxLog), expected, "{code} {llrs:?}");
        }
    }
}

#[test]
fn log_map_equals_enumeration() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for code in CODES.map(|generators| Code { generators }) {
        let llrs: Vec<f64> = (0..2 * (code.memory() + 8)).map(|_| rng.random_range(-5.0..5.0)).collect();
        let (actual, expected) = (
            ideal(code, &llrs, FloatDecoding::LogMap),
            enumerate(code, &llrs, |a, b| (a.exp() + b.exp()).ln()),
        );
        assert_eq!(actual.bits, expected.bits);
        assert!((actual.evidence - expected.evidence).abs() < 1e-10);
        assert!(
            actual.extrinsic.iter().zip(&expected.extrinsic).all(|(a, b)| a == b || (a - b).abs() < 1e-10)
        );
    }
}

/// The float decoder never normalises, and on these inputs its doubles are exact 53-bit integers.
#[test]
fn a_long_run_of_saturated_llrs_equals_unnormalised_wide_integers() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    for code in CODES.map(|generators| Code { generators }) {
        for negative_share in [1.0, 0.5, 0.0] {
            let llrs: Vec<f64> =
                (0..20_000).map(|_| if rng.random_bool(negative_share) { -32.0 } else { 31.75 }).collect();
            let mut quantizer = quantizer_for(code);
            assert!(
                bit_true(code, &llrs, &mut quantizer) == ideal(code, &llrs, FloatDecoding::MaxLog),
                "{code}"
            );
            assert_eq!(quantizer.overflows[Signal::Metric], 0);
        }
    }
}

#[test]
fn one_metric_bit_fewer_than_the_config_demands_overflows() {
    for code in CODES.map(|generators| Code { generators }) {
        let mut quantizer = quantizer_for(code);
        let metric = &mut quantizer.formats[Signal::Metric];
        (metric.width, metric.int_bits) = (metric.width - 1, metric.int_bits - 1);
        bit_true(code, &[-32.0; 64], &mut quantizer);
        assert!(quantizer.overflows[Signal::Metric] > 0, "{code}");
    }
}

/// IT++ 4.3.1's max-log decoder on BPSK over AWGN. Its figures are good to 4%.
#[test]
fn bit_error_rates_match_itpp() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    let (code, length) = (Code::PAPER, 2558);
    for (eb_n0_db, reference, frames) in
        [(2.0, 1.40e-2, 100), (3.0, 3.53e-3, 300), (4.0, 6.25e-4, 900), (5.0, 7.86e-5, 2500)]
    {
        let variance = 10f64.powf(-eb_n0_db / 10.0);
        let mut errors = [0, 0];
        for _ in 0..frames {
            let payload: Vec<u8> = (0..length).map(|_| rng.random_range(0..2)).collect();
            let mut receive =
                |bit: u8| 1.0 - 2.0 * f64::from(bit) + variance.sqrt() * rng.sample::<f64, _>(StandardNormal);
            let llrs: Vec<f64> =
                code.encode(&payload).into_iter().map(|bit| 2.0 * receive(bit) / variance).collect();
            errors[0] += differing_bits(&payload, &ideal(code, &llrs, FloatDecoding::MaxLog).bits);
            errors[1] += differing_bits(
                &payload,
                &bit_true(code, &llrs, &mut Quantizer::new(Default::default())).bits,
            );
        }
        let expected = reference * f64::from(frames) * length as f64;
        // Errors come in bursts of about three, which triples their variance.
        let tolerance = 0.04 * expected + 2.5 * (3.0 * expected).sqrt();
        assert!(
            errors.iter().all(|&count| (count as f64 - expected).abs() < tolerance),
            "{errors:?} for {expected}"
        );
    }
}

//! Inputs that steer the estimator, which left alone would forget most mistakes.

use super::bounds::boundary_between_points;
use super::tables::Tables;
use crate::air::Constellation;
use crate::blocks::common::StepCounts;
use crate::blocks::common::patterns::{Limits, Patterns};
use crate::config::Settings;
use crate::number::Signal;

/// Y is a wave times each cell's point. Strong priors that name those points make the update that wave.
pub(super) fn inputs(patterns: &mut Patterns) -> Vec<Vec<i64>> {
    let Settings { link, receiver, .. } = patterns.settings;
    let constellation = Constellation::new(link);
    let (limits, prior_limits) =
        (patterns.limits_of(Signal::Spectrum), patterns.limits_of(Signal::Extrinsic));

    let wave = match patterns.dice.one_in(8) {
        true => between_points(patterns, limits),
        false => patterns.dice.wave(limits, link.used_subcarriers(), patterns.settings.taps()),
    };
    let axes = link.order.min(4);
    let turn_count = if patterns.dice.one_in(2) { 1 } else { axes };
    let turns: Vec<_> = (0..link.cells()).map(|_| patterns.dice.below(turn_count)).collect();
    let turned = |(&turn, &[re, im]): (&usize, &[i64; 2])| {
        [[re, im], [-im, re], [-re, -im], [im, -re]][turn * 4 / axes].map(|part| limits.clamp(part))
    };
    let kind = patterns.dice.below(9);
    let spectrum = match kind {
        0 | 1 => patterns.dice.texture(limits, 2 * link.cells()),
        2 => knife_edge(patterns, limits),
        3 => barely_overflowing(patterns, limits),
        4 => against_the_rail(patterns, limits),
        _ => turns.iter().zip(wave.iter().cycle()).flat_map(turned).collect(),
    };

    let steps = StepCounts::of(patterns.settings);
    let mut priors = Vec::new();
    for _ in 0..steps.feedbacks {
        if patterns.dice.one_in(3) {
            priors.extend(patterns.dice.texture(prior_limits, link.transmitted_bits()));
            continue;
        }
        let strength =
            if patterns.dice.one_in(2) { -prior_limits.least } else { patterns.dice.special(prior_limits) };
        let offset = patterns.dice.below(link.order);
        for turn in &turns {
            let point = (turn * link.order / axes + offset) % link.order;
            let llr = |position| if constellation.bit(point, position) == 0 { strength } else { -strength };
            priors.extend((0..constellation.bits).map(|position| prior_limits.clamp(llr(position))));
        }
    }

    // Only soft decisions keep the later sums smaller.
    let inv_noise =
        if kind == 3 { inv_noise_for_soft_decisions(patterns) } else { random_inv_noise(patterns) };
    let phase = |_| {
        let rotation = patterns.dice.below(link.ambiguities()) as i64;
        [(rotation > 0 || patterns.dice.one_in(2)).into(), rotation]
    };
    let mut inputs = vec![spectrum, vec![inv_noise], (0..steps.selections).flat_map(phase).collect()];
    if receiver.segments > 1 {
        let turns = 0..steps.selections * receiver.segments;
        inputs.push(turns.map(|_| patterns.dice.below(link.ambiguities()) as i64).collect());
    }
    if patterns.settings.has_packets() {
        inputs.push(vec![0; steps.decodes]);
    }
    inputs.push(priors);
    inputs
}

pub(crate) fn random_inv_noise(patterns: &mut Patterns) -> i64 {
    let limits = patterns.limits_of(Signal::InvNoise);
    if patterns.dice.one_in(4) { patterns.dice.uniform(limits) } else { patterns.dice.special(limits) }
}

/// A word for each subcarrier that is as near to one point as to the next.
fn between_points(patterns: &mut Patterns, limits: Limits) -> Vec<[i64; 2]> {
    let [along, across] = boundary_between_points(&Tables::new(patterns.settings));
    let scales = Limits { least: 1, most: (-limits.least / along.max(across)).max(1) };
    let mut words = Vec::new();
    for _ in 0..1 << patterns.dice.below(4) {
        let scale = patterns.dice.uniform(scales);
        let mut word = [along, across].map(|part| limits.clamp(part * scale * patterns.dice.pick(&[-1, 1])));
        word.rotate_left(patterns.dice.below(2));
        words.push(word);
    }
    (0..patterns.settings.link.used_subcarriers()).map(|_| patterns.dice.pick(&words)).collect()
}

/// Y alternates between the two borders of point 0, so the start lies on an unstable
/// balance. Its last bit then decides which way H falls, where EM would otherwise forget it.
fn knife_edge(patterns: &mut Patterns, limits: Limits) -> Vec<i64> {
    let link = &patterns.settings.link;
    let [along, across] = boundary_between_points(&Tables::new(patterns.settings));
    let amplitude = limits.most >> patterns.dice.bit_count(limits.bits().min(3));
    let [re, im] =
        [along, across].map(|part| (amplitude as f64 * part as f64 / along.max(across) as f64) as i64);
    let jitter = patterns.dice.bit_count(limits.bits().min(4));
    let period = 1 << patterns.dice.bit_count(link.used_subcarriers().ilog2());
    let any_sign = Limits { least: -limits.most, ..limits };

    let mut values = Vec::new();
    for symbol in 0..link.symbols {
        let is_unpaired = symbol + 1 == link.symbols && symbol % 2 == 0;
        let centre = if is_unpaired { [0, 0] } else { [re, if symbol % 2 == 0 { im } else { -im }] };
        let mut parts = Vec::new();
        for _ in 0..period {
            // Inwards, so that both fold onto the same point.
            let nudges =
                [patterns.dice.short(any_sign, jitter, 0).abs(), patterns.dice.short(any_sign, jitter, 0)];
            let im = if is_unpaired { nudges[1] } else { centre[1] - centre[1].signum() * nudges[1].abs() };
            parts.extend([centre[0] + nudges[0], im].map(|part| limits.clamp(part)));
        }
        values.extend(parts.iter().cycle().take(2 * link.used_subcarriers()));
    }
    values
}

/// Y lies near a diagonal, and is just strong enough for the start's sum to overflow. Later sums then
/// need not, where they would otherwise forget what the start made of it.
fn barely_overflowing(patterns: &mut Patterns, limits: Limits) -> Vec<i64> {
    let Settings { link, formats, .. } = patterns.settings;
    let sum_limit = libm::exp2(f64::from(formats[Signal::Sum].int_bits - 1 + link.symbols.ilog2() as i32));
    let total = sum_limit / formats[Signal::Spectrum].step() * (1.0 + 0.03 * patterns.dice.fraction());
    let unevenness = patterns.dice.fraction();
    let shares: Vec<_> =
        (0..link.symbols).map(|_| 1.0 - unevenness * patterns.dice.fraction().powi(2)).collect();
    let gain = total / shares.iter().sum::<f64>();
    // With about half of the subcarriers mirrored, the projection leaves H on an unstable balance.
    let signs: Vec<_> = (0..link.used_subcarriers()).map(|_| patterns.dice.pick(&[-1, 1])).collect();
    let mut values = Vec::new();
    for share in shares {
        let im = (share * gain).ceil().min(limits.most as f64) as i64;
        let re = limits.clamp(im + patterns.dice.pick(&[0, 0, 1, 2, im / 8]));
        values.extend(signs.iter().flat_map(|sign| [re, sign * im]));
    }
    values
}

/// For such a Y, it gives LLRs of up to 16. If it can, it also gives the start another weight for the
/// most negative sum than for the next.
fn inv_noise_for_soft_decisions(patterns: &mut Patterns) -> i64 {
    const TRIES: usize = 64;
    let formats = &patterns.settings.formats;
    let [sum, channel, inv_noise, weight] =
        [Signal::Sum, Signal::Channel, Signal::InvNoise, Signal::Weight].map(|signal| formats[signal]);
    let gain = Tables::new(patterns.settings).mean_gain;
    let most = sum.raw_range().1;
    let starts = [-most - 1, -most].map(|raw| channel.quantize(sum.word(raw).wide_mul(gain), 0).0);
    let tells_apart = |&raw: &i64| {
        let weights = starts.map(|start| weight.quantize(start.wide_mul(inv_noise.word(raw as i32)), 0).0);
        weights[0] != weights[1]
    };

    let reach = 8.0 / libm::exp2(f64::from(2 * sum.int_bits - 2)) / inv_noise.step();
    let limits = patterns.limits_of(Signal::InvNoise);
    let words: Vec<_> =
        (0..TRIES).map(|_| limits.clamp((reach * patterns.dice.fraction()).ceil() as i64)).collect();
    words.iter().copied().find(tells_apart).unwrap_or(words[0])
}

/// One part of Y stays at one word, so that its sums overflow, while the other makes every cell differ.
fn against_the_rail(patterns: &mut Patterns, limits: Limits) -> Vec<i64> {
    let cells = patterns.settings.link.cells();
    let rail = if patterns.dice.one_in(3) {
        patterns.dice.special(limits)
    } else {
        patterns.dice.pick(&[limits.least, limits.most])
    };
    let free = match patterns.dice.one_in(2) {
        true => patterns.dice.texture(limits, cells),
        false => (0..cells).map(|_| patterns.dice.uniform(limits)).collect(),
    };
    let free = free.into_iter().map(|value| limits.clamp(value.abs()));
    let is_real = patterns.dice.one_in(2);
    free.flat_map(|free| if is_real { [rail, free] } else { [free, rail] }).collect()
}

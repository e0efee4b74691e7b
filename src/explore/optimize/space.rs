//! The designs that the search may try, and what the sensitivity curves predict for them.
//! Nothing here simulates once the curves are measured.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::Goal;
use super::curve::{CurveEntry, SensitivityCurve};
use super::sensitivity::SensitivityMeter;
use super::snr_ranges::SnrRanges;
use super::trials::Candidate;
use crate::config::{MAX_INT_BITS, Settings};
use crate::number::{Format, Formats, Rounding, Signal};

#[derive(Debug, Clone, Copy)]
pub(super) struct ChainStep {
    pub formats: Formats,
    pub disturbance: f64,
}

#[derive(Clone)]
pub(super) struct Space<'a> {
    goal: &'a Goal,
    /// Wide formats, with the schedule and the parallelism that all designs here have.
    pub anchor: Settings,
    snr_ranges: &'a SnrRanges,
    pub curves: Vec<SensitivityCurve>,
    /// Each free signal's formats at its allowed widths.
    options: BTreeMap<Signal, Vec<CurveEntry>>,
    evm_verdicts: RefCell<BTreeMap<[Format; 3], bool>>,
}

impl<'a> Space<'a> {
    pub fn measure(snr_ranges: &'a SnrRanges, meter: &mut SensitivityMeter, goal: &'a Goal) -> Self {
        let anchor = meter.anchor.clone();
        let free = anchor.signals().filter(|signal| goal.widths.contains_key(signal));
        let curves: Vec<_> =
            free.map(|signal| SensitivityCurve::measure(signal, snr_ranges, meter)).collect();
        let options =
            curves.iter().map(|curve| (curve.signal, options(curve, &goal.widths[&curve.signal]))).collect();
        Self { goal, anchor, snr_ranges, curves, options, evm_verdicts: RefCell::default() }
    }

    pub fn settings(&self, formats: Formats) -> Settings {
        Settings { formats, ..self.anchor.clone() }
    }

    pub fn candidate(&self, formats: Formats) -> Candidate {
        Candidate { formats, effort: self.anchor.effort() }
    }

    pub fn price(&self, formats: Formats) -> f64 {
        self.goal.price(&self.settings(formats))
    }

    /// Applies the changes, and sizes the metric for the LLRs. `None` if the result is not a valid config.
    fn changed(
        &self,
        mut formats: Formats,
        changes: impl IntoIterator<Item = (Signal, Format)>,
    ) -> Option<Formats> {
        changes.into_iter().for_each(|(signal, format)| formats[signal] = format);
        let settings = self.anchor.with_formats(formats).ok()?;
        self.meets_the_evm(&settings).then_some(settings.formats)
    }

    fn meets_the_evm(&self, settings: &Settings) -> bool {
        let key = [Signal::TxTwiddle, Signal::TxFft, Signal::Dac].map(|signal| settings.formats[signal]);
        *self.evm_verdicts.borrow_mut().entry(key).or_insert_with(|| self.goal.is_evm_met_by(settings))
    }

    fn disturbance(&self, signal: Signal, format: Format) -> f64 {
        let alike = self.options[&signal].iter().filter(|entry| entry.format.width <= format.width);
        let fits = alike
            .filter(|entry| format.rounding != Rounding::Floor || entry.format.rounding == Rounding::Floor);
        fits.map(|entry| entry.disturbance).reduce(f64::min).unwrap_or(self.goal.budget.max_loss_db)
    }

    fn predicted(&self, formats: Formats) -> f64 {
        self.options.keys().map(|&signal| self.disturbance(signal, formats[signal])).sum()
    }

    fn single_changes(&self) -> impl Iterator<Item = (Signal, Format)> + Clone {
        self.options
            .iter()
            .flat_map(|(&signal, entries)| entries.iter().map(move |entry| (signal, entry.format)))
    }

    /// Greedy descent from the most exact design. Each step saves the most cost per unit of disturbance.
    pub fn chain(&self) -> Vec<ChainStep> {
        let step = |formats| ChainStep { formats, disturbance: self.predicted(formats) };
        let gentlest = self.options.iter().filter_map(|(&signal, entries)| {
            entries
                .iter()
                .min_by(|a, b| a.disturbance.total_cmp(&b.disturbance))
                .map(|entry| (signal, entry.format))
        });
        let mut chain =
            vec![step(self.changed(self.anchor.formats, gentlest).unwrap_or(self.anchor.formats))];
        loop {
            let (last, cost) = (chain[chain.len() - 1], self.price(chain[chain.len() - 1].formats));
            let worth = |next: &ChainStep| {
                (cost - self.price(next.formats)) / ((next.disturbance - last.disturbance).max(0.0) + 1e-7)
            };
            let steps =
                self.single_changes().filter_map(|change| self.changed(last.formats, [change])).map(step);
            match steps.map(|next| (worth(&next), next)).max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((worth, next))
                    if worth > 0.0 && last.disturbance < 10.0 * self.goal.budget.max_loss_db.max(0.1) =>
                {
                    chain.push(next)
                }
                _ => return chain,
            }
        }
    }

    /// A few steps of the chain, from nearly lossless to well over the bound.
    pub fn spread(&self, chain: &[ChainStep]) -> Vec<Formats> {
        let within = |share: f64| cheapest_within(chain, share * self.goal.budget.max_loss_db);
        let mut designs = [0.02, 0.1, 0.35, 1.0, 2.0, 4.0].map(within).to_vec();
        designs.dedup();
        designs
    }

    /// The signal's next allowed width down, by dropping LSBs or MSBs, where that saves cost.
    pub fn narrower(&self, formats: Formats, signal: Signal) -> Vec<Formats> {
        let format = formats[signal];
        let Some(&width) = self.goal.widths[&signal].iter().rfind(|&&width| width < format.width) else {
            return Vec::new();
        };
        let cuts =
            (0..=format.width - width).map(|top| Format { width, int_bits: format.int_bits - top, ..format });
        self.cheaper(
            formats,
            cuts.filter(|&cut| self.snr_ranges.admits(signal, cut)).map(|cut| [(signal, cut)]),
        )
    }

    /// The signal truncated rather than rounded, where that saves cost.
    pub fn floored(&self, formats: Formats, signal: Signal) -> Vec<Formats> {
        self.cheaper(formats, [[(signal, Format { rounding: Rounding::Floor, ..formats[signal] })]])
    }

    /// Cheaper designs that differ in two signals and should do about as well.
    pub fn exchanges(&self, formats: Formats) -> Vec<Formats> {
        let (changes, limit) = (self.single_changes(), 1.1 * self.predicted(formats));
        let near = changes.filter(|(signal, format)| {
            (format.width - formats[*signal].width).abs() <= 2 && *format != formats[*signal]
        });
        let pairs = near.clone().flat_map(|a| near.clone().filter(move |b| a.0 < b.0).map(move |b| [a, b]));
        let mut designs = self.cheaper(formats, pairs);
        designs.retain(|&design| self.predicted(design) <= limit);
        designs
    }

    /// Cheapest first.
    fn cheaper<const N: usize>(
        &self,
        formats: Formats,
        changes: impl IntoIterator<Item = [(Signal, Format); N]>,
    ) -> Vec<Formats> {
        let cost = self.price(formats);
        let designs = changes.into_iter().filter_map(|changes| self.changed(formats, changes));
        let mut priced: Vec<_> =
            designs.map(|design| (self.price(design), design)).filter(|(price, _)| *price < cost).collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));
        priced.into_iter().map(|(_, design)| design).collect()
    }

    pub fn allows(&self, formats: Formats) -> bool {
        self.signals().all(|signal| self.goal.widths[&signal].contains(&formats[signal].width))
            && self.meets_the_evm(&self.settings(formats))
    }

    pub fn signals(&self) -> impl Iterator<Item = Signal> {
        self.options.keys().copied()
    }

    /// One width for every free signal, each at its best binary point: first with the metric at that
    /// width too, then with a metric that loses nothing.
    pub fn uniform(&self, width: i32) -> Vec<Formats> {
        let at_width = |curve: &SensitivityCurve| {
            let rounded = curve
                .entries
                .iter()
                .filter(|entry| entry.format.rounding == curve.entries[0].format.rounding);
            let reached = curve.entries.last().is_some_and(|entry| entry.format.width <= width);
            let format =
                rounded.map(|entry| entry.format).find(|format| format.width <= width).filter(|_| reached)?;
            self.goal.widths[&curve.signal]
                .contains(&width)
                .then_some((curve.signal, Format { width, ..format }))
        };
        let changes: Option<Vec<_>> = self.curves.iter().map(at_width).collect();
        let changes = changes.filter(|changes| !changes.is_empty());
        let Some(lossless) = changes.and_then(|changes| self.changed(self.anchor.formats, changes)) else {
            return Vec::new();
        };
        let mut strict = self.settings(lossless);
        strict.formats[Signal::Metric].width = width;
        let strict_applies = self.options.contains_key(&Signal::Llr) && strict.validate().is_ok();
        strict_applies.then_some(strict.formats).into_iter().chain([lossless]).collect()
    }
}

pub(super) fn cheapest_within(chain: &[ChainStep], disturbance: f64) -> Formats {
    chain.iter().rfind(|step| step.disturbance <= disturbance).unwrap_or(&chain[0]).formats
}

/// Formats that lose next to nothing, and that still fit the fast engine unless the user's are wider.
pub(super) fn anchor(settings: &Settings, goal: &Goal) -> Settings {
    let mut formats = settings.formats;
    for &signal in goal.widths.keys() {
        let (given, default) = (settings.formats[signal], Formats::default()[signal]);
        let finer = match signal {
            // One more would take the default code off the 16-bit lanes.
            Signal::Llr => 2,
            Signal::Extrinsic => 1,
            _ => 0,
        };
        let int_bits = given.int_bits.max(default.int_bits).min(MAX_INT_BITS);
        let width = (int_bits + given.frac_bits().max(default.frac_bits() + finer)).min(Format::MAX_WIDTH);
        let rounding = if matches!(given.rounding, Rounding::Floor | Rounding::TowardZero) {
            default.rounding
        } else {
            given.rounding
        };
        formats[signal] = Format { width, int_bits, rounding, ..given };
    }
    settings.with_formats(formats).unwrap_or_else(|_| settings.clone())
}

/// A width that the curve did not reach takes the binary point of the nearest that it did.
fn options(curve: &SensitivityCurve, widths: &[i32]) -> Vec<CurveEntry> {
    let (widest, narrowest) = (curve.entries[0], curve.entries[curve.entries.len() - 1]);
    let mut options: Vec<_> =
        curve.entries.iter().filter(|entry| widths.contains(&entry.format.width)).copied().collect();
    let above = widths
        .iter()
        .find(|&&width| width > widest.format.width)
        .filter(|_| !widths.contains(&widest.format.width));
    options.extend(above.map(|&width| CurveEntry { format: Format { width, ..widest.format }, ..widest }));
    if let (true, Some(&width)) = (options.is_empty(), widths.last()) {
        options.push(CurveEntry { format: Format { width, ..narrowest.format }, ..narrowest });
    }
    options
}

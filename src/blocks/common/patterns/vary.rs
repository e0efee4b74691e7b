//! Variations of a run that came close.

use super::Patterns;
use super::dice::Limits;
use crate::blocks::common::Streams;

impl Patterns<'_> {
    /// A few changes that keep much of what the run did. Some take words from a `fresh` run.
    pub fn vary(&mut self, parent: &Streams, fresh: &dyn Fn(&mut Self) -> Streams) -> Streams {
        let mut child = self.change_one_input(parent, fresh);
        while self.dice.one_in(3) {
            child = self.change_one_input(&child, fresh);
        }
        child
    }

    fn change_one_input(&mut self, parent: &Streams, fresh: &dyn Fn(&mut Self) -> Streams) -> Streams {
        let mut values: Vec<_> = parent.iter().map(|words| words.values().to_vec()).collect();
        // Without feedback, the last input has no words.
        let in_use = values.iter().filter(|own| !own.is_empty()).count();
        let input = if self.dice.one_in(3) { 0 } else { self.dice.below(in_use) };
        let limits = self.limits(&self.inputs[input]);
        let words = values[input].len() / limits.len();
        // Indices and flags keep their meaning only if another run's replace them all.
        let is_control = self.inputs[input].fields().iter().all(|field| field.signal.is_none());
        let is_chosen = if is_control && words > 1 { vec![true; words] } else { self.choose_words(words) };
        let donor = self.dice.one_in(2).then(|| fresh(self).0.swap_remove(input));
        let widest = limits[limits.len() - 1];
        let bits = self.dice.bit_count(widest.bits());
        let bits = if self.dice.one_in(2) { bits } else { self.dice.bit_count(bits) };
        let only_field = self.dice.one_in(2).then(|| self.dice.below(limits.len()));
        let nudge = Limits { least: -widest.most - 1, most: widest.most };
        let offset = self.dice.short(nudge, bits, 0);
        let gain = self.dice.pick(&[-1.0, 0.5, 0.8, 0.95, 1.05, 1.25, 2.0, 4.0]);
        let kind = self.dice.below(3);

        for (place, value) in values[input].iter_mut().enumerate() {
            let is_spared = only_field.is_some_and(|field| field != place % limits.len() && !is_control);
            if is_spared || !is_chosen[place / limits.len()] {
                continue;
            }
            *value = limits[place % limits.len()].clamp(match (&donor, kind) {
                (Some(donor), _) => donor.values().get(place).copied().unwrap_or(*value),
                (None, _) if is_control => *value,
                (None, 0) => *value + self.dice.short(nudge, bits, 0),
                (None, 1) => *value + offset,
                (None, _) => (*value as f64 * gain).round() as i64,
            });
        }
        self.assemble(values)
    }

    /// All, a stretch, some subcarriers, or a scattered few.
    fn choose_words(&mut self, count: usize) -> Vec<bool> {
        let kind = self.dice.below(4);
        if kind == 0 || count == 1 {
            return vec![true; count];
        }
        let period = if kind == 1 { self.settings.link.used_subcarriers().min(count) } else { count };
        let share = 1 << self.dice.bit_count(period.ilog2());
        if kind == 3 {
            return (0..count).map(|_| self.dice.one_in(share)).collect();
        }
        let start = self.dice.below(period);
        (0..count).map(|word| (word + start) % period < period / share).collect()
    }
}

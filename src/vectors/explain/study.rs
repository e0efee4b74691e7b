//! Tries single changes on one rig, and leaves out those that a run of the right model rules out.

use rayon::prelude::*;

use super::candidate::{self, Candidate, Screen, Variant};
use super::rig::{Rig, Scope};
use crate::config::Settings;
use crate::cover;
use crate::number::{Change, Fault, Mistake, Signal};

/// A candidate, and how near it alone comes.
pub(super) struct Tried<'a> {
    pub rig: &'a Rig<'a>,
    pub candidate: Candidate,
    pub distance: f64,
}

impl Tried<'_> {
    pub fn fits(&self) -> bool {
        self.distance == 0.0
    }
}

pub(super) struct Study<'a> {
    settings: &'a Settings,
    rig: &'a Rig<'a>,
    /// All that its design could get wrong.
    pub mistakes: Vec<Mistake>,
    /// Those that would change a word, in each place. `None` where a watched run cannot tell.
    effective: Option<Vec<Fault>>,
    /// Changes to the range of a signal that does not come near its end.
    unlikely: Vec<Candidate>,
}

impl<'a> Study<'a> {
    /// Leaves out the `settled` mistakes.
    pub fn new(settings: &'a Settings, rig: &'a Rig<'a>, settled: &[Mistake]) -> Self {
        let mut mistakes = cover::mistakes(settings, rig.driven);
        let is_from_samples = rig.scope == Scope::Samples;
        if is_from_samples {
            // The receiver's scope has the rest.
            mistakes.retain(|mistake| matches!(mistake, Mistake::Format(Signal::Adc | Signal::InvNoise, _)));
        } else {
            mistakes.retain(|mistake| !settled.contains(mistake));
        }
        let effective = (!is_from_samples).then(|| rig.faults_with_an_effect(&mistakes));
        Self { settings, rig, mistakes, effective, unlikely: Vec::new() }
    }

    /// The unlikely ones are tried only for a signal of which another change fits.
    pub fn try_likely(&mut self) -> Vec<Tried<'a>> {
        let is_unlikely =
            |own: &Candidate| matches!(own.screen, Screen::Needs(mistake) if self.changes_no_word(mistake));
        let (unlikely, likely) =
            candidate::singles(self.settings, &self.mistakes).into_iter().partition::<Vec<_>, _>(is_unlikely);
        let mut tried = self.try_each(likely);
        let is_suspect =
            |own: &Candidate| tried.iter().any(|other| other.fits() && other.candidate.signal == own.signal);
        let suspects;
        (suspects, self.unlikely) = unlikely.into_iter().partition(is_suspect);
        tried.extend(self.try_each(suspects));
        tried
    }

    pub fn try_unlikely(&self) -> Vec<Tried<'a>> {
        self.try_each(self.unlikely.clone())
    }

    /// A mistake in one of a signal's places, and a short word where all else that follows from its format is right.
    pub fn try_partial_faults(&self) -> Vec<Tried<'a>> {
        let mut faults = Vec::new();
        for places in self.effective.as_deref().unwrap_or_default().chunk_by(|a, b| a.mistake == b.mistake) {
            let mistake = places[0].mistake;
            if matches!(mistake, Mistake::Format(_, Change::NoLastBit | Change::NoTopBit)) {
                faults.push(Fault::everywhere(mistake));
            }
            faults.extend(places.iter().filter(|_| places.len() > 1));
        }
        self.try_each(faults.into_iter().map(|fault| Candidate::of_fault(self.settings, fault)).collect())
    }

    fn try_each(&self, candidates: Vec<Candidate>) -> Vec<Tried<'a>> {
        let try_one = |candidate: Candidate| {
            let variant = Variant::new(self.settings, &[&candidate])?;
            // Such a change gives the set's words, which are not the user's. In a pair it may still matter.
            let is_inert = matches!(candidate.screen, Screen::Is(mistake) if self.changes_no_word(mistake));
            let distance = if is_inert { f64::INFINITY } else { self.rig.distance(&variant) };
            Some(Tried { rig: self.rig, candidate, distance })
        };
        candidates.into_par_iter().filter_map(try_one).collect()
    }

    fn changes_no_word(&self, mistake: Mistake) -> bool {
        self.effective
            .as_ref()
            .is_some_and(|effective| effective.iter().all(|fault| fault.mistake != mistake))
    }
}

//! For PSK at rate 1/2 on a still channel: one estimate serves every start, and goes on from frame to frame.

use num_complex::Complex64;

use super::super::acquisition::AcquisitionReceiver;
use super::super::buffer::Buffer;
use super::super::offsets::{PowerLaw, offsets_by_decisions};
use super::super::prefix::Run;
use super::super::tuner::Tuning;
use super::{Finder, Findings, Judge, Track};

impl Finder {
    /// Estimates the offsets and the channel, which need no frame boundary.
    /// The channel stays in the acquisition receiver. Returns the tuning and the cells' gain.
    pub(super) fn tune_blindly(
        &mut self,
        buffer: &Buffer,
        mut tuning: Tuning,
        run: Run,
    ) -> Option<(Tuning, f64)> {
        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        tuning.correct(PowerLaw::new(&self.link, &cells).offsets(run.carrier_reach()));

        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        let middle = self.middle_delay();
        let timing_offset = PowerLaw::new(&self.link, &cells).mean_delay(middle) - middle;
        // The cyclic prefixes have already put the strongest paths somewhere in the span.
        tuning = tuning.later_by(timing_offset.clamp(-middle, middle), &self.link);

        let (cells, _) = self.normalised_cells(buffer, tuning)?;
        self.acquisition().start(&cells);
        self.acquisition().improve(&cells);
        let channel = self.acquisition().channel().clone();
        tuning.correct(offsets_by_decisions(&self.link, &cells, &channel));

        let (cells, gain) = self.normalised_cells(buffer, tuning)?;
        self.acquisition().improve(&cells);
        Some((tuning, gain))
    }

    /// Tries each symbol within a frame's length from `time` as the first, the likeliest first.
    pub(super) fn find_first_symbol(
        &mut self,
        stream: &Buffer,
        buffer: &Buffer,
        (tuning, gain): (Tuning, f64),
        time: f64,
        most_searches: usize,
    ) -> Option<Track> {
        let link = &self.link.clone();
        let (symbols, width) = (link.symbols, link.used_subcarriers());
        let first = ((time - self.start(tuning)) / link.symbol_samples() as f64).ceil() as isize;
        let mut cells = self.tuner.cells(buffer, tuning, first..first + 2 * symbols as isize - 1);
        cells.iter_mut().for_each(|cell| *cell *= gain);
        let is_silent: Vec<_> = cells.chunks(width).map(|cells| self.is_silent(cells, 1.0)).collect();
        let rotations = self.acquisition().rotations(&cells);

        let mut candidates = Vec::new();
        for symbol in 0..symbols {
            let tuning = tuning.symbols_on(first + symbol as isize, link);
            if self.is_whole(stream, tuning) {
                let has_a_silent_end = is_silent[symbol] || is_silent[symbol + symbols - 1];
                candidates.push((
                    has_a_silent_end,
                    self.acquisition().evidence(&rotations, symbol),
                    symbol,
                    tuning,
                ));
            }
        }
        candidates.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));

        let unresolved = self.acquisition().channel().clone();
        candidates.into_iter().take(most_searches).find_map(|(_, _, symbol, tuning)| {
            self.acquisition().channel().clone_from(&unresolved);
            let is_found = self.acquisition().resolve_phases(&rotations, symbol)
                && self.acquisition().holds_a_codeword(&cells[symbol * width..][..symbols * width]);
            let channel = self.acquisition().channel().clone();
            is_found.then(|| Track { channel, ..Track::new(tuning, symbols) })
        })
    }

    /// From the channel of the frame before. `None` unless the cells hold a codeword.
    pub(super) fn examine_by_estimate(&mut self, cells: &[Complex64], track: &mut Track) -> Option<Findings> {
        let Judge::Estimate(acquisition) = &mut self.judge else { return None };
        acquisition.channel().clone_from(&track.channel);
        acquisition.improve(cells);
        if !acquisition.holds_a_codeword(cells) {
            return None;
        }
        track.channel.clone_from(acquisition.channel());
        self.sent.clone_from(&acquisition.sent);
        Some(Findings {
            residual: offsets_by_decisions(&self.link, cells, &track.channel),
            channel: acquisition.unprojected(cells),
            passes_crc: false,
        })
    }

    fn acquisition(&mut self) -> &mut AcquisitionReceiver {
        match &mut self.judge {
            Judge::Estimate(acquisition) => acquisition,
            Judge::Decoding(_) => unreachable!("such a finder takes none of these steps"),
        }
    }
}

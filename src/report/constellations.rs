//! One frame as received, and as each algorithm equalises it.

use num_complex::Complex64;

use super::chart::{Chart, Mark, PALETTE, Series, svg};
use crate::air::Constellation;
use crate::blocks::common::{Algorithm, Motion, Received};
use crate::blocks::demod::float::Demodulator;
use crate::chains::receiver::{Decoded, Receiver};
use crate::config::Settings;
use crate::experiment::Frames;
use crate::experiment::source::Source;
use crate::experiment::tally::Case;
use crate::number::unit_root;

/// Keeps the file small for long frames.
pub(super) const MAX_DOTS: usize = 2560;

/// Colours show the point sent, so an estimate with the wrong phase candidate is plain to see.
pub(super) fn figure(settings: &Settings, case: Case, frames: Frames) -> String {
    let (mut source, mut frame, mut decoded) =
        (Source::aligned(settings, frames.seed), Received::default(), Decoded::default());
    let mut receivers = Algorithm::BLIND.map(|algorithm| Receiver::of(settings, case.model, algorithm));
    let mut shown = frames.first_frame;
    // Prefer a frame whose phase ambiguity must be corrected, as most frames' must.
    for index in frames.indices().take(8) {
        shown = index;
        frame = source.frame(index, case.snr_db).0;
        receivers[Algorithm::PhaseAware as usize].receive(&frame, &mut decoded, None);
        if decoded.phase.is_some_and(|phase| phase.rotation != 0) {
            break;
        }
    }
    let mut demodulator = Demodulator::new(&settings.link);
    demodulator.run(&frame.samples);
    let labels: Vec<_> = source.transmitter.labels().collect();

    let constellation = Constellation::new(&settings.link);
    // QAM has too many points for a colour each, so each quadrant has one.
    let places: Vec<_> = match constellation.is_qam() {
        true => (0..4).map(|quadrant| unit_root(2 * quadrant + 1, 8) * 1.3).collect(),
        false => (0..constellation.order).map(|point| constellation.point(point)).collect(),
    };
    let points = constellation.points_by_label();
    let distance = |label: usize, place: usize| (points[label] - places[place]).norm_sqr();
    let nearest =
        |&label: &usize| (0..places.len()).min_by(|&a, &b| distance(label, a).total_cmp(&distance(label, b)));
    let colours: Vec<_> = labels.iter().filter_map(nearest).collect();
    let panel = |title: String, motion: &Motion, channel: &[Complex64]| {
        let (cells, channels) = motion.cells(&demodulator.spectrum, channel);
        let cells = cells.iter().zip(&channels).zip(&colours).take(MAX_DOTS);
        let mut series = Vec::new();
        for (place, &colour) in PALETTE.iter().enumerate().take(places.len()) {
            let own = cells.clone().filter(|(_, own)| **own == place);
            series.push(Series::new(Mark::Dots, colour, own.map(|((y, h), _)| y / h).map(|x| (x.re, x.im))));
        }
        for (place, &colour) in places.iter().zip(&PALETTE) {
            let key = place * 1.85;
            series.push(Series::new(Mark::Rings, colour, [(key.re, key.im)]));
        }
        Chart { square: Some(2.0), ..Chart::new(title, "I (rings: where each colour belongs)", "Q", series) }
    };
    let mut charts = vec![panel(
        format!("Y of frame {shown} at {} dB", case.snr_db),
        &Motion::default(),
        &[Complex64::ONE],
    )];
    for (receiver, algorithm) in receivers.iter_mut().zip(Algorithm::BLIND) {
        receiver.receive(&frame, &mut decoded, None);
        charts.push(panel(
            format!("Y/H, {} EM, {}", algorithm.name(), case.model.name()),
            &decoded.motion,
            &decoded.channel,
        ));
    }
    svg(&charts, 2, (470, 470))
}

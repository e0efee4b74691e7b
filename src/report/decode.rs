//! Plots of one decoded frame.

use num_complex::Complex64;

use super::Artifact;
use super::chart::{Chart, Mark, PALETTE, Series, svg};
use super::constellations::MAX_DOTS;
use super::table::{Table, row};
use crate::air::Constellation;
use crate::blocks::common::Received;
use crate::blocks::demod::float::Demodulator;
use crate::chains::receiver::Decoded;
use crate::config::Settings;

pub(crate) const FILES: [&str; 3] = ["channel.svg", "constellation.svg", "channel.csv"];

/// `frame` is as the datapath saw it, so the channel is at unit signal power.
pub(crate) fn artifacts(
    settings: &Settings,
    index: u64,
    frame: &Received,
    decoded: &Decoded,
) -> Vec<Artifact> {
    let subject = format!("frame {index}{}", if decoded.locked { "" } else { " (NOT LOCKED)" });
    // The paper's grid counts its subcarriers from 0.
    let subcarriers: Vec<i64> = match settings.link.fills_every_bin() {
        false => settings.link.frequencies().into_iter().map(|frequency| frequency as i64).collect(),
        true => (0..settings.link.fft_size as i64).collect(),
    };
    let estimates = || subcarriers.iter().copied().zip(&decoded.channel);
    let along = |value: fn(&Complex64) -> f64| estimates().map(move |(m, h)| (m as f64, value(h)));
    let magnitude = Series::new(Mark::Line, PALETTE[0], along(|h| 20.0 * libm::log10(h.norm().max(1e-3))));
    let phase = Series::new(Mark::Dots, PALETTE[0], along(|h| h.arg().to_degrees()));
    let response = [
        Chart::new(format!("Channel estimate of {subject}"), "subcarrier", "|H|, dB", vec![magnitude]),
        Chart::new("", "subcarrier", "phase of H, degrees", vec![phase]),
    ];

    let (mut demodulator, constellation) =
        (Demodulator::new(&settings.link), Constellation::new(&settings.link));
    demodulator.run(&frame.samples);
    let (cells, channels) = decoded.motion.cells(&demodulator.spectrum, &decoded.channel);
    let equalised = cells.iter().zip(&channels).take(MAX_DOTS).map(|(y, h)| y / h);
    let ideal = (0..constellation.order).map(|point| constellation.point(point));
    let series = vec![
        Series::new(Mark::Dots, PALETTE[0], equalised.map(|x| (x.re, x.im))),
        Series::new(Mark::Rings, PALETTE[1], ideal.map(|x| (x.re, x.im))),
    ];
    let scatter = Chart { square: Some(2.0), ..Chart::new(format!("Y/H of {subject}"), "I", "Q", series) };

    let rows = estimates().map(|(m, h)| row![m, h.re, h.im]);
    let texts = [
        svg(&response, 1, (720, 300)),
        svg(&[scatter], 1, (560, 560)),
        Table::new(["subcarrier", "re", "im"], rows).csv(),
    ];
    FILES.into_iter().zip(texts).collect()
}

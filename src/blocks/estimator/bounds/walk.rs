//! What the walk's quantisations can be given.

use super::e_step::add_constants;
use super::filter::{self, Peaks};
use super::response;
use crate::air::Modulation;
use crate::blocks::common::bounds::{Inventory, Obstacle};
use crate::blocks::demapper::bounds::with_diagonal;
use crate::blocks::estimator::tables::Tables;
use crate::number::{Interval, Signal, Tie};

const UNKNOWN: Peaks = Peaks { tap: 1e18, prediction: 1e18, result: 1e18 };

/// Gives the H that the walk ends with.
pub(super) fn add(inventory: &mut Inventory, tables: &Tables, per_subcarrier: Interval) -> Interval {
    let settings = inventory.settings;
    add_constants(inventory, Signal::WalkGain, |tables| {
        tables.walk_gains.iter().flat_map(|gain| [gain.re, gain.im]).collect()
    });
    inventory.add_tie(Tie::StrongerStart, None);
    let alone = Obstacle::out_of_reach("there is only one walk");
    inventory.add_tie(Tie::BestWalk, (settings.walks() == 1).then_some(alone));

    // A downward walk takes the conjugate of Z, and gives that of its response.
    let is_mirrored = !tables.basis.is_dft && settings.walks() > 1;
    let mirrored = |values: Interval| if is_mirrored { values.either_sign() } else { values };
    let per_subcarrier = mirrored(per_subcarrier);
    let rotated =
        Interval::any_of(tables.points.phasors.iter().flat_map(|&point| per_subcarrier.times_complex(point)));
    let miss_peak = |prediction: f64| match tables.points.constellation.modulation {
        // The two are within 45 degrees. So two parts of opposite sign are small: their sum is at most one peak.
        Modulation::GrayQpsk | Modulation::NaturalQpsk | Modulation::Qam => {
            prediction.max(per_subcarrier.peak_f64())
        }
        Modulation::Bpsk | Modulation::Psk8 => prediction + rotated.peak_f64(),
    };
    let peaks = filter::peaks(settings, tables, rotated.peak_f64(), miss_peak).unwrap_or(UNKNOWN);

    let taps = inventory.port(Signal::WalkTap);
    let response = response(settings, tables, &vec![taps; settings.taps()]);
    let prediction = inventory.quantize(Signal::WalkPrediction, response.within(peaks.prediction));
    with_diagonal(inventory, &tables.points, Signal::WalkPrediction, prediction);

    let miss = rotated.plus(prediction.negated()).within(miss_peak(prediction.peak_f64()));
    let error = inventory.quantize(Signal::WalkError, miss);

    let step = Interval::any_of(tables.walk_gains.iter().flat_map(|&gain| error.times_complex(gain)));
    inventory.quantize(Signal::WalkTap, taps.plus(step).within(peaks.tap));
    inventory.quantize(Signal::Channel, mirrored(response).within(peaks.result))
}

//! What the walk's quantisations can be given.

use super::e_step::add_constants;
use super::response;
use crate::air::Modulation;
use crate::blocks::common::bounds::{Inventory, Obstacle};
use crate::blocks::demapper::bounds::with_diagonal;
use crate::blocks::estimator::tables::Tables;
use crate::number::{Interval, Signal, Tie};

/// Gives the H that the walk ends with.
pub(super) fn add(inventory: &mut Inventory, tables: &Tables, per_subcarrier: Interval) -> Interval {
    let settings = inventory.settings;
    add_constants(inventory, Signal::WalkGain, |tables| {
        tables.walk_gains.iter().flat_map(|gain| [gain.re, gain.im]).collect()
    });
    inventory.add_tie(Tie::StrongerStart, None);
    let alone = Obstacle::out_of_reach("there is only one walk");
    inventory.add_tie(Tie::BestWalk, (settings.walks() == 1).then_some(alone));

    let response = response(settings, tables, &vec![inventory.port(Signal::WalkTap); settings.taps()]);
    // A downward walk takes the conjugate of Z, and gives that of its response.
    let is_mirrored = !tables.basis.is_dft && settings.walks() > 1;
    let (per_subcarrier, result) = if is_mirrored {
        (per_subcarrier.either_sign(), response.either_sign())
    } else {
        (per_subcarrier, response)
    };
    let prediction = inventory.quantize(Signal::WalkPrediction, response);
    with_diagonal(inventory, &tables.points, Signal::WalkPrediction, prediction);

    let rotated =
        Interval::any_of(tables.points.phasors.iter().flat_map(|&point| per_subcarrier.times_complex(point)));
    let mut miss = rotated.plus(prediction.negated());
    if matches!(tables.points.constellation.modulation, Modulation::GrayQpsk | Modulation::NaturalQpsk) {
        // The two are within 45 degrees. So two parts of opposite sign are small: their sum is at most one peak.
        miss = miss.within(per_subcarrier.or(prediction).peak_f64());
    }
    let error = inventory.quantize(Signal::WalkError, miss);

    let step = Interval::any_of(tables.walk_gains.iter().flat_map(|&gain| error.times_complex(gain)));
    inventory.quantize(Signal::WalkTap, inventory.port(Signal::WalkTap).plus(step));
    inventory.quantize(Signal::Channel, result)
}

use num_complex::Complex;

use super::acquisition::{Acquisition, wrapped};
use super::polar::{Polar, nearest_logarithm};
use super::*;
use crate::number::{Quantizer, Signal};

fn recipe(keys: &str) -> Recipe {
    Recipe::of(&Settings::of(&format!("link.subcarriers=64 {keys}"))).unwrap()
}

#[test]
fn windows_grow_from_the_middle_to_the_whole_frame() {
    let ranges =
        |keys: &str| recipe(keys).windows.into_iter().map(|window| window.symbols).collect::<Vec<_>>();
    assert_eq!(ranges("receiver.tracking=channel link.symbols=10"), [4..6, 3..7, 2..8, 1..9, 0..10]);
    assert_eq!(ranges("receiver.tracking=channel link.symbols=3"), [1..2, 0..3]);
    for symbols in 1..200 {
        let own = ranges(&format!("receiver.tracking=channel link.symbols={symbols}"));
        assert!(own.len() <= 7 && own.last() == Some(&(0..symbols)) && !own[0].is_empty(), "{own:?}");
    }
}

#[test]
fn every_symbol_is_visited_once() {
    for symbols in 1..9 {
        let mut order: Vec<_> =
            recipe(&format!("link.order=16 link.symbols={symbols}")).symbols_outwards().collect();
        assert_eq!(order[0], symbols / 2);
        order.sort_unstable();
        assert!(order.into_iter().eq(0..symbols));
    }
}

#[test]
fn a_pool_does_not_reach_round_the_band() {
    let recipe = recipe("link.order=16");
    assert!(
        recipe.pool(32).eq([32, 32, 33]) && recipe.pool(31).eq([30, 31, 31]) && recipe.pool(0).eq([63, 0, 1])
    );
}

#[test]
fn retries_unwrap_the_largest_jumps_the_other_way_in_turn() {
    let recipe = recipe("receiver.tracking=phase link.symbols=5");
    let mut acquisition = Acquisition::of_powers(&recipe, &[0; 5]);
    // The true steps are 100, 400, 700 and 100. The third is more than half a cycle from the rate.
    acquisition.follow(&[0, 100, 500, wrapped(1200), wrapped(1300)], 100);
    let steps = |acquisition: &Acquisition, slip| {
        acquisition.angles(&recipe, slip).windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>()
    };
    assert_eq!(steps(&acquisition, None), [25, 100, -81, 25]);
    let slip = acquisition.next_slip();
    assert_eq!(steps(&acquisition, slip), [25, 100, 175, 25]);
    assert_eq!([acquisition.next_slip(), acquisition.next_slip()], [Some(1), None]);
}

#[test]
fn only_qam_follows_a_slow_drift() {
    let angles = |order: usize| {
        let recipe = recipe(&format!("receiver.tracking=phase link.symbols=7 link.order={order}"));
        let mut acquisition = Acquisition::of_powers(&recipe, &[0; 7]);
        acquisition.drift(&recipe, &[980, 990, 1020, 0, 28, 30, 52]);
        acquisition.angles(&recipe, None)
    };
    assert_eq!(angles(4), [0; 7]);
    assert_eq!(angles(64), [-12, -8, -4, 0, 4, 8, 12]);
}

#[test]
fn gains_are_left_alone_unless_they_step() {
    let recipe = recipe("receiver.tracking=phase link.symbols=4");
    assert_eq!(Acquisition::of_powers(&recipe, &[0, 40, 80, 120]).log_gains, [0; 4]);
    assert_eq!(Acquisition::of_powers(&recipe, &[0, 0, 256, 256]).log_gains, [-64, -64, 64, 64]);
}

#[test]
fn the_roms_give_angles_and_logarithms_within_a_step() {
    let mut quantizer = Quantizer::new(Default::default());
    let polar = Polar::quantized_by(&mut quantizer);
    for angle in 0..CYCLE {
        let value = phasor((f64::from(angle) + 0.5) / f64::from(CYCLE)) * 1e6;
        assert_eq!(polar.angle(Complex::new(value.re as i64, value.im as i64)), angle);
    }
    for sum in (1..2000).chain([1 << 40, i64::MAX]) {
        assert!((polar.logarithm(sum) - nearest_logarithm(sum as f64)).abs() <= 1, "{sum}");
    }
    assert_eq!(polar.antilogarithm(3 * OCTAVE, Signal::InvNoise, &mut quantizer), 8);
    assert_eq!([5, -5].map(|value| polar.scaled(value, -OCTAVE)), [3, -2]);
}

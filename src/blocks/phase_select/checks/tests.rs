use super::*;
use crate::air::SplitMix64;
use crate::config::random_settings;

fn search_of(keys: &str) -> CheckSearch {
    CheckSearch::of(&Settings::of(&format!("link.subcarriers=32 receiver.search=checks {keys}"))).unwrap()
}

#[test]
fn the_transform_gives_each_hypothesis_the_sum_of_its_checks() {
    let searches = (0..200).filter_map(|seed| CheckSearch::of(&random_settings(seed, 32)));
    let small: Vec<_> = searches.filter(|search| search.choices() * search.patterns() <= 512).collect();
    assert!(small.len() > 5);
    for search in small {
        let mut random = SplitMix64(1);
        let mut draw = |most: usize| (random.next() % most as u64) as usize;
        let bits = search.is_flipped.len();
        let passes: Vec<Vec<_>> =
            (0..search.half).map(|_| (0..bits).map(|_| draw(9) as i32 - 4).collect()).collect();
        let segments: Vec<_> = (0..bits).map(|_| draw(search.segments.count) as u8).collect();

        for (hypothesis, score) in search.scores(&passes, &segments).into_iter().enumerate() {
            let llrs = search.llrs(&passes, &segments, hypothesis);
            let value = |check: Vec<i32>| {
                check.iter().map(|llr| llr.signum()).product::<i32>()
                    * check.iter().map(|llr| llr.abs()).min().unwrap()
            };
            assert_eq!(
                score,
                search.checks.each().map(|check| value(check.map(|bit| llrs[bit]).collect())).sum::<i32>()
            );
        }
    }
}

#[test]
fn every_rotation_of_every_segment_is_one_hypothesis() {
    for keys in ["link.order=2", "link.order=4", "link.order=8"] {
        let search = search_of(&format!("receiver.segments=3 {keys}"));
        let count = search.choices() * search.patterns();
        let all: std::collections::BTreeSet<Vec<_>> =
            (0..count).map(|own| search.rotations(own).collect()).collect();
        assert_eq!((all.len(), count), (count, (2 * search.half).pow(3)));
    }
}

#[test]
fn empty_segments_take_no_place_among_the_candidates() {
    let search = search_of("receiver.segments=3");
    let candidates = search.candidates(&[0; 64], &[5, 5, 5], |_| false);
    let rotations: Vec<Vec<_>> = candidates.into_iter().map(|own| search.rotations(own).collect()).collect();
    assert_eq!(rotations, [[0; 3], [2; 3], [1; 3], [3; 3]]);
}

#[test]
fn the_best_wins_without_a_threshold_and_a_retry_takes_another() {
    let search = search_of("");
    let phase =
        |evidence: [i32; 4], is_retry| search.choose(&[0, 1, 2, 3], &evidence, is_retry, 5, |_| false).phase;
    assert_eq!(phase([-9, -8, -20, -20], false), Phase { rotation: 2, resolved: false });
    assert_eq!(phase([0, -8, -20, -20], false), Phase { rotation: 0, resolved: true });
    assert_eq!(phase([0, -8, -20, -20], true).rotation, 2);
}

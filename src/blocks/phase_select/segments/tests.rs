use super::*;

fn segments(keys: &str) -> Segments {
    Segments::of(&Settings::of(&format!("link.subcarriers=16 {keys}"))).unwrap()
}

#[test]
fn a_ring_is_cut_at_its_deepest_minima() {
    let powers = [2, 9, 9, 1, 9, 5, 5, 9, 9, 1, 9, 9, 5, 9, 9, 8];
    let cuts = |count: usize| segments(&format!("receiver.segments={count}")).cuts(&powers, |_| false);
    assert_eq!(cuts(2), [3, 9]);
    assert_eq!(cuts(4), [0, 3, 5, 9]);
    assert_eq!(cuts(7), [0, 0, 0, 3, 5, 9, 12]);
    assert_eq!(segments("receiver.segments=3").cuts(&[7; 16], |_| false), [0, 0, 0]);
}

#[test]
fn a_band_is_cut_at_its_edge_and_never_beside_it() {
    let band = segments("link.used_subcarriers=10 receiver.segments=3");
    assert_eq!(band.cuts(&[0, 4, 3, 4, 2, 4, 1, 4, 4, 0], |_| false), [0, 4, 6]);

    let full_band = segments("receiver.delay_span=2 receiver.segments=2");
    let cuts = full_band.cuts(&[5, 5, 4, 5, 5, 5, 5, 0, 0, 5, 5, 5, 5, 5, 5, 5], |_| false);
    assert_eq!(cuts, [2, 8]);
    assert_eq!(full_band.of_subcarriers(&cuts), [1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1]);
}

/// The evidence is the number of segments that have their right turn.
struct Oracle([usize; 5]);

impl Scorer<usize> for Oracle {
    fn weigh(&mut self, trial: &Hypotheses) -> Vec<usize> {
        (0..16)
            .map(|hypothesis| (0..5).filter(|&s| trial.rotation(s, hypothesis) == self.0[s]).count())
            .collect()
    }
}

#[test]
fn the_search_finds_every_set_of_turns() {
    let segments = segments("receiver.segments=5");
    for number in 0..1024 {
        let truth = [0, 2, 4, 6, 8].map(|shift| number >> shift & 3);
        let SegmentPhases { relative, evidence } = segments.search(Oracle(truth));
        assert_eq!(relative, truth.map(|turn| (turn + 4 - truth[0]) % 4));
        assert_eq!(evidence, [0, 1, 2, 3].map(|rotation| if rotation == truth[0] { 5 } else { 0 }));
    }
}

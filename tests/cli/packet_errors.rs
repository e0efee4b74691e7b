//! The PER as a measure: reference receivers, retries, `--target-per`, and losses in dB of PER.

use serde_json::Value;

use crate::workspace::{Workspace, number};

/// Eight states are quick, and the code is transparent, as that of the built-in links is.
const LINK: &str = "--link packet-64 --set link.symbols=8 --set link.generators=13,15";

fn errors(results: &Value) -> Vec<f64> {
    results["points"].as_array().unwrap().iter().map(|point| number(&point["frame_errors"])).collect()
}

#[test]
fn the_blind_receiver_lies_between_the_references() {
    let receivers = "--algorithm known-channel,phase-aware,pilots";
    let results = Workspace::new().json(&format!("simulate {LINK} {receivers} --snr 7 --frames 1200"));
    let [known_float, known, blind_float, blind, pilots_float, pilots] = errors(&results)[..] else {
        panic!()
    };
    assert!(known > 30.0 && blind < 1.25 * known && pilots > 1.4 * known, "{known} {blind} {pilots}");
    for (float, fixed) in [(known_float, known), (blind_float, blind), (pilots_float, pilots)] {
        assert!((fixed / float - 1.0).abs() < 0.15, "{float} {fixed}");
    }
    assert!(results["points"].as_array().unwrap().iter().all(|point| point["undetected_errors"] == 0));
}

#[test]
fn the_references_take_any_link_on_either_engine() {
    let work = Workspace::new();
    let keys = "--set link.subcarriers=32 --set link.order=8 --set channel.gain_db=9 --set channel.timing_offset=1.5";
    for front_end in ["gain=auto", "front_end=fixed"] {
        let command = format!(
            "simulate {keys} --set receiver.{front_end} --set receiver.delay_span=5 --algorithm known-channel,pilots --snr 12,30 --frames 20"
        );
        let fast = work.json(&command);
        assert_eq!(fast["points"], work.json(&format!("{command} --engine reference"))["points"]);
        assert_eq!(errors(&fast)[4..], [0.0; 4]);
    }
}

#[test]
fn the_known_channel_follows_a_cfo_and_the_pilots_do_not() {
    let offsets = "--set channel.carrier_offset=0.03 --set channel.clock_offset_ppm=400";
    let command = format!("simulate {LINK} {offsets} --algorithm known-channel,pilots --snr 20 --frames 30");
    assert_eq!(errors(&Workspace::new().json(&command)), [0.0, 0.0, 30.0, 30.0]);
}

#[test]
fn a_retry_settles_the_half_turn_that_an_open_end_hides() {
    let work = Workspace::new();
    let link = "--link packet-64 --set link.symbols=8 --set link.terminated=false --set link.code_rate=3/4";
    let lost = |retries: u32| {
        let command =
            format!("simulate {link} --set receiver.retries={retries} --snr 30 --frames 2000 --model fixed");
        errors(&work.json(&command))[0]
    };
    let (without, with) = (lost(0), lost(1));
    assert!(with < 0.5 * without, "{with} of {without}");
}

#[test]
fn a_point_stops_at_its_packet_errors() {
    let work = Workspace::new();
    let results =
        work.json(&format!("simulate {LINK} --snr 5 --model fixed --max-packet-errors 7 --out out"));
    let point = &results["points"][0];
    assert_eq!((errors(&results)[0], point["stopped_by"].as_str()), (7.0, Some("packet-errors")));
    assert_eq!(number(&point["lost_frames"][6]) + 1.0, number(&point["frames"]));
    assert!(work.read("out/per.svg").contains("Packet error rate"));
}

#[test]
fn the_snr_for_a_target_gives_that_per_on_other_frames() {
    let work = Workspace::new();
    let found = work.json(&format!("simulate {LINK} --model fixed --target-per 0.2 --max-packet-errors 150"));
    let [low, high] = [0, 1].map(|end| number(&found["targets"][0]["snr_db_interval"][end]));
    let snr_db = number(&found["targets"][0]["snr_db"]);
    assert!((low..high).contains(&snr_db) && high - low < 0.8);

    let fresh = work.json(&format!("simulate {LINK} --model fixed --snr {snr_db} --frames 2000 --seed 2"));
    assert!((300.0..500.0).contains(&errors(&fresh)[0]));
}

#[test]
fn a_target_below_a_floor_is_not_found() {
    let work = Workspace::new();
    let command = format!("simulate {LINK} --model fixed --set channel.carrier_offset=0.2 --target-per 0.1");
    assert_eq!(work.json(&command)["targets"][0]["snr_db"], Value::Null);
    work.says(&format!("{command} --frames 50"), 2, &["cannot show a PER of 0.1", "100 or more"]);
    work.says("simulate --target-per 0", 2, &["--target-per"]);
}

#[test]
fn a_loss_counts_each_lost_packet_once() {
    let work = Workspace::new();
    let coarse = "--set formats.adc.width=4";
    let point = &work.json(&format!("compare {LINK} {coarse} --snr 6 --frames 1500"))["points"][0];
    assert_eq!(point["loss_of"], "per");
    assert!(number(&point["paired_float_errors"]) <= number(&point["float"]["frame_errors"]));

    // Float with that much more noise loses as many packets.
    let snr_db = 6.0 - number(&point["total_loss_db"]);
    let noisier =
        errors(&work.json(&format!("simulate {LINK} --model float --snr {snr_db} --frames 1500")))[0];
    assert!(snr_db < 5.8 && (noisier / number(&point["fixed"]["frame_errors"]) - 1.0).abs() < 0.1);
}

#[test]
fn a_search_holds_a_budget_in_per() {
    let command = format!("optimize {LINK} --snr 6 --max-loss-db 0.4 --only llr,adc --frames 512");
    let found = Workspace::new().json(&command);
    assert_eq!((found["met"].as_bool(), found["verdicts"][0]["loss_of"].as_str()), (Some(true), Some("per")));
    assert!(number(&found["cost"]) < number(&found["starting_cost"]));
}

//! A snapshot for each stage of the bit-true model, numbered in signal order: after a change, the
//! first one that differs is the stage that moved.

use sha2::{Digest, Sha256};

use crate::blocks::common::{Algorithm, Trace};
use crate::chains::receiver::{Model, Receiver};
use crate::config::Settings;
use crate::link::Transmitter;

const LINKS: [&str; 3] = ["", "link.order=2 link.subcarriers=32", "link.order=8 link.subcarriers=32"];
const WALKS: [&str; 3] = [
    "receiver.init=walk channel.kind=rayleigh channel.length=8 receiver.taps=8",
    "receiver.init=walk link.order=2 link.subcarriers=32",
    "receiver.init=walk link.order=8 link.subcarriers=32",
];

const RADIOS: [&str; 3] = [
    "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath channel.length=6",
    "link.subcarriers=32 link.used_subcarriers=26 link.order=8 channel.kind=multipath channel.delay_spread=2",
    "link.subcarriers=32 receiver.segments=3 receiver.delay_span=3 receiver.init=walk link.order=2",
];

/// The first frame passes its CRC at once, and the others retry.
const PACKETS: [&str; 3] = [
    "link.framing=packet link.generators=133,171 link.subcarriers=64 link.used_subcarriers=52 link.prefix=16 \
     channel.kind=multipath channel.length=4",
    "link.framing=packet link.subcarriers=32 link.used_subcarriers=26 link.code_rate=3/4 link.terminated=false",
    "link.framing=packet link.subcarriers=32 link.order=8 link.code_rate=2/3 receiver.segments=3",
];

const MOVING: [&str; 3] = [
    "link.framing=packet link.subcarriers=32 link.used_subcarriers=26 channel.kind=multipath channel.delay_spread=2 \
     channel.carrier_offset=0.05 channel.phase_noise=0.01 receiver.tracking=phase",
    "link.framing=packet link.subcarriers=32 link.used_subcarriers=26 channel.kind=multipath channel.delay_spread=2 \
     channel.doppler=0.01 link.order=16 receiver.tracking=channel",
    "link.framing=packet link.subcarriers=32 link.order=64 receiver.front_end=fixed",
];

fn describe(packet: &[f64]) -> String {
    let bytes: Vec<u8> = packet.iter().flat_map(|value| value.to_le_bytes()).collect();
    let rms = (packet.iter().map(|x| x * x).sum::<f64>() / packet.len() as f64).sqrt();
    let first: Vec<_> = packet.iter().take(6).map(|x| format!("{x:9.4}")).collect();
    format!("sha256 {}  rms {rms:9.4}  first {}", hex::encode(&Sha256::digest(bytes)[..4]), first.join(" "))
}

fn trace(keys: &str) -> Trace {
    let settings = Settings::of(keys);
    let frame = Transmitter::of(&settings).frame(1, 1, 9.0).unwrap().received();
    Receiver::of(&settings, Model::Fixed, Algorithm::PhaseAware).traced(&frame).1
}

fn snapshot(name: String, port: &str, links: &[&str], traces: &[Trace]) {
    let mut text = String::new();
    for (keys, trace) in links.iter().zip(traces) {
        text += &format!("{}\n", if keys.is_empty() { "defaults" } else { keys });
        for (index, packet) in trace.packets(port).iter().enumerate() {
            text += &format!("{index:4}  {}\n", describe(packet));
        }
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../../tests/snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// A snapshot of each of these `stages`, numbered with `digits` digits.
fn snapshots(group: &str, digits: usize, links: [&str; 3], stages: &str) {
    let traces = links.map(trace);
    for (number, stage) in stages.split(' ').enumerate() {
        let port = match stage {
            "adc" => "demod.adc".into(),
            "channel" => "estimator.estimates".into(),
            "llr" => "demapper.llr".into(),
            "deinterleaved" => "deinterleaver.coded".into(),
            "candidates" | "evidence" => format!("phase_select.{stage}"),
            "bytes" | "crc" => format!("deframer.{stage}"),
            "extrinsic" | "bits" => format!("bcjr.{stage}"),
            _ => format!("estimator.{stage}"),
        };
        snapshot(format!("{group}_{number:0digits$}_{stage}"), &port, &links, &traces);
    }
}

#[test]
fn stages() {
    let stages =
        "adc inv_noise spectrum start taps channel weight llr deinterleaved evidence extrinsic prior bits";
    snapshots("stage", 2, LINKS, stages);
}

#[test]
fn walk() {
    snapshots("walk", 1, WALKS, "lone misfits start");
}

#[test]
fn radio() {
    snapshots("radio", 1, RADIOS, "spectrum misfits start taps cuts turns evidence bits");
}

#[test]
fn packets() {
    snapshots("packet", 1, PACKETS, "start cuts candidates evidence turns bits bytes crc");
}

#[test]
fn qam_and_tracking() {
    snapshots("moving", 1, MOVING, "acquired start tracked symbol_noise slope_taps taps llr bits");
}

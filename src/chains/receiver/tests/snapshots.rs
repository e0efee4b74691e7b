//! A snapshot for each stage of the bit-true model, numbered in signal order: after a change, the
//! first one that differs is the stage that moved.

use sha2::{Digest, Sha256};

use crate::blocks::common::{Algorithm, Probe, Trace};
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

fn snapshot(name: String, probe: Probe, links: &[&str], traces: &[Trace]) {
    let mut text = String::new();
    for (keys, trace) in links.iter().zip(traces) {
        text += &format!("{}\n", if keys.is_empty() { "defaults" } else { keys });
        for (index, packet) in trace.packets(probe).iter().enumerate() {
            text += &format!("{index:4}  {}\n", describe(packet));
        }
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../../tests/snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn stages() {
    let traces = LINKS.map(trace);
    for (number, probe) in traces[0].probes().filter(|&probe| probe <= Probe::Bits).enumerate() {
        snapshot(format!("stage_{number:02}_{}", probe.name()), probe, &LINKS, &traces);
    }
}

#[test]
fn walk() {
    let traces = WALKS.map(trace);
    for (number, probe) in [Probe::Lone, Probe::Misfits, Probe::Start].into_iter().enumerate() {
        snapshot(format!("walk_{number}_{}", probe.name()), probe, &WALKS, &traces);
    }
}

#[test]
fn radio() {
    let traces = RADIOS.map(trace);
    let probes = [
        Probe::Spectrum,
        Probe::Misfits,
        Probe::Start,
        Probe::Taps,
        Probe::Cuts,
        Probe::Turns,
        Probe::Evidence,
        Probe::Bits,
    ];
    for (number, probe) in probes.into_iter().enumerate() {
        snapshot(format!("radio_{number}_{}", probe.name()), probe, &RADIOS, &traces);
    }
}

//! Ctrl-C, and worse.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::workspace::{SMALL, Workspace};

const LINK: &str = "--set link.subcarriers=64 --set link.used_subcarriers=52 --set link.prefix=16";

fn start(work: &Workspace, arguments: &str) -> Child {
    work.command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

fn signal(child: &Child, name: &str) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap().success()
    );
}

/// Interrupts it once a frame has come out, and gives the exit code and the document.
fn interrupted_json(mut child: Child) -> (Option<i32>, Value) {
    let (mut text, mut output) = (String::new(), BufReader::new(child.stdout.take().unwrap()));
    while !text.contains("\"bits\"") {
        assert!(output.read_line(&mut text).unwrap() > 0, "{text}");
    }
    signal(&child, "INT");
    output.read_to_string(&mut text).unwrap();
    (child.wait().unwrap().code(), serde_json::from_str(&text).unwrap())
}

fn hidden_names(work: &Workspace, folder: &str) -> Vec<String> {
    let names =
        std::fs::read_dir(work.path(folder)).into_iter().flatten().map(|entry| entry.unwrap().file_name());
    names.map(|name| name.into_string().unwrap()).filter(|name| name.starts_with('.')).collect()
}

fn start_writing(work: &Workspace, arguments: &str) -> Child {
    let mut child = start(work, arguments);
    while hidden_names(work, "out").is_empty() {
        assert!(child.try_wait().unwrap().is_none(), "{arguments}");
        std::thread::yield_now();
    }
    child
}

#[test]
fn ctrl_c_ends_a_live_capture_with_whole_json_and_its_plots() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} --stream --snr 25 --frames 6 --out air.ci16"));
    let mut child =
        start(&work, &format!("decode - {LINK} --sync --format ci16 --json --require-lock --out plots"));
    let mut radio = child.stdin.take().unwrap();
    radio.write_all(&std::fs::read(work.path("air.ci16")).unwrap()).unwrap();
    let (code, document) = interrupted_json(child);
    assert!(code == Some(0) && document["interrupted"] == true && document["frame_count"] == 6, "{document}");
    assert!(work.path("plots/decode.json").exists() && hidden_names(&work, "plots").is_empty());
}

#[test]
fn a_file_that_was_not_read_to_its_end_is_no_success() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} --stream --snr 25 --frames 3000 --out air.ci16"));
    for option in ["--sync", ""] {
        // It cannot finish first, since nobody reads its output meanwhile.
        let (code, document) =
            interrupted_json(start(&work, &format!("decode air.ci16 {LINK} --json {option}")));
        assert!(code == Some(1) && document["interrupted"] == true);
        assert!(document["frames"].as_array().unwrap().len() < 3000);
    }
}

#[test]
fn an_interrupt_leaves_no_hidden_file() {
    for command in ["transmit --out out/air", "simulate --out out"] {
        let work = Workspace::new();
        let mut child = start_writing(&work, &format!("{command} --frames 1000000 --snr 10"));
        // SIGINT does the same, but tests that run in the background have it ignored.
        signal(&child, "TERM");
        assert!(child.wait().unwrap().signal().is_some());
        assert_eq!(hidden_names(&work, "out"), [""; 0], "{command}");
    }
}

#[test]
fn the_next_run_removes_what_a_killed_one_left() {
    let work = Workspace::new();
    let mut child = start_writing(&work, "transmit --frames 1000000 --out out/air");
    child.kill().unwrap();
    child.wait().unwrap();
    work.write("out/.air.bits.mine", "");
    work.ok(&format!("transmit {SMALL} --out out/air"));
    assert_eq!(hidden_names(&work, "out"), [".air.bits.mine"]);
}

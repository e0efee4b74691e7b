//! `vectors --input`

use blindrx::{Block, Direction, VectorSet};

use crate::workspace::Workspace;

const TINY: &str = "--set link.subcarriers=16 --set link.symbols=2 --set link.order=8";

#[test]
fn each_blocks_own_inputs_give_its_outputs_again() {
    let work = Workspace::new();
    work.ok(&format!("vectors {TINY} --frames 2 --out whole"));
    let whole = VectorSet::open(work.path("whole")).unwrap();
    for block in Block::names() {
        let ports = || whole.ports().iter().filter(|port| port.block() == block);
        let inputs = ports().filter(|port| port.direction() == Direction::Input).map(|port| port.full_name());
        let flags: String = inputs.map(|port| format!(" --input {port}=whole/{port}.hex")).collect();
        work.ok(&format!("vectors {TINY} --blocks {block} {flags} --out {block}"));
        for file in ports().map(|port| port.full_name() + ".hex") {
            assert_eq!(work.read(&format!("{block}/{file}")), work.read(&format!("whole/{file}")));
        }
        work.ok(&format!("vectors --check {block}"));
    }
}

#[test]
fn decimal_rows_make_a_set_that_stands_alone() {
    let work = Workspace::new();
    let llrs: Vec<_> = (0..3 * 48).map(|k| vec![k * 37 % 256 - 128, 127 - k]).collect();
    work.write_words("llrs.txt", &llrs);
    let manifest = work.json(&format!("vectors {TINY} --input bcjr.llr=llrs.txt --out set"));
    assert!(manifest["version"] == 2 && manifest["driven"]["runs"] == 3 && manifest["blocks"][0] == "bcjr");
    assert_eq!(work.words("set", "bcjr.llr"), llrs);
    assert_eq!(work.words("set", "bcjr.bits").len(), 3 * 46);

    std::fs::remove_file(work.path("llrs.txt")).unwrap();
    work.ok("vectors --check set");
    work.write("set/bcjr.llr.hex", work.read("set/bcjr.llr.hex").replacen("\n807f", "\n7f80", 1));
    work.run("vectors --check set", 1);
}

#[test]
fn a_bad_stimulus_is_refused_before_anything_is_written() {
    let work = Workspace::new();
    work.write("good.txt", "1 -2\n".repeat(48));
    work.write("short.txt", "1 -2\n".repeat(47));
    work.write("large.txt", "1 -2\n".repeat(47) + "1 200\n");
    work.write("real.txt", "0.25 -2\n".repeat(48));
    work.write("unknown.hex", "01fe\n".repeat(47) + "01xx\n");
    work.write("cut.hex", "01fe\n".repeat(47) + "01");
    work.write("positive.txt", "1 200\n".repeat(48));
    work.write("padded.txt", "05 20\n".repeat(48));
    work.ok(&format!("vectors {TINY} --set formats.llr.width=7 --blocks bcjr --out other"));
    let cases = [
        ("bcjr.llr=short.txt", &["short.txt", "47 words", "packets of 48"][..]),
        ("bcjr.llr=large.txt", &["large.txt", "line 48", "-128 to 127"]),
        ("bcjr.llr=real.txt", &["line 1", "whole number"]),
        ("bcjr.llr=unknown.hex", &["line 48", "X or Z"]),
        ("bcjr.llr=cut.hex", &["cut off"]),
        ("bcjr.llr=positive.txt", &["line 1", "-128 to 127"]),
        ("bcjr.llr=padded.txt", &["--radix"]),
        ("bcjr.llr=other/bcjr.llr.hex", &["signed<7,6>", "signed<8,6>"]),
        ("bcjr.lr=good.txt", &["bcjr.llr"]),
        ("bcjr.extrinsic=good.txt", &["not an input"]),
        ("good.txt", &["BLOCK.PORT=FILE"]),
        ("bcjr.llr=good.txt --blocks demod", &["--blocks bcjr"]),
        ("bcjr.llr=good.txt --input interleaver.coded=good.txt", &["a set for each block"]),
        ("receiver.adc=good.txt", &["receiver.inv_noise is missing"]),
    ];
    for (input, words) in cases {
        work.says(&format!("vectors {TINY} --input {input} --out set"), 2, words);
    }
    assert!(!work.path("set").exists());
}

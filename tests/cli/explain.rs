//! `diff --explain`, and probes.

use serde_json::{Value, json};

use crate::workspace::{SMALL, Workspace};

const SHORT: &str =
    "--set receiver.initial_iterations=4 --set receiver.turbo_iterations=2 --set receiver.em_per_turbo=2";

fn with_set() -> Workspace {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} {SHORT} --snr 9 --frames 2 --out set"));
    work
}

/// Writes the words that `port` has with these assignments to PORT.txt.
fn plant(work: &Workspace, port: &str, assignments: &str, stimulus: &str) {
    let sets = assignments.split(' ').map(|assignment| format!("--set {assignment} ")).collect::<String>();
    work.ok(&format!("vectors --config set/manifest.json {sets} {stimulus} --out wrong"));
    work.write_words(&format!("{port}.txt"), &work.words("wrong", port));
}

#[track_caller]
fn explain(work: &Workspace, port: &str, options: &str) -> Value {
    serde_json::from_str(
        &work.run(&format!("diff set --port {port} {port}.txt --explain --json {options}"), 1).0,
    )
    .unwrap()
}

fn named(result: &Value) -> Vec<&str> {
    result["explanations"].as_array().unwrap().iter().filter_map(|own| own["set"].as_str()).collect()
}

const FRAMES: &str = "--snr 9 --frames 2";

#[test]
fn each_kind_of_mistake_is_named_and_what_is_named_gives_the_same_words() {
    let work = with_set();
    for (mistake, port) in [
        ("formats.update.rounding=floor", "estimator.symbol"),
        ("formats.posterior.overflow=wrap", "receiver.channel"),
        ("formats.tap.width=15", "estimator.channel"),
        ("formats.sum.width=13", "estimator.update"),
        (r#"formats.posterior={"width":5,"int_bits":3}"#, "bcjr.extrinsic"),
        ("formats.twiddle.int_bits=3", "demod.stage5"),
        ("receiver.fft_scaling=every-stage", "demod.spectrum"),
        ("receiver.fft_scaling=[0,1,1,1,0]", "bcjr.llr"),
        ("formats.adc.rounding=floor", "demod.spectrum"),
    ] {
        plant(&work, port, mistake, FRAMES);
        let (words, result) = (work.words("wrong", port), explain(&work, port, ""));
        assert!(named(&result).contains(&mistake), "{mistake}: {result}");
        for other in named(&result).into_iter().filter(|&other| other != mistake) {
            plant(&work, port, other, FRAMES);
            assert_eq!(work.words("wrong", port), words, "{other}");
        }
    }
}

#[test]
fn a_block_alone_is_explained_from_part_of_its_words() {
    let work = with_set();
    let inputs = ["spectrum", "inv_noise", "phase", "prior"]
        .map(|name| format!("--input estimator.{name}=set/estimator.{name}.hex "));
    plant(&work, "estimator.symbol", "formats.tap.rounding=floor", &inputs.concat());
    work.write_words("estimator.symbol.txt", &work.words("wrong", "estimator.symbol")[900..1500]);
    let result = explain(&work, "estimator.symbol", "--at 900");
    assert_eq!(named(&result), ["formats.tap.rounding=floor"]);
    assert_eq!(
        (&result["explanations"][0]["scope"], &result["search"]["words"]),
        (&json!("block"), &json!(600))
    );
}

#[test]
fn two_mistakes_are_named_together() {
    let work = with_set();
    plant(&work, "demod.spectrum", "formats.fft.rounding=floor formats.twiddle.width=11", FRAMES);
    assert_eq!(explain(&work, "demod.spectrum", "--pair-seconds 0")["explanations"], json!([]));

    work.ok("vectors --config set/manifest.json --input demod.adc=set/demod.adc.hex --out set");
    let result = explain(&work, "demod.spectrum", "--pair-seconds 600");
    let is_the_pair =
        |set: &&str| set.contains("formats.fft.rounding=floor") && set.contains("formats.twiddle.width=11");
    assert!(named(&result).iter().any(is_the_pair) && result["search"]["pairs_left"] == 0, "{result}");
}

#[test]
fn nothing_is_named_that_misses_one_word_of_any_dump() {
    let work = with_set();
    plant(&work, "estimator.symbol", "formats.update.rounding=floor", FRAMES);
    let mut channel = work.words("wrong", "estimator.channel");
    work.write_words("channel.txt", &channel);
    let options = "--pair-seconds 0 --also estimator.channel=channel.txt";
    assert_eq!(named(&explain(&work, "estimator.symbol", options)), ["formats.update.rounding=floor"]);

    channel.last_mut().unwrap()[1] ^= 1;
    work.write_words("channel.txt", &channel);
    assert_eq!(explain(&work, "estimator.symbol", options)["explanations"], json!([]));

    work.write("estimator.symbol.txt", work.read("estimator.symbol.txt").replacen('0', "x", 1));
    assert!(
        explain(&work, "estimator.symbol", "")["search"]["obstacle"].as_str().unwrap().contains("X or Z")
    );
}

#[test]
fn a_probe_is_stored_on_request_and_a_mismatch_in_it_has_its_iteration_and_subcarrier() {
    let work = with_set();
    let manifest =
        work.json(&format!("vectors {SMALL} {SHORT} {FRAMES} --probes update,metric --out probed"));
    assert_eq!(manifest["version"], 4);
    assert_eq!(
        manifest["probes"],
        json!(["estimator.update", "phase_select.alpha", "bcjr.alpha", "bcjr.beta"])
    );
    work.ok("vectors --check probed");
    work.says("vectors --probes updat --out other", 2, &["no probe \"updat\"", "estimator.update"]);

    let mut words = work.words("probed", "estimator.update");
    words[8 * 32 + 5 * 32 + 17][0] += 1;
    work.write_words("update.txt", &words);
    for set in ["set", "probed"] {
        let (text, _) = work.run(&format!("diff {set} --port estimator.update update.txt"), 1);
        assert!(text.contains("frame 1,") && text.contains("iteration 5, subcarrier 17"), "{text}");
    }
}

#[test]
fn metrics_may_wrap_around_any_offset() {
    let work = with_set();
    let wrapped = |value: i64| (value + 512).rem_euclid(1024) - 512;
    let mut words = work.words("set", "bcjr.alpha");
    for (step, word) in words.iter_mut().enumerate() {
        word.iter_mut().for_each(|metric| {
            *metric = if *metric == -512 { 3 } else { wrapped(*metric + 37 * step as i64) }
        });
    }
    work.write_words("alpha.txt", &words);
    work.ok("diff set --port bcjr.alpha alpha.txt --whole");
    words[9][2] ^= 1;
    work.write_words("alpha.txt", &words);
    assert!(work.run("diff set --port bcjr.alpha alpha.txt", 1).0.contains("run 0, step 9"));

    // Only where the model reaches no state may the dump hold anything.
    let mut words = work.words("set", "bcjr.alpha");
    words[9][2] = -512;
    work.write_words("bcjr.alpha.txt", &words);
    assert_eq!(explain(&work, "bcjr.alpha", "--pair-seconds 0")["explanations"], json!([]));
}

#[test]
fn another_dump_that_differs_fails_too() {
    let work = with_set();
    plant(&work, "estimator.symbol", "formats.update.rounding=floor", FRAMES);
    work.write_words("demod.spectrum.txt", &work.words("set", "demod.spectrum"));
    let result = explain(&work, "demod.spectrum", "--also estimator.symbol=estimator.symbol.txt");
    assert_eq!((&result["ok"], &result["also"][0]["ok"]), (&json!(false), &json!(false)));
    assert_eq!(named(&result), ["formats.update.rounding=floor"]);
}

#[test]
fn an_explanation_gives_the_words_on_both_sides_of_a_reset() {
    let work = with_set();
    plant(&work, "demod.spectrum", "formats.fft.rounding=floor", FRAMES);
    let [right, wrong] = ["set", "wrong"].map(|set| work.words(set, "demod.spectrum"));
    let explanations = |before: &[Vec<i64>], after: &[Vec<i64>]| {
        let mut vcd = "$timescale 1ns $end $scope module tb $end $var wire 1 c clk $end $var wire 1 r rst $end \
                       $var wire 1 v m_spectrum_tvalid $end $var wire 24 d m_spectrum_tdata $end $upscope $end \
                       $enddefinitions $end\n"
            .to_owned();
        let words = before.iter().map(Some).chain([None]).chain(after.iter().map(Some));
        for (cycle, word) in words.enumerate() {
            let bits = word.map_or(0, |word| (word[0] & 0xfff) << 12 | word[1] & 0xfff);
            let (reset, valid) = (u8::from(word.is_none()), u8::from(word.is_some()));
            vcd += &format!("#{}\n0c\n{reset}r\n{valid}v\nb{bits:b} d\n#{}\n1c\n", 2 * cycle, 2 * cycle + 1);
        }
        work.write("wave.vcd", vcd);
        let text =
            work.run("diff set --port demod.spectrum wave.vcd --at 0 --explain --pair-seconds 0 --json", 1).0;
        named(&serde_json::from_str(&text).unwrap()).len()
    };
    let half = right.len() / 2;
    assert_eq!(explanations(&wrong[..half], &wrong[half..]), 1);
    assert_eq!(explanations(&right[..half], &wrong[half..]), 0);
    assert_eq!(explanations(&wrong[..half], &right[half..]), 0);
}

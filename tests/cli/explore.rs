use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::workspace::{SMALL, STURDY, Workspace, number};

fn named<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|entry| entry[key] == name).unwrap()
}

#[test]
fn ranges_show_spare_bits_and_overflows() {
    let work = Workspace::new();
    let signals = work.json(
        "ranges --snr 6 --frames 4 --set formats.adc.int_bits=7 --set formats.spectrum.int_bits=1 --out out",
    )["signals"]
        .take();
    let (adc, spectrum) = (named(&signals, "name", "adc"), named(&signals, "name", "spectrum"));
    // Each part has a deviation of 0.79, so 21120 of them reach past 2 but not past 4.
    assert_eq!(
        [&adc["count"], &adc["proposed_int_bits"], &adc["unused_top_bits"], &adc["overflows"]],
        [21120, 3, 4, 0]
    );
    assert!((2.0..4.0).contains(&number(&adc["max"])) && (-4.0..-2.0).contains(&number(&adc["min"])));
    let beyond =
        spectrum["histogram"].as_array().unwrap().iter().filter(|bin| number(&bin["int_bits"]) > 1.0);
    let share = beyond.map(|bin| number(&bin["count"])).sum::<f64>() / number(&spectrum["count"]);
    assert!(share > 0.15 && (share - number(&spectrum["overflow_rate"])).abs() < 0.002);
    assert_eq!(named(&signals, "name", "twiddle")["count"], 256);
    assert_eq!(work.read("out/ranges.csv").lines().count(), 17);
}

#[test]
fn a_grid_agrees_with_compare() {
    let work = Workspace::new();
    let run = format!("{SMALL} --snr 4,7 --frames 200");
    let points =
        work.json(&format!("sweep {run} --vary llr+extrinsic.width=6:7 --vary adc.rounding=floor,half-even"))
            ["points"]
            .take();
    assert_eq!(points.as_array().unwrap().len(), 8);
    let flags: String = points[5]["set"]
        .as_array()
        .unwrap()
        .iter()
        .map(|set| format!(" --set {}", set.as_str().unwrap()))
        .collect();
    assert_eq!(
        flags,
        " --set formats.llr.width=7 --set formats.extrinsic.width=7 --set formats.adc.rounding=floor"
    );
    let alone = work.json(&format!("compare {run} {flags}"))["points"][1].take();
    for key in ["loss_db_interval", "total_loss_db_interval"] {
        assert!(alone[key].is_array() && alone[key] == points[5][key], "{key}");
    }
}

#[test]
fn the_ranking_puts_the_sensitive_signal_first() {
    let ranking = Workspace::new()
        .json(&format!("sweep {STURDY} --each --vary twiddle+spectrum.width=4:7 --frames 1500"))["ranking"]
        .take();
    assert_eq!([&ranking[0]["signal"], &ranking[1]["signal"]], ["spectrum", "twiddle"]);

    let (stdout, stderr) = Workspace::new().run("sweep --each --vary llr.width=2,8 --snr 25 --frames 8", 0);
    assert!(stderr.contains("no loss could be measured") && stdout.ends_with("none\n"), "{stdout}");
}

#[test]
fn bad_exploration_options_are_refused() {
    let work = Workspace::new();
    let cases = [
        ("sweep --vary lrr.width=4", "not a signal"),
        ("sweep --vary llr.width=8:3", "range"),
        ("sweep --vary llr.width=1:4", "formats.llr.width"),
        ("sweep --vary llr.rounding=up", "half-up"),
        ("sweep --vary llr.width=4 --vary all.width=5", "twice"),
        ("sweep --vary adc.width=2:32 --vary fft.width=2:32 --vary tap.width=2:32", "10000"),
        ("optimize --pin all", "no signal"),
        ("optimize --widths 1:8", "--widths"),
        ("optimize --max-loss-db -1", "--max-loss-db"),
        ("optimize --confirm-frames 100", "1284"),
        ("optimize --weights dsp=-1", "--weights"),
        ("simulate --shard 3/2", "--shard"),
        ("simulate --shard 1/9 --frames 8", "--frames"),
        ("simulate --shard 1/2 --max-errors 5", "--max-errors"),
    ];
    cases.into_iter().for_each(|(command, word)| work.says(command, 2, &[word]));
}

#[test]
fn merged_shards_equal_the_single_run() {
    for command in [
        "simulate --frames 301 --snr 0,5 --first-frame 7",
        "sweep --each --vary adc+llr.width=4,5 --frames 301",
    ] {
        let (work, command) = (Workspace::new(), format!("{command} {SMALL}"));
        let single = work.ok(&format!("{command} --json --out single"));
        for index in [2, 0, 1] {
            work.ok(&format!("{command} --shard {index}/3 --out shards"));
        }
        work.says(&format!("{command} --seed 2 --shard 1/3 --out shards"), 2, &["not a shard of this run"]);
        assert_eq!(work.ok("merge shards --json --out merged"), single);
        assert!(work.files("merged") == work.files("single"));
        assert_eq!(work.ok("merge shards"), work.ok(&command));
    }
}

#[test]
fn merge_refuses_what_does_not_add_up() {
    let work = Workspace::new();
    let shard = |name: &str, flags: &str| {
        work.write(name, work.ok(&format!("simulate {SMALL} --frames 9 --snr 3 {flags}")))
    };
    shard("a", "--shard 1/2");
    shard("b", "--shard 2/2");
    shard("seed", "--shard 2/2 --seed 5");
    shard("config", "--shard 2/2 --set formats.adc.width=9");
    shard("thirds", "--shard 2/3");
    shard("whole", "--json");
    work.write("edited", work.read("b").replacen("\"bit_errors\":", "\"bit_errors\":1", 1));
    work.write("cut", &work.read("b")[..500]);
    work.ok("merge b a");
    let cases = [
        ("a", "2/2"),
        ("a b a", "repeated"),
        ("a seed", "run.seed"),
        ("a config", "formats.adc.width"),
        ("a thirds", "shard count"),
        ("a whole", "not a shard"),
        ("a edited", "checksum"),
        ("a cut", "cut"),
    ];
    cases.into_iter().for_each(|(files, word)| work.says(&format!("merge {files}"), 2, &[word]));
}

const QUICK_SEARCH: &str = "optimize --snr 5 --frames 1024 --confirm-frames 2000 --max-failure-rise 0.02";

#[test]
fn a_search_on_few_frames_offers_nothing_dearer_than_a_start_that_holds() {
    let work = Workspace::new();
    let start = r#"--set link.generators=[133,171] --set receiver.init=walk --set receiver.turbo_iterations=1
        --set receiver.initial_iterations=3 --set formats.llr={"width":4,"int_bits":4}"#;
    let goal =
        "--only llr --snr 4 --max-loss-db 0.2 --max-failure-rise 0.04 --frames 32 --confirm-frames 8000";
    // On these frames the search turns the start down.
    let found = work.json(&format!("optimize {SMALL} {start} {goal} --seed 3"));
    assert_eq!((&found["cost"], &found["met"]), (&found["starting_cost"], &true.into()));
}

#[test]
fn a_search_respects_its_limits_and_holds_on_other_frames() {
    let work = Workspace::new();
    let found = work.json(&format!("{QUICK_SEARCH} {STURDY} --max-loss-db 0.2 --only adc,llr,tap,sum --pin sum --widths 4:12 --widths tap=8,16 --out out"));
    let (formats, defaults) = (&found["config"]["formats"], work.json("config")["formats"].take());
    assert_eq!([&formats["sum"], &formats["fft"]], [&defaults["sum"], &defaults["fft"]]);
    assert_eq!(formats["tap"]["width"], 8);
    assert!(
        number(&formats["adc"]["width"]) <= 7.0 && number(&found["cost"]) < number(&found["starting_cost"])
    );
    assert!(number(&found["total_loss_db_interval"][1]) <= 0.2 && found["verdicts"][0]["verdict"] == "holds");
    assert!(!found["neighbours"].as_array().unwrap().is_empty());
    let front = found["pareto"].as_array().unwrap();
    assert!(
        front.len() > 1
            && front.is_sorted_by(|a, b| number(&a["cost"]) <= number(&b["cost"])
                && number(&a["total_loss_db"]) > number(&b["total_loss_db"]))
    );
    // The frames behind the verdict are none that the search has seen.
    let seed = &found["winner"]["seed"];
    assert!(*seed != found["goal"]["seed"] && front.iter().all(|design| design["seed"] != *seed));

    assert_eq!(work.json("cost --config out/config.json")["cost"], found["cost"]);
    assert!(
        number(
            &work.json("compare --config out/config.json --snr 5 --frames 2000 --seed 99")["total_loss_db"]
        ) <= 0.2
    );
    let page = work.read("out/report.html").replace("http://www.w3.org/2000/svg", "");
    assert!(
        page.matches("<svg").count() == 3
            && !["http", "src=", "href=", "NaN"].iter().any(|outside| page.contains(outside))
    );
}

#[test]
fn the_winner_never_costs_more_than_a_baseline_that_holds() {
    let search = "--only llr --snr 3 --max-loss-db 0.3 --max-failure-rise 0.03 --frames 64";
    let found = Workspace::new().json(&format!("optimize {STURDY} {search}"));
    assert!(number(&found["cost"]) <= number(&found["uniform_cost"]));
}

#[test]
fn an_unreachable_bound_names_the_best_found() {
    let (stdout, stderr) =
        Workspace::new().run(&format!("{QUICK_SEARCH} {STURDY} --only adc --widths 3,4 --json"), 1);
    let found: Value = serde_json::from_str(&stdout).unwrap();
    assert!(found["met"] == false && found["config"]["formats"]["adc"]["width"] == 4);
    assert!(stderr.contains("best found"), "{stderr}");
    assert_eq!(found["verdicts"][0]["verdict"], "fails");
}

#[test]
fn killed_runs_resume_to_the_same_result() {
    let commands = [
        format!("simulate {SMALL} --snr 2,3 --frames 12000"),
        format!("sweep {SMALL} --vary adc.width=4:9 --frames 10000"),
        format!("{QUICK_SEARCH} {STURDY} --only adc,llr"),
    ];
    for command in commands {
        let (work, command) = (Workspace::new(), format!("{command} --json --resume-dir saved"));
        let jobs = || std::fs::read_dir(work.path("saved")).into_iter().flatten().flatten();
        let saved = || jobs().flat_map(|job| std::fs::read_dir(job.path()).into_iter().flatten()).count();
        let mut child = work
            .command(&format!("{command} --threads 1"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        // Only a run that lasts a second is saved, so this one is held up, however fast the machine is.
        let id = child.id().to_string();
        let signal_and_wait = |signal: &str, millis| {
            Command::new("sh").args(["-c", &format!("kill -{signal} {id}")]).status().unwrap();
            std::thread::sleep(Duration::from_millis(millis));
        };
        while saved() == 0 && child.try_wait().unwrap().is_none() {
            signal_and_wait("STOP", 200);
            signal_and_wait("CONT", 10);
        }
        signal_and_wait("CONT", 10);
        child.kill().unwrap();
        child.wait().unwrap();

        let (resumed, notes) = work.run(&command, 0);
        assert!(notes.contains("resuming") && jobs().count() == 0, "{command}");
        assert!(resumed == work.ok(&command), "{command}");
    }
}

#[test]
fn presets_cost_less_as_they_lose_more() {
    let work = Workspace::new();
    let costs = ["--preset compact", "--preset balanced", "--preset precise", ""]
        .map(|flags| number(&work.json(&format!("cost {flags}"))["cost"]));
    assert!(costs.is_sorted_by(|a, b| a < b), "{costs:?}");
    let sound = ["within-0.3db", "within-0.1db"]
        .map(|name| number(&work.json(&format!("cost --preset {name}"))["cost"]));
    assert!(sound[0] < sound[1] && sound[1] < costs[3], "{sound:?}");
    assert_eq!(work.json("cost --cost bits")["cost"], 190.0);
    work.ok("config --preset compact --set link.generators=133,171 --set formats.llr.width=8");
}

#[test]
fn the_blocks_costs_add_up_and_a_design_outside_the_fit_is_flagged() {
    let work = Workspace::new();
    let result = work.json("cost --set receiver.front_end=fixed --clock 160e6");
    let blocks = result["blocks"].as_array().unwrap();
    assert!((blocks.iter().map(|block| number(&block["share"])).sum::<f64>() - 1.0).abs() < 1e-3);
    assert!(blocks.iter().any(|block| block["block"] == "level" && number(&block["cost"]) > 0.0));
    let frames_a_second = number(&result["sample_rate"]) / 2640.0;
    assert!((0.97..1.0).contains(&(frames_a_second * number(&result["cycles_per_frame"]) / 160e6)));

    assert_eq!(work.run("cost", 0).1, "");
    work.says("cost --set link.subcarriers=2048", 0, &["only a guide", "link.subcarriers: 2048"]);
}

#[test]
fn a_sweep_draws_a_curve_for_each_value_of_its_other_keys() {
    let work = Workspace::new();
    work.ok(&format!("sweep {SMALL} --vary llr.width=4:6 --vary llr.rounding=floor,half-up --snr 4,6 --frames 300 --out sweep"));
    let picture = work.read("sweep/sweep.svg");
    assert!(picture.contains("llr.width at 4 dB") && picture.contains("llr.width at 6 dB"));
    assert_eq!(picture.matches("llr.rounding=floor").count(), 2);

    work.ok(&format!(
        "sweep {SMALL} --vary llr.width=5,6 --vary channel.width=6,8 --snr 4 --frames 50 --out grid"
    ));
    assert_eq!(work.read("grid/sweep.svg").matches("at 4 dB").count(), 1, "two keys at 6 bits are no group");
}

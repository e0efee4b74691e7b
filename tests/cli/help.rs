//! What `-h` and `--help` show.

use crate::workspace::Workspace;

fn subcommands(work: &Workspace) -> Vec<String> {
    let help = work.ok("--help");
    let list =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    // A wrapped description is indented further than a name.
    let names =
        list.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    names.filter(|&name| name != "help").map(str::to_owned).collect()
}

#[test]
fn every_subcommand_has_examples_that_parse() {
    let work = Workspace::new();
    let names = subcommands(&work);
    assert!(names.len() >= 14, "{names:?}");
    for name in names {
        let help = work.ok(&format!("help {name}"));
        let (_, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{name} has no example"));
        let commands: Vec<_> = examples.lines().filter_map(|line| line.strip_prefix("  blindrx ")).collect();
        assert!(commands.iter().any(|command| command.starts_with(&name)), "{name}: {examples}");
        for command in commands {
            // An unknown key stops the command once its arguments are parsed, before it does any work.
            let arguments = command.split(" > ").next().unwrap();
            let (_, stderr) = work.run(&format!("{arguments} --set no_such_key=1"), 2);
            assert!(!stderr.contains("For more information"), "{command}: {stderr}");
        }
    }
    work.says("simulate --no-such-option", 2, &["For more information"]);
}

#[test]
fn only_the_long_help_has_the_legacy_presets_and_the_engine() {
    let work = Workspace::new();
    let (short, long) = (work.ok("simulate -h"), work.ok("simulate --help"));
    for word in ["compact", "balanced", "precise", "--engine", "--simd"] {
        assert!(long.contains(word) && !short.contains(word), "{word}");
    }
    assert!(short.contains("within-0.1db"));
    work.ok("simulate --preset compact --engine reference --snr 6 --frames 1");
}

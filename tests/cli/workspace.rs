use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// A link small enough for tests that are not about error rates.
pub const SMALL: &str = "--set link.subcarriers=32 --set link.symbols=6";

/// A quick receiver that hardly ever fails a frame, so that few frames can settle a verdict.
pub const STURDY: &str = "--set link.subcarriers=64 --set link.symbols=6 --set receiver.init=walk --set receiver.walks=4 \
    --set receiver.initial_iterations=3 --set receiver.turbo_iterations=2 --set receiver.em_per_turbo=2";

/// A scratch folder to run commands in. Arguments are split at white space.
pub struct Workspace(tempfile::TempDir);

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The visible files of a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = fs::read_dir(self.path(folder))
            .unwrap()
            .map(Result::unwrap)
            .filter(|entry| entry.path().is_file());
        entries
            .map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap()))
            .collect()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_blindrx"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("XDG_CACHE_HOME", self.path(".cache"));
        command
    }

    /// The words of a port of the set in `folder`, each as its fields.
    pub fn words(&self, folder: &str, port: &str) -> Vec<Vec<i64>> {
        let words = blindrx::VectorSet::open(self.path(folder)).unwrap().words(port).unwrap();
        words.rows().map(<[i64]>::to_vec).collect()
    }

    /// A row of decimal fields for each word.
    pub fn write_words(&self, name: &str, words: &[Vec<i64>]) {
        let line = |word: &Vec<i64>| word.iter().map(i64::to_string).collect::<Vec<_>>().join(" ") + "\n";
        self.write(name, words.iter().map(line).collect::<String>());
    }

    /// Stdout and stderr of a command that must exit with `code`.
    #[track_caller]
    pub fn run(&self, arguments: &str, code: i32) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(status.code(), Some(code), "blindrx {arguments}\n{stdout}{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.run(arguments, 0).0
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// Checks the exit code, and that stderr has each of `words`.
    #[track_caller]
    pub fn says(&self, arguments: &str, code: i32, words: &[&str]) {
        let (_, stderr) = self.run(arguments, code);
        assert!(
            words.iter().all(|word| stderr.contains(word)),
            "blindrx {arguments}\nwanted {words:?} in: {stderr}"
        );
    }
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#![cfg(target_os = "linux")]

use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::workspace::{SMALL, Workspace};

/// Not even root can create a file in /proc. The run would take hours, so an answer shows that it never began.
#[test]
fn a_shard_finds_an_unwritable_folder_before_its_run() {
    let work = Workspace::new();
    let mut command = work.command(&format!("simulate {SMALL} --frames 100000000 --shard 1/2 --out /proc"));
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let deadline = Instant::now() + Duration::from_secs(60);
    while child.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(20));
    }
    child.kill().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("/proc/shard-1-of-2.json"));
}

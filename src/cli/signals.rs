//! Connects Ctrl-C, a closed terminal and requests to terminate to the work in progress.

/// Without a handler, a signal still ends the process; it only leaves hidden files behind.
#[cfg(unix)]
pub(super) fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    use crate::files::interrupt;

    // `nohup` ignores SIGHUP, and a background job ignores SIGINT. Only Linux offers a safe way to ask.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let is_ignored = move |signal: i32| ignored >> (signal - 1) & 1 == 1;
    let wanted =
        [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| signal == SIGINT || !is_ignored(signal));
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else { return };
    std::thread::spawn(move || {
        // A script may still end its capture with `kill -INT`, as it does the radio's program.
        for signal in signals.forever().filter(|&signal| !is_ignored(signal) || interrupt::is_awaited()) {
            // Dying of the signal itself tells a shell to stop its script too.
            interrupt::deliver(|| _ = signal_hook::low_level::emulate_default_handler(signal));
        }
    });
}

/// A bit for each signal, from 1.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

#[cfg(not(unix))]
pub(super) fn listen() {}

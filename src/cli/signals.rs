//! Connects Ctrl-C and requests to terminate to the work in progress.

/// Without a handler, a signal still ends the process; it only leaves hidden files behind.
#[cfg(unix)]
pub(super) fn listen() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            // Dying of the signal itself tells a shell to stop its script too.
            crate::files::interrupt::deliver(|| _ = signal_hook::low_level::emulate_default_handler(signal));
        }
    });
}

#[cfg(not(unix))]
pub(super) fn listen() {}

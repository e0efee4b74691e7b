//! The `blindrx` command.

fn main() -> std::process::ExitCode {
    blindrx::run_command_line()
}

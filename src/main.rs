//! The `mops` command, over the process library.

fn main() -> std::process::ExitCode {
    mops::cli::main::<mops::library::All>()
}

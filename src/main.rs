//! The `mops` command, over the process library.

fn main() -> std::process::ExitCode {
    mops::cli::with_library(&mops_processes::library())
}

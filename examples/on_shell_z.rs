//! The whole command line for a process that the library lacks.

mops::process! { OnShellZ: p p -> Z + up to 1 j }

fn main() -> std::process::ExitCode {
    mops::cli::main::<OnShellZ>()
}

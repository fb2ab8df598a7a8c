//! What `mops submit` asks of Slurm, whose programs are stood in for by scripts.

#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::support::*;

/// The outcome, and the arguments of each call of `sbatch`, on a cluster with these lines in its configuration.
fn submit(config: &str, words: &str) -> (Output, Vec<String>) {
    submit_in(&Sandbox::new(), config, &format!("ee-z --events 1e6 --out run {words}"))
}

fn submit_in(sandbox: &Sandbox, config: &str, words: &str) -> (Output, Vec<String>) {
    sandbox.write("calls", "").write("scontrol", format!("#!/bin/sh\necho '{config}'\n"));
    sandbox.write(
        "sbatch",
        "#!/bin/sh\n[ \"$1\" = --version ] && exit\necho \"$SBATCH_ARRAY_INX $* \" >> calls\nwc -l < calls\n",
    );
    for program in ["sbatch", "scontrol"] {
        std::fs::set_permissions(sandbox.path(program), std::fs::Permissions::from_mode(0o755)).unwrap();
    }
    let mut command = sandbox.command(&format!("submit {words}"));
    command.env("PATH", format!("{}:/usr/bin:/bin", sandbox.path("").display())).env("SBATCH_ARRAY_INX", "inherited");
    (command.output().unwrap(), sandbox.read("calls").lines().map(str::to_owned).collect())
}

/// For each call, whether it has this argument.
fn having(calls: &[String], argument: &str) -> Vec<bool> {
    calls.iter().map(|call| call.contains(&format!(" {argument} "))).collect()
}

#[test]
fn shards_past_the_largest_array_take_several() {
    for config in
        ["MaxArraySize     = 1000", "MaxArraySize = 9000\nSchedulerParameters = defer,max_array_tasks=1000,other"]
    {
        let (_, calls) = submit(config, "--shards 2500");
        assert_eq!(having(&calls, "--array=0-999"), [false, true, true, false, false]);
        assert_eq!(having(&calls, "--array=0-499"), [false, false, false, true, false]);
        assert_eq!(having(&calls, "--dependency=afterok:1"), [false, true, true, true, false]);
        assert!(calls[2].ends_with("shard.sh 1000 ") && calls[3].ends_with("shard.sh 2000 "));
        assert!(calls[4].contains("afterok:2:3:4 "));
    }
    for (config, words) in [("MaxArraySize = 0", "--shards 2"), ("", "--shards 1002 --sbatch=--array=0-1001%9")] {
        let (output, calls) = submit(config, words);
        assert!(output.status.code() == Some(2) && calls.is_empty());
        assert!(String::from_utf8_lossy(&output.stderr).contains("MaxArraySize"));
    }
}

#[test]
fn options_go_to_the_jobs_that_they_suit() {
    for array in ["--array=0-3%2", "-a0-3%2", "-a 0-3%2", "--arr 0-3%2"] {
        let words = format!("{array} --account=mine --dependency=afterok:77").replace(' ', " --sbatch=");
        let (_, calls) = submit("", &format!("--shards 4 --sbatch={words}"));
        assert_eq!(having(&calls, array), [false, true, false]);
        assert_eq!(having(&calls, "--dependency=afterok:77"), [true, false, false]);
        assert_eq!(having(&calls, "--account=mine"), [true; 3]);
        assert!(!calls[0].contains("0-3") && !calls.concat().contains("inherited"));
    }
}

#[test]
fn the_scripts_for_a_spec_make_its_run() {
    let sandbox = Sandbox::new();
    let job = "'p p > W Z' --set model.ckm=[0.9,0.3,0,0.3,0.9,0.1] --set warmup.points=2000 --events 100";
    assert_eq!(submit_in(&sandbox, "", &format!("{job} --shards 2 --out run")).1.len(), 3);
    for (script, task) in [("warm-up", "0"), ("shard", "0"), ("shard", "1"), ("merge", "0")] {
        let path = sandbox.path(&format!("run/slurm/{script}.sh"));
        assert!(Command::new("bash").arg(path).env("SLURM_ARRAY_TASK_ID", task).output().unwrap().status.success());
    }
    sandbox.mops(&format!("run {job} --out whole"));
    sandbox.assert_same_results("run", "whole");
}

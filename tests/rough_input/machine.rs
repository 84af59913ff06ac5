//! Files that cannot be read or written, and runs that are killed.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Project, run};

fn project(files: usize) -> Project {
    let project = Project::new(&[]);
    for i in 0..files {
        project.write(&format!("src/C{i}.java"), format!("class C{i} {{}} //{}", " ".repeat(10_000)));
    }
    project
}

fn assert_next_run_repairs(project: &Project) {
    project.graft("translate src -d out").succeeds();
    project.graft("translate src -d clean").succeeds();
    assert!(project.files("out") == project.files("clean"));
}

/// Makes a command heed permissions even if the tests run as root.
fn heeding_permissions(command: &mut Command) -> &mut Command {
    const OVERRIDE_AND_READ_SEARCH: [libc::c_ulong; 2] = [1, 2];
    let drop_capabilities = || {
        for capability in OVERRIDE_AND_READ_SEARCH {
            // SAFETY: the call touches no memory. It fails for any user but root, who alone needs it.
            unsafe { libc::prctl(libc::PR_CAPBSET_DROP, capability, 0, 0, 0) };
        }
        Ok(())
    };
    // SAFETY: the closure only makes system calls.
    unsafe { command.pre_exec(drop_capabilities) }
}

#[test]
fn a_lack_of_permission_is_named() {
    let project = project(1);
    project.write("out/notes.txt", "");
    project.write("lib/a.jar", "");
    let cases = [
        ("out", 0o555, "translate src -d out", "cannot write out/"),
        ("out", 0o555, "build src --jar out/a.jar", "cannot write out/a.jar"),
        ("src", 0o000, "check src", "cannot read src"),
        ("src/C0.java", 0o000, "check src", "cannot read src/C0.java"),
        ("lib/a.jar", 0o000, "check src -cp lib/a.jar", "cannot read lib/a.jar"),
    ];
    for (path, mode, arguments, reason) in cases {
        fs::set_permissions(project.path(path), Permissions::from_mode(mode)).unwrap();
        let outcome = run(heeding_permissions(&mut project.command(arguments)));
        fs::set_permissions(project.path(path), Permissions::from_mode(0o755)).unwrap();
        assert!(outcome.stderr.contains("Permission denied"), "{outcome:#?}");
        outcome.fails(2, reason);
    }
}

/// A limit on the size of files makes a write fail half way, as a full disk does.
#[test]
fn a_failed_write_is_named_and_the_next_run_repairs_it() {
    let project = project(2);
    let mut shell = Command::new("sh");
    shell.args(["-c", "trap '' XFSZ; ulimit -f 4; exec \"$0\" translate src -d out", env!("CARGO_BIN_EXE_graft")]);
    run(shell.current_dir(project.path("")).env("JAVA_HOME", &project.jdk)).fails(2, "out/C0.java: File too large");
    assert_eq!(project.names("out"), [""; 0]);
    assert_next_run_repairs(&project);
}

#[test]
fn a_full_standard_output_is_named() {
    let output = project(1).command("explain").stdout(File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write to standard output: No space left"));
}

#[test]
fn the_next_run_repairs_one_that_was_killed() {
    let project = project(500);
    let mut graft = project.command("translate src -d out").spawn().unwrap();
    while !project.path("out/C0.java").exists() && graft.try_wait().unwrap().is_none() {}
    graft.kill().unwrap();
    graft.wait().unwrap();
    project.remove("src/C0.java");
    project.write("src/C1.java", "class C1 {}");
    assert_next_run_repairs(&project);
}

#[test]
fn a_pipe_is_not_waited_for() {
    let project = project(1);
    run(Command::new("mkfifo").arg(project.path("src/Pipe.java"))).succeeds();
    project.graft("check src -cp src/Pipe.java").succeeds();
    project.graft("check src/Pipe.java").fails(2, "src/Pipe.java is not a regular file");
}

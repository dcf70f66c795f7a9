//! Runs a solver on a file under a limit on CPU time, and measures it.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

pub struct Run {
    pub output: String,
    pub cpu_seconds: f64,
    pub peak_bytes: u64,
    /// The signal that ended it, if one did.
    pub signal: Option<i32>,
}

impl Run {
    pub fn ran_out_of_time(&self) -> bool {
        self.signal == Some(libc::SIGXCPU)
    }
}

/// `command` is a program and its arguments, separated by spaces. The file's path is appended.
pub fn run(command: &str, file: &Path, cpu_seconds: u64) -> io::Result<Run> {
    let mut words = command.split_whitespace();
    let mut process = Command::new(words.next().ok_or_else(|| io::Error::other("a command is empty"))?);
    process.args(words).arg(file).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let limit = move || {
        for (resource, soft, hard) in
            [(libc::RLIMIT_CPU, cpu_seconds, cpu_seconds + 1), (libc::RLIMIT_CORE, 0, 0)]
        {
            // SAFETY: the pointer is to a live `rlimit`.
            if unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: soft, rlim_max: hard }) } != 0 {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(())
    };
    // SAFETY: the closure neither allocates nor locks.
    unsafe { process.pre_exec(limit) };
    let mut child =
        process.spawn().map_err(|error| io::Error::other(format!("cannot run `{command}`: {error}")))?;
    let mut output = Vec::new();
    child.stdout.take().expect("a pipe").read_to_end(&mut output)?;
    // SAFETY: `rusage` is plain numbers.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    // SAFETY: both pointers are to live values. Unlike `Child::wait`, this reports what the child used.
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Run {
        output: String::from_utf8_lossy(&output).into_owned(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_bytes: usage.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 },
        signal: libc::WIFSIGNALED(status).then(|| libc::WTERMSIG(status)),
    })
}

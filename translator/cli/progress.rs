//! Shows on a terminal what a long run is doing.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A shorter run shows nothing.
const QUIET_TIME: Duration = Duration::from_secs(1);
const FRAME_TIME: Duration = Duration::from_millis(100);

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

/// `work` must print nothing. When it returns, the line has been cleared.
pub fn during<T>(phase: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let delay = QUIET_TIME.saturating_sub(START.elapsed());
    thread::scope(|scope| {
        let (_working, ended) = mpsc::channel();
        scope.spawn(move || spin(phase, delay, &ended));
        work()
    })
}

pub fn files(count: usize) -> String {
    format!("{count} {}", if count == 1 { "file" } else { "files" })
}

fn spin(phase: &str, delay: Duration, ended: &Receiver<()>) {
    let outlasts = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !outlasts(delay) {
        return;
    }
    let style = ProgressStyle::with_template("{spinner:.cyan} {msg} {elapsed:.dim}").expect("the template is valid");
    let bar = ProgressBar::new_spinner().with_style(style).with_message(phase.to_owned()).with_elapsed(START.elapsed());
    bar.tick();
    while outlasts(FRAME_TIME) {
        bar.tick();
    }
    bar.finish_and_clear();
}

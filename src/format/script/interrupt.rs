//! Ctrl-C. The first during a check stops that check, with its best results; any other ends the program. The
//! competitions ask for the best results with `SIGTERM`.
//!
//! A signal handler takes no argument, so its state is the crate's only global. The library never gets here
//! except through `msat_main`, which is the program.

use std::sync::atomic::{AtomicU8, Ordering};

const IDLE: u8 = 0;
const SOLVING: u8 = 1;
const INTERRUPTED: u8 = 2;

static STATE: AtomicU8 = AtomicU8::new(IDLE);

extern "C" fn on_interrupt(signal: libc::c_int) {
    let is_fatal = match STATE.compare_exchange(SOLVING, INTERRUPTED, Ordering::Relaxed, Ordering::Relaxed) {
        Ok(_) => false,
        // `timeout` sends it twice: to the program, and to its group.
        Err(state) => state == IDLE || signal != libc::SIGTERM,
    };
    if is_fatal {
        // SAFETY: both calls are async-signal-safe.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

/// Catches Ctrl-C for as long as it lives.
#[derive(Default)]
pub(super) struct Interrupts {
    caught: Vec<libc::c_int>,
}

impl Interrupts {
    pub(super) fn catch() -> Self {
        let mut interrupts = Self::default();
        interrupts.also_catch(libc::SIGINT);
        interrupts
    }

    /// Leaves the signal alone if it is ignored, as in a background job, or if a host has its own handler.
    pub(super) fn also_catch(&mut self, signal: libc::c_int) {
        // SAFETY: a null action only asks; the handler touches nothing but an atomic.
        let is_caught = unsafe {
            let mut current: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut current) == 0
                && current.sa_sigaction == libc::SIG_DFL
                && libc::signal(signal, on_interrupt as *const () as libc::sighandler_t) != libc::SIG_ERR
        };
        self.caught.extend(is_caught.then_some(signal));
    }

    fn is_catching(&self) -> bool {
        !self.caught.is_empty()
    }

    pub(super) fn start_solving(&self) {
        if self.is_catching() {
            STATE.fetch_max(SOLVING, Ordering::Relaxed);
        }
    }

    /// With `stays_interrupted`, an interruption also stops every later check.
    pub(super) fn stop_solving(&self, stays_interrupted: bool) {
        if self.is_catching() && !(stays_interrupted && self.is_interrupted()) {
            STATE.store(IDLE, Ordering::Relaxed);
        }
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.is_catching() && STATE.load(Ordering::Relaxed) == INTERRUPTED
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        for &signal in &self.caught {
            // SAFETY: puts back the action that `also_catch` found.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
            STATE.store(IDLE, Ordering::Relaxed);
        }
    }
}

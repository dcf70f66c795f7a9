//! Catches panics quietly, and carries them from one thread to another.
//!
//! Rust's panic hook would print before a panic reaches us. Ours keeps quiet on a thread that is inside [`catch`],
//! and leaves every other panic of the process to the hook that it replaced.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::{Once, OnceLock};

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

static INSTALL_HOOK: Once = Once::new();
static HOST_HOOK: OnceLock<Hook> = OnceLock::new();

thread_local! {
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

fn quiet_hook(info: &PanicHookInfo) {
    if IS_QUIET.get() {
        note_place(info.location().map(ToString::to_string));
    } else if let Some(hook) = HOST_HOOK.get() {
        hook(info);
    }
}

fn note_place(place: Option<String>) {
    // Fails only while the thread exits, and then the message goes without a place.
    let _ = PLACE.try_with(|noted| noted.set(place));
}

pub struct Panic {
    payload: Box<dyn Any + Send>,
    place: Option<String>,
}

impl Panic {
    pub fn message(&self) -> String {
        let payload = &*self.payload;
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        let place = self.place.as_deref().unwrap_or("an unknown place");
        format!("internal error at {place}: {}", text.unwrap_or("panic"))
    }

    /// Goes on unwinding, as if it had happened on this thread.
    pub fn resume(self) -> ! {
        note_place(self.place);
        panic::resume_unwind(self.payload)
    }
}

/// Whether panics are printed. A thread hands its own on to those that it starts.
#[derive(Clone, Copy)]
pub struct Manner {
    is_quiet: bool,
}

impl Manner {
    pub fn of_this_thread() -> Self {
        Self { is_quiet: IS_QUIET.get() }
    }

    #[inline]
    pub fn catch<T>(self, body: impl FnOnce() -> T) -> Result<T, Panic> {
        let outer = IS_QUIET.replace(self.is_quiet);
        let result = panic::catch_unwind(AssertUnwindSafe(body));
        IS_QUIET.set(outer);
        result.map_err(|payload| Panic { payload, place: PLACE.try_with(Cell::take).ok().flatten() })
    }
}

/// Runs `body`. A panic in it prints nothing.
#[inline]
pub fn catch<T>(body: impl FnOnce() -> T) -> Result<T, Panic> {
    // The hook cannot be changed while this thread unwinds, as in a destructor of a Rust host.
    if !INSTALL_HOOK.is_completed() && !std::thread::panicking() {
        INSTALL_HOOK.call_once(|| {
            HOST_HOOK.get_or_init(panic::take_hook);
            panic::set_hook(Box::new(quiet_hook));
        });
    }
    Manner { is_quiet: true }.catch(body)
}

//! The boundary that no panic crosses, and the message that a failed call leaves behind.
//!
//! A panic may leave a solver half updated, so it poisons the env it happened in.

use std::cell::Cell;
use std::ffi::{CString, c_char};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use crate::error::{Error, ErrorKind, Result};
use crate::unwind::catch;

thread_local! {
    static LENT_MESSAGE: Cell<Option<Arc<CString>>> = const { Cell::new(None) };
}

/// Guards a call that has no env to hold a message.
pub(super) fn silently<T>(body: impl FnOnce() -> Result<T>) -> Option<T> {
    catch(body).ok()?.ok()
}

const NULL: &str = "null ";
const EARLIER: &str = ", after this failure: ";

/// The error for a null handle or pointer.
#[cold]
pub(super) fn null(what: &str) -> Error {
    Error::new(ErrorKind::Argument, format!("{NULL}{what}"))
}

/// The latest failure of an env or config.
#[derive(Default)]
pub(super) struct Report {
    message: Mutex<Arc<CString>>,
    poisoned: AtomicBool,
}

impl Report {
    /// Runs `body` unless poisoned. `None` means failure, and then the message says why.
    #[inline]
    pub(super) fn guard<T>(&self, body: impl FnOnce() -> Result<T>) -> Option<T> {
        if self.poisoned.load(Ordering::Relaxed) {
            return None;
        }
        match catch(body) {
            Ok(Ok(value)) => return Some(value),
            Ok(Err(error)) => self.record(&error.to_string()),
            Err(panic) => {
                self.record(&panic.message());
                self.poisoned.store(true, Ordering::Relaxed);
            }
        }
        None
    }

    /// Callers chain constructors and test only the last, so a null handle keeps the cause before it in view.
    #[cold]
    pub(super) fn record(&self, text: &str) {
        if self.poisoned.load(Ordering::Relaxed) {
            return;
        }
        let mut message = self.message.lock();
        let earlier = message.to_string_lossy();
        let cause = match earlier.starts_with(NULL) {
            true => earlier.split_once(EARLIER).map_or("", |(_, cause)| cause),
            false => &earlier,
        };
        let text = match text.starts_with(NULL) && !cause.is_empty() {
            true => format!("{text}{EARLIER}{cause}"),
            false => text.to_owned(),
        };
        *message = CString::new(text.replace('\0', "\\0")).unwrap_or_default().into();
    }

    /// Valid until the next failure, and in any case until this thread asks for another message: a failure
    /// on another thread could otherwise release the text before the caller has read it.
    pub(super) fn message(&self) -> *const c_char {
        let message = self.message.lock();
        // Fails only while the thread exits.
        let _ = LENT_MESSAGE.try_with(|lent| lent.set(Some(Arc::clone(&message))));
        message.as_ptr()
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    fn text(report: &Report) -> String {
        report.message.lock().to_string_lossy().into_owned()
    }

    #[test]
    fn a_panic_poisons_its_own_report_and_keeps_its_message() {
        let (broken, bystander) = (Report::default(), Report::default());
        let inner = || broken.guard::<()>(|| panic!("row {} is gone", std::hint::black_box(7)));
        assert_eq!(bystander.guard(|| Ok(inner())), Some(None));
        let message = text(&broken);
        assert!(message.starts_with("internal error at src/capi/guard.rs:"), "{message}");
        assert!(message.ends_with("row 7 is gone"), "{message}");
        assert_eq!(broken.guard(|| Ok(1)), None);
        assert_eq!(text(&broken), message);
        assert_eq!(bystander.guard(|| Ok(1)), Some(1));
    }

    #[test]
    fn a_guarded_panic_prints_nothing() {
        let run = Command::new(std::env::current_exe().unwrap())
            .args(["a_panic_poisons_its_own_report", "--nocapture"])
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&run.stdout).contains("1 passed"));
        assert_eq!(String::from_utf8_lossy(&run.stderr), "");
    }

    #[test]
    fn a_chain_of_null_handles_keeps_the_first_cause() {
        let report = Report::default();
        report.guard::<()>(|| Err(null("term")));
        report.guard::<()>(|| Err(null("term")));
        assert_eq!(text(&report), "null term");
        report.record("bad sort");
        for what in ["declaration", "term"] {
            report.guard::<()>(|| Err(null(what)));
        }
        assert_eq!(text(&report), "null term, after this failure: bad sort");
    }
}

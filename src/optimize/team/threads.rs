//! Starts threads that their host does not notice.

use std::ptr::null_mut;
use std::thread::{Builder, Scope, ScopedJoinHandle};

/// Nothing recurses on the input, so this is ample.
const STACK_BYTES: usize = 1 << 20;

/// A host's handlers expect to run on its own threads. Only the signals that a fault raises may reach ours.
/// `None` if the system has no thread to give.
pub fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    body: impl FnOnce() -> T + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, T>> {
    // SAFETY: a set is plain data, and these calls fill both in. A new thread inherits its parent's mask.
    let own_mask = unsafe {
        let (mut blocked, mut own_mask): (libc::sigset_t, libc::sigset_t) = std::mem::zeroed();
        libc::sigfillset(&mut blocked);
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut own_mask);
        own_mask
    };
    let handle = Builder::new().name("infimum".to_owned()).stack_size(STACK_BYTES).spawn_scoped(scope, body);
    // SAFETY: the set is valid.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &own_mask, null_mut()) };
    handle.ok()
}

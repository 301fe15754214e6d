//! Delays a signal that would end the process until the temporary files have been removed.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};

/// `SIGXFSZ` comes from a write past `ulimit -f`.
const SIGNALS: [i32; 5] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ];

const NO_SIGNAL: usize = 0;

/// A handler cannot be uninstalled, so ours imitate the default action while `may_end` is set.
struct Handlers {
    may_end: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers =
        Handlers { may_end: Arc::new(true.into()), received: Arc::new(NO_SIGNAL.into()) };
    for signal in SIGNALS.into_iter().filter(|&signal| !lsubc_runtime::is_ignored(signal)) {
        // Without handlers the work can still be done, and is only less tidy if it is cut short.
        let _ = flag::register_conditional_default(signal, Arc::clone(&handlers.may_end))
            .and_then(|_| flag::register_usize(signal, handlers.received.clone(), signal as usize));
    }
    handlers
});

/// Finishes some brief work, and only then acts on a signal that arrived during the work.
/// Ctrl-C still reaches a child process at once.
pub fn postponed<Output>(work: impl FnOnce() -> Output) -> Output {
    HANDLERS.may_end.store(false, Ordering::SeqCst);
    let output = work();
    HANDLERS.may_end.store(true, Ordering::SeqCst);
    let signal = HANDLERS.received.load(Ordering::SeqCst);
    if signal != NO_SIGNAL {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
    output
}

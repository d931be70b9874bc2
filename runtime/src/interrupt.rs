//! Signalling running threads until the calls that have been cancelled notice it.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use crate::program::Runtime;
use crate::world::lock;

const INTERVAL: Duration = Duration::from_micros(200);

/// While one of these is alive, every running thread tests its cancellation again and again.
pub(crate) struct Interruption {
    _demand: Arc<()>,
}

/// The demand that the signalling thread serves, if there is one. It ends with that demand.
#[derive(Default)]
pub(crate) struct Interrupter(Mutex<Weak<()>>);

impl Runtime {
    /// Makes [`crate::Thread::call_until`] take effect in code that is already running.
    pub(crate) fn interrupt(&self) -> Interruption {
        let mut current = lock(&self.interrupter.0);
        if let Some(demand) = current.upgrade() {
            return Interruption { _demand: demand };
        }
        let demand = Arc::new(());
        *current = Arc::downgrade(&demand);
        let (watched, world) = (Arc::downgrade(&demand), Arc::clone(&self.world));
        let signal = move || {
            while watched.strong_count() > 0 {
                world.interrupt_running();
                std::thread::sleep(INTERVAL);
            }
        };
        if std::thread::Builder::new().stack_size(128 << 10).spawn(signal).is_err() {
            // One signal reaches every task that is in compiled code at this moment.
            self.world.interrupt_running();
        }
        Interruption { _demand: demand }
    }
}

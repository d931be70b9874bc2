//! Decides when a serial loop goes on in its plain copy, because the sites inside it are all tiny.
//!
//! The loop asks after each window of iterations. It then stays in the copy, where nothing is
//! measured or shared, until the ticker calls it back for another window.

use std::cell::Cell;

use super::protocol::{BYPASS_ENDED, BYPASS_STARTS, BYPASS_UNTRIED};
use super::ticker::LONGEST_INTERVAL;
use super::waiting::{MILLISECOND, Nanos};

/// In a longer window, the gates take no time worth saving.
const LONGEST_WINDOW: Nanos = MILLISECOND;
/// A loop that comes back later than this has had a long iteration, which may have held a site.
const OVERDUE: Nanos = 2 * LONGEST_INTERVAL;

#[derive(Default)]
pub(super) struct Bypass {
    /// When the thread last ended a visit that was not tiny.
    pub busy_at: Cell<Nanos>,
    started_at: Cell<Nanos>,
    wary_until: Cell<Nanos>,
}

impl Bypass {
    /// Takes the last answer or a state of the protocol, and gives the next.
    pub fn consider(&self, since: i64, now: Nanos) -> i64 {
        match since {
            BYPASS_UNTRIED => {}
            BYPASS_ENDED => {
                let away = now - self.started_at.get();
                if away > OVERDUE {
                    self.wary_until.set(now + 16 * away);
                }
            }
            _ => {
                let since = since as Nanos;
                let was_idle = self.busy_at.get() < since && now - since < LONGEST_WINDOW;
                if was_idle && now >= self.wary_until.get() {
                    self.started_at.set(now);
                    return BYPASS_STARTS;
                }
            }
        }
        now as i64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_short_window_of_tiny_visits_starts_a_bypass() {
        let bypass = Bypass::default();
        let since = bypass.consider(BYPASS_UNTRIED, 100);
        bypass.busy_at.set(150);
        let since = bypass.consider(since, 200);
        assert_eq!(since, 200);
        let since = bypass.consider(since, 2 * LONGEST_WINDOW);
        assert_ne!(since, BYPASS_STARTS);
        assert_eq!(bypass.consider(since, 2 * LONGEST_WINDOW + 100), BYPASS_STARTS);
    }

    #[test]
    fn a_long_iteration_keeps_the_gates_in_use_for_a_while() {
        let bypass = Bypass::default();
        assert_eq!(bypass.consider(100, 200), BYPASS_STARTS);
        let since = bypass.consider(BYPASS_ENDED, 2 * OVERDUE);
        assert_ne!(bypass.consider(since, 2 * OVERDUE + 100), BYPASS_STARTS);
        let later = 40 * OVERDUE;
        assert_eq!(bypass.consider(later as i64, later + 100), BYPASS_STARTS);
    }
}

//! The services that MIL can call, by their symbols.

use crate::{observer, schedule};

/// The address of the C function that `symbol` names.
pub fn service_address(symbol: &str) -> Option<usize> {
    let observe = (observer::OBSERVE, observer::observe as *const ());
    let mut services = schedule::SERVICES.into_iter().chain([observe]);
    services.find(|service| service.0 == symbol).map(|service| service.1 as usize)
}

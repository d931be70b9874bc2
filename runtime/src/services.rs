//! The services that MIL can call, by their symbols.

/// The address of the C function that `symbol` names.
pub fn service_address(symbol: &str) -> Option<usize> {
    let mut services = crate::schedule::SERVICES.into_iter();
    services.find(|service| service.0 == symbol).map(|service| service.1 as usize)
}

//! The services that MIL can call, by their symbols.

/// The address of the C function that `symbol` names.
pub fn service_address(symbol: &str) -> Option<usize> {
    const SERVICES: [(&str, *const ()); 0] = [];
    SERVICES.iter().find(|service| service.0 == symbol).map(|service| service.1 as usize)
}

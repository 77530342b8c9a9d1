//! What each framework's code says.

pub mod rails;
pub mod route_config;
pub mod wiring;

//! The MCP server, which offers commands to agents as tools. It answers one request at a time, in order.

mod arguments;
mod paging;
mod project;
mod reading;
mod server;
mod spec;
mod tools;
mod transport;
mod writing;

pub use self::project::Origin;
pub use self::server::serve;
pub use self::spec::Access;

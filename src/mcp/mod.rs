//! The MCP server, which offers commands to agents as tools. It starts its own async runtime.

mod handlers;
mod spec;
mod tools;
mod transport;

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, ErrorData,
    Implementation, ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig,
    Tool, ToolAnnotations,
};
use rmcp::service::{RequestContext, ServerInitializeError};
use rmcp::{RoleServer, ServerHandler, ServiceExt};
use tokio::runtime;

pub use self::spec::Access;
use self::spec::ToolSpec;
use self::transport::Stdio;
use crate::base::error::{Result, cause, refusal, refuse};
use crate::store::Workspace;

const INSTRUCTIONS: &str = "Notes for the work at hand are kept per task, as numbered documents. Call `list` to see the active task's, \
    and `read` only those that you need. After moving or deleting files in the project, call `check`.";

struct Server {
    workspace: Workspace,
    /// With [`Access::Reads`], the tools that write are left out.
    access: Access,
}

/// Serves until standard input ends.
pub fn serve(workspace: Workspace, access: Access) -> Result<()> {
    let runtime = runtime::Builder::new_current_thread()
        .enable_time()
        .build()
        .map_err(|error| refusal!("cannot start the server: {}", cause(&error)))?;
    let server = Server { workspace, access };
    runtime.block_on(server.run_session())
}

impl Server {
    async fn run_session(self) -> Result<()> {
        let session = match self.serve(Stdio::start()).await {
            Ok(session) => session,
            Err(ServerInitializeError::ConnectionClosed(_)) => return Ok(()),
            Err(error) => refuse!("the client did not start a session: {error}"),
        };
        if let Err(error) = session.waiting().await {
            refuse!("the server failed: {error}");
        }
        Ok(())
    }

    fn allowed_tools(&self) -> impl Iterator<Item = &'static ToolSpec> {
        tools::ALL
            .iter()
            .filter(|tool| tool.access == Access::Reads || self.access == Access::Writes)
    }
}

/// Describes a tool for the `tools/list` response.
fn listed_tool(spec: &ToolSpec) -> Tool {
    let hints = ToolAnnotations::new()
        .read_only(spec.access == Access::Reads)
        .destructive(false)
        .open_world(false);
    Tool::new(spec.name, spec.description, spec.schema()).with_annotations(hints)
}

impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("ctx-tui", env!("CARGO_PKG_VERSION")))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> Result<ListToolsResult, ErrorData> {
        let tools = self.allowed_tools().map(listed_tool).collect();
        Ok(ListToolsResult::with_all_items(tools))
    }

    /// Deliberately blocks the single-threaded runtime, so that calls run in arrival order.
    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let Some(tool) = self.allowed_tools().find(|tool| tool.name == request.name) else {
            let message = format!("there is no tool \"{}\"", request.name);
            return Err(ErrorData::invalid_params(message, None));
        };
        let result = match tool.call(&self.workspace, request.arguments.unwrap_or_default()) {
            Ok(text) => CallToolResult::success(vec![ContentBlock::text(text)]),
            Err(error) => CallToolResult::error(vec![ContentBlock::text(error.to_string())]),
        };
        Ok(CallToolResponse::Complete(result))
    }
}

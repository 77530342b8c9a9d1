//! The MCP server: a third thin front, for agents. Its async runtime exists only while it runs.

mod tools;
mod transport;

use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, ErrorData,
    Implementation, ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig,
    Tool, ToolAnnotations,
};
use rmcp::service::{RequestContext, ServerInitializeError};
use rmcp::{RoleServer, ServerHandler, ServiceExt};

use self::tools::{Access, Spec};
use crate::base::error::{Result, cause, refusal, refuse};
use crate::store::Workspace;

const INSTRUCTIONS: &str = "Notes for the work at hand are kept per task, as numbered documents. Call `list` to see the active task's, \
    and `read` only those that you need. After moving or deleting files in the project, call `check`.";

struct Server {
    workspace: Workspace,
    read_only: bool,
}

/// Serves until standard input ends.
pub fn serve(workspace: Workspace, read_only: bool) -> Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    runtime
        .map_err(|error| refusal!("cannot start the server: {}", cause(&error)))?
        .block_on(async {
            match (Server {
                workspace,
                read_only,
            })
            .serve(transport::Lines::start())
            .await
            {
                Ok(running) => running
                    .waiting()
                    .await
                    .map(drop)
                    .map_err(|error| refusal!("the server failed: {error}")),
                Err(ServerInitializeError::ConnectionClosed(_)) => Ok(()),
                Err(error) => refuse!("the client did not start a session: {error}"),
            }
        })
}

impl Server {
    fn tools(&self) -> impl Iterator<Item = &'static Spec> {
        tools::ALL
            .iter()
            .filter(|tool| tool.access == Access::Reads || !self.read_only)
    }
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
        let tool = |spec: &Spec| {
            let hints = ToolAnnotations::new()
                .read_only(spec.access == Access::Reads)
                .destructive(false)
                .open_world(false);
            Tool::new(spec.name, spec.description, spec.schema()).with_annotations(hints)
        };
        Ok(ListToolsResult::with_all_items(
            self.tools().map(tool).collect(),
        ))
    }

    /// It blocks the one thread, so that calls take effect in the order in which they came.
    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> Result<CallToolResponse, ErrorData> {
        let tool = self.tools().find(|tool| tool.name == request.name);
        let tool = tool.ok_or_else(|| {
            ErrorData::invalid_params(format!("there is no tool \"{}\"", request.name), None)
        })?;
        Ok(CallToolResponse::Complete(
            match tool.call(&self.workspace, request.arguments.unwrap_or_default()) {
                Ok(text) => CallToolResult::success(vec![ContentBlock::text(text)]),
                Err(error) => CallToolResult::error(vec![ContentBlock::text(error.to_string())]),
            },
        ))
    }
}

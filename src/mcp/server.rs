//! The protocol, in both its forms: with a handshake, and since 2026 with the client's facts in each request.

use serde_json::{Value, json};

use super::paging;
use super::project::{self, Origin};
use super::spec::{Access, ToolSpec};
use super::tools;
use super::transport::{Connection, INVALID_PARAMS, METHOD_NOT_FOUND, Message, RpcError};
use crate::store::Workspace;

const INSTRUCTIONS: &str = "Notes for the work at hand are kept per task, as numbered documents. Call `list` to see the active task's, \
    and `read` only those that you need. After moving or deleting files in the project, call `check`.";

const LAST_WITH_HANDSHAKE: &str = "2025-11-25";
const WITHOUT_HANDSHAKE: &str = "2026-07-28";
const VERSIONS: [&str; 5] = [
    "2024-11-05",
    "2025-03-26",
    "2025-06-18",
    LAST_WITH_HANDSHAKE,
    WITHOUT_HANDSHAKE,
];
const UNSUPPORTED_VERSION: i32 = -32022;

const VERSION_KEY: &str = "io.modelcontextprotocol/protocolVersion";
const CAPABILITIES_KEY: &str = "io.modelcontextprotocol/clientCapabilities";
const SERVER_KEY: &str = "io.modelcontextprotocol/serverInfo";
const LIST_ROOTS: &str = "roots/list";

struct Server {
    connection: Connection,
    /// As found from the folder that the server started in.
    workspace: Workspace,
    origin: Origin,
    /// With [`Access::Reads`], the tools that write are left out.
    access: Access,
    /// Whether the client said in its handshake that it can list its roots.
    client_has_roots: bool,
    /// Its answer, until it says that they have changed.
    roots: Option<Value>,
}

/// Serves until standard input ends.
pub fn serve(workspace: Workspace, origin: Origin, access: Access) {
    let mut server = Server {
        connection: Connection::open(),
        workspace,
        origin,
        access,
        client_has_roots: false,
        roots: None,
    };
    while let Some(message) = server.connection.receive() {
        match message {
            Message::Request { id, method, params } => {
                let outcome = server.answer(&method, &params);
                server.connection.respond(&id, outcome);
            }
            Message::Invalid { id, error } => server.connection.respond(&id, Err(error)),
            Message::Notification { method } if method == "notifications/roots/list_changed" => {
                server.roots = None;
            }
            // A late answer: the roots are all that we ask for.
            Message::Response { result, .. } if result["roots"].is_array() => {
                server.roots = Some(result);
            }
            Message::Notification { .. } | Message::Response { .. } => {}
        }
    }
}

fn server_info() -> Value {
    json!({"name": "ctx-tui", "version": env!("CARGO_PKG_VERSION")})
}

impl Server {
    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, RpcError> {
        let version = params["_meta"][VERSION_KEY].as_str();
        if version.is_some_and(|version| !VERSIONS.contains(&version)) {
            return Err(RpcError {
                data: Some(json!({"requested": version, "supported": VERSIONS})),
                ..RpcError::new(UNSUPPORTED_VERSION, "Unsupported protocol version")
            });
        }
        let mut result = match method {
            "initialize" => return Ok(self.initialize(params)),
            "ping" => json!({}),
            "server/discover" => json!({
                "supportedVersions": VERSIONS,
                "capabilities": {"tools": {}},
                "instructions": INSTRUCTIONS,
                "_meta": {SERVER_KEY: server_info()},
            }),
            "tools/list" => {
                json!({"tools": Vec::from_iter(self.allowed_tools().map(ToolSpec::listing))})
            }
            "tools/call" => self.call_tool(params)?,
            _ => return Err(RpcError::new(METHOD_NOT_FOUND, method)),
        };
        if version == Some(WITHOUT_HANDSHAKE) || method == "server/discover" {
            let is_complete = result.get("inputRequests").is_none();
            result["resultType"] = json!(if is_complete {
                "complete"
            } else {
                "input_required"
            });
            if method != "tools/call" {
                result["ttlMs"] = json!(0);
                result["cacheScope"] = json!("private");
            }
        }
        Ok(result)
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.client_has_roots = params["capabilities"]["roots"].is_object();
        let version = params["protocolVersion"]
            .as_str()
            .filter(|asked| VERSIONS.contains(asked) && *asked != WITHOUT_HANDSHAKE);
        json!({
            "protocolVersion": version.unwrap_or(LAST_WITH_HANDSHAKE),
            "capabilities": {"tools": {}},
            "serverInfo": server_info(),
            "instructions": INSTRUCTIONS,
        })
    }

    fn allowed_tools(&self) -> impl Iterator<Item = &'static ToolSpec> {
        tools::ALL
            .iter()
            .filter(|tool| tool.access() == Access::Reads || self.access == Access::Writes)
    }

    fn call_tool(&mut self, params: &Value) -> Result<Value, RpcError> {
        let name = params["name"].as_str().unwrap_or_default();
        let Some(tool) = self.allowed_tools().find(|tool| tool.name == name) else {
            return Err(RpcError::new(
                INVALID_PARAMS,
                format!("there is no tool \"{name}\""),
            ));
        };
        let Some(roots) = self.roots_for(params) else {
            return Ok(json!({"inputRequests": {"roots": {"method": LIST_ROOTS}}}));
        };

        let answer = project::find(&self.workspace, self.origin, &roots)
            .and_then(|found| tool.call(found, &params["arguments"]));
        let is_error = answer.is_err();
        let text = answer.unwrap_or_else(|error| paging::start_of(&error.to_string()).to_owned());
        Ok(json!({"content": [{"type": "text", "text": text}], "isError": is_error}))
    }

    /// The client's answer to `roots/list`, or null if it has no roots. `None` if it has to repeat
    /// its request with them.
    fn roots_for(&mut self, params: &Value) -> Option<Value> {
        if self.origin == Origin::Named {
            return Some(Value::Null);
        }
        if params["_meta"][CAPABILITIES_KEY]["roots"].is_object() {
            return Some(params.get("inputResponses")?["roots"].clone());
        }
        if self.client_has_roots && self.roots.is_none() {
            self.roots = Some(self.connection.ask(LIST_ROOTS).unwrap_or_default());
        }
        Some(self.roots.clone().unwrap_or_default())
    }
}

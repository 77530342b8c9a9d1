//! A client of the MCP server, over its standard input and output.

use serde_json::{Value, json};

use super::Sandbox;

pub fn request(id: u32, method: &str, params: Value) -> String {
    json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string()
}

/// The answers to these lines, which follow a handshake.
pub fn exchange(sandbox: &Sandbox, flags: &str, lines: &[String]) -> Vec<Value> {
    let initialize = json!({
        "jsonrpc": "2.0",
        "id": "hello",
        "method": "initialize",
        "params": {
            "protocolVersion": "2025-06-18",
            "capabilities": {},
            "clientInfo": {"name": "test", "version": "1"},
        },
    });
    let initialized = json!({"jsonrpc": "2.0", "method": "notifications/initialized"});
    let input = format!("{initialize}\n{initialized}\n{}\n", lines.join("\n"));
    let output = sandbox
        .ctx_with_input(&format!("mcp {flags}"), input.as_bytes())
        .ok();
    output
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap())
        .filter(|answer| answer["id"] != "hello")
        .collect()
}

/// A tool's text, as an error if it says so.
pub fn call(sandbox: &Sandbox, name: &str, arguments: Value) -> Result<String, String> {
    let params = json!({"name": name, "arguments": arguments});
    let answers = exchange(sandbox, "", &[request(1, "tools/call", params)]);
    let result = &answers[0]["result"];
    let text = result["content"][0]["text"].as_str().unwrap().to_owned();
    if result["isError"] == true {
        return Err(text);
    }
    Ok(text)
}

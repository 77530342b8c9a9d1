//! Line-delimited JSON-RPC on standard input and output.
//!
//! This replaces the SDK's transport, which drops invalid JSON without sending an error response.

use std::io::{self, BufRead, Read, Write};
use std::{future, thread};

use rmcp::RoleServer;
use rmcp::model::{ClientJsonRpcMessage, ErrorData, ServerJsonRpcMessage};
use rmcp::transport::Transport;
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::{self, Receiver, Sender};

use crate::base::stdout;
use crate::base::text::Text;

/// Twice the largest document, to allow for escapes.
const MAX_LINE_BYTES: u64 = 2 * Text::MAX_BYTES;
const MAX_WAITING_MESSAGES: usize = 16;

pub struct Stdio {
    inbox: Receiver<ClientJsonRpcMessage>,
}

impl Stdio {
    /// Starts the thread that reads standard input.
    pub fn start() -> Self {
        let (sender, inbox) = mpsc::channel(MAX_WAITING_MESSAGES);
        // An I/O error ends the thread, which closes the session just as end of input does.
        thread::spawn(move || {
            if let Err(error) = read_all(&sender) {
                log::warn!("the session ends: {error}");
            }
        });
        Self { inbox }
    }
}

impl Transport<RoleServer> for Stdio {
    type Error = io::Error;

    fn send(
        &mut self,
        message: ServerJsonRpcMessage,
    ) -> impl Future<Output = io::Result<()>> + Send + 'static {
        future::ready(write(&message))
    }

    async fn receive(&mut self) -> Option<ClientJsonRpcMessage> {
        // Once answers are being lost, end the session, so that no tool writes unannounced.
        if stdout::has_failed() {
            return None;
        }
        self.inbox.recv().await.filter(|_| !stdout::has_failed())
    }

    async fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn write(message: &impl Serialize) -> io::Result<()> {
    let line = serde_json::to_string(message)?;
    let mut stream = io::stdout().lock();
    let written = writeln!(stream, "{line}").and_then(|()| stream.flush());
    stdout::record(&written);
    written
}

fn read_all(sender: &Sender<ClientJsonRpcMessage>) -> io::Result<()> {
    let mut stdin = io::stdin().lock();
    while let Some(line) = read_line(&mut stdin)? {
        match parse(line.trim_ascii()) {
            Line::Message(message) => sender.blocking_send(*message).map_err(io::Error::other)?,
            Line::Ignored => {}
            Line::Invalid { error_response } => write(&error_response)?,
        }
    }
    Ok(())
}

/// Reads one line, truncated to [`MAX_LINE_BYTES`]. Returns `None` at end of input.
fn read_line(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = vec![];
    input
        .by_ref()
        .take(MAX_LINE_BYTES)
        .read_until(b'\n', &mut line)?;
    if line.is_empty() {
        return Ok(None);
    }
    if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok(Some(line))
}

/// A parsed line of input.
enum Line {
    Message(Box<ClientJsonRpcMessage>),
    /// A blank line, a response or a malformed notification. None of these gets a reply.
    Ignored,
    Invalid {
        error_response: Value,
    },
}

fn parse(line: &[u8]) -> Line {
    if line.is_empty() {
        return Line::Ignored;
    }
    let value: Value = match serde_json::from_slice(line) {
        Ok(value) => value,
        Err(error) => return invalid(None, &ErrorData::parse_error(error.to_string(), None)),
    };

    // The server sends no requests, so it expects no responses. Replying to one could loop forever.
    let has = |key: &str| value.get(key).is_some();
    let is_response = !has("method") && (has("result") || has("error"));
    if is_response {
        return Line::Ignored;
    }

    let is_notification = !has("id") && value["method"].is_string();
    match serde_json::from_value(value.clone()) {
        Ok(request @ ClientJsonRpcMessage::Request(_)) => Line::Message(Box::new(request)),
        Ok(notification) if is_notification => Line::Message(Box::new(notification)),
        Err(_) if is_notification => Line::Ignored,
        _ => {
            let id = value
                .get("id")
                .filter(|id| id.is_string() || id.is_number());
            let error = ErrorData::invalid_request("this is not a JSON-RPC 2.0 request", None);
            invalid(id, &error)
        }
    }
}

fn invalid(id: Option<&Value>, error: &ErrorData) -> Line {
    let error_response = json!({"jsonrpc": "2.0", "id": id, "error": error});
    Line::Invalid { error_response }
}

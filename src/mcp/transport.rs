//! JSON-RPC as lines on standard input and output. The SDK's own transport drops a line that is not JSON without an answer.

use std::io::{self, BufRead, Read, Write};

use rmcp::RoleServer;
use rmcp::model::{ClientJsonRpcMessage, ErrorData, ServerJsonRpcMessage};
use serde_json::{Value, json};
use tokio::sync::mpsc::{self, Receiver, Sender};

/// Twice the largest document, to allow for escapes.
const MAX_LINE_BYTES: u64 = 2 * crate::base::text::Text::MAX_BYTES;

pub struct Lines(Receiver<ClientJsonRpcMessage>);

impl Lines {
    pub fn start() -> Self {
        let (messages, inbox) = mpsc::channel(16);
        std::thread::spawn(move || read_all(&messages));
        Self(inbox)
    }
}

fn write(message: &impl serde::Serialize) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    writeln!(stdout, "{}", serde_json::to_string(message)?).and_then(|()| stdout.flush())
}

fn read_all(messages: &Sender<ClientJsonRpcMessage>) -> io::Result<()> {
    let mut stdin = io::stdin().lock();
    loop {
        let mut line = vec![];
        if stdin
            .by_ref()
            .take(MAX_LINE_BYTES)
            .read_until(b'\n', &mut line)?
            == 0
        {
            return Ok(());
        }
        if line.len() as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") {
            stdin.skip_until(b'\n')?;
        }
        match parse(line.trim_ascii()) {
            Ok(Some(message)) => messages.blocking_send(message).map_err(io::Error::other)?,
            Ok(None) => {}
            Err(complaint) => write(&complaint)?,
        }
    }
}

/// `None` for a line that needs no answer. The error is the answer to send.
fn parse(line: &[u8]) -> Result<Option<ClientJsonRpcMessage>, Box<Value>> {
    if line.is_empty() {
        return Ok(None);
    }
    let complaint =
        |id: Option<&Value>, error| Box::new(json!({"jsonrpc": "2.0", "id": id, "error": error}));
    let value: Value = serde_json::from_slice(line)
        .map_err(|error| complaint(None, ErrorData::parse_error(error.to_string(), None)))?;
    let has = |key: &str| value.get(key).is_some();
    match serde_json::from_value(value.clone()) {
        // We ask nothing, so an answer is to no question. Answering it could start an endless exchange.
        _ if !has("method") && (has("result") || has("error")) => Ok(None),
        Ok(message @ ClientJsonRpcMessage::Request(_)) => Ok(Some(message)),
        notification if !has("id") && value["method"].is_string() => Ok(notification.ok()),
        _ => Err(complaint(
            value
                .get("id")
                .filter(|id| id.is_string() || id.is_number()),
            ErrorData::invalid_request("this is not a JSON-RPC 2.0 request", None),
        )),
    }
}

impl rmcp::transport::Transport<RoleServer> for Lines {
    type Error = io::Error;

    fn send(
        &mut self,
        message: ServerJsonRpcMessage,
    ) -> impl Future<Output = io::Result<()>> + Send + 'static {
        std::future::ready(write(&message))
    }

    async fn receive(&mut self) -> Option<ClientJsonRpcMessage> {
        self.0.recv().await
    }

    async fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}

//! Line-delimited JSON-RPC 2.0 on standard input and output.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::base::stdout;
use crate::base::text::Text;

/// Twice the largest document, to allow for escapes.
const MAX_LINE_BYTES: u64 = 2 * Text::MAX_BYTES;
const MAX_WAITING_MESSAGES: usize = 16;
/// How long the client may take to answer a request of ours.
const PATIENCE: Duration = Duration::from_secs(3);

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
pub const METHOD_NOT_FOUND: i32 = -32601;
pub const INVALID_PARAMS: i32 = -32602;

pub enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
    },
    /// `result` is null if the client gave an error.
    Response {
        id: Value,
        result: Value,
    },
    Invalid {
        id: Value,
        error: RpcError,
    },
}

pub struct RpcError {
    pub code: i32,
    pub message: String,
    pub data: Option<Value>,
}

impl RpcError {
    pub fn new(code: i32, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            data: None,
        }
    }
}

pub struct Connection {
    inbox: Receiver<Message>,
    /// What came while we waited for a response.
    postponed: VecDeque<Message>,
    requests_sent: u64,
}

impl Connection {
    /// Starts the thread that reads standard input.
    pub fn open() -> Self {
        let (sender, inbox) = mpsc::sync_channel(MAX_WAITING_MESSAGES);
        // An I/O error ends the thread, which closes the session just as end of input does.
        thread::spawn(move || {
            if let Err(error) = read_all(&sender) {
                log::warn!("the session ends: {error}");
            }
        });
        Self {
            inbox,
            postponed: VecDeque::new(),
            requests_sent: 0,
        }
    }

    /// `None` at the end of input, and once answers are being lost, so that no tool writes unannounced.
    pub fn receive(&mut self) -> Option<Message> {
        if stdout::has_failed() {
            return None;
        }
        self.postponed
            .pop_front()
            .or_else(|| self.inbox.recv().ok())
    }

    pub fn respond(&self, id: &Value, outcome: Result<Value, RpcError>) {
        match outcome {
            Ok(result) => write(&json!({"jsonrpc": "2.0", "id": id, "result": result})),
            Err(RpcError {
                code,
                message,
                data,
            }) => {
                let mut error = json!({"code": code, "message": message});
                if let Some(data) = data {
                    error["data"] = data;
                }
                write(&json!({"jsonrpc": "2.0", "id": id, "error": error}));
            }
        }
    }

    /// Sends a request, and returns its result. `None` if the client gives no answer in time.
    pub fn ask(&mut self, method: &str) -> Option<Value> {
        self.requests_sent += 1;
        let own_id = json!(format!("ctx-tui-{}", self.requests_sent));
        write(&json!({"jsonrpc": "2.0", "id": own_id, "method": method}));

        let deadline = Instant::now() + PATIENCE;
        loop {
            match self
                .inbox
                .recv_timeout(deadline.saturating_duration_since(Instant::now()))
            {
                Ok(Message::Response { id, result }) if id == own_id => return Some(result),
                Ok(other) => self.postponed.push_back(other),
                Err(error) => {
                    log::warn!("the client did not answer {method}: {error}");
                    return None;
                }
            }
        }
    }
}

fn write(message: &Value) {
    let mut stream = io::stdout().lock();
    stdout::record(&writeln!(stream, "{message}").and_then(|()| stream.flush()));
}

fn read_all(sender: &SyncSender<Message>) -> io::Result<()> {
    let mut stdin = io::stdin().lock();
    while let Some(line) = read_line(&mut stdin)? {
        if !line.trim_ascii().is_empty() && sender.send(parse(&line)).is_err() {
            break;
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

fn parse(line: &[u8]) -> Message {
    let value: Value = match serde_json::from_slice(line) {
        Ok(value) => value,
        Err(error) => {
            let error = RpcError::new(PARSE_ERROR, error.to_string());
            return Message::Invalid {
                id: Value::Null,
                error,
            };
        }
    };
    let has = |key: &str| value.get(key).is_some();
    let id = value
        .get("id")
        .filter(|id| id.is_string() || id.is_number())
        .cloned()
        .unwrap_or_default();
    match value["method"].as_str().map(str::to_owned) {
        Some(method) if !has("id") => Message::Notification { method },
        Some(method) if !id.is_null() && value["jsonrpc"] == "2.0" => Message::Request {
            id,
            method,
            params: value["params"].clone(),
        },
        None if has("result") || has("error") => Message::Response {
            id,
            result: value["result"].clone(),
        },
        _ => Message::Invalid {
            id,
            error: RpcError::new(INVALID_REQUEST, "this is not a JSON-RPC 2.0 request"),
        },
    }
}

//! `hook`: telling an agent that is about to stop of the drift that its work has caused.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::agents::StopEvent;
use crate::base::error::{At, Result};
use crate::base::stored::{self, Stored};
use crate::base::text::{count, one_line, truncate_words, visible};
use crate::drift::{Finding, Report, uncommitted_drift};
use crate::store::Workspace;

/// With the first line, the last and a count of the rest, that makes twenty.
const MAX_FINDINGS: usize = 17;
const MAX_LINE_CHARACTERS: usize = 300;
const MAX_CONVERSATIONS: usize = 20;
const FOLDER: &str = "hooks";

/// What the agents in one project were told, so that a finding which they leave does not come back each turn.
#[derive(Default, Deserialize, Serialize)]
struct Told {
    /// The latest comes last.
    conversations: Vec<Conversation>,
}

#[derive(Default, Deserialize, Serialize)]
struct Conversation {
    id: Option<String>,
    findings: BTreeSet<u64>,
    was_just_blocked: bool,
}

impl Stored for Told {
    const VERSION: u32 = 1;
}

/// The reply to the event, or `None` to let the agent stop.
pub fn answer(workspace: &Workspace, event: &StopEvent) -> Result<Option<Value>> {
    if event.follows_a_block() == Some(true) || !workspace.is_a_project() {
        return Ok(None);
    }
    let path = workspace
        .dirs
        .state
        .join(FOLDER)
        .join(stored::name_for(&workspace.root));
    let mut told = Told::load(&path).unwrap_or_default();
    let mut conversation = told.take(event.conversation());

    let was_blocked = conversation.was_just_blocked;
    let mut words = None;
    if !event.follows_a_block().unwrap_or(was_blocked) {
        let mut report = uncommitted_drift(workspace)?;
        conversation.drop_known(&mut report);
        words = message(&report);
    }
    if words.is_none() && !was_blocked {
        return Ok(None);
    }

    conversation.was_just_blocked = words.is_some();
    told.conversations.push(conversation);
    if event.follows_a_block().is_some() {
        told.save(&path);
    } else {
        // Only this record keeps us from blocking such an agent again and again.
        told.try_save(&path).at("write", &path)?;
    }
    Ok(words.map(|words| event.reply(&words)))
}

impl Told {
    fn take(&mut self, id: Option<&str>) -> Conversation {
        let all = &mut self.conversations;
        all.drain(..all.len().saturating_sub(MAX_CONVERSATIONS));
        match all.iter().position(|known| known.id.as_deref() == id) {
            Some(position) => all.remove(position),
            None => Conversation {
                id: id.map(str::to_owned),
                ..Conversation::default()
            },
        }
    }
}

impl Conversation {
    /// Leaves the findings that are news, and notes those that the message has room for.
    fn drop_known(&mut self, report: &mut Report) {
        // With no ID, the next event may be another agent's.
        if self.id.is_none() {
            return;
        }
        let mut findings = std::mem::take(&mut report.findings);
        let key =
            |finding: &Finding| xxh3_64_with_seed(report.path(finding).as_bytes(), finding.key());
        findings.retain(|finding| !self.findings.contains(&key(finding)));
        self.findings
            .extend(findings.iter().take(MAX_FINDINGS).map(key));
        report.findings = findings;
    }
}

fn message(report: &Report) -> Option<String> {
    let findings = &report.findings;
    if findings.is_empty() {
        return None;
    }
    let mut lines = vec![format!(
        "ctx-tui: the uncommitted changes leave {} in the documents out of date.",
        count(findings.len(), "place")
    )];
    lines.extend(
        findings
            .iter()
            .take(MAX_FINDINGS)
            .map(|finding| line_about(report, finding)),
    );
    if findings.len() > MAX_FINDINGS {
        lines.push(format!(
            "And {} more, which `ctx-tui check` lists.",
            findings.len() - MAX_FINDINGS
        ));
    }
    let mut advice = String::from("Edit those lines, or say why they are right.");
    if findings
        .iter()
        .any(|finding| finding.offered_edit().is_some())
    {
        advice += " `ctx-tui fix`, or the MCP tool `fix`, makes each certain fix, and with `--accept TARGET` a likely one.";
    }
    lines.push(advice);
    Some(lines.join("\n"))
}

fn line_about(report: &Report, finding: &Finding) -> String {
    let fix = match finding.offered_edit() {
        Some(fix) if finding.auto => format!(". Certain fix: {}", fix.label),
        Some(fix) => format!(". Likely fix for {}: {}", finding.target, fix.label),
        None => String::new(),
    };
    let line = format!(
        "{}:{}: {}{fix}",
        report.path(finding),
        finding.line(),
        finding.message
    );
    visible(&truncate_words(&one_line(&line), MAX_LINE_CHARACTERS)).to_string()
}

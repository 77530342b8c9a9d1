//! The hook that an agent runs when it is about to stop: its event, our reply, and its place in the settings.

use std::path::{Path, PathBuf};

use jsonc_parser::ParseOptions;
use jsonc_parser::cst::{CstInputValue, CstRootNode};
use serde_json::{Value, json};

use super::agent::Agent;
use crate::base::error::{Result, refusal, refuse};
use crate::base::json::json_with_comments;
use crate::base::text::pattern;
use crate::change::Plan;
use crate::guard::Guard;

const COMMAND: &str = "ctx-tui hook";
const STOP_EVENTS: [&str; 5] = ["Stop", "SubagentStop", "AfterAgent", "stop", "agentStop"];

/// Where an agent's settings name such a hook.
pub struct HookSetting {
    /// From the project's root.
    pub project_folder: &'static str,
    /// From that folder, or from the user's own.
    pub file: &'static str,
    pub event: &'static str,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// An event has groups, and each group has `hooks`.
    Grouped,
    /// An event has commands, in a file with a `version`.
    Flat,
    /// The same, with a command for each shell.
    ByShell,
}

/// What an agent says when it is about to stop.
pub struct StopEvent(Value);

impl StopEvent {
    /// `None` for an event of another kind, and for a turn that was cut short.
    pub fn read(input: &str) -> Result<Option<Self>> {
        // Cursor on Windows starts with a byte-order mark.
        let event: Value = serde_json::from_str(input.trim_start_matches('\u{feff}'))
            .map_err(|error| refusal!("the event is not JSON: {error}"))?;
        let is_stop = event["hook_event_name"]
            .as_str()
            .is_none_or(|name| STOP_EVENTS.contains(&name));
        let is_completed = event["status"]
            .as_str()
            .is_none_or(|status| status == "completed");
        Ok((event.is_object() && is_stop && is_completed).then_some(Self(event)))
    }

    pub fn folder(&self) -> Option<&Path> {
        let named = [&self.0["cwd"], &self.0["workspace_roots"][0]];
        named
            .into_iter()
            .filter_map(Value::as_str)
            .map(Path::new)
            .find(|folder| folder.is_dir())
    }

    pub fn conversation(&self) -> Option<&str> {
        ["session_id", "sessionId", "conversation_id"]
            .iter()
            .find_map(|key| self.0[key].as_str())
    }

    /// Whether a hook has just kept the agent from stopping. `None` if the agent does not say.
    pub fn follows_a_block(&self) -> Option<bool> {
        if let Some(flag) = self.0["stop_hook_active"].as_bool() {
            return Some(flag);
        }
        // Cursor counts the blocks of the whole conversation.
        (self.0["loop_count"] == 0).then_some(false)
    }

    /// Makes the agent go on, with these words.
    pub fn reply(&self, words: &str) -> Value {
        if self.0.get("loop_count").is_some() {
            return json!({"followup_message": words});
        }
        json!({"decision": "block", "reason": words})
    }
}

impl Agent {
    /// The settings that name the hook: the project's, or with `None` the user's own.
    pub fn hook_file(self, project: Option<&Path>) -> Result<PathBuf> {
        let profile = self.profile();
        let folder = match project {
            Some(root) => root.join(profile.hook.project_folder),
            None => (profile.home)().ok_or_else(|| refusal!("no home folder: set HOME"))?,
        };
        Ok(folder.join(profile.hook.file))
    }

    /// Plans the hook's entry in the settings at `path`, unless they have one. Every other byte stays.
    pub fn add_hook(self, plan: &mut Plan, guard: &Guard, path: &Path) -> Result<()> {
        let old = guard.optional_text(path)?;
        let text = old
            .as_ref()
            .map(|it| it.content.as_str())
            .filter(|it| !it.trim().is_empty());
        let new = with_hook(text.unwrap_or("{}\n"), &self.profile().hook)
            .map_err(|why| refusal!("{} is left as it is: {why}", path.display()))?;
        plan.put(path.to_owned(), old.as_ref(), new)
    }
}

fn with_hook(settings: &str, setting: &HookSetting) -> Result<String> {
    let values = json_with_comments(settings).map_err(|why| refusal!("{why}"))?;
    if pattern!(r#"\bctx(?:-tui)?(?:\.exe)?\\?["']? hook\b"#)
        .is_match(&values["hooks"][setting.event].to_string())
    {
        return Ok(settings.to_owned());
    }

    let root = CstRootNode::parse(settings, &ParseOptions::default())
        .map_err(|error| refusal!("{error}"))?;
    let Some(top) = root.object_value_or_create() else {
        refuse!("it is not a JSON object");
    };
    if setting.form != Form::Grouped && top.get("version").is_none() {
        top.append("version", CstInputValue::Number("1".into()));
    }
    let hooks = top.object_value_or_create("hooks");
    let Some(entries) = hooks.and_then(|hooks| hooks.array_value_or_create(setting.event)) else {
        refuse!("its hooks.{} is not a list", setting.event);
    };
    entries.append(setting.form.entry());
    Ok(root.to_string())
}

impl Form {
    fn entry(self) -> CstInputValue {
        let object = |fields: &[(&str, &str)]| {
            CstInputValue::Object(
                fields
                    .iter()
                    .map(|&(key, value)| (key.into(), value.into()))
                    .collect(),
            )
        };
        match self {
            Self::Grouped => {
                let hooks = vec![object(&[("type", "command"), ("command", COMMAND)])];
                CstInputValue::Object(vec![("hooks".into(), CstInputValue::Array(hooks))])
            }
            Self::Flat => object(&[("command", COMMAND)]),
            Self::ByShell => object(&[
                ("type", "command"),
                ("bash", COMMAND),
                ("powershell", COMMAND),
            ]),
        }
    }
}

//! Running the agent program from the user's settings. This is the only place where the user's
//! text may leave the machine.

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::Gap;
use crate::base::error::{Result, refusal};
use crate::base::program::{self, Program};
use crate::config::UserSettings;
use crate::store::Workspace;

const DEFAULT_TIME_LIMIT_SECONDS: u64 = 120;

/// The agent's program, as the user's settings give it.
pub struct UsersAgent {
    program: Program,
    time_limit: Duration,
}

impl UsersAgent {
    /// `None` when the settings name no program.
    pub fn configured(workspace: &Workspace) -> Result<Option<Self>> {
        let settings = UserSettings::load(&workspace.dirs)?
            .agent
            .unwrap_or_default();
        let time_limit =
            Duration::from_secs(settings.timeout.unwrap_or(DEFAULT_TIME_LIMIT_SECONDS));
        Ok(settings.command.map(|program| Self {
            program,
            time_limit,
        }))
    }

    pub fn required(workspace: &Workspace) -> Result<Self> {
        Self::configured(workspace)?
            .ok_or_else(|| refusal!("no agent is configured; set `agent.command` in your settings"))
    }

    pub fn name(&self) -> &str {
        &self.program.name
    }

    /// The message to show while the agent runs.
    pub fn waiting_message(&self, gap: &Gap) -> String {
        format!(
            "Asking {} for {}, for up to {} s.",
            self.program.name,
            gap.title(),
            self.time_limit.as_secs()
        )
    }

    /// Runs the program on a brief, and gives what it prints.
    pub fn ask(
        &self,
        workspace: &Workspace,
        brief: String,
        cancelled: &AtomicBool,
    ) -> Result<String> {
        let mut command = self.program.command(&workspace.root);
        let answer = program::output(&mut command, brief, self.time_limit, cancelled)?;
        Ok(String::from_utf8_lossy(&answer).into_owned())
    }
}

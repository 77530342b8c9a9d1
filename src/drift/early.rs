//! Showing the quick findings while a slow check goes on.
//!
//! The check itself runs as always. Only when it takes long does a second thread look at the same
//! snapshots, so a check that ends in time does nothing twice.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::Duration;

use super::check::Prepared;
use super::finding::Finding;
use super::options::{Options, Scope};
use super::report::Report;
use super::rule::Severity;
use super::source::Source;
use crate::base::error::Result;
use crate::base::threads::run_in_new_pool;
use crate::store::Workspace;

/// A check that ends sooner shows nothing early.
const PATIENCE: Duration = Duration::from_millis(300);

/// What an early report still lacks.
#[derive(Clone, Copy, PartialEq)]
pub enum Awaited {
    History,
    SlowRules,
}

/// Like `check` with the usual options. If it takes long, `show` is first given up to two early
/// reports, on another thread. Their findings have no fixes, and one may come after the return.
pub fn check_showing_early(
    workspace: &Workspace,
    scope: &Scope,
    show: impl Fn(Report, Awaited) + Send + 'static,
) -> Result<Report> {
    let options = Options::default();
    let prepared = Prepared::of(workspace, scope, &options)?;
    let sources = prepared.sources.clone();
    // Dropping the sender says that the check has ended.
    let (_sender, running) = mpsc::channel();
    thread::spawn(move || look_ahead(&sources, &running, &show));
    prepared.check(workspace, scope, &options)
}

fn look_ahead(sources: &[Source], running: &Receiver<()>, show: &dyn Fn(Report, Awaited)) {
    if running.recv_timeout(PATIENCE) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let awaits_history = |source: &Source| source.snapshot.awaits_history();
    if sources.first().is_some_and(awaits_history) {
        show(quick_report(sources, Awaited::History), Awaited::History);
        sources[0].snapshot.history();
        // With the history read, the rest often takes no time.
        if running.recv_timeout(PATIENCE) != Err(RecvTimeoutError::Timeout) {
            return;
        }
    }
    let report = quick_report(sources, Awaited::SlowRules);
    if running.try_recv() == Err(TryRecvError::Empty) {
        show(report, Awaited::SlowRules);
    }
}

fn quick_report(sources: &[Source], awaited: Awaited) -> Report {
    let options = Options {
        only_quick: true,
        ..Options::default()
    };
    let mut report = Report::default();
    for source in sources {
        let snapshot = match awaited {
            Awaited::History => Arc::new(source.snapshot.without_history()),
            Awaited::SlowRules => source.snapshot.clone(),
        };
        let source = source.with_snapshot(snapshot);
        let documents = source.documents(&options);
        // The threads of the shared pool are all waiting for what is slow.
        let (findings, _) = run_in_new_pool(|| source.check_all(&documents, &options));
        for finding in source.apply_settings(findings) {
            report
                .findings
                .extend(as_early(finding, report.sources.len(), awaited));
        }
        report.files += documents.len();
        report.sources.push(source);
    }
    report
}

fn as_early(mut finding: Finding, source: usize, awaited: Awaited) -> Option<Finding> {
    if awaited == Awaited::History {
        // Anything less than an error rests on what the history will say.
        if finding.severity != Severity::Error {
            return None;
        }
        finding.reason = None;
    }
    finding.source = source;
    finding.fixes.clear();
    finding.auto = false;
    Some(finding)
}

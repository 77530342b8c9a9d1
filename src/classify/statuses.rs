//! Grouping the statuses of records by whether they need attention.

#[derive(Clone, Copy)]
pub enum Standing {
    /// Somebody still has to act.
    Open,
    /// Not decided yet, or waiting on others.
    Tentative,
    /// No longer in force.
    Retired,
    /// Accepted or resolved.
    Settled,
}

/// A status that is not known counts as settled.
pub fn standing(status: &str) -> Standing {
    match status {
        "open" | "ouvert" | "correct" => Standing::Open,
        "proposed" | "proposé" | "draft" | "upstream" => Standing::Tentative,
        "superseded" | "remplacé" | "deprecated" | "déprécié" | "rejected" => Standing::Retired,
        _ => Standing::Settled,
    }
}

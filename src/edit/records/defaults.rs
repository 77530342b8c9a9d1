//! The default columns, fields and statuses of each kind of record, for a project with no records to imitate.

use crate::snapshot::RecordKind;

/// The language that a project writes its records in.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    English,
    French,
}

impl Language {
    pub fn status_label(self, kind: RecordKind) -> &'static str {
        match (kind, self) {
            (RecordKind::Eval, _) => "Action",
            (_, Self::English) => "Status",
            (_, Self::French) => "Statut",
        }
    }

    pub fn supersedes_label(self) -> &'static str {
        match self {
            Self::English => "Supersedes",
            Self::French => "Remplace",
        }
    }

    pub fn superseded_by(self) -> &'static str {
        match self {
            Self::English => "superseded by",
            Self::French => "remplacé par",
        }
    }
}

pub fn columns(kind: RecordKind) -> &'static [&'static str] {
    match kind {
        RecordKind::Decision => &["ID", "Date", "Title", "Status"],
        RecordKind::Learning => &["ID", "Date", "Pattern", "Applies to"],
        RecordKind::Blocker => &["ID", "Date", "Friction", "Status"],
        RecordKind::Eval => &["ID", "Date", "Output", "Action"],
        RecordKind::DesignDoc | RecordKind::Spec => &["Document", "Status"],
        RecordKind::Journal => &[],
    }
}

pub fn fields(kind: RecordKind, language: Language) -> &'static [&'static str] {
    use Language::{English, French};
    match (kind, language) {
        (RecordKind::Decision, English) => &["Decision", "Why", "Alternatives"],
        (RecordKind::Decision, French) => &["Décision", "Pourquoi", "Alternatives"],
        (RecordKind::Learning, English) => &["Pattern", "Context", "Future application"],
        (RecordKind::Learning, French) => &["Constat", "Contexte", "Application future"],
        (RecordKind::Blocker, English) => &["Friction", "Real cause", "Solution"],
        (RecordKind::Blocker, French) => &["Friction", "Cause réelle", "Solution"],
        (RecordKind::Eval, English) => &["Output", "Method", "Anomalies"],
        (RecordKind::Eval, French) => &["Résultat", "Méthode", "Anomalies"],
        (RecordKind::DesignDoc | RecordKind::Spec, _) => &["Summary"],
        (RecordKind::Journal, _) => &[],
    }
}

/// The first status is the default for a new record.
pub fn statuses(kind: RecordKind, language: Language) -> &'static [&'static str] {
    use Language::{English, French};
    match (kind, language) {
        (RecordKind::Decision, English) => &["accepted", "proposed", "deprecated"],
        (RecordKind::Decision, French) => &["accepté", "proposé", "déprécié"],
        (RecordKind::Blocker, English) => &["open", "resolved", "upstream"],
        (RecordKind::Blocker, French) => &["ouvert", "résolu", "amont"],
        (RecordKind::Eval, _) => &["keep", "correct", "deprecate"],
        (RecordKind::DesignDoc | RecordKind::Spec, _) => {
            &["draft", "proposed", "accepted", "deprecated"]
        }
        (RecordKind::Learning | RecordKind::Journal, _) => &[],
    }
}

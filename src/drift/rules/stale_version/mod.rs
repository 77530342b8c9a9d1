//! A stated version that its manifest or toolchain file has left behind.

mod statements;
mod subject;

use indoc::indoc;

use self::statements::{Statement, statements};
use self::subject::{Kind, Subject};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::classify::folders;
use crate::classify::stack::{self, Reach, Surroundings};
use crate::classify::wording::excuse_at;
use crate::codebase::profile::{Bound, Declaration, Declared, Requirement};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{self, Account, Standing, Verdict, Weight};
use crate::markdown::{Document, Row, holding};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Past, first_where};

pub static RULE: Rule = Rule {
    id: "stale-version",
    severity: Severity::Warning,
    summary: "A stated version is no longer the one that the project asks for",
    explanation: "An agent that trusts the number installs a toolchain that cannot build the project, or writes for \
        an older library.\n\n\
        A version is reported when the nearest manifest or toolchain file agreed with it as the line was written, and \
        does not now. It may be a language's, a tool's, a dependency's, or the project's own after a label such as \
        \"Current version\". A minimum, such as \"3.9+\", is compared with the real minimum, so a newer `.nvmrc` does not \
        make \"Node 18+\" wrong while `engines` allows it. Where there is only a pin, that is a hint, as is a \
        version in a page that is not about setting up. A language's patch release and a library's minor one are passed over. In instructions and \
        guides, a language's minimum that the manifest rules out is reported even if it never held.\n\n\
        Samples of code are not read, nor sentences about an upgrade or about when something was added.\n\n\
        There is no automatic fix. The new version is offered.",
    example: Example {
        script: indoc! {r"
            echo 'You need Go 1.21 or later.' > CONTRIBUTING.md
            printf 'module kiln\ngo 1.21\n' > go.mod
            git add . && git commit -qm Start
            printf 'module kiln\ngo 1.24\n' > go.mod && git commit -qam Upgrade
        "},
        finding: "CONTRIBUTING.md:1:13: warning[stale-version] go.mod asks for Go 1.24 or later, not 1.21",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// As in `node >= 18`.
const MAX_WORDS_IN_CODE: usize = 3;

/// A statement that no deciding file agrees with.
struct Mismatch<'a> {
    statement: &'a Statement<'a>,
    subject: Subject,
    reach: Reach,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let is_read = checked.genre.is_current() || checked.genre == Genre::Other;
    if !is_read
        || checked.snapshot.layer != Layer::Project
        || checked.codebase.declarations().files.is_empty()
    {
        return vec![];
    }
    statements(checked.doc.source())
        .iter()
        .filter_map(|statement| report(checked, &mismatch(checked, statement)?))
        .map(|finding| checked.doubt_if_left_alone(finding))
        .collect()
}

fn mismatch<'a>(checked: &CheckedFile, statement: &'a Statement<'a>) -> Option<Mismatch<'a>> {
    let doc = checked.doc;
    if holding(&doc.code_blocks, statement.span.start, |block| &block.range).is_some() {
        return None;
    }
    // A whole phrase in a code span is quoted, as an example of a commit's subject is.
    let span = holding(&doc.code_spans, statement.span.start, |code| &code.range);
    if span.is_some_and(|code| doc.slice(&code.inner).split(' ').count() > MAX_WORDS_IN_CODE) {
        return None;
    }
    if is_in_table_of_releases(doc, statement) {
        return None;
    }
    let subject = Subject::of(checked, statement)?;
    let reach = stack::reach_of(statement.between, statement.after)?;
    let mut declarations = subject.declarations.iter();
    if declarations.any(|one| one.requirement.names(&statement.version)) {
        return None;
    }

    let around = Surroundings::of(doc, &statement.span);
    let is_about_the_project = if checked.genre.is_current() {
        reach == Reach::Exact || around.states_a_requirement()
    } else if stack::is_for_contributors(&checked.file.path) {
        around.states_a_requirement()
    } else {
        // A manual names many versions, and only a language's minimum is surely the project's.
        subject.is_language()
            && reach == Reach::Minimum
            && around.states_a_requirement()
            && excuse_at(doc, statement.span.start).is_none()
    };
    (is_about_the_project && !around.is_not_about_now()).then_some(Mismatch {
        statement,
        subject,
        reach,
    })
}

/// Whether another row of its table gives the same name a version, as a list of releases does.
fn is_in_table_of_releases(doc: &Document, statement: &Statement) -> bool {
    let start = statement.span.start;
    let has_statement = |row: &Row| row.range.contains(&start);
    let mut tables = doc.tables.iter();
    let Some(table) = tables.find(|table| table.rows.iter().any(has_statement)) else {
        return false;
    };
    let before = doc.slice(&(line_around(doc.source(), start).start..start));
    let name = before.rsplit('|').next().unwrap_or_default().trim_start();
    let gives_it_a_version = |row: &&Row| {
        let mut after_name = doc.slice(&row.range).split(name).skip(1);
        after_name.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    name.len() > "v".len() && table.rows.iter().filter(gives_it_a_version).count() > 1
}

fn is_under_floor(statement: &Statement, declaration: &Declaration) -> bool {
    let Requirement { bound, lowest, .. } = &declaration.requirement;
    *bound == Bound::Floor && statement.version.is_older_than(lowest)
}

fn report(checked: &CheckedFile, mismatch: &Mismatch) -> Option<Finding> {
    let Mismatch {
        statement,
        subject,
        reach,
    } = mismatch;
    let verdict = ask(checked, mismatch);
    let now = contradiction(checked, mismatch, &verdict)?;
    if is_small_step(mismatch, now) {
        return None;
    }

    let written = checked.doc.slice(&statement.span);
    let Declaration { path, requirement } = now;
    let (name, lowest) = (&subject.name, &requirement.lowest);
    let message = match requirement.bound {
        Bound::Floor => format!("{path} asks for {name} {lowest} or later, not {written}"),
        Bound::Pin => format!("{path} has {name} {lowest}, not {written}"),
    };
    let account = Account {
        held: format!("{path} agreed with {written}"),
        broke: "changed it".into(),
        fails: format!("{path} rules out {name} {written}"),
    };
    let new = lowest.as_exact_as(&statement.version).to_string();
    let edit = Edit::replace(statement.span.clone(), &new);
    let finding = checked
        .finding(&RULE, statement.span.clone(), written, message)
        .judged(&verdict, Weight::Stated, &account)
        .offer(format!("Write {new}"), Some(vec![edit]));
    if *reach == Reach::Minimum && requirement.bound == Bound::Pin {
        return Some(finding.doubted(format!(
            "{path} has moved on, but no file says that {written} has stopped working"
        )));
    }
    Some(match doubt(checked, now) {
        Some(doubt) => finding.doubted(doubt),
        None => finding,
    })
}

/// A language's patch release, or a library's compatible one, misleads nobody.
fn is_small_step(mismatch: &Mismatch, now: &Declaration) -> bool {
    let stated = &mismatch.statement.version;
    let lowest = &now.requirement.lowest;
    match mismatch.subject.kind {
        Kind::Own => false,
        Kind::Needed(_) if mismatch.subject.is_language() => stated.has_minor_of(lowest),
        Kind::Needed(_) => stated.is_compatible_with(lowest),
    }
}

/// Why a version that differs may be right all the same.
fn doubt(checked: &CheckedFile, now: &Declaration) -> Option<&'static str> {
    let page = &checked.file.path;
    let has_nearer_package = paths::ancestors(checked.folder())
        .take_while(|folder| paths::within(&now.path, folder).is_none())
        .filter(|folder| !folders::is_documentation(folder))
        .any(|folder| checked.codebase.packages_in(folder).next().is_some());
    if has_nearer_package {
        Some("This page's own package asks for no version")
    } else if !checked.genre.is_current()
        && !stack::is_for_contributors(page)
        && !stack::is_about_setting_up(page)
    {
        Some("This page is not about setting the project up, and may mean another program's needs")
    } else {
        None
    }
}

/// The declaration that shows the statement to be wrong, if one does.
fn contradiction<'a>(
    checked: &CheckedFile,
    mismatch: &'a Mismatch,
    verdict: &Verdict<Bound>,
) -> Option<&'a Declaration> {
    let Mismatch {
        statement,
        subject,
        reach,
    } = mismatch;
    let lowest_of = |bound| {
        let all = subject
            .declarations
            .iter()
            .filter(|one| one.requirement.bound == bound);
        all.min_by_key(|one| &one.requirement.lowest)
    };
    let floor = lowest_of(Bound::Floor);
    let violated = floor.filter(|floor| is_under_floor(statement, floor));
    if !verdict.is_drift() {
        // In "the HTTP client (Java 11+)" the version dates a feature.
        let is_aside = statement.before.ends_with('(');
        let is_plain = subject.is_language()
            && *reach == Reach::Minimum
            && checked.genre.is_current()
            && !is_aside;
        let is_beside = |floor: &&Declaration| paths::parent(&floor.path) == checked.folder();
        return violated
            .filter(is_beside)
            .filter(|_| is_plain && verdict.standing == Standing::Never);
    }
    if violated.is_some() {
        return violated;
    }
    match (reach, verdict.meant?) {
        (Reach::Minimum, Bound::Floor) => floor,
        (Reach::Minimum, Bound::Pin) if floor.is_some() => None,
        (_, Bound::Pin) => lowest_of(Bound::Pin),
        (Reach::Exact, Bound::Floor) => None,
    }
}

/// The verdict's `meant` is the kind of requirement that the statement agreed with.
fn ask(checked: &CheckedFile, mismatch: &Mismatch) -> Verdict<Bound> {
    let Mismatch {
        statement,
        subject,
        reach,
    } = mismatch;
    let files = subject.files();
    let preferred = match reach {
        Reach::Minimum => Bound::Floor,
        Reach::Exact => Bound::Pin,
    };
    let agreement = |past: &Past| {
        let mut all = requirements_at(past, subject, &files)?;
        all.retain(|requirement| requirement.names(&statement.version));
        let bounds = all.iter().map(|requirement| requirement.bound);
        Ok(bounds.max_by_key(|bound| *bound == preferred))
    };
    let broken_by = |then: &Past, bound: &Bound| {
        let changes = then.later_changes(&files);
        let position = first_where(&changes, |past| Ok(agreement(past)? != Some(*bound)))?;
        Ok(changes.get(position).map(|past| past.commit().clone()))
    };
    verdict::ask(checked, &statement.span, agreement, broken_by)
}

fn requirements_at(past: &Past, subject: &Subject, files: &[String]) -> Result<Vec<Requirement>> {
    past.remember(("requirements", &subject.kind, files), || {
        let mut all = vec![];
        for path in files {
            if let Some(declared) = Declared::at(past, path)? {
                all.extend(subject.requirements_in(declared));
            }
        }
        Ok(all)
    })
}

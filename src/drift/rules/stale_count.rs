//! A stated number of agents, skills or files, which their folder no longer has.

use indoc::indoc;
use serde::{Deserialize, Serialize};

use crate::base::paths;
use crate::base::text::{Edit, Span, line_around, pattern};
use crate::classify::{amounts, file_names, folders, genres, wording};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{self, Standing};
use crate::markdown::holding;
use crate::snapshot::claims::State;
use crate::snapshot::{Layer, Past, Snapshot};

pub static RULE: Rule = Rule {
    id: "stale-count",
    severity: Severity::Warning,
    summary: "A stated number of items is no longer the number in their folder",
    explanation: "An agent that reads \"12 skills\" stops looking when it has found twelve.\n\n\
        In instructions and guides, a number is reported when a folder had exactly that many files or folders as the \
        line was written, and has another number now. The folder is the one that the line names, or the one that is \
        called as the things are: `skills/` for \"12 skills\". Numbers under five, and rough ones such as \"30+\", are \
        not read.\n\n\
        There is no automatic fix. The new number is offered.",
    example: Example {
        script: indoc! {"
            echo 'It comes with 5 templates.' > README.md
            mkdir templates && (cd templates && touch a.html b.html c.html d.html e.html)
            git add . && git commit -qm Start
            touch templates/f.html && git add . && git commit -qm Add
        "},
        finding: "README.md:1:15: warning[stale-count] templates/ has 6 now, not 5",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// A smaller number is too often right by chance.
const MIN_COUNT: usize = 5;
/// Besides a page's own folders, these below them may hold what it counts.
const HOMES: [&str; 3] = ["", ".claude", "src"];

/// A number, and the words after it.
struct Statement<'a> {
    span: Span,
    number: usize,
    words: &'a str,
}

/// The ways in which a person may count a folder.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
struct Tally {
    /// Without those that only introduce the folder.
    files: usize,
    folders: usize,
    all_files: usize,
}

#[derive(Clone, Copy)]
enum Measure {
    Files,
    Folders,
    Both,
    AllFiles,
}

impl Tally {
    fn add(&mut self, name: &str, is_folder: bool) {
        if name.starts_with('.') {
            return;
        }
        if is_folder {
            self.folders += 1;
            return;
        }
        let is_introduction = file_names::introduces_its_folder(name)
            || file_names::is_folder_entry_point(name)
            || genres::is_instruction_file(name);
        self.all_files += 1;
        self.files += usize::from(!is_introduction);
    }

    fn by(self, measure: Measure) -> usize {
        match measure {
            Measure::Files => self.files,
            Measure::Folders => self.folders,
            Measure::Both => self.files + self.folders,
            Measure::AllFiles => self.all_files,
        }
    }

    fn measure_giving(self, number: usize) -> Option<Measure> {
        use Measure::{AllFiles, Both, Files, Folders};
        [Files, Folders, Both, AllFiles]
            .into_iter()
            .find(|measure| self.by(*measure) == number)
    }
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked.genre.is_current() || checked.snapshot.layer != Layer::Project {
        return vec![];
    }
    let mut findings = vec![];
    for statement in statements(checked.doc.source()) {
        let folders = folders_meant(checked, &statement);
        let holds = |folder: &String| {
            let now = tally_now(checked.snapshot, folder);
            now.measure_giving(statement.number).is_some()
        };
        if !folders.iter().any(holds) {
            let mut stale = folders.iter();
            findings.extend(stale.find_map(|folder| report(checked, &statement, folder)));
        }
    }
    findings
}

fn statements(source: &str) -> impl Iterator<Item = Statement<'_>> {
    let number_and_words = pattern!(r"(?-u)[0-9]+(?: [A-Za-z][A-Za-z-]*){1,3}");
    number_and_words.find_iter(source).filter_map(|found| {
        let (digits, words) = found.as_str().split_once(' ')?;
        let before = &source[..found.start()];
        let stands_alone = before.is_empty() || before.ends_with([' ', '\n', '(', '*', '|']);
        let number = digits.parse().ok().filter(|number| *number >= MIN_COUNT)?;
        (stands_alone && !amounts::is_rough(before)).then(|| Statement {
            span: found.start()..found.start() + digits.len(),
            number,
            words,
        })
    })
}

fn folders_meant(checked: &CheckedFile, statement: &Statement) -> Vec<String> {
    let tree = &checked.snapshot.tree;
    let words = statement.words.to_lowercase();
    let Some(noun) = amounts::counted_noun(&words) else {
        return vec![];
    };
    let line = line_around(checked.doc.source(), statement.span.start);
    let on_line = checked.claims().filter(|claim| {
        claim.state == State::Holds
            && (line.start..statement.span.start).contains(&claim.span.start)
    });
    let named = on_line.last().and_then(|claim| claim.readings.first());
    if let Some(named) = named.filter(|named| tree.was_entered(&named.path)) {
        let is_of_its_kind = noun == "files" || noun == paths::name(&named.path);
        let folders = is_of_its_kind.then(|| named.path.clone());
        return folders.into_iter().collect();
    }
    let is_in_block = holding(&checked.doc.code_blocks, line.start, |block| &block.range).is_some();
    // The number before a list counts that list.
    if is_in_block || checked.doc.slice(&line).trim_end().ends_with(':') {
        return vec![];
    }
    let mut folders = vec![];
    for above in paths::ancestors(checked.folder()) {
        for home in HOMES {
            folders.push(paths::join(&paths::join(above, home), &noun));
        }
        // A page deep in one part of the project does not count another's.
        if !folders::is_documentation(above)
            && paths::name(above) != noun
            && paths::name(above) != ".claude"
        {
            break;
        }
    }
    folders.retain(|folder| tree.was_entered(folder));
    folders
}

fn tally_now(snapshot: &Snapshot, folder: &str) -> Tally {
    let mut tally = Tally::default();
    for node in snapshot.tree.children(folder).iter() {
        if !node.ignored {
            tally.add(&node.name, node.kind.is_folder());
        }
    }
    tally
}

fn report(checked: &CheckedFile, statement: &Statement, folder: &str) -> Option<Finding> {
    let snapshot = checked.snapshot;
    let Statement { span, number, .. } = statement;
    let measure_at = |past: &Past| {
        let tally = past.remember(("tally", folder), || {
            let mut tally = Tally::default();
            let objects = &past.history.objects;
            for entry in objects
                .children(&past.commit().id, &snapshot.repo_path(folder))?
                .iter()
            {
                tally.add(&entry.name, entry.is_folder);
            }
            Ok(tally)
        })?;
        Ok(tally.measure_giving(*number))
    };
    let verdict = verdict::ask(checked, span, measure_at, |_, _| Ok(None));
    if verdict.standing != Standing::Held || wording::excuse_at(checked.doc, span.start).is_some() {
        return None;
    }
    let now = tally_now(snapshot, folder).by(verdict.meant?);
    let message = format!("{folder}/ has {now} now, not {number}");
    let edit = Edit::replace(span.clone(), now.to_string());
    let finding = checked
        .finding(&RULE, span.clone(), number.to_string(), message)
        .because(format!(
            "{folder}/ had exactly {number} when this line was written"
        ));
    Some(finding.offer(format!("Write {now}"), Some(vec![edit])))
}

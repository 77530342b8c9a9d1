//! A relative link, image or definition that leads nowhere.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::line_around;
use crate::classify::sites::{self, Page};
use crate::classify::{file_names, file_types, folders, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::link_habit::{self, Failures};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::task_reference;
use crate::drift::trace::{Proof, Reporting, Trace};
use crate::drift::verdict::{Standing, Weight};
use crate::git::Fate;
use crate::markdown::{Link, LinkKind};
use crate::snapshot::claims::{Claim, Form};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Layer, Tree, links};

pub static RULE: Rule = Rule {
    id: "broken-link",
    severity: Severity::Error,
    summary: "A relative link, image or definition has no target",
    explanation: "A reader who follows it finds nothing, and an agent goes on without what the link was meant to give it.\n\n\
        A link is read as GitHub reads it, or as the site or vault that holds its page does. A route is reported \
        only if its page was there and has gone. Links in code, to ignored files or out of the repository, unused \
        definitions, examples and planned pages are not reported. A link that worked when a record of the past was \
        written is a hint at most. A wiki link, a path in the front matter, a component's link, Cursor's `mdc:` and \
        a web address of the repository's own file are reported if they held when they were written. A link or an \
        import into a linked task is reported if the task lacks its target. A page whose links mostly never worked gets one hint.\n\n\
        The fix is automatic when the link held and git shows a rename, or the target differs only in letter case. \
        It keeps the link's style, fragment and title.",
    example: Example {
        script: indoc! {"
            echo 'See [the setup](setup.md).' > README.md
            echo '# Setup' > setup.md
            git add . && git commit -qm Start
            git mv setup.md install.md && git commit -qm Rename
        "},
        finding: "README.md:1:17: error[broken-link] setup.md was renamed to install.md",
    },
    check: Check::Document(check),
    judges_claims: true,
    ..Rule::DEFAULT
};

/// How many files with the same name are offered as the target.
const MAX_SAME_NAME: usize = 3;
/// Two levels above a task is outside its domain, so such a link is not to another task.
const OUTSIDE_DOMAIN: &str = "../../";

const VERB: &str = "Point to";

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut failures = Failures::default();
    for claim in checked.failing_claims() {
        if let Some(finding) = in_linked_task(checked, claim) {
            failures.explained.push(finding);
            continue;
        }
        let Some(failure) = Failure::of(checked, claim) else {
            continue;
        };
        if links::needs_proof(failure.link) {
            failures.explained.extend(failure.weigh_by_history());
            continue;
        }
        let successor = failure.trace.successor.as_ref();
        let is_on_disk =
            successor.is_some_and(|to| matches!(to.proof, Proof::OtherCase | Proof::Renumbered));
        if is_on_disk || failure.trace.verdict.meant.is_some() {
            failures.explained.extend(failure.weigh_lost());
        } else {
            failures.never_held.extend(failure.weigh_never_held());
        }
    }
    if checked.genre == Genre::Historical {
        keep_first_hint(&mut failures.explained);
    }
    let links = checked
        .doc
        .links
        .iter()
        .filter(|link| !links::needs_proof(link));
    let with_path = links.filter(|link| link.local().is_some_and(|url| !url.path.is_empty()));
    failures.into_findings(checked, with_path.map(|link| link.url.as_str()), "links")
}

/// Nobody mends a record line by line, so one hint says it for all.
fn keep_first_hint(findings: &mut Vec<Finding>) {
    let mut hints = 0;
    findings.retain(|finding| {
        hints += usize::from(finding.severity == Severity::Hint);
        finding.severity != Severity::Hint || hints == 1
    });
}

fn in_linked_task(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    if !claim.is_link() {
        return None;
    }
    let finding = task_reference::judge(checked, claim, &RULE)?;
    Some(match checked.genre {
        Genre::Historical | Genre::Template => {
            finding.doubted(format!("This page is {}", checked.genre.noun()))
        }
        _ => finding,
    })
}

/// A link that leads to no file.
struct Failure<'a, 'f> {
    checked: &'a CheckedFile<'f>,
    claim: &'a Claim,
    link: &'a Link,
    /// As the link writes it.
    path: String,
    trace: Trace,
}

impl<'a, 'f> Failure<'a, 'f> {
    fn of(checked: &'a CheckedFile<'f>, claim: &'a Claim) -> Option<Self> {
        let Form::Link(position) = claim.form else {
            return None;
        };
        let link = &checked.doc.links[position];
        Some(Self {
            checked,
            claim,
            link,
            path: link.target()?.path,
            trace: Trace::of(checked, claim)?,
        })
    }

    fn finding(&self) -> Finding {
        let Self {
            checked,
            claim,
            trace,
            ..
        } = self;
        let reporting = Reporting {
            rule: &RULE,
            written: &self.path,
            verb: VERB,
            weight: Weight::Link,
        };
        let mut finding = trace.finding(checked, claim, &reporting);
        let is_rerouted = |page: &str| links::is_rerouted(checked.snapshot, &trace.reading, page);
        match &trace.successor {
            Some(successor) if is_rerouted(&successor.path) => {
                finding.message = format!("{} was moved to {}", self.path, successor.path);
                finding.fixes.clear();
                finding.auto = false;
            }
            // A site does not serve a page that has left it.
            Some(successor) if paths::is_markdown(&successor.path) => {
                let site_of = |page: &str| links::site_of(checked.snapshot, page);
                let has_left =
                    site_of(&checked.file.path).is_some() && site_of(&successor.path).is_none();
                finding.auto &= !has_left || self.link.local().is_none();
            }
            Some(_) => {}
            None => {
                let tree = &checked.snapshot.tree;
                for to in likely_targets(tree, &self.path, &trace.reading.path, &trace.fate) {
                    if !is_rerouted(&to) {
                        finding = trace.offer(checked, claim, finding, VERB, &to);
                    }
                }
            }
        }
        finding
    }

    /// For a form that may be no link at all, unless it held when it was written.
    fn weigh_by_history(&self) -> Option<Finding> {
        let checked = self.checked;
        if !self.trace.verdict.is_drift() {
            let is_in_vault = self.link.kind == LinkKind::Wiki
                && checked.genre != Genre::Template
                && links::vault_of(checked.snapshot, &checked.file.path).is_some();
            return is_in_vault.then(|| {
                self.finding()
                    .doubted("A vault may link to a note that is yet to be written")
            });
        }
        // An agent's instructions show a component as an example.
        if self.link.kind == LinkKind::Prop && checked.genre == Genre::Context {
            return None;
        }
        let finding = self.weigh_lost()?;
        // A field may record where something was, and no reader follows it.
        let is_in_site = links::site_of(checked.snapshot, &checked.file.path).is_some();
        if self.link.kind == LinkKind::Field && !(is_in_site && self.has_successor()) {
            return Some(checked.doubt_if_left_alone(finding));
        }
        Some(finding)
    }

    /// For a link that once held, or whose target is plain to see.
    fn weigh_lost(&self) -> Option<Finding> {
        let Self { checked, trace, .. } = self;
        // It meant a file before the page joined a site, and is a route now.
        let is_route = links::site_of(checked.snapshot, &checked.file.path).is_some()
            && self.link.kind != LinkKind::Wiki
            && (self.path.starts_with('/') || !sites::names_a_file(&self.path));
        if is_route
            && !self.claim.readings.contains(&trace.reading)
            && !links::is_site_route(&trace.reading)
        {
            return None;
        }
        // Many sites serve `CONTRIBUTING.md` as `contributing`.
        let is_route_in_lower_case = trace.verdict.meant.is_none()
            && !sites::names_a_file(&self.path)
            && trace
                .successor
                .as_ref()
                .is_some_and(|to| to.proof == Proof::OtherCase && paths::is_markdown(&to.path));
        if is_route_in_lower_case {
            return None;
        }
        let has_successor = trace.successor.is_some();
        if checked.doc.is_unused_definition(self.link) {
            return has_successor.then(|| self.finding().doubted("No link uses this definition"));
        }
        let lenient = || {
            self.finding()
                .doubted(format!("This page is {}", checked.genre.noun()))
        };
        match checked.genre {
            // A record names code as it was. Only a page that can still be read is worth a hint.
            Genre::Historical => (has_successor && paths::is_markdown(&self.path)).then(lenient),
            Genre::Template => Some(lenient()),
            // It is likely a test's input.
            Genre::Other if folders::is_test(&checked.file.path) && !has_successor => None,
            _ => Some(self.finding()),
        }
    }

    fn weigh_never_held(&self) -> Option<Finding> {
        let checked = self.checked;
        if !links::surely_fails(checked.snapshot, &checked.file.path, self.link, &self.path)
            || checked.doc.is_unused_definition(self.link)
            || sites::is_planned(checked.doc, self.link.range.start)
            || self.may_be_no_file()
            || link_habit::is_read_elsewhere(checked, self.link)
            || sites::is_in_client_reference(checked.doc, self.link.range.start)
        {
            return None;
        }
        let doubt = match checked.genre {
            Genre::Template => return None,
            Genre::Other if folders::is_test(&checked.file.path) => return None,
            // Its build lays it over the original pages, and those are what it links to.
            Genre::Other | Genre::Historical if sites::is_in_translations(&checked.file.path) => {
                return None;
            }
            Genre::Historical if !self.is_mistyped_in_record() => return None,
            Genre::Prompt if self.is_in_prompts_template() => return None,
            Genre::Prompt if self.is_in_unknown_folder() => Some(
                "It never led to a file here, and may mean one in the project that uses this skill",
            ),
            Genre::Prompt if file_types::is_source(&self.path) && self.leaves_its_folder() => {
                Some("It never led to a file here, and may mean one that this skill adds")
            }
            _ => self.doubt(),
        };
        Some(match doubt {
            Some(reason) => self.finding().doubted(reason),
            None => self.finding(),
        })
    }

    /// Whether it is probably a route of a site that is built elsewhere, a stand-in word or an example.
    fn may_be_no_file(&self) -> bool {
        let path = self.path.as_str();
        let is_file = sites::names_a_file(path);
        // `url` is a stand-in and `Vec` an item of an API, but `LICENSE` is a file.
        let is_named_like_file = path.starts_with(char::is_uppercase)
            && (file_names::is_boilerplate(path) || self.has_namesake());
        let is_word = !is_file && !path.contains('/') && !is_named_like_file;
        let is_route = !is_file
            && (path.starts_with('/')
                || path.ends_with(".html")
                || self.names_a_page()
                || self.is_among_routes());
        let is_example = placeholders::is_example(path) && !self.has_namesake();
        !self.has_successor() && (is_word || is_route || is_example)
    }

    /// Whether some page has the link's path and `.md`, as it would on a site that we do not know.
    fn names_a_page(&self) -> bool {
        let tail = self
            .path
            .trim_start_matches(['.', '/'])
            .trim_end_matches('/');
        let page = format!("{tail}.md");
        self.checked
            .snapshot
            .tree
            .ending_with(&page)
            .next()
            .is_some()
    }

    /// Whether the link stays inside a manual, or its page has other links that work only as routes.
    fn is_among_routes(&self) -> bool {
        let checked = self.checked;
        let is_in_manual = folders::is_documentation(checked.folder())
            && folders::is_documentation(&self.trace.reading.path)
            && checked.genre == Genre::Other
            && !checked.snapshot.layer.is_store();
        is_in_manual || checked.claims().any(links::is_working_route)
    }

    /// Why a link that never held may be fine after all.
    fn doubt(&self) -> Option<&'static str> {
        let target = &self.trace.reading.path;
        let is_unknown = self.is_in_unknown_folder();
        // Notes in a task often name the project's files, which are not here to look at.
        let is_project_file = self.checked.snapshot.layer == Layer::Task
            && (target.starts_with(OUTSIDE_DOMAIN) || (!paths::is_markdown(target) && is_unknown));
        if is_project_file {
            Some("It may name a file of the project, which is not beside this task")
        } else if sites::starts_with_host(&self.path) {
            Some("It looks like a web address without its https://")
        } else if self.path.starts_with('/') && (is_unknown || !target.contains('/')) {
            Some("It never led to a file here, and may be served by a site")
        } else if placeholders::is_example(&self.path) {
            Some("It never led to a file here, and may be an example")
        } else {
            None
        }
    }

    /// A proposal may link to what it proposes. A wrong way to a file that exists is a mistake.
    fn is_mistyped_in_record(&self) -> bool {
        let checked = self.checked;
        self.trace.verdict.standing == Standing::Never
            && !Page::Changelog.is_named_by(paths::name(&checked.file.path))
            && !checked
                .snapshot
                .was_ever_committed(&self.trace.reading.path)
            && self.has_namesake()
    }

    /// A prompt's own files are in folders that exist, or come with its skill. Any other link is
    /// part of the text that it asks for.
    fn is_in_prompts_template(&self) -> bool {
        let checked = self.checked;
        let target = &self.trace.reading.path;
        let line = checked
            .doc
            .slice(&line_around(checked.doc.source(), self.link.range.start));
        if line.contains("${") || line.contains("{{") || file_names::is_boilerplate(target) {
            return true;
        }
        let is_skill = paths::stem(&checked.file.path).eq_ignore_ascii_case("skill");
        let is_beside = paths::parent(target) == checked.folder();
        !is_skill && (is_beside || self.is_in_unknown_folder())
    }

    fn is_in_unknown_folder(&self) -> bool {
        let folder = paths::parent(&self.trace.reading.path);
        !self.checked.snapshot.tree.was_entered(folder)
    }

    fn leaves_its_folder(&self) -> bool {
        paths::within(&self.trace.reading.path, self.checked.folder()).is_none()
    }

    fn has_successor(&self) -> bool {
        self.trace.successor.is_some()
    }

    /// Whether some file of the project has the target's name.
    fn has_namesake(&self) -> bool {
        let name = paths::name(&self.trace.reading.path);
        self.checked
            .snapshot
            .tree
            .ending_with(name)
            .next()
            .is_some()
    }
}

/// Git's most similar file, then files with the same path ending, or else the same name.
fn likely_targets(tree: &Tree, path: &str, target: &str, fate: &Fate) -> Vec<String> {
    let mut likely = vec![];
    if let Fate::Deleted {
        resembles: Some(alike),
        ..
    } = fate
    {
        likely.push(alike.clone());
    }
    let tail = path.trim_start_matches(['.', '/']).trim_end_matches('/');
    likely.extend(tree.ending_with(tail).take(MAX_SAME_NAME));
    if likely.is_empty() {
        likely.extend(tree.ending_with(paths::name(target)).take(MAX_SAME_NAME));
    }
    likely.dedup();
    likely.retain(|path| !folders::is_vendored_or_fixture(path));
    likely
}

//! A link to a heading that its document does not have.

use std::slice;
use std::sync::Arc;

use indoc::indoc;

use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::closest_match;
use crate::classify::folders;
use crate::classify::sites::{self, Page};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::link_habit::{self, Failures};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::verdict::{self, Account, Standing, Verdict, Weight};
use crate::markdown::{Heading, Link, LinkKind, SlugStyle};
use crate::snapshot::claims::{self, Claim};
use crate::snapshot::genre::Genre;
use crate::snapshot::links::{self, Destination};
use crate::snapshot::{File, Past};

pub static RULE: Rule = Rule {
    id: "broken-anchor",
    severity: Severity::Error,
    summary: "A link's fragment is no heading or anchor of its markdown target",
    explanation: "The link opens the right file at the wrong place, so its reader has to search for what it promised.\n\n\
        Headings are matched as GitHub or the page's site would, in any letter case, and HTML anchors count. `#L3`, \
        fragments of other kinds of file, and anchors that a site may generate are not checked. On a site that runs code of \
        its own, it is a warning. A slug style that \
        several links keep to is accepted. A page whose fragments mostly never worked gets one hint.\n\n\
        The fix is automatic when the fragment held as its line was written, and one commit renamed that heading \
        and left its text alone. Otherwise the nearest heading is offered.",
    example: Example {
        script: indoc! {"
            echo 'See [the fees](prices.md#fees).' > README.md
            echo '# Tolls' > prices.md
        "},
        finding: "README.md:1:16: error[broken-anchor] prices.md has no heading #fees",
    },
    check: Check::Document(check),
    judges_claims: true,
    ..Rule::DEFAULT
};

/// A link whose fragment its page does not have on GitHub.
struct Miss<'a> {
    link: &'a Link,
    /// `None` for a link within the page.
    claim: Option<&'a Claim>,
    page: Arc<File>,
    fragment: String,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let links = checked.doc.links.iter();
    let links = links.filter(|link| link.url.contains('#') && link.target().is_some());
    let mut failures = Failures::default();
    let mut in_other_style = vec![];
    for miss in links.clone().filter_map(|link| find_miss(checked, link)) {
        let destination = Destination::new(checked.snapshot, checked.file, &miss.page);
        if destination.has_on_site(&miss.fragment)
            || destination.is_made_by_plugin(&miss.fragment)
            || checked.doc.is_unused_definition(miss.link)
        {
            continue;
        }
        let style = match miss.link.kind {
            LinkKind::Wiki => Some(SlugStyle::Letters),
            // The repository's host shows the page, and not its site.
            _ if miss.link.local().is_none() => None,
            _ => destination.style(),
        };
        let verdict = ask(checked, &miss, style);
        if links::needs_proof(miss.link) && !verdict.is_drift() {
            continue;
        }
        let renamed = verdict.meant.and_then(|()| {
            let commit = verdict.broken_by.as_ref();
            links::renamed_heading(checked.snapshot, &miss.page, &miss.fragment, commit)
        });
        let successor = renamed.and_then(|heading| fragment_for(&miss, &destination, heading));
        let Some(mut finding) = report(checked, &miss, &verdict, successor.as_deref()) else {
            continue;
        };
        if verdict.meant.is_some() {
            let may_be_added = renamed.is_none() && destination.may_have_more();
            if may_be_added {
                finding = finding
                    .doubted("The heading left the page's source, but its site may still add it");
            } else if destination.is_built_by_own_code() {
                finding.severity = Severity::Warning;
            }
            failures
                .explained
                .extend(weigh_lost(checked, &miss, finding));
        } else if destination.has_by_habit(&miss.fragment) {
            in_other_style.push(finding);
        } else {
            let finding = weigh_never_held(checked, &miss, &destination, &verdict, finding);
            failures.never_held.extend(finding);
        }
    }
    failures
        .explained
        .extend(hint_at_style(checked, in_other_style));
    let links = links.filter(|link| !links::needs_proof(link));
    failures.into_findings(checked, links.map(|link| link.url.as_str()), "fragments")
}

fn find_miss<'a>(checked: &CheckedFile<'a>, link: &'a Link) -> Option<Miss<'a>> {
    let span = link.destination_span.as_ref()?;
    let url = link.target()?;
    if url.path.is_empty() && link.local().is_none() {
        return None;
    }
    let fragment = url.fragment.filter(|it| sites::is_heading_fragment(it))?;
    let mut claim = None;
    let mut page = checked.file.clone();
    if !url.path.is_empty() {
        let claims = claims::of(checked.snapshot, checked.file);
        let first = claims.partition_point(|claim| claim.span.start < span.start);
        let here = claims[first..]
            .iter()
            .take_while(|it| it.span.start == span.start);
        claim = here.filter(|claim| claim.is_link()).last();
        if claim?.readings.first()?.path != page.path {
            page = links::linked_page(checked.snapshot, claim?)?;
        }
    }
    // A wiki link names a heading by its text.
    let is_named =
        link.kind == LinkKind::Wiki && page.has_site_anchor(SlugStyle::Letters, &fragment);
    (!is_named && !page.has_anchor(&fragment)).then_some(Miss {
        link,
        claim,
        page,
        fragment,
    })
}

fn ask(checked: &CheckedFile, miss: &Miss, style: Option<SlugStyle>) -> Verdict {
    let holds = |past: &Past| -> Result<bool> {
        let mut names = match miss.claim {
            Some(claim) => {
                let readings = claim.readings_from(checked.snapshot, checked.file, &past.document);
                readings.into_iter().map(|reading| reading.path).collect()
            }
            None => vec![past.document.clone()],
        };
        names.push(miss.page.path.clone());
        for name in names.iter().filter(|name| paths::is_markdown(name)) {
            if past.exists(name)?
                && let Some(text) = past.text(name)?
            {
                let old = File::parse(name, text);
                let on_site = |style| old.has_site_anchor(style, &miss.fragment);
                return Ok(old.has_anchor(&miss.fragment) || style.is_some_and(on_site));
            }
        }
        Ok(false)
    };
    let span = miss
        .link
        .destination_span
        .as_ref()
        .unwrap_or(&miss.link.range);
    let question = format!("anchor {} {style:?}", miss.link.url);
    verdict::ask_of_files(
        checked,
        span,
        slice::from_ref(&miss.page.path),
        &question,
        holds,
    )
}

fn fragment_for(miss: &Miss, destination: &Destination, heading: &Heading) -> Option<String> {
    match miss.link.kind {
        LinkKind::Wiki => Some(heading.text.clone()),
        _ => destination.fragment_for(heading),
    }
}

/// `successor` is the fragment of the heading that git shows in the lost one's place.
fn report(
    checked: &CheckedFile,
    miss: &Miss,
    verdict: &Verdict,
    successor: Option<&str>,
) -> Option<Finding> {
    let Miss {
        link,
        page,
        fragment,
        ..
    } = miss;
    let span = link.destination_span.as_ref()?;
    let path = link.target()?.path;
    let place = if path.is_empty() { "this file" } else { &path };
    let message = format!("{place} has no heading #{fragment}");
    let mut finding = checked.finding(&RULE, span.clone(), checked.doc.slice(span), message);
    let anchors = page.anchors().iter().map(|anchor| anchor.name.as_str());
    if let Some(anchor) = successor {
        let edits = link.set_fragment(checked.doc, anchor);
        finding = finding.fixed_by(format!("Point to #{anchor}"), edits);
    } else if link.kind != LinkKind::Wiki
        && let Some(anchor) = closest_match(fragment, anchors)
    {
        let edits = link.set_fragment(checked.doc, anchor);
        finding = finding.offer(format!("Point to #{anchor}"), edits);
    }
    let account = Account {
        held: format!("{} had #{fragment}", page.path),
        broke: match successor {
            Some(_) => "renamed that heading".to_owned(),
            None => "changed or removed that heading".to_owned(),
        },
        fails: format!("Nothing in {} makes #{fragment}", page.path),
    };
    Some(finding.judged(verdict, Weight::Link, &account))
}

/// For a fragment that once held.
fn weigh_lost(checked: &CheckedFile, miss: &Miss, finding: Finding) -> Option<Finding> {
    if checked.genre == Genre::Historical && miss.claim.is_some() {
        return None;
    }
    Some(finding.hint_if(checked.genre == Genre::Template))
}

fn weigh_never_held(
    checked: &CheckedFile,
    miss: &Miss,
    destination: &Destination,
    verdict: &Verdict,
    finding: Finding,
) -> Option<Finding> {
    let is_number = miss.fragment.chars().all(|c| c.is_ascii_digit());
    let is_planned = sites::is_planned(checked.doc, miss.link.range.start);
    if is_number || is_planned || only_wraps_image(checked, miss) || destination.may_have_more() {
        return None;
    }
    if link_habit::is_read_elsewhere(checked, miss.link) {
        return None;
    }
    let is_changelog = Page::Changelog.is_named_by(paths::name(&checked.file.path));
    let may_have_held = miss.claim.is_some() && verdict.standing != Standing::Never;
    // A manual's site may be built in another repository.
    let is_in_manual = checked.genre == Genre::Other && folders::is_documentation(checked.folder());
    let is_on_a_site = destination.style().is_some()
        || is_in_manual
        || miss.claim.is_some_and(links::is_working_route);
    let is_spelled_alike = || {
        miss.page
            .has_site_anchor(SlugStyle::Letters, &miss.fragment)
    };
    match checked.genre {
        Genre::Template => None,
        Genre::Other | Genre::Guide if folders::is_test(&checked.file.path) => None,
        Genre::Historical if is_changelog || may_have_held => None,
        Genre::Prompt if miss.claim.is_none() && finding.fixes.is_empty() => None,
        Genre::Prompt if miss.claim.is_none() => {
            Some(finding.doubted("It may be part of a text that this prompt asks for"))
        }
        _ if is_on_a_site && is_spelled_alike() => Some(
            finding.doubted("A heading differs only in punctuation, which the site may spell so"),
        ),
        _ => Some(finding),
    }
}

/// GitHub links every image to its file. A link to nowhere around a badge is how people stop that.
fn only_wraps_image(checked: &CheckedFile, miss: &Miss) -> bool {
    let after = &checked.doc.source()[miss.link.range.end..];
    let content = match miss.link.kind {
        LinkKind::Html => after.split_once('>').map_or("", |(_, content)| content),
        _ => checked.doc.slice(&miss.link.label),
    };
    let content = content.trim_start();
    // A table of contributors gives each of its emoji such a link, for the title that it shows.
    let is_emoji = miss.link.kind == LinkKind::Html
        && content.split_once("</a>").is_some_and(|(label, _)| {
            !label.contains(|c: char| c.is_alphanumeric() || c.is_ascii())
        });
    miss.claim.is_none() && (content.starts_with("<img") || content.starts_with("![") || is_emoji)
}

/// A README is read on GitHub, whatever else shows it, so there a habit is worth one hint.
fn hint_at_style(checked: &CheckedFile, findings: Vec<Finding>) -> Option<Finding> {
    if !Page::Readme.is_named_by(paths::name(&checked.file.path)) {
        return None;
    }
    let reason = format!(
        "Fragments in another slug style than GitHub's: {} in this page",
        findings.len()
    );
    Some(findings.into_iter().next()?.doubted(reason))
}

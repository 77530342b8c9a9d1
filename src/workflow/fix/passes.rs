//! Applying fixes to documents in memory, pass after pass, until none is left.

use std::collections::BTreeMap;

use crate::base::text::{Edit, apply_edits};
use crate::drift::{Finding, Fix, Options, Remedy, Report, Source};
use crate::snapshot::File;

/// One fix can uncover another, as when a renamed file also has a new ID. Real cases take two or
/// three passes.
const MAX_PASSES: usize = 8;

/// Gives the fix to apply to a finding, or `None` to leave it.
type ChooseFix<'a> = &'a dyn Fn(&Finding) -> Option<&Fix>;

/// A document after its fixes.
pub struct FixedFile<'a> {
    pub source: &'a Source,
    pub original: &'a File,
    pub content: String,
    /// The findings that were fixed, including those that other fixes uncovered.
    pub findings: Vec<Finding>,
}

/// Fixes each document that has a finding for which `choose` returns a fix.
pub fn fix_files<'a>(
    report: &'a Report,
    options: &Options,
    choose: ChooseFix,
) -> Vec<FixedFile<'a>> {
    let mut files = vec![];
    for in_file in report.findings.chunk_by(is_in_same_file) {
        let Some(first) = in_file.iter().find(|finding| choose(finding).is_some()) else {
            continue;
        };
        let Some(original) = &first.file else {
            continue;
        };
        let mut file = FixedFile {
            source: &report.sources[first.source],
            original,
            content: original.doc.source().to_owned(),
            findings: vec![],
        };
        file.run_passes(in_file.to_vec(), options, choose);
        // A check of one document does not know its source's position in the report.
        for finding in &mut file.findings {
            finding.source = first.source;
        }
        files.push(file);
    }
    files
}

pub fn is_in_same_file(a: &Finding, b: &Finding) -> bool {
    a.source == b.source && a.path == b.path
}

impl FixedFile<'_> {
    fn run_passes(&mut self, mut findings: Vec<Finding>, options: &Options, choose: ChooseFix) {
        for _ in 0..MAX_PASSES {
            let mut pass = Pass::new(self.original);
            let mut fixed = vec![];
            let mut postponed = vec![];
            for finding in findings {
                match choose(&finding).map(|fix| pass.try_add(fix)) {
                    Some(true) => fixed.push(finding),
                    Some(false) if finding.auto => postponed.push(finding),
                    _ => {}
                }
            }
            if pass.edits.is_empty() {
                return;
            }

            self.findings.extend(fixed);
            self.content = apply_edits(&self.content, &pass.edits);
            findings = self.check_again(options);
            keep_automatic(&mut findings, &postponed, &pass.edits);
        }
    }

    fn check_again(&self, options: &Options) -> Vec<Finding> {
        let path = &self.original.path;
        let text = self.original.doc.text.with_content(self.content.clone());
        let codebase = self.source.codebase.with_texts([(path.clone(), text)]);
        let findings = self.source.check_document(&codebase, path, options);
        self.source.apply_settings(findings)
    }
}

/// A line that a fix has changed looks newly written to the history. That must not cost its other
/// findings the automatic fixes that had to wait for the next pass.
fn keep_automatic(findings: &mut [Finding], postponed: &[Finding], applied: &[Edit]) {
    for old in postponed {
        let mut start = old.span.start;
        for edit in applied
            .iter()
            .filter(|edit| edit.range.end <= old.span.start)
        {
            start = start + edit.text.len() - edit.range.len();
        }
        let same = findings.iter_mut().find(|new| {
            new.span.start == start && new.rule == old.rule && new.target == old.target
        });
        if let Some(new) = same
            && new
                .fixes
                .first()
                .is_some_and(|fix| fix.label == old.fixes[0].label)
        {
            new.auto = true;
        }
    }
}

/// Edits to one document that can be applied together.
pub struct Pass<'a> {
    file: &'a File,
    pub edits: Vec<Edit>,
    /// Positions in `edits`, by the start and end of what each replaces.
    by_range: BTreeMap<(usize, usize), usize>,
}

impl<'a> Pass<'a> {
    pub fn new(file: &'a File) -> Self {
        Self {
            file,
            edits: vec![],
            by_range: BTreeMap::new(),
        }
    }

    /// Adds all of a fix's edits or none of them. Returns whether they were added.
    pub fn try_add(&mut self, fix: &Fix) -> bool {
        let Remedy::Edits(edits) = &fix.remedy else {
            return false;
        };
        if edits
            .iter()
            .any(|edit| self.overlaps(edit) || !self.can_encode(edit))
        {
            return false;
        }
        for edit in edits {
            self.by_range
                .insert((edit.range.start, edit.range.end), self.edits.len());
            self.edits.push(edit.clone());
        }
        true
    }

    /// Only the last edit that starts before this one ends can overlap it.
    fn overlaps(&self, edit: &Edit) -> bool {
        let nearest = self.by_range.range(..(edit.range.end, 0)).next_back();
        nearest.is_some_and(|(_, position)| self.edits[*position].overlaps(edit))
    }

    fn can_encode(&self, edit: &Edit) -> bool {
        let text = self.file.doc.text.with_content(edit.text.clone());
        text.unencodable_character().is_none()
    }
}

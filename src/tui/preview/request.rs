//! What a page depends on, and laying it out from that.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::Shown;
use super::marks::Marks;
use super::page::{Layout, Page};
use super::pictures::{Original, Pictures};
use crate::base::disk_paths::DiskPath;
use crate::base::paths;
use crate::base::text::Text;
use crate::markdown::escape;
use crate::store::Workspace;
use crate::store::seen::{self, Sighting};
use crate::tui::shared::DocumentDrift;
use crate::tui::theme::Theme;

/// Everything that a page depends on. When any of it changes, the page is laid out again.
#[derive(Clone, PartialEq)]
pub struct Request {
    pub shown: Shown,
    pub columns: usize,
    /// Changes whenever the file may have changed on disk.
    pub epoch: u64,
    pub highlighted: Range<usize>,
    pub drift: Option<Arc<DocumentDrift>>,
    pub shows_hints: bool,
    pub is_unseen: bool,
    pub shows_source: bool,
    pub pictures: Pictures,
}

impl Request {
    pub fn lay_out(&self, workspace: &Workspace, theme: &Theme) -> Page {
        let mut sighting = None;
        let (name, text) = match &self.shown {
            Shown::File(path) if Original::of_file(path, None).is_some() => {
                ("image.md".into(), Ok(page_showing(path)))
            }
            Shown::File(path) => {
                let name = path.with_slashes();
                let modified = seen::modified(path).filter(|_| paths::is_markdown(&name));
                let text = Page::read(&workspace.guard(), path);
                if let (Some(modified), Ok(text)) = (modified, &text) {
                    sighting = Some(Arc::new(Sighting::new(path, modified, &text.content)));
                }
                (name, text)
            }
            Shown::Text(name, text) => (name.into(), Ok(Text::new(&**text))),
        };
        let mut marks = text
            .as_ref()
            .map(|text| self.marks(text))
            .unwrap_or_default();
        if let Some(now) = sighting.as_ref().filter(|_| self.is_unseen) {
            marks.new_lines = seen::new_lines(workspace, now);
        }
        let layout = Layout {
            theme,
            columns: self.columns.saturating_sub(marks.gutter_columns()),
            highlighted: self.highlighted.clone(),
            marks: &marks,
            pictures: &self.pictures,
        };
        let mut page = match text {
            Ok(text) if self.shows_source => Page::source(&name, &text.content, &layout),
            Ok(text) => Page::of(&name, text, &layout),
            Err(why) => Page::notice(&why, &layout),
        };
        marks.draw_on(&mut page, self.columns, theme);
        page.first_new_line = marks.new_lines.first().copied();
        page.sighting = sighting;
        page
    }

    /// A text that has changed since its check has none, until the next check ends.
    fn marks(&self, text: &Text) -> Marks<'_> {
        match &self.drift {
            Some(drift) if drift.file.doc.source() == text.content => {
                Marks::of(drift, |failing| self.shows_hints || failing.is_always_shown)
            }
            _ => Marks::default(),
        }
    }
}

/// An image is previewed as a page that holds just that.
fn page_showing(image: &Path) -> Text {
    let name = image.file_name().unwrap_or_default().to_string_lossy();
    Text::new(format!("![]({})", escape::destination(&name)))
}

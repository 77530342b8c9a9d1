//! Diagrams and images. They are drawn on a thread of their own, and a page is laid out again with each.

mod diagram;
mod graphics;
mod image;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub use self::diagram::serve_if_asked;
use self::graphics::Graphic;
use super::page::Page;
use super::row::Run;
use crate::base::paths;
use crate::markdown::LocalUrl;
use crate::store::{Workspace, seen};
use crate::tui::Reads;
use crate::tui::theme::Theme;
use crate::tui::worker::Reader;

/// A picture is drawn once it is this near the top of the pane, in lines of the source.
const NEAR_LINES: usize = 200;

#[derive(Clone, Eq, Hash, PartialEq)]
pub enum Original {
    /// Mermaid's source.
    Diagram(Arc<str>),
    Image {
        path: PathBuf,
        modified: SystemTime,
        /// The width that the page asks for.
        pixels: Option<u32>,
    },
}

/// A picture to draw, and the room for it.
#[derive(Clone, Eq, Hash, PartialEq)]
pub struct Order {
    pub original: Original,
    pub columns: usize,
}

pub struct Picture {
    /// Empty for an icon, which its text stands for.
    pub rows: Vec<Vec<Run>>,
    /// To draw over the rows, if the terminal shows images.
    pub graphic: Option<Graphic>,
}

/// A picture, or why it cannot be drawn.
type Drawn = Result<Arc<Picture>, String>;

/// What a page needs in order to show its pictures.
#[derive(Clone, Default)]
pub struct Pictures {
    pub gallery: Arc<HashMap<Order, Drawn>>,
    /// Where the page's paths start, and where those do that open with a slash.
    pub folder: Option<PathBuf>,
    pub root: PathBuf,
}

/// Each new gallery is a new `Arc`.
impl PartialEq for Pictures {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.gallery, &other.gallery) && self.folder == other.folder
    }
}

impl Pictures {
    /// `None` for an image on the network, for a format that is not drawn, and for a broken link.
    pub fn image(&self, url: &str, pixels: Option<u32>) -> Option<Original> {
        let written = LocalUrl::parse(url)?.path;
        if !paths::has_extension(&written, &image::EXTENSIONS) {
            return None;
        }
        let path = match written.strip_prefix('/') {
            Some(from_root) => self.root.join(from_root),
            None => self.folder.as_ref()?.join(written),
        };
        Original::of_file(&path, pixels)
    }
}

impl Original {
    /// `None` unless the file is there, and named like an image that we can draw.
    pub fn of_file(path: &Path, pixels: Option<u32>) -> Option<Self> {
        let is_image = paths::has_extension(&path.to_string_lossy(), &image::EXTENSIONS);
        let modified = seen::modified(path).filter(|_| is_image)?;
        Some(Self::Image {
            path: path.to_owned(),
            modified,
            pixels,
        })
    }
}

impl Order {
    fn draw(&self, workspace: &Workspace, theme: &Theme) -> Drawn {
        let picture = match &self.original {
            Original::Diagram(source) => diagram::draw(source, self.columns, theme),
            Original::Image { path, pixels, .. } => {
                image::draw(&workspace.guard(), path, *pixels, self.columns)
            }
        };
        picture.map(Arc::new).map_err(|error| error.to_string())
    }
}

/// Draws the pictures of a page one by one, as they come near.
#[derive(Default)]
pub struct Painter {
    pub gallery: Arc<HashMap<Order, Drawn>>,
    /// The number tells one order from the same one after the gallery was emptied.
    reader: Reader<(Order, u64), Drawn>,
    finished: u64,
    /// A terminal forgets its images when another program has had it.
    takeovers: u64,
}

impl Painter {
    pub fn sync(&mut self, reads: &Reads, page: &Page, top_line: usize) {
        let takeovers = crate::tui::terminal::takeovers();
        if std::mem::replace(&mut self.takeovers, takeovers) != takeovers
            && !self.gallery.is_empty()
        {
            self.gallery = Arc::default();
        }
        if let Some(((order, _), drawn)) = self.reader.take() {
            let still_wanted = page
                .orders
                .iter()
                .filter_map(|(_, it)| self.gallery.get_key_value(it));
            let mut gallery: HashMap<_, _> = still_wanted
                .map(|(order, drawn)| (order.clone(), drawn.clone()))
                .collect();
            gallery.insert(order, drawn);
            self.gallery = Arc::new(gallery);
            self.finished += 1;
        }

        let near = page
            .orders
            .iter()
            .filter(|(line, _)| line.abs_diff(top_line) <= NEAR_LINES);
        let missing = near.filter(|(_, order)| !self.gallery.contains_key(order));
        let Some((_, order)) = missing.min_by_key(|(line, _)| line.abs_diff(top_line)) else {
            return;
        };
        let workspace = reads.workspace.clone();
        let theme = reads.theme.clone();
        self.reader.ask(
            reads.events,
            (order.clone(), self.finished),
            move |(order, _)| order.draw(&workspace, &theme),
        );
    }
}

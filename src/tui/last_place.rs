//! Where the user was when they last quit in this project, and what they had jumped to.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::preview::Spot;
use super::screens::{Browser, Screens, Tab};
use crate::base::stored::{self, Stored};
use crate::store::{Located, TaskId, Workspace};

const FOLDER: &str = "places";
const MAX_VISITED: usize = 8;

#[derive(Default, Deserialize, Serialize)]
pub struct LastPlace {
    /// Once another task is made active, the app opens on that one.
    active: Option<TaskId>,
    /// The screen's name.
    screen: String,
    /// What the Context and Project screens had selected.
    items: Vec<Item>,
    /// The latest first.
    pub visited: Vec<PathBuf>,
}

impl Stored for LastPlace {
    const VERSION: u32 = 1;
}

#[derive(Deserialize, Serialize)]
struct Item {
    task: Option<TaskId>,
    path: String,
    /// The line at the top of the preview.
    line: usize,
}

impl Item {
    fn in_browser(browser: &Browser) -> Option<Self> {
        let Located { place, path } = browser.located()?;
        Some(Self {
            task: place.task,
            path,
            line: browser.preview.source_line(),
        })
    }

    fn located(&self, workspace: &Workspace) -> Located {
        Located {
            place: self
                .task
                .as_ref()
                .map_or_else(|| workspace.project(), |id| workspace.task(id)),
            path: self.path.clone(),
        }
    }
}

fn file(workspace: &Workspace) -> PathBuf {
    workspace
        .dirs
        .state
        .join(FOLDER)
        .join(stored::name_for(&workspace.root))
}

impl LastPlace {
    pub fn read(workspace: &Workspace) -> Self {
        let mut last = Self::load(&file(workspace)).unwrap_or_default();
        last.items
            .retain(|item| item.located(workspace).absolute().exists());
        last
    }

    pub fn write(&mut self, workspace: &Workspace, screens: &Screens, active: Option<&TaskId>) {
        self.active = active.cloned();
        screens.tab.name().clone_into(&mut self.screen);
        let browsers = [&screens.context.browser, &screens.project.browser];
        self.items = browsers.into_iter().filter_map(Item::in_browser).collect();
        self.save(&file(workspace));
    }

    pub fn go_back(&self, workspace: &Workspace, screens: &mut Screens, active: Option<&TaskId>) {
        let tab = Tab::ALL.into_iter().find(|tab| tab.name() == self.screen);
        let Some(tab) = tab.filter(|_| self.active.as_ref() == active) else {
            return;
        };
        for item in &self.items {
            screens.reveal(&item.located(workspace), None);
            if let Some(preview) = screens.preview().filter(|_| item.line > 1) {
                preview.go_to(Spot::Line(item.line));
            }
        }
        screens.tab = tab;
    }

    pub fn visit(&mut self, path: PathBuf) {
        self.visited.retain(|other| *other != path);
        self.visited.insert(0, path);
        self.visited.truncate(MAX_VISITED);
    }
}

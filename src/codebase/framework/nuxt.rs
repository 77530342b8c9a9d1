//! Nuxt, which routes by the files in `pages/`.

use super::definition::{Framework, Website};
use super::route::{FolderRoute, Placement};

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    folder_route,
    ..Framework::named("Nuxt", &["nuxt"])
};

fn folder_route(file: &Placement) -> Option<FolderRoute> {
    let is_page = file.top == "pages" && !file.stem().starts_with('_');
    if !is_page || !FRAMEWORK.is_used_by(file.package) {
        return None;
    }
    Some(FolderRoute::Page(file.file_url()))
}

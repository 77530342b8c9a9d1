//! Next.js, which routes by the folders in `app/` and the files in `pages/`.

use super::definition::{Framework, Website};
use super::route::{FolderRoute, Placement};

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    folder_route,
    ..Framework::named("Next.js", &["next"])
};

fn folder_route(file: &Placement) -> Option<FolderRoute> {
    if !FRAMEWORK.is_used_by(file.package) {
        return None;
    }
    match (file.top, file.stem()) {
        ("app", "page") => Some(FolderRoute::Page(file.folder_url())),
        ("app", "route") => Some(FolderRoute::Endpoint(file.folder_url())),
        ("pages", _) if file.rest.starts_with("api/") => {
            Some(FolderRoute::Endpoint(file.file_url()))
        }
        ("pages", stem) if !stem.starts_with('_') => Some(FolderRoute::Page(file.file_url())),
        _ => None,
    }
}

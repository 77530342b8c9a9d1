//! Svelte, with SvelteKit, which routes by the folders in `routes/`.

use super::definition::{Framework, Website};
use super::route::{FolderRoute, Placement};
use crate::classify::file_types;

pub static FRAMEWORK: Framework = Framework {
    website: Website::Yes,
    has_screens: true,
    folder_route,
    ..Framework::named("Svelte", &["svelte"])
};

fn folder_route(file: &Placement) -> Option<FolderRoute> {
    if file.top != "routes" {
        return None;
    }
    match file.stem() {
        "+page" if file_types::SVELTE.matches(file.rest) => {
            Some(FolderRoute::Page(file.folder_url()))
        }
        "+server" => Some(FolderRoute::Endpoint(file.folder_url())),
        _ => None,
    }
}

//! API routes, each with the prefixes of the routers that it is mounted through.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::model::Features;
use super::routers::{MAX_STEPS, RouterId, Routers};
use super::wiring::{Wiring, WiringReader};
use crate::base::text::count;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::route::{
    COMPUTED_PREFIX, Route, RouteFile, UNKNOWN_PREFIX, join_url,
};
use crate::codebase::framework::wiring::{Mount, Role, Router};
use crate::codebase::{Codebase, resolve};

const ALSO_COMPUTED_PREFIX: &str = "a router is also mounted at a computed prefix";
const NOT_MOUNTED: &str = "a router is not seen to be mounted, so its paths may have a prefix";

/// All routers, and where each is mounted.
struct MountTree<'a> {
    routers: Routers<'a>,
    /// The parents of each mounted router.
    parents: HashMap<RouterId<'a>, Vec<Parent<'a>>>,
}

struct Parent<'a> {
    router: RouterId<'a>,
    mount: &'a Mount,
}

pub fn add(codebase: &Codebase, code: &[&str], features: &mut Features) {
    let reader = WiringReader::of_all_frameworks();
    let files: HashMap<&str, Wiring> = code
        .par_iter()
        .filter_map(|path| reader.read(codebase, path).map(|wiring| (*path, wiring)))
        .collect();
    let tree = MountTree::of(Routers {
        codebase,
        files: &files,
    });
    for (file, wiring) in &files {
        tree.add_routes(file, wiring, features);
    }

    for route_file in FRAMEWORKS
        .iter()
        .filter_map(|framework| framework.route_file.as_ref())
    {
        for path in code
            .iter()
            .filter(|path| path.ends_with(route_file.path_ending))
        {
            add_from_route_file(codebase, path, route_file, features);
        }
    }
}

fn add_from_route_file(
    codebase: &Codebase,
    path: &str,
    route_file: &RouteFile,
    features: &mut Features,
) {
    let Ok(text) = codebase.snapshot.text(path) else {
        return;
    };
    let listed = (route_file.read)(path, &text.content);
    features.routes.extend(listed.routes);
    for doubt in &listed.doubts {
        features.add_doubt(path, doubt);
    }
}

impl<'a> MountTree<'a> {
    fn of(routers: Routers<'a>) -> Self {
        let mut tree = Self {
            routers,
            parents: HashMap::new(),
        };
        for (file, wiring) in routers.files {
            for mount in &wiring.mounts {
                tree.add_mount(file, mount);
            }
        }
        tree
    }

    fn add_mount(&mut self, file: &'a str, mount: &'a Mount) {
        let mut parents = self.routers.resolve_key(file, &mount.parent);
        // If the parent cannot be resolved, as with a parameter, the mount's prefix still applies.
        if parents.is_empty() {
            parents.push(RouterId {
                file,
                key: &mount.parent,
            });
        }
        for child in self.children(file, mount) {
            for &router in parents.iter().filter(|parent| **parent != child) {
                self.parents
                    .entry(child)
                    .or_default()
                    .push(Parent { router, mount });
            }
        }
    }

    fn children(&self, file: &str, mount: &Mount) -> Vec<RouterId<'a>> {
        let Some(module) = &mount.module else {
            return self.routers.resolve_key(file, &mount.child);
        };
        match resolve::import(self.routers.codebase, file, module) {
            Some(imported) => self.routers.resolve_key(&imported, &mount.child),
            None => vec![],
        }
    }

    /// Adds the routes of one file, each at every address that it has.
    fn add_routes(&self, file: &str, wiring: &Wiring, features: &mut Features) {
        let mut computed = 0;
        for route in &wiring.routes {
            for router in self.routers.resolve_key(file, &route.router) {
                let Some(path) = &route.path else {
                    computed += 1;
                    continue;
                };
                for prefix in self.prefixes(router, 0, &mut HashMap::new(), features) {
                    features.routes.push(Route {
                        path: join_url(&prefix, path),
                        method: route.method.clone(),
                        file: file.to_owned(),
                        handler: route.handler.clone(),
                        doc: route.doc.clone(),
                    });
                }
            }
        }
        if computed > 0 {
            let routes = count(computed, "route");
            features.add_doubt(
                file,
                &format!("{routes} left out, with a path that is computed"),
            );
        }
    }

    /// Every URL prefix of a router's routes. Uncertain prefixes are noted in `features.doubts`.
    /// `known` has those of the routers that were reached already.
    fn prefixes(
        &self,
        id: RouterId<'a>,
        steps: usize,
        known: &mut HashMap<RouterId<'a>, BTreeSet<String>>,
        features: &mut Features,
    ) -> BTreeSet<String> {
        if let Some(prefixes) = known.get(&id) {
            return prefixes.clone();
        }
        let undeclared = Router::new(Role::Application);
        let router = self.routers.files[id.file]
            .routers
            .get(id.key)
            .unwrap_or(&undeclared);
        if router.prefix.is_none() {
            features.add_doubt(id.file, COMPUTED_PREFIX);
        }
        let own_prefix = router.prefix.as_deref().unwrap_or(UNKNOWN_PREFIX);

        let parents = self.parents.get(&id).map(Vec::as_slice).unwrap_or_default();
        if parents.is_empty() || steps >= MAX_STEPS {
            if router.role == Role::SubRouter {
                features.add_doubt(id.file, NOT_MOUNTED);
            }
            return BTreeSet::from([own_prefix.to_owned()]);
        }

        // A cycle of mounts comes back to this, and adds nothing.
        known.insert(id, BTreeSet::new());
        let has_stated_prefix = parents.iter().any(|parent| parent.mount.prefix.is_some());
        let mut prefixes = BTreeSet::new();
        for parent in parents {
            let mount_prefix = match &parent.mount.prefix {
                Some(stated) => stated,
                None if has_stated_prefix => {
                    features.add_doubt(parent.router.file, ALSO_COMPUTED_PREFIX);
                    continue;
                }
                None => {
                    features.add_doubt(parent.router.file, COMPUTED_PREFIX);
                    UNKNOWN_PREFIX
                }
            };
            let child_prefix = if parent.mount.replaces_prefix {
                ""
            } else {
                own_prefix
            };
            for start in self.prefixes(parent.router, steps + 1, known, features) {
                prefixes.insert(join_url(&join_url(&start, mount_prefix), child_prefix));
            }
        }
        if prefixes.is_empty() && steps == 0 {
            prefixes.insert(own_prefix.to_owned());
        }
        known.insert(id, prefixes.clone());
        prefixes
    }
}

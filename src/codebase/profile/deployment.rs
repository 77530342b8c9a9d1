//! The files that deploy a project, and whether the deployment is complex enough for its own page.

use super::runner::find_manifest;
use crate::base::text::pattern;
use crate::base::{paths, yaml};
use crate::codebase::Codebase;
use crate::codebase::manifest::makefile;
use crate::snapshot::Snapshot;

const COMPOSE: &str = "Docker Compose";
const DOCKER: &str = "Docker";
const NO_COMMAND: &str = "";

/// A file or folder whose name alone says how a project is deployed.
struct DeployFile {
    name: &'static str,
    tool: &'static str,
    /// `NO_COMMAND` if the tool needs arguments that cannot be guessed.
    command: &'static str,
}

const fn deploy_file(name: &'static str, tool: &'static str, command: &'static str) -> DeployFile {
    DeployFile {
        name,
        tool,
        command,
    }
}

const DEPLOY_FILES: &[DeployFile] = &[
    deploy_file("Dockerfile", DOCKER, "docker build ."),
    deploy_file("compose.yaml", COMPOSE, "docker compose up --build"),
    deploy_file("compose.yml", COMPOSE, "docker compose up --build"),
    deploy_file("docker-compose.yaml", COMPOSE, "docker compose up --build"),
    deploy_file("docker-compose.yml", COMPOSE, "docker compose up --build"),
    deploy_file("fly.toml", "Fly.io", "fly deploy"),
    deploy_file("render.yaml", "Render", NO_COMMAND),
    deploy_file("railway.toml", "Railway", "railway up"),
    deploy_file("vercel.json", "Vercel", "vercel deploy"),
    deploy_file("netlify.toml", "Netlify", "netlify deploy"),
    deploy_file("wrangler.toml", "Cloudflare Workers", "wrangler deploy"),
    deploy_file("firebase.json", "Firebase", "firebase deploy"),
    deploy_file("Procfile", "Heroku", NO_COMMAND),
    deploy_file("serverless.yml", "Serverless", "serverless deploy"),
    deploy_file("kubernetes", "Kubernetes", NO_COMMAND),
    deploy_file("k8s", "Kubernetes", NO_COMMAND),
    deploy_file("helm", "Helm", NO_COMMAND),
    deploy_file("terraform", "Terraform", NO_COMMAND),
    deploy_file("pulumi", "Pulumi", NO_COMMAND),
    deploy_file("Pulumi.yaml", "Pulumi", "pulumi up"),
    deploy_file("samconfig.toml", "AWS SAM", "sam deploy"),
];

/// A project with both of these is deployed in stages. Only their names are looked at.
const STAGE_FILES: [&str; 2] = [".env.production", ".env.staging"];

/// A file or folder that takes part in deploying a project.
#[derive(Debug)]
pub struct Artifact {
    /// The path from the deployed folder. A folder's path ends with a slash.
    pub name: String,
    /// The tool that reads the file, such as "Docker".
    pub tool: &'static str,
    /// The command that deploys it. Empty if it is not known.
    pub command: String,
    /// Whether it is only a plain upload, or a push to a static host.
    pub is_trivial: bool,
}

impl Artifact {
    fn new(name: &str, tool: &'static str) -> Self {
        Self {
            name: name.to_owned(),
            tool,
            command: String::new(),
            is_trivial: false,
        }
    }

    pub fn is_docker(&self) -> bool {
        [DOCKER, COMPOSE].contains(&self.tool)
    }

    /// Whether a path from the root could be an artifact, judging by the path alone.
    pub fn may_be_at(path: &str) -> bool {
        path.starts_with(".github/workflows/deploy") || path.split('/').any(is_known_name)
    }
}

impl Codebase {
    pub fn deploy_artifacts(&self, folder: &str) -> Vec<Artifact> {
        let mut artifacts = known_artifacts(&self.snapshot, folder);
        artifacts.extend(github_workflows(&self.snapshot, folder));
        if let Some(pipeline) = gitlab_pipeline(&self.snapshot, folder) {
            artifacts.push(pipeline);
        }
        if let Some(target) = make_target(self, folder) {
            artifacts.push(target);
        }
        if has_stage_files(&self.snapshot, folder) {
            artifacts.extend(STAGE_FILES.map(|name| Artifact::new(name, "the application")));
        }
        artifacts
    }

    /// The same, with the Compose command that leaves the override for development out.
    pub fn production_artifacts(&self, folder: &str) -> Vec<Artifact> {
        let mut artifacts = self.deploy_artifacts(folder);
        let children = self.snapshot.tree.children(folder);
        let compose_file = |stages: &[&str]| {
            let mut names = children
                .iter()
                .filter(|node| !node.ignored)
                .map(|node| node.name.as_str());
            names.find(|name| compose_stage(name).is_some_and(|stage| stages.contains(&stage)))
        };
        let production = compose_file(&["prod", "production", "deploy"]);
        if production.or(compose_file(&["override"])).is_none() {
            return artifacts;
        }
        let base = artifacts
            .iter()
            .position(|artifact| artifact.tool == COMPOSE);
        let mut files: Vec<String> = base.iter().map(|at| artifacts.remove(*at).name).collect();
        if let Some(production) = production {
            if self
                .snapshot
                .text_unless_link(&paths::join(folder, production))
                .is_some_and(|it| stands_alone(&it))
            {
                files.clear();
            }
            files.push(production.to_owned());
        }
        if let Some(last) = files.last() {
            let command = format!("docker compose -f {} up -d --build", files.join(" -f "));
            artifacts.insert(
                base.unwrap_or_default(),
                Artifact {
                    command,
                    ..Artifact::new(last, COMPOSE)
                },
            );
        }
        artifacts
    }

    /// The first file that makes the deployment more than trivial.
    pub fn complex_deployment(&self) -> Option<Artifact> {
        self.deploy_artifacts(paths::ROOT)
            .into_iter()
            .find(|artifact| !artifact.is_trivial)
    }
}

/// The `prod` of `compose.prod.yml`.
fn compose_stage(name: &str) -> Option<&str> {
    Some(
        pattern!(r"^(?:docker-)?compose[.-](\w+)\.ya?ml$")
            .captures(name)?
            .get(1)?
            .as_str(),
    )
}

/// Whether each service of a Compose file says what it runs, so that it adds to no other file.
fn stands_alone(compose: &str) -> bool {
    let Ok(data) = yaml::read::<serde_json::Value>(compose) else {
        log::info!("a Compose file that cannot be read is taken to add to another");
        return false;
    };
    let services = data["services"].as_object();
    services.is_some_and(|all| {
        all.values()
            .all(|it| it.get("image").or(it.get("build")).is_some())
    })
}

fn is_known_name(name: &str) -> bool {
    DEPLOY_FILES.iter().any(|known| known.name == name)
}

fn known_artifacts(snapshot: &Snapshot, folder: &str) -> Vec<Artifact> {
    let mut artifacts = vec![];
    for known in DEPLOY_FILES {
        if let Some(node) = snapshot.tree.node(&paths::join(folder, known.name))
            && !node.ignored
        {
            let mut artifact = Artifact::new(known.name, known.tool);
            artifact.command = known.command.to_owned();
            if node.kind.is_folder() {
                artifact.name.push('/');
            }
            artifacts.push(artifact);
        }
    }
    artifacts
}

fn github_workflows(snapshot: &Snapshot, folder: &str) -> Vec<Artifact> {
    let workflows = snapshot
        .tree
        .children(&paths::join(folder, ".github/workflows"));
    let mut artifacts = vec![];
    for node in workflows.iter().filter(|node| node.name.contains("deploy")) {
        let name = format!(".github/workflows/{}", node.name);
        let steps = snapshot.text_unless_link(&paths::join(folder, &name));
        artifacts.push(Artifact {
            // Actions such as `deploy-pages` and `gh-pages` only publish a static site.
            is_trivial: steps.is_some_and(|steps| steps.contains("-pages")),
            ..Artifact::new(&name, "GitHub Actions")
        });
    }
    artifacts
}

fn gitlab_pipeline(snapshot: &Snapshot, folder: &str) -> Option<Artifact> {
    let name = ".gitlab-ci.yml";
    let jobs = snapshot.text_unless_link(&paths::join(folder, name))?;
    if !jobs.contains("stage: deploy") {
        return None;
    }
    Some(Artifact::new(name, "GitLab CI"))
}

fn make_target(codebase: &Codebase, folder: &str) -> Option<Artifact> {
    let path = &find_manifest(&codebase.snapshot, folder, &makefile::FORMAT)?;
    let text = codebase.snapshot.text_unless_link(path)?;
    let below_target = text
        .lines()
        .skip_while(|line| !line.starts_with("deploy:"))
        .skip(1);
    let steps = below_target
        .take_while(|line| line.starts_with('\t'))
        .count();
    if steps == 0 {
        return None;
    }
    Some(Artifact {
        command: "make deploy".to_owned(),
        is_trivial: steps == 1,
        ..Artifact::new(paths::name(path), "make")
    })
}

fn has_stage_files(snapshot: &Snapshot, folder: &str) -> bool {
    STAGE_FILES.iter().all(|name| {
        let node = snapshot.tree.node(&paths::join(folder, name));
        node.is_some_and(|node| !node.ignored)
    })
}

//! The files that deploy a project, and whether they call for a page of their own.

use super::runner::Runner;
use crate::base::paths;
use crate::codebase::Codebase;
use crate::snapshot::Snapshot;

const COMPOSE: &str = "Docker Compose";
const DOCKER: &str = "Docker";

/// A file or folder whose name alone says how a project is deployed.
struct Known {
    name: &'static str,
    tool: &'static str,
    /// Empty where the tool needs arguments that we cannot know.
    command: &'static str,
}

const fn known(name: &'static str, tool: &'static str, command: &'static str) -> Known {
    Known {
        name,
        tool,
        command,
    }
}

const KNOWN: &[Known] = &[
    known("Dockerfile", DOCKER, "docker build ."),
    known("compose.yaml", COMPOSE, "docker compose up --build"),
    known("compose.yml", COMPOSE, "docker compose up --build"),
    known("docker-compose.yaml", COMPOSE, "docker compose up --build"),
    known("docker-compose.yml", COMPOSE, "docker compose up --build"),
    known("fly.toml", "Fly.io", "fly deploy"),
    known("render.yaml", "Render", ""),
    known("railway.toml", "Railway", "railway up"),
    known("vercel.json", "Vercel", "vercel deploy"),
    known("netlify.toml", "Netlify", "netlify deploy"),
    known("wrangler.toml", "Cloudflare Workers", "wrangler deploy"),
    known("firebase.json", "Firebase", "firebase deploy"),
    known("Procfile", "Heroku", ""),
    known("serverless.yml", "Serverless", "serverless deploy"),
    known("kubernetes", "Kubernetes", ""),
    known("k8s", "Kubernetes", ""),
    known("helm", "Helm", ""),
    known("terraform", "Terraform", ""),
    known("pulumi", "Pulumi", ""),
    known("Pulumi.yaml", "Pulumi", "pulumi up"),
    known("samconfig.toml", "AWS SAM", "sam deploy"),
];

/// A project with both of these is deployed in stages. Only their names are looked at.
const STAGE_FILES: [&str; 2] = [".env.production", ".env.staging"];

/// A file or folder that takes part in deploying a project.
#[derive(Debug)]
pub struct Artifact {
    /// From the folder that it deploys, with a final slash for a folder.
    pub name: String,
    /// What reads it.
    pub tool: &'static str,
    /// Empty where the file alone does not say.
    pub command: &'static str,
    /// A plain upload, or a push to a static host.
    pub is_trivial: bool,
}

impl Artifact {
    fn new(name: &str, tool: &'static str) -> Self {
        Self {
            name: name.to_owned(),
            tool,
            command: "",
            is_trivial: false,
        }
    }

    pub fn is_docker(&self) -> bool {
        [DOCKER, COMPOSE].contains(&self.tool)
    }

    /// Whether a path from the root could be one, whatever it holds.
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

    /// The first file that makes the deployment more than trivial.
    pub fn complex_deployment(&self) -> Option<Artifact> {
        self.deploy_artifacts(paths::ROOT)
            .into_iter()
            .find(|artifact| !artifact.is_trivial)
    }
}

fn is_known_name(name: &str) -> bool {
    KNOWN.iter().any(|known| known.name == name)
}

fn known_artifacts(snapshot: &Snapshot, folder: &str) -> Vec<Artifact> {
    let mut artifacts = vec![];
    for known in KNOWN {
        if let Some(node) = snapshot.tree.node(&paths::join(folder, known.name))
            && !node.ignored
        {
            let mut artifact = Artifact::new(known.name, known.tool);
            artifact.command = known.command;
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
    let path = codebase.manifest(folder, Runner::Make)?;
    let text = codebase.snapshot.text_unless_link(&path)?;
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
        command: "make deploy",
        is_trivial: steps == 1,
        ..Artifact::new(paths::name(&path), "make")
    })
}

fn has_stage_files(snapshot: &Snapshot, folder: &str) -> bool {
    STAGE_FILES.iter().all(|name| {
        let node = snapshot.tree.node(&paths::join(folder, name));
        node.is_some_and(|node| !node.ignored)
    })
}

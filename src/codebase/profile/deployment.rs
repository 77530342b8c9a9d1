//! The files that deploy a project, and whether they call for a page of their own.

use crate::base::paths;
use crate::codebase::{Codebase, Runner};

const COMPOSE: &str = "Docker Compose";
const DOCKER: &str = "Docker";

/// A file or folder, what reads it, and the command that needs nothing more.
const KNOWN: [(&str, &str, &str); 21] = [
    ("Dockerfile", DOCKER, "docker build ."),
    ("compose.yaml", COMPOSE, "docker compose up --build"),
    ("compose.yml", COMPOSE, "docker compose up --build"),
    ("docker-compose.yaml", COMPOSE, "docker compose up --build"),
    ("docker-compose.yml", COMPOSE, "docker compose up --build"),
    ("fly.toml", "Fly.io", "fly deploy"),
    ("render.yaml", "Render", ""),
    ("railway.toml", "Railway", "railway up"),
    ("vercel.json", "Vercel", "vercel deploy"),
    ("netlify.toml", "Netlify", "netlify deploy"),
    ("wrangler.toml", "Cloudflare Workers", "wrangler deploy"),
    ("firebase.json", "Firebase", "firebase deploy"),
    ("Procfile", "Heroku", ""),
    ("serverless.yml", "Serverless", "serverless deploy"),
    ("kubernetes", "Kubernetes", ""),
    ("k8s", "Kubernetes", ""),
    ("helm", "Helm", ""),
    ("terraform", "Terraform", ""),
    ("pulumi", "Pulumi", ""),
    ("Pulumi.yaml", "Pulumi", "pulumi up"),
    ("samconfig.toml", "AWS SAM", "sam deploy"),
];

#[derive(Debug)]
pub struct Artifact {
    /// From the folder that it deploys, with a final slash for a folder.
    pub name: String,
    pub tool: &'static str,
    /// Empty where the file alone does not say.
    pub command: &'static str,
    /// A plain upload, or a push to a static host.
    pub is_trivial: bool,
}

impl Artifact {
    pub fn is_docker(&self) -> bool {
        [DOCKER, COMPOSE].contains(&self.tool)
    }

    /// Whether a path from the root could be one, whatever it holds.
    pub fn may_be_at(path: &str) -> bool {
        path.starts_with(".github/workflows/deploy")
            || path
                .split('/')
                .any(|part| KNOWN.iter().any(|(name, ..)| part == *name))
    }
}

impl Codebase {
    pub fn deploy_artifacts(&self, folder: &str) -> Vec<Artifact> {
        let at = |name: &str| paths::join(folder, name);
        let known = KNOWN.iter().filter_map(|(name, tool, command)| {
            let slash = if self
                .snapshot
                .tree
                .node(&at(name))
                .filter(|node| !node.ignored)?
                .kind
                .is_folder()
            {
                "/"
            } else {
                ""
            };
            Some(Artifact {
                name: format!("{name}{slash}"),
                tool,
                command,
                is_trivial: false,
            })
        });
        let plain = |name: &str, tool, is_trivial| Artifact {
            name: name.into(),
            tool,
            command: "",
            is_trivial,
        };
        let mut artifacts: Vec<Artifact> = known.collect();

        for node in self
            .snapshot
            .tree
            .children(&at(".github/workflows"))
            .iter()
            .filter(|node| node.name.contains("deploy"))
        {
            let name = format!(".github/workflows/{}", node.name);
            let is_static = self
                .snapshot
                .own_text(&at(&name))
                .is_some_and(|steps| steps.contains("-pages"));
            artifacts.push(plain(&name, "GitHub Actions", is_static));
        }
        if self
            .snapshot
            .own_text(&at(".gitlab-ci.yml"))
            .is_some_and(|jobs| jobs.contains("stage: deploy"))
        {
            artifacts.push(plain(".gitlab-ci.yml", "GitLab CI", false));
        }
        let makefile = self.manifest(folder, Runner::Make);
        if let Some((path, steps @ 1..)) = makefile.map(|path| {
            (
                path.clone(),
                deploy_steps(&self.snapshot.own_text(&path).unwrap_or_default()),
            )
        }) {
            artifacts.push(Artifact {
                command: "make deploy",
                ..plain(paths::name(&path), "make", steps == 1)
            });
        }
        // Only their names are looked at.
        let stages = [".env.production", ".env.staging"];
        if stages.iter().all(|name| {
            self.snapshot
                .tree
                .node(&at(name))
                .is_some_and(|node| !node.ignored)
        }) {
            artifacts.extend(stages.map(|name| plain(name, "the application", false)));
        }
        artifacts
    }

    /// The first file that makes the deployment more than trivial.
    pub fn complex_deployment(&self) -> Option<Artifact> {
        self.deploy_artifacts("")
            .into_iter()
            .find(|artifact| !artifact.is_trivial)
    }
}

fn deploy_steps(makefile: &str) -> usize {
    let below = makefile
        .lines()
        .skip_while(|line| !line.starts_with("deploy:"))
        .skip(1);
    below.take_while(|line| line.starts_with('\t')).count()
}

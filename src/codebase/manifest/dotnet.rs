//! .NET's projects and solutions.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::xml::{dependency, parse_xml};
use crate::base::paths;
use crate::classify::code::Job;
use crate::classify::folders;

const WEB_SDK: &str = "Microsoft.NET.Sdk.Web";
const TEST_SDK: &str = "Microsoft.NET.Test.Sdk";

pub static FORMAT: Format = Format {
    file_names: &["*.csproj", "*.fsproj", "*.sln", "*.slnx"],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn is_solution(path: &str) -> bool {
    paths::has_extension(path, &["sln", "slnx"])
}

fn read(manifest: &Manifest) -> Result<Package, String> {
    let mut package = Package {
        name: paths::stem(manifest.path).to_owned(),
        ..Package::default()
    };
    if is_solution(manifest.path) {
        return Ok(package);
    }
    for node in parse_xml(manifest.text)?.descendants() {
        match (node.tag_name().name(), node.attribute("Include")) {
            ("Project", _) => package
                .add_other_dependencies(node.attribute("Sdk").map(|sdk| dependency(sdk, None))),
            ("PackageReference", Some(name)) => {
                package.add_libraries([dependency(name, node.attribute("Version"))]);
            }
            ("TargetFramework", _) => {
                let version = node
                    .text()
                    .and_then(|it| it.strip_prefix("net"))
                    .filter(|it| it.contains('.'));
                package.add_runtime(
                    ".NET",
                    version.filter(|it| it.starts_with(|c: char| c.is_ascii_digit())),
                );
            }
            _ => {}
        }
    }
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let is_ours = |it: &&Package| FORMAT.has_name(paths::name(&it.manifest));
    let is_inside = |it: &&Package| paths::within(&it.manifest, folder.path).is_some();
    let projects = || folder.packages.all.iter().filter(is_ours).filter(is_inside);
    // With two such files in one folder, `dotnet` must be told which.
    let mut target = String::new();
    let mut here = projects().filter(|it| it.folder() == folder.path);
    let first = here
        .clone()
        .find(|it| is_solution(&it.manifest))
        .or(here.clone().next())?;
    if here.nth(1).is_some() {
        if first.manifest != package.manifest {
            return None;
        }
        target = format!(" {}", paths::name(&package.manifest));
    }
    let has_tests =
        |it: &Package| it.needs(TEST_SDK) || it.needs("xunit") || folders::is_test(&it.manifest);
    match job {
        Job::Build => Some(format!("dotnet build{target}")),
        Job::Test if projects().any(has_tests) => Some(format!("dotnet test{target}")),
        Job::Run => {
            let mut sites = projects().filter(|it| it.needs(WEB_SDK) && !has_tests(it));
            let site = sites.next().filter(|_| sites.next().is_none())?;
            let path = paths::relative(folder.path, &site.manifest);
            Some(format!(
                "dotnet run --project {}",
                shell_words::quote(&path)
            ))
        }
        _ => None,
    }
}

//! Maven's `pom.xml`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::Package;
use super::xml::{child_text, dependency, parse_xml};
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["pom.xml"],
    package: Some(PackageFormat {
        read,
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Result<Package, String> {
    let pom = parse_xml(manifest.text)?;
    let project = pom.root_element();
    let mut package = Package {
        name: child_text(project, "artifactId")
            .unwrap_or_default()
            .to_owned(),
        ..Package::default()
    };
    for node in project.descendants() {
        let is_direct = node.ancestors().nth(2) == Some(project);
        match (node.tag_name().name(), child_text(node, "artifactId")) {
            ("dependency", Some(name))
                if is_direct && child_text(node, "scope") != Some("test") =>
            {
                package.add_libraries([dependency(name, child_text(node, "version"))]);
            }
            ("plugin", Some(name)) => package.add_other_dependencies([dependency(name, None)]),
            ("properties", _) => package.add_runtime("Java", child_text(node, "java.version")),
            ("module", _) => package.members.extend(node.text().map(str::to_owned)),
            _ => {}
        }
    }
    Ok(package)
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let phase = match job {
        Job::Run if package.needs("spring-boot-maven-plugin") && folder.has("src") => {
            "spring-boot:run"
        }
        Job::Build => "package",
        Job::Test => "test",
        _ => return None,
    };
    Some(format!("{} {phase}", folder.wrapper_or("mvnw", "mvn")))
}

//! Bundler's `Gemfile`.

use super::format::{Folder, Format, Manifest, PackageFormat};
use super::package::{Dependency, Package};
use crate::classify::code::Job;

pub static FORMAT: Format = Format {
    file_names: &["Gemfile"],
    package: Some(PackageFormat {
        read: |manifest| Ok(read(manifest)),
        usual_command,
    }),
    scripts: None,
};

fn read(manifest: &Manifest) -> Package {
    let mut package = Package::default();
    package.add_libraries(manifest.text.lines().filter_map(gem));
    package
}

/// The gem that a line asks for, without its version.
fn gem(line: &str) -> Option<Dependency> {
    let arguments = line.trim().strip_prefix("gem ")?;
    let name = arguments.split(['"', '\'']).nth(1)?;
    Some(Dependency {
        name: name.to_owned(),
        version: String::new(),
    })
}

fn usual_command(folder: &Folder, package: &Package, job: Job) -> Option<String> {
    let line = match job {
        Job::Install => "bundle install",
        Job::Database if folder.has("config/database.yml") => {
            "bundle exec rake db:create db:migrate"
        }
        Job::Run if folder.has("bin/rails") => "bin/rails server",
        Job::Test if package.needs("rspec") || package.needs("rspec-rails") => "bundle exec rspec",
        Job::Test if folder.has("bin/rails") && folder.has("test") => "bin/rails test",
        _ => return None,
    };
    Some(line.to_owned())
}

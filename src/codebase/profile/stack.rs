//! The technologies that a package is built with.

use super::Package;
use crate::base::paths;
use crate::codebase::Codebase;

/// A dependency's name, and what to call the technology.
const STACK: [(&str, &str); 42] = [
    ("flutter", "Flutter"),
    ("next", "Next.js"),
    ("nuxt", "Nuxt"),
    ("react", "React"),
    ("vue", "Vue"),
    ("@angular/core", "Angular"),
    ("svelte", "Svelte"),
    ("astro", "Astro"),
    ("@nestjs/core", "NestJS"),
    ("laravel/framework", "Laravel"),
    ("symfony/framework-bundle", "Symfony"),
    ("streamlit", "Streamlit"),
    ("tauri", "Tauri"),
    ("flask", "Flask"),
    ("django", "Django"),
    ("fastapi", "FastAPI"),
    ("express", "Express"),
    ("rails", "Rails"),
    ("github.com/gin-gonic/gin", "Gin"),
    ("github.com/labstack/echo/v4", "Echo"),
    ("github.com/go-chi/chi/v5", "chi"),
    ("axum", "Axum"),
    ("actix-web", "Actix Web"),
    ("sqlalchemy", "SQLAlchemy"),
    ("flask-sqlalchemy", "SQLAlchemy"),
    ("@prisma/client", "Prisma"),
    ("drizzle-orm", "Drizzle"),
    ("gorm.io/gorm", "GORM"),
    ("pg", "PostgreSQL"),
    ("psycopg", "PostgreSQL"),
    ("psycopg2", "PostgreSQL"),
    ("psycopg2-binary", "PostgreSQL"),
    ("asyncpg", "PostgreSQL"),
    ("mysql", "MySQL"),
    ("mysql2", "MySQL"),
    ("sqlite3", "SQLite"),
    ("better-sqlite3", "SQLite"),
    ("aiosqlite", "SQLite"),
    ("rusqlite", "SQLite"),
    ("mongodb", "MongoDB"),
    ("mongoose", "MongoDB"),
    ("pymongo", "MongoDB"),
];
const FRONT_ENDS: [&str; 9] = [
    "react",
    "vue",
    "svelte",
    "astro",
    "next",
    "nuxt",
    "gatsby",
    "solid-js",
    "@angular/core",
];

impl Package {
    pub fn stack(&self) -> impl Iterator<Item = &'static str> {
        STACK
            .iter()
            .filter(|(dependency, _)| self.needs(dependency))
            .map(|(_, name)| *name)
    }
}

impl Codebase {
    /// Whether a folder is itself a website or a web application.
    pub fn has_front_end(&self, folder: &str) -> bool {
        let has_page = |page: &&str| {
            self.snapshot
                .tree
                .node(&paths::join(folder, page))
                .is_some()
        };
        ["index.html", "public/index.html", "src/index.html"]
            .iter()
            .any(has_page)
            || self.packages_in(folder).any(|package| {
                !package.needs("react-native") && FRONT_ENDS.iter().any(|name| package.needs(name))
            })
    }
}

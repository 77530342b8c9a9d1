//! The table of frameworks. Each framework whose code is analysed has its own module here.

pub mod definition;
mod go_routing;
mod python_models;
mod python_routing;
pub mod route;
pub mod route_config;
pub mod table_form;
pub mod wiring;

mod active_record;
mod angular;
mod chi;
mod django;
mod django_orm;
mod drizzle;
mod echo;
mod express;
mod fastapi;
mod flask;
mod flutter;
mod gin;
mod gorm;
mod mongoose;
mod net_http;
mod next;
mod nuxt;
mod prisma;
mod rails;
mod react;
mod react_native;
mod sql;
mod sqlalchemy;
mod svelte;
mod tanstack_router;
mod vue;

use definition::Framework;

/// The order matters. A package's stack is listed in this order, the first framework that can read a
/// call or a file handles it, and the first definition of a table wins.
pub static FRAMEWORKS: &[&Framework] = &[
    // Front ends.
    &flutter::FRAMEWORK,
    &next::FRAMEWORK,
    &nuxt::FRAMEWORK,
    &react::FRAMEWORK,
    &react_native::FRAMEWORK,
    &tanstack_router::FRAMEWORK,
    &vue::FRAMEWORK,
    &angular::FRAMEWORK,
    &svelte::FRAMEWORK,
    &Framework::named("Astro", &["astro"]).making_websites(),
    &Framework::unnamed(&["gatsby", "solid-js"]).making_websites(),
    // Servers and applications.
    &Framework::named("NestJS", &["@nestjs/core"]),
    &Framework::named("Laravel", &["laravel/framework"]),
    &Framework::named("Symfony", &["symfony/framework-bundle"]),
    &Framework::named("Streamlit", &["streamlit"]),
    &Framework::named("Tauri", &["tauri"]),
    &flask::FRAMEWORK,
    &django::FRAMEWORK,
    &fastapi::FRAMEWORK,
    &express::FRAMEWORK,
    &rails::FRAMEWORK,
    &gin::FRAMEWORK,
    &echo::FRAMEWORK,
    &chi::FRAMEWORK,
    &net_http::FRAMEWORK,
    &Framework::named("Axum", &["axum"]),
    &Framework::named("Actix Web", &["actix-web"]),
    // SQLAlchemy is named before Prisma, though its models are read after Prisma's.
    &Framework::named("SQLAlchemy", &["sqlalchemy", "flask-sqlalchemy"]),
    // Models, and then SQL, which is often made from them.
    &prisma::FRAMEWORK,
    &django_orm::FRAMEWORK,
    &sqlalchemy::FRAMEWORK,
    &active_record::FRAMEWORK,
    &drizzle::FRAMEWORK,
    &mongoose::FRAMEWORK,
    &gorm::FRAMEWORK,
    &sql::FRAMEWORK,
    // Databases, known by their drivers.
    &Framework::named(
        "PostgreSQL",
        &["pg", "psycopg", "psycopg2", "psycopg2-binary", "asyncpg"],
    ),
    &Framework::named("MySQL", &["mysql", "mysql2"]),
    &Framework::named(
        "SQLite",
        &["sqlite3", "better-sqlite3", "aiosqlite", "rusqlite"],
    ),
    &Framework::named("MongoDB", &["mongodb", "mongoose", "pymongo"]),
];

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
mod axum;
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
mod nest;
mod net_http;
mod next;
mod nuxt;
mod prisma;
mod rails;
mod react;
mod react_native;
mod spring;
mod sql;
mod sqlalchemy;
mod sqlmodel;
mod svelte;
mod tanstack_router;
mod typeorm;
mod vue;

use definition::{Framework, Implied};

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
    &nest::FRAMEWORK,
    &spring::FRAMEWORK,
    &Framework {
        implies: &[Implied::Routes, Implied::Tables],
        ..Framework::named("Laravel", &["laravel/framework"])
    },
    &Framework::server("Symfony", &["symfony/framework-bundle"]),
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
    &axum::FRAMEWORK,
    &Framework::server("ASP.NET Core", &["Microsoft.NET.Sdk.Web"]),
    &Framework::server("Fastify", &["fastify"]),
    &Framework::server("Koa", &["koa"]),
    &Framework::server("Hono", &["hono"]),
    &Framework::server("hapi", &["@hapi/hapi"]),
    &Framework::server("AdonisJS", &["@adonisjs/core"]),
    &Framework::server(
        "Fiber",
        &["github.com/gofiber/fiber/v2", "github.com/gofiber/fiber/v3"],
    ),
    &Framework::server("Sinatra", &["sinatra"]),
    &Framework::server("Tornado", &["tornado"]),
    &Framework::server("Litestar", &["litestar"]),
    &Framework::server("Quarkus", &["quarkus-rest", "quarkus-resteasy"]),
    &Framework::server("Ktor", &["ktor-server-core"]),
    &Framework::server("Rocket", &["rocket"]),
    &Framework::server("Actix Web", &["actix-web"]),
    // SQLAlchemy is named before Prisma, though its models are read after Prisma's.
    &Framework::orm("SQLAlchemy", &["sqlalchemy", "flask-sqlalchemy"]),
    // Models, and then SQL, which is often made from them.
    &prisma::FRAMEWORK,
    &sqlmodel::FRAMEWORK,
    &typeorm::FRAMEWORK,
    &django_orm::FRAMEWORK,
    &sqlalchemy::FRAMEWORK,
    &active_record::FRAMEWORK,
    &drizzle::FRAMEWORK,
    &mongoose::FRAMEWORK,
    &gorm::FRAMEWORK,
    &sql::FRAMEWORK,
    &Framework::orm(
        "Entity Framework Core",
        &[
            "Microsoft.EntityFrameworkCore",
            "Microsoft.EntityFrameworkCore.Sqlite",
            "Microsoft.EntityFrameworkCore.SqlServer",
            "Npgsql.EntityFrameworkCore.PostgreSQL",
        ],
    ),
    &Framework::orm("JPA", &["spring-boot-starter-data-jpa", "hibernate-core"]),
    &Framework::orm("Sequelize", &["sequelize"]),
    &Framework::orm("MikroORM", &["@mikro-orm/core"]),
    &Framework::orm("Doctrine", &["doctrine/orm"]),
    &Framework::orm("Diesel", &["diesel"]),
    &Framework::orm("SeaORM", &["sea-orm"]),
    &Framework::orm("peewee", &["peewee"]),
    &Framework::orm("Tortoise ORM", &["tortoise-orm"]),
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

//! `map`: routes, screens and tables as each framework writes them.

use std::ops::Range;

use indoc::{formatdoc, indoc};

use crate::support::{Sandbox, assert_contains};

const ROUTES: &str = "docs/structure/api-routes.md";
const TABLES: &str = "docs/structure/db-tables.md";

/// Maps the project, which must add no drift and leave a second run nothing to do. Gives the report.
fn map(sandbox: &Sandbox) -> String {
    let report = sandbox.ctx("map").messages();
    sandbox.assert_no_findings("");
    sandbox.assert_no_findings("--hints --rule stale-fact");
    sandbox.ctx("map").says("Files: 0 created, 0 updated");
    report
}

/// Some columns of each row of a file's table, sorted. Columns count from 1.
fn rows(sandbox: &Sandbox, path: &str, columns: Range<usize>) -> Vec<String> {
    let text = sandbox.read(path).replace('`', "");
    let table = text.lines().filter(|line| line.starts_with('|'));
    let mut rows = vec![];
    for line in table.skip(2) {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        rows.push(cells[columns.clone()].join(" ").trim().to_owned());
    }
    rows.sort();
    rows
}

/// Each as "method path handler".
fn routes_in(tree: &str) -> Vec<String> {
    let sandbox = Sandbox::with_tree(tree);
    map(&sandbox);
    rows(&sandbox, ROUTES, 2..5)
}

#[test]
fn fastapi_prefixes_are_followed_and_what_is_computed_is_said() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- api/__init__.py --
        -- api/tides.py --
        router = APIRouter(prefix='/tides')
        @router.get('/{id}')
        def read(): pass
        @router.post(make())
        def odd(): pass
        @mock.patch('a.b')
        def no(): pass
        -- main.py --
        import api
        app = FastAPI()
        inner = FastAPI()
        ALL = (api.tides.router,)
        for one in ALL:
            inner.include_router(one, prefix='/v1')
        app.mount('/api', app=inner)
        -- tests/test_a.py --
        app = FastAPI()
        @app.get('/only-in-a-test')
        def a(): pass
    "});
    let report = map(&sandbox);
    assert_eq!(
        rows(&sandbox, ROUTES, 2..5),
        ["GET /api/v1/tides/{id} read"]
    );
    assert_contains(report, "api/tides.py: 1 route left out");
    assert_contains(sandbox.read("STRUCTURE.md"), "## Not Worked Out");
}

#[test]
fn a_flask_blueprint_takes_the_prefix_that_it_is_registered_with() {
    let routes = routes_in(indoc! {"
        -- views.py --
        bp = Blueprint('a', __name__, url_prefix='/old')
        @bp.route('/a', methods=['GET', 'PUT'])
        def a(): pass
        -- app.py --
        from views import bp
        app = Flask(__name__)
        app.register_blueprint(bp, url_prefix='/new')
    "});
    assert_eq!(routes, ["GET /new/a a", "PUT /new/a a"]);
}

#[test]
fn django_includes_are_followed() {
    let routes = routes_in(indoc! {r"
        -- urls.py --
        urlpatterns = [
            path('api/', include('shop.urls')),
            path('x/', include([path('y/', views.y)])),
        ]
        -- shop/urls.py --
        urlpatterns = [re_path(r'^item/(?P<id>\d+)/?$', Item.as_view())]
    "});
    assert_eq!(routes, ["ANY /api/item/<id> Item", "ANY /x/y/ views.y"]);
}

#[test]
fn express_routes_are_told_from_other_calls_of_get() {
    let routes = routes_in(indoc! {r#"
        -- package.json --
        {"dependencies": {"express": "4"}}
        -- users.js --
        const r = require('express').Router();
        r.route('/:id').get(show).put(auth, save);
        axios.get('/other', config);
        module.exports = r;
        -- app.js --
        const app = express();
        app.get('env');
        app.use('/users', auth, require('./users'));
        app.get('/', () => {});
    "#});
    assert_eq!(
        routes,
        ["GET /", "GET /users/:id show", "PUT /users/:id save"]
    );
}

#[test]
fn go_groups_are_followed_into_functions() {
    let routes = routes_in(indoc! {r#"
        -- go.mod --
        module x.org/m
        -- main.go --
        package main
        import "x.org/m/users"
        func main() {
            r := gin.New()
            v1 := r.Group("/v1")
            users.Add(v1.Group("/users"))
            http.HandleFunc("POST /ping", ping)
            http.Get("/not")
        }
        -- users/users.go --
        package users
        func Add(r *gin.RouterGroup) { r.GET("/:id", Show) }
    "#});
    assert_eq!(routes, ["GET /v1/users/:id Show", "POST /ping ping"]);
}

#[test]
fn rails_resources_nest() {
    let routes = routes_in(indoc! {"
        -- config/routes.rb --
        Rails.application.routes.draw do
          namespace :api do
            resources :ports, only: [:show] do
              resource :tide, only: %i[create]
              get :near, on: :collection
            end
          end
          # resources :old
          get 'up' => 'health#show'
        end
    "});
    assert_eq!(
        routes,
        [
            "GET /api/ports/:id ports#show",
            "GET /api/ports/near ports#near",
            "GET /up health#show",
            "POST /api/ports/:port_id/tide tides#create"
        ]
    );
}

#[test]
fn tables_come_from_models_first_and_dropped_ones_are_gone() {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- models.py --
        class Keyed(object):
            id = Column(Integer)

        class Port(Base):
            __tablename__ = 'ports'
            id = Column(Integer)
            name = Column(Text)
        -- db/1.sql --
        CREATE TABLE ports (id INT);
        CREATE TABLE old (id INT);
        CREATE TABLE "tides" (
          port INT REFERENCES ports(id),
          level INT
        );
        -- db/2.sql --
        DROP TABLE IF EXISTS old;
        -- schema.prisma --
        model Boat {
          id Int @id
          portId Int
        }
        -- a.go --
        package a
        type Db struct { *gorm.DB }
        type Buoy struct {
            gorm.Model
            PortID uint
        }
    "#});
    map(&sandbox);
    assert_eq!(
        rows(&sandbox, TABLES, 2..5),
        [
            "Boat id, portId schema.prisma",
            "Buoy PortID a.go",
            "ports id models.py",
            "tides port db/1.sql"
        ]
    );
}

#[test]
fn a_monorepo_is_mapped_by_member_and_pointed_to_once() {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- AGENTS.md --
        # Rules

        <!-- MANUAL -->
        Mine
        -- CLAUDE.md --
        @AGENTS.md
        -- site/package.json --
        {"dependencies": {"next": "15"}}
        -- site/app/(shop)/boats/[id]/page.tsx --
        export default function Boat() {}
        -- site/app/api/boats/route.ts --
        /** Lists them. */
        export function GET() {}
        -- site/services/boat.ts --
        // Talks to the registry
        -- admin/package.json --
        {"dependencies": {"vue": "3"}}
        -- admin/src/router.ts --
        createRouter({ routes: [{ path: '/boats', component: () => import('@/views/Fleet.vue') }] })
        -- admin/src/views/Fleet.vue --
    "#});
    map(&sandbox);
    let screens = "docs/structure/screens.md";
    let pages = ["STRUCTURE.md", screens, ROUTES, "AGENTS.md", "CLAUDE.md"]
        .map(|path| format!("==> {path}\n{}", sandbox.read(path)));
    insta::assert_snapshot!("monorepo", pages.join("\n"));

    sandbox.replace(ROUTES, "Lists them", "My words");
    sandbox.write("site/app/api/ports/route.ts", "export function POST() {}");
    sandbox.ctx("map").ok();
    assert_eq!(rows(&sandbox, ROUTES, 6..7), ["", "My words"]);
}

#[test]
fn the_hub_of_a_large_project_stays_under_200_lines() {
    let sandbox = Sandbox::new();
    for member in 0..60 {
        sandbox.write_tree(&formatdoc! {r#"
            -- app{member}/package.json --
            {{"dependencies": {{"next": "15"}}}}
            -- app{member}/app/topic{member}/page.tsx --
            -- app{member}/services/a.ts --
            import './b'
            -- app{member}/services/b.ts --
            import './a'
            -- app{member}/api.py --
            app = Flask()
            @app.get('/a')
            @app.get(make())
            def a(): pass
            -- app{member}/a.sql --
            CREATE TABLE a (id INT);
        "#});
    }
    sandbox.ctx("map").ok();
    let hub = sandbox.read("STRUCTURE.md");
    assert!((150..200).contains(&hub.lines().count()), "{hub}");
}

#[test]
fn a_routes_purpose_outlasts_a_rename_a_new_prefix_and_a_syntax_error() {
    let code = indoc! {"
        app = FastAPI()
        @app.get('/a')
        def read(): pass
    "};
    let sandbox = Sandbox::new();
    sandbox.write("old.py", code);
    map(&sandbox);
    sandbox.replace(ROUTES, "` | |", "` | Mine |");
    sandbox.commit("", "Map");

    sandbox.git("", "mv old.py new.py");
    sandbox.ctx("map").ok();
    assert_eq!(rows(&sandbox, ROUTES, 2..7), ["GET /a read new.py Mine"]);

    sandbox.replace("new.py", "FastAPI()", "FastAPI(((");
    sandbox.ctx("map").ok();
    assert_eq!(rows(&sandbox, ROUTES, 2..7), ["GET /a read new.py Mine"]);

    sandbox.write("new.py", code.replace("/a", "/b"));
    sandbox.ctx("map").ok();
    assert_eq!(rows(&sandbox, ROUTES, 2..7), ["GET /b read new.py Mine"]);
}

#[test]
fn nest_routes_take_the_global_prefix_and_their_controllers() {
    let routes = routes_in(indoc! {r#"
        -- package.json --
        {"dependencies": {"@nestjs/common": "10", "@nestjs/core": "10"}}
        -- src/main.ts --
        import { NestFactory } from '@nestjs/core';
        const app = await NestFactory.create(AppModule);
        app.setGlobalPrefix('api');
        -- src/tides.controller.ts --
        import { Controller, Get, Post } from '@nestjs/common';
        @Controller('tides')
        export class TidesController {
          @Get(':id')
          read() {}
          @Post()
          add() {}
          @Cached('no')
          helper() {}
        }
    "#});
    assert_eq!(routes, ["GET /api/tides/:id read", "POST /api/tides add"]);
}

#[test]
fn spring_routes_are_those_of_controllers_and_not_of_clients() {
    let routes = routes_in(indoc! {r#"
        -- pom.xml --
        <project><dependencies><dependency><artifactId>spring-boot-starter-web</artifactId></dependency></dependencies></project>
        -- src/main/java/app/Tides.java --
        package app;
        import org.springframework.web.bind.annotation.*;
        @RestController
        @RequestMapping(path = "/tides")
        public class Tides {
          @GetMapping("{id}")
          public Tide read() {}
          @RequestMapping(value = "/all", method = RequestMethod.DELETE)
          public void clear() {}
        }
        -- src/main/java/app/Remote.java --
        package app;
        import org.springframework.web.bind.annotation.*;
        @FeignClient("moon")
        public interface Remote {
          @GetMapping("/phase")
          String phase();
        }
    "#});
    assert_eq!(routes, ["DELETE /tides/all clear", "GET /tides/{id} read"]);
}

#[test]
fn axum_routers_are_followed_where_they_are_nested() {
    let routes = routes_in(indoc! {r#"
        -- Cargo.toml --
        [package]
        name = "app"
        [dependencies]
        axum = "0.7"
        -- src/main.rs --
        use axum::Router;
        mod tides;
        fn app() -> Router {
            Router::new().nest("/api", tides::router())
        }
        -- src/tides.rs --
        use axum::{Router, routing::get};
        pub fn router() -> Router {
            Router::new().route("/tides/:id", get(read).delete(remove))
        }
    "#});
    assert_eq!(
        routes,
        ["DELETE /api/tides/:id remove", "GET /api/tides/:id read"]
    );
}

#[test]
fn sqlmodel_and_typeorm_give_tables_and_their_plain_classes_do_not() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- models.py --
        from sqlmodel import Field, SQLModel
        class TideBase(SQLModel):
            height: float
        class Tide(TideBase, table=True):
            id: int = Field(primary_key=True)
        class TidePublic(TideBase):
            id: int
        -- boat.entity.ts --
        import { Entity, Column, PrimaryGeneratedColumn } from 'typeorm';
        @Entity('boats')
        export class Boat {
          @PrimaryGeneratedColumn() id: number;
          @Column() name: string;
        }
        export class BoatDto { name: string }
    "});
    map(&sandbox);
    assert_eq!(rows(&sandbox, TABLES, 2..3), ["Tide", "boats"]);
}

#[test]
fn a_framework_that_gave_nothing_is_owned_up_to() {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- composer.json --
        {"require": {"laravel/framework": "^11"}}
        -- routes/api.php --
        <?php Route::get('/tides', [Tides::class, 'index']);
    "#});
    assert_contains(map(&sandbox), "Laravel");
    let hub = sandbox.read("STRUCTURE.md");
    assert_contains(hub.split("## Not Worked Out").nth(1).unwrap(), "Laravel");
}

#[test]
fn a_prefix_is_never_taken_from_a_namesake_in_another_file() {
    let routes = routes_in(indoc! {"
        -- other.py --
        PREFIX = '/wrong'
        -- main.py --
        from vendor_package import PREFIX
        app = FastAPI()
        router = APIRouter()
        @router.get('/tides')
        def tides(): pass
        app.include_router(router, prefix=PREFIX)
    "});
    assert_eq!(routes, ["GET /…/tides tides"]);
}

#[test]
fn refresh_gives_the_map_a_new_route() {
    let route = |name: &str| format!("@app.get('/{name}')\ndef {name}(): pass\n");
    let sandbox = Sandbox::new();
    let source = format!("app = FastAPI()\n{}", route("tides"));
    sandbox.write("main.py", &source);
    map(&sandbox);
    sandbox.commit("", "Map the tides");
    sandbox.write("main.py", source + &route("moons"));
    sandbox.ctx("refresh").ok();
    assert_eq!(rows(&sandbox, ROUTES, 3..4), ["/moons", "/tides"]);
}

#[test]
fn go_files_that_all_call_one_function_do_not_hold_the_map_up() {
    let sandbox = Sandbox::new();
    sandbox.write("go.mod", "module quay\n");
    for number in 0..12 {
        let source = "package quay\nfunc init() { Register(\"a\", &berth{}) }\n";
        sandbox.write(&format!("berth{number}.go"), source);
    }
    sandbox.write(
        "routes.go",
        "package quay\nfunc Register(name string, r *Router) { r.GET(\"/tides\", tides); Register(name, r); Register(name, r); Register(name, r); Register(name, r); Register(name, r) }\n",
    );
    assert_contains(sandbox.ctx("map --dry-run").ok(), "/tides");
}

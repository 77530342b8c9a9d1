//! `map`: routes, screens and tables as each framework writes them.

use crate::support::Sandbox;

fn mapped(files: &[(&str, &str)]) -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    files
        .iter()
        .for_each(|(path, content)| sandbox.write(path, content));
    let ran = sandbox.ctx("map");
    assert_eq!(ran.code, 0, "{}", ran.err);
    assert_eq!(
        [
            sandbox.findings(""),
            sandbox.findings("--hints --rule stale-fact")
        ]
        .concat(),
        [""; 0]
    );
    assert!(sandbox.ctx("map").err.contains("0 created, 0 updated"));
    (sandbox, ran.err)
}

/// Some columns of each row of a detail file, sorted.
fn rows(sandbox: &Sandbox, file: &str, columns: std::ops::Range<usize>) -> Vec<String> {
    let text = sandbox
        .read(&format!("docs/structure/{file}.md"))
        .replace('`', "");
    let row = |line: &str| {
        line.split('|').map(str::trim).collect::<Vec<_>>()[columns.clone()]
            .join(" ")
            .trim()
            .to_owned()
    };
    let mut rows: Vec<String> = text
        .lines()
        .filter(|line| line.starts_with('|'))
        .skip(2)
        .map(row)
        .collect();
    rows.sort();
    rows
}

fn routes(files: &[(&str, &str)]) -> Vec<String> {
    rows(&mapped(files).0, "api-routes", 2..5)
}

#[test]
fn fastapi_prefixes_are_followed_and_what_is_computed_is_said() {
    let (sandbox, report) = mapped(&[
        ("api/__init__.py", ""),
        (
            "api/tides.py",
            "router = APIRouter(prefix='/tides')\n@router.get('/{id}')\ndef read(): pass\n@router.post(make())\ndef odd(): pass\n@mock.patch('a.b')\ndef no(): pass\n",
        ),
        (
            "main.py",
            "import api\napp = FastAPI()\ninner = FastAPI()\nALL = (api.tides.router,)\nfor one in ALL:\n    inner.include_router(one, prefix='/v1')\napp.mount('/api', app=inner)\n",
        ),
        (
            "tests/test_a.py",
            "app = FastAPI()\n@app.get('/only-in-a-test')\ndef a(): pass\n",
        ),
    ]);
    assert_eq!(
        rows(&sandbox, "api-routes", 2..5),
        ["GET /api/v1/tides/{id} read"]
    );
    assert!(
        report.contains("api/tides.py: 1 route left out"),
        "{report}"
    );
    assert!(sandbox.read("STRUCTURE.md").contains("## Not Worked Out"));
}

#[test]
fn flask_and_django() {
    let flask = [
        (
            "views.py",
            "bp = Blueprint('a', __name__, url_prefix='/old')\n@bp.route('/a', methods=['GET', 'PUT'])\ndef a(): pass\n",
        ),
        (
            "app.py",
            "from views import bp\napp = Flask(__name__)\napp.register_blueprint(bp, url_prefix='/new')\n",
        ),
    ];
    assert_eq!(routes(&flask), ["GET /new/a a", "PUT /new/a a"]);
    let django = [
        (
            "urls.py",
            "urlpatterns = [path('api/', include('shop.urls')), path('x/', include([path('y/', views.y)]))]\n",
        ),
        (
            "shop/urls.py",
            "urlpatterns = [re_path(r'^item/(?P<id>\\d+)/?$', Item.as_view())]\n",
        ),
    ];
    assert_eq!(
        routes(&django),
        ["ANY /api/item/<id> Item", "ANY /x/y/ views.y"]
    );
}

#[test]
fn express_routes_are_told_from_other_calls_of_get() {
    let files = [
        ("package.json", r#"{"dependencies": {"express": "4"}}"#),
        (
            "users.js",
            "const r = require('express').Router();\nr.route('/:id').get(show).put(auth, save);\naxios.get('/other', config);\nmodule.exports = r;\n",
        ),
        (
            "app.js",
            "const app = express();\napp.get('env');\napp.use('/users', auth, require('./users'));\napp.get('/', () => {});\n",
        ),
    ];
    assert_eq!(
        routes(&files),
        ["GET /", "GET /users/:id show", "PUT /users/:id save"]
    );
}

#[test]
fn go_groups_are_followed_into_functions() {
    let files = [
        ("go.mod", "module x.org/m\n"),
        (
            "main.go",
            "package main\nimport \"x.org/m/users\"\nfunc main() {\nr := gin.New()\nv1 := r.Group(\"/v1\")\nusers.Add(v1.Group(\"/users\"))\nhttp.HandleFunc(\"POST /ping\", ping)\nhttp.Get(\"/not\")\n}",
        ),
        (
            "users/users.go",
            "package users\nfunc Add(r *gin.RouterGroup) { r.GET(\"/:id\", Show) }",
        ),
    ];
    assert_eq!(
        routes(&files),
        ["GET /v1/users/:id Show", "POST /ping ping"]
    );
}

#[test]
fn rails_resources_nest() {
    let source = "Rails.application.routes.draw do\n  namespace :api do\n    resources :ports, only: [:show] do\n      resource :tide, only: %i[create]\n      get :near, on: :collection\n    end\n  end\n  # resources :old\n  get 'up' => 'health#show'\nend\n";
    assert_eq!(
        routes(&[("config/routes.rb", source)]),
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
    let (sandbox, _) = mapped(&[
        (
            "models.py",
            "class Keyed(object):\n    id = Column(Integer)\n\nclass Port(Base):\n    __tablename__ = 'ports'\n    id = Column(Integer)\n    name = Column(Text)\n",
        ),
        (
            "db/1.sql",
            "CREATE TABLE ports (id INT);\nCREATE TABLE old (id INT);\nCREATE TABLE \"tides\" (\n  port INT REFERENCES ports(id),\n  level INT\n);\n",
        ),
        ("db/2.sql", "DROP TABLE IF EXISTS old;\n"),
        (
            "schema.prisma",
            "model Boat {\n  id Int @id\n  portId Int\n}\n",
        ),
        (
            "a.go",
            "package a\ntype Db struct { *gorm.DB }\ntype Buoy struct {\n gorm.Model\n PortID uint\n}\n",
        ),
    ]);
    assert_eq!(
        rows(&sandbox, "db-tables", 2..5),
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
    let (sandbox, _) = mapped(&[
        ("AGENTS.md", "# Rules\n\n<!-- MANUAL -->\nMine\n"),
        ("CLAUDE.md", "@AGENTS.md\n"),
        ("site/package.json", r#"{"dependencies": {"next": "15"}}"#),
        (
            "site/app/(shop)/boats/[id]/page.tsx",
            "export default function Boat() {}",
        ),
        (
            "site/app/api/boats/route.ts",
            "/** Lists them. */\nexport function GET() {}",
        ),
        ("site/services/boat.ts", "// Talks to the registry\n"),
        ("admin/package.json", r#"{"dependencies": {"vue": "3"}}"#),
        (
            "admin/src/router.ts",
            "createRouter({ routes: [{ path: '/boats', component: () => import('@/views/Fleet.vue') }] })",
        ),
        ("admin/src/views/Fleet.vue", ""),
    ]);
    insta::assert_snapshot!(
        "monorepo",
        [
            "STRUCTURE.md",
            "docs/structure/screens.md",
            "docs/structure/api-routes.md",
            "AGENTS.md",
            "CLAUDE.md"
        ]
        .map(|path| format!("==> {path}\n{}", sandbox.read(path)))
        .join("\n")
    );

    sandbox.write(
        "docs/structure/api-routes.md",
        sandbox
            .read("docs/structure/api-routes.md")
            .replace("Lists them", "My words"),
    );
    sandbox.write("site/app/api/ports/route.ts", "export function POST() {}");
    sandbox.ctx("map").ok();
    assert_eq!(rows(&sandbox, "api-routes", 6..7), ["", "My words"]);
}

#[test]
fn the_hub_of_a_large_project_stays_under_200_lines() {
    let sandbox = Sandbox::new();
    for member in 0..60 {
        let write =
            |path: &str, content: &str| sandbox.write(&format!("app{member}/{path}"), content);
        write("package.json", r#"{"dependencies": {"next": "15"}}"#);
        write(&format!("app/topic{member}/page.tsx"), "");
        write("services/a.ts", "import './b'");
        write("services/b.ts", "import './a'");
        write(
            "api.py",
            "app = Flask()\n@app.get('/a')\n@app.get(make())\ndef a(): pass\n",
        );
        write("a.sql", "CREATE TABLE a (id INT);");
    }
    sandbox.ctx("map").ok();
    assert!(
        (150..200).contains(&sandbox.read("STRUCTURE.md").lines().count()),
        "{}",
        sandbox.read("STRUCTURE.md")
    );
}

#[test]
fn a_routes_purpose_outlasts_a_rename_a_new_prefix_and_a_syntax_error() {
    let code = |prefix: &str| format!("app = FastAPI({prefix}\n@app.get('/a')\ndef read(): pass\n");
    let (sandbox, _) = mapped(&[("old.py", &code(")"))]);
    let table = "docs/structure/api-routes.md";
    sandbox.write(table, sandbox.read(table).replace("` | |", "` | Mine |"));
    sandbox.commit("", "Map");
    let after = |change: &dyn Fn(), expected: &str| {
        change();
        sandbox.ctx("map").ok();
        assert_eq!(rows(&sandbox, "api-routes", 2..7), [expected]);
    };
    after(
        &|| drop(sandbox.git("", "mv old.py new.py")),
        "GET /a read new.py Mine",
    );
    after(
        &|| sandbox.write("new.py", code("((")),
        "GET /a read new.py Mine",
    );
    after(
        &|| sandbox.write("new.py", code(")").replace("/a", "/b")),
        "GET /b read new.py Mine",
    );
}

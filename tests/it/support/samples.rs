//! Trees that the tests of several subjects start from.

use indoc::indoc;

use super::Sandbox;

/// A committed web shop, with a secret that git ignores.
pub fn shop() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- package.json --
        {
          "name": "shop",
          "description": "Sells <b>tide</b> charts",
          "engines": {"node": ">=20"},
          "scripts": {
            "dev": "vite",
            "pretest": "x",
            "test": "vitest",
            "build": "vite build",
            "seed": "node s",
            "a; rm": "x"
          },
          "dependencies": {"react": "^18.2.0"}
        }
        -- pnpm-lock.yaml --
        -- .env.example --
        # Where to listen
        PORT=3000
        STRIPE_KEY=sk_live_1
        -- .env --
        REAL_SECRET=hunter2
        -- .gitignore [no-eol] --
        .env
        -- Dockerfile --
        FROM node
        -- src/index.ts --
        // The storefront
        -- src/api/orders.ts --
        export const orders = 1
    "#});
    sandbox.commit("", "chore: start");
    sandbox
}

/// Three listed documents, a listed folder, and another task that links in.
pub fn tidy_task() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        # tides

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-a.md | First |
        | 02 | [`02-b.md`](./02-b.md) | Second, after [a](01-a.md) |
        | 03 | 03-c.md | Third |
        | 04 | 04-old/ | Attic |

        Closing words.
        -- @work/tides/01-a.md --
        # A

        See [b](02-b.md#part).
        -- @work/tides/02-b.md --
        # B

        ## Part

        Back to [a](./01-a.md).
        -- @work/tides/03-c.md --
        # C

        Read documents 1 and 2 by 2026-01-02.
        -- @work/tides/04-old/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        -- @work/moon/notes.md --
        [theirs](../tides/02-b.md)

        Own words.
    "});
    sandbox.commit("@work", "start");
    sandbox
}

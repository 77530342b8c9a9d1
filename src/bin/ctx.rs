//! The `ctx` program.

fn main() -> std::process::ExitCode {
    ctx_tui::main(ctx_tui::Binary::Ctx)
}

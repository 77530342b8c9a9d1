//! A parsed file, and one way to read its calls, literals and comments that serves every language.

mod call;
mod doc;
mod expr;
mod tree;

pub use call::Call;
pub use expr::{Expr, is_parameter_key, parameter_key};
pub use tree::Syntax;

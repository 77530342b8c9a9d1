//! A call and its arguments, however the grammar names their parts.

use super::expr::Expr;

/// `receiver.method(arguments)`. A plain function is a method without a receiver.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub whole: Expr<'a>,
    pub receiver: Option<Expr<'a>>,
    pub method: &'a str,
    arguments: Option<Expr<'a>>,
}

impl<'a> Expr<'a> {
    pub fn call(self) -> Option<Call<'a>> {
        let callee = match self.kind() {
            "call" | "call_expression" => self.field("function")?,
            "new_expression" => self.field("constructor")?,
            _ => return None,
        };
        let method = callee
            .first_field(&["attribute", "property", "field"])
            .unwrap_or(callee);
        Some(Call {
            whole: self,
            receiver: callee.first_field(&["object", "operand", "value"]),
            method: method.text(),
            arguments: self.field("arguments"),
        })
    }

    /// The first argument, if this is a call of that method.
    pub fn argument_of(self, method: &str) -> Option<Self> {
        self.call()
            .filter(|call| call.method == method)?
            .argument(0)
    }
}

impl<'a> Call<'a> {
    /// The arguments that have no keyword.
    pub fn positional(self) -> impl Iterator<Item = Expr<'a>> {
        self.all_arguments()
            .filter(|argument| !is_keyword_argument(*argument))
    }

    pub fn argument(self, position: usize) -> Option<Expr<'a>> {
        self.positional().nth(position)
    }

    pub fn last_argument(self) -> Option<Expr<'a>> {
        self.positional().last()
    }

    /// The value of `name=value`.
    pub fn keyword(self, name: &str) -> Option<Expr<'a>> {
        let mut keywords = self
            .all_arguments()
            .filter(|argument| is_keyword_argument(*argument));
        keywords
            .find(|argument| argument.name() == Some(name))?
            .field("value")
    }

    fn all_arguments(self) -> impl Iterator<Item = Expr<'a>> {
        self.arguments.into_iter().flat_map(Expr::children)
    }
}

fn is_keyword_argument(argument: Expr) -> bool {
    argument.kind() == "keyword_argument"
}

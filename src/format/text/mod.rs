//! From bytes to tokens, in constant memory however long a line is. Only a JSON object is held whole.

mod decode;
mod lexer;
mod lines;
mod token;
mod tokens;

pub(super) use lexer::Comment;
pub(super) use lines::Lines;
pub(super) use token::{Kind, Token, spell};
pub(super) use tokens::Tokens;

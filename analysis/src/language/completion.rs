//! Suggests how a query that is being typed could go on: with a field, a function or one of a field's values.

use concertina_store::{Scale, Tree};

use super::functions::FUNCTIONS;
use super::tokens::{self, Kind, Token};
use crate::variable::Variable;

const MOST_COMPLETIONS: usize = 8;

/// One way to finish the last word of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The word, as a list shows it.
    pub word: String,
    /// The whole query with that word.
    pub query: String,
}

/// Lists the likeliest ways to finish a query's last word. It reads only the catalogue, and so knows a field's 20
/// commonest values.
pub fn completions(tree: &Tree, query: &str) -> Vec<Completion> {
    let closed = ["", "\"", "'", "`"].iter().find_map(|quote| tokens::read(&format!("{query}{quote}")).ok());
    let mut tokens = closed.unwrap_or_default();
    tokens.pop();
    let typed = tokens.pop_if(|last| last.kind != Kind::Sign && last.span.end >= query.len());
    let (start, typed) =
        typed.map_or((query.len(), String::new()), |token| (token.span.start, token.text.to_lowercase()));
    let words: Vec<(&str, String)> = match (compared_field(&tokens), tokens.last()) {
        (Some(name), _) => match tree.field(name).map(|field| &field.info.scale) {
            Ok(Scale::Categories { common, .. }) => {
                common.iter().map(|(value, _)| (value.as_str(), in_quotes_if_needed(value, '"'))).collect()
            }
            _ => Vec::new(),
        },
        (None, last)
            if !typed.is_empty()
                && last.is_none_or(|last| ["and", "or", "not", "("].iter().any(|word| last.is(word))) =>
        {
            let fields =
                Variable::names(tree).map(|name| (name, format!("{} ", in_quotes_if_needed(name, '`'))));
            fields.chain(FUNCTIONS.iter().map(|(name, _)| (*name, format!("{name}(")))).collect()
        }
        _ => Vec::new(),
    };
    let fitting = words.into_iter().filter(|(word, _)| word.to_lowercase().starts_with(&typed));
    let completion = |(word, written): (&str, String)| Completion {
        word: word.to_owned(),
        query: format!("{}{written}", &query[..start]),
    };
    fitting.map(completion).filter(|completion| completion.query != query).take(MOST_COMPLETIONS).collect()
}

/// Returns the field whose value would come after these tokens.
fn compared_field(tokens: &[Token]) -> Option<&str> {
    match tokens {
        [.., field, sign] if ["=", "==", "!="].iter().any(|known| sign.is(known)) => Some(&field.text),
        [.., last] if last.is("(") || last.is(",") => {
            match &tokens[..tokens.iter().rposition(|token| token.is("("))?] {
                [.., field, not, sign] if sign.is("in") && not.is("not") => Some(&field.text),
                [.., field, sign] if sign.is("in") => Some(&field.text),
                _ => None,
            }
        }
        _ => None,
    }
}

fn in_quotes_if_needed(text: &str, quote: char) -> String {
    let is_word = |tokens: Vec<Token>| matches!(&tokens[..], [only, _] if only.kind == Kind::Word && only.text == text && !only.is("not"));
    match tokens::read(text).is_ok_and(is_word) {
        true => text.to_owned(),
        false => format!("{quote}{}{quote}", text.replace(quote, &format!("\\{quote}"))),
    }
}

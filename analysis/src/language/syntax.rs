//! Parses a query. `not` binds tighter than `and`, and that tighter than `or`.

use super::tokens::{self, Kind, Token};
use super::{MAX_NESTING, MAX_QUERY_BYTES, QueryError, mistake};

pub(super) enum Expression {
    /// `sign` is one of `=`, `!=`, `<`, `<=`, `>`, `>=`, `~` and `in`. Only `in` has several values.
    Comparison {
        variable: Token,
        sign: Token,
        values: Vec<Token>,
    },
    Call {
        function: Token,
        arguments: Vec<Token>,
    },
    Under(Box<Self>),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

type Parsed<T = Expression> = Result<T, QueryError>;

struct Parser {
    /// The next token is the last. The end of the query is never taken off.
    tokens: Vec<Token>,
    nesting: usize,
}

pub(super) fn parse(query: &str) -> Parsed {
    if query.len() > MAX_QUERY_BYTES {
        return Err(mistake(0..0, "a query may hold 64 KiB; for many names, select from a list or a set"));
    }
    let mut tokens = tokens::read(query)?;
    tokens.reverse();
    let mut parser = Parser { tokens, nesting: 0 };
    let expression = parser.any()?;
    match parser.next() {
        Token { kind: Kind::End, .. } => Ok(expression),
        token if token.is(")") => Err(mistake(token.span, "this parenthesis closes nothing")),
        token => Err(after_condition(token, "`and` or `or`")),
    }
}

fn after_condition(token: Token, expected: &str) -> QueryError {
    let advice = match token.text.as_str() {
        "&" | "&&" | "|" | "||" => "",
        _ if token.kind == Kind::Word => "; a value with spaces needs quotes",
        _ => "",
    };
    mistake(token.span, format!("{expected} should come here{advice}"))
}

impl Parser {
    fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1]
    }

    fn next(&mut self) -> Token {
        self.tokens.pop_if(|token| token.kind != Kind::End).unwrap_or_else(|| self.peek().clone())
    }

    fn take(&mut self, text: &str) -> bool {
        self.tokens.pop_if(|token| token.is(text)).is_some()
    }

    fn any(&mut self) -> Parsed {
        self.series("or", Self::all, Expression::Any)
    }

    fn all(&mut self) -> Parsed {
        self.series("and", Self::condition, Expression::All)
    }

    fn series(
        &mut self,
        keyword: &str,
        part: fn(&mut Self) -> Parsed,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Parsed {
        let mut parts = vec![part(self)?];
        while self.take(keyword) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn nested(&mut self, part: fn(&mut Self) -> Parsed) -> Parsed {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(mistake(self.next().span, format!("a query may nest {MAX_NESTING} deep")));
        }
        let expression = part(self);
        self.nesting -= 1;
        expression
    }

    /// Reads on from an opening parenthesis.
    fn group(&mut self) -> Parsed {
        let expression = self.nested(Self::any)?;
        if self.take(")") { Ok(expression) } else { Err(after_condition(self.next(), "`and`, `or` or `)`")) }
    }

    fn condition(&mut self) -> Parsed {
        if self.take("not") {
            return Ok(Expression::Not(self.nested(Self::condition)?.into()));
        }
        if self.take("(") {
            return self.group();
        }
        let first = self.next();
        match first.kind {
            Kind::Word if first.is("under") && self.take("(") => Ok(Expression::Under(self.group()?.into())),
            Kind::Word if self.take("(") => Ok(Expression::Call { function: first, arguments: self.list()? }),
            Kind::Word | Kind::Field => self.comparison(first),
            Kind::Quoted => {
                Err(mistake(first.span, "a field should come here; one with spaces stands in `backticks`"))
            }
            _ => Err(mistake(first.span, "a condition should come here, such as country = Peru")),
        }
    }

    fn comparison(&mut self, variable: Token) -> Parsed {
        let is_negated = self.take("not");
        let sign = self.next();
        if sign.is("in") && self.take("(") {
            let values = self.list()?;
            // Like `!=`, `not in` is false where there is no value.
            let differs = |value| Expression::Comparison {
                variable: variable.clone(),
                sign: Token { text: "!=".to_owned(), ..sign.clone() },
                values: vec![value],
            };
            return Ok(match is_negated {
                true => Expression::All(values.into_iter().map(differs).collect()),
                false => Expression::Comparison { variable, sign, values },
            });
        }
        match sign.kind {
            _ if sign.is("in") => Err(mistake(self.next().span, "a list in parentheses should come here")),
            Kind::Sign if !is_negated && !"(),".contains(&sign.text) => {
                Ok(Expression::Comparison { variable, sign, values: vec![self.value()?] })
            }
            Kind::Word if !is_negated && !sign.is("and") && !sign.is("or") => Err(mistake(
                sign.span,
                "a sign such as = should come here; a field with spaces stands in `backticks`",
            )),
            _ => Err(mistake(sign.span, "one of = != < <= > >= ~ and `in` should come here")),
        }
    }

    fn value(&mut self) -> Parsed<Token> {
        match self.next() {
            token @ Token { kind: Kind::Word | Kind::Quoted | Kind::Field, .. } => Ok(token),
            token => Err(mistake(token.span, "a value should come here")),
        }
    }

    /// Reads one value or more, from an opening parenthesis to the closing one.
    fn list(&mut self) -> Parsed<Vec<Token>> {
        let mut values = vec![self.value()?];
        while self.take(",") {
            values.push(self.value()?);
        }
        if self.take(")") { Ok(values) } else { Err(after_condition(self.next(), "a comma or `)`")) }
    }
}

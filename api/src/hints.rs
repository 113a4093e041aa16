//! Guesses why a search has found nothing.

use concertina_analysis::{Query, nearest_spelling};
use concertina_store::Scale;

use crate::{Dataset, Mode, Scope, Search};

impl Dataset {
    /// Returns what the user may have meant by a search without hits, if there is a likely mistake in it.
    pub(crate) fn why_nothing_fits(&self, search: &Search) -> Option<String> {
        let text = search.text.trim();
        if let Some(Query { text: value, scope: Scope::Field(field), .. }) = self.condition_in(search) {
            let several = || {
                format!("{value:?} was taken as one value, since only a query can have several conditions")
            };
            return self
                .has_condition_within(&value)
                .then(several)
                .or_else(|| self.nearest_value(&field, &value));
        }
        if let Some((field, _)) = text.split_once(['=', '<', '>']).filter(|_| search.scope == Scope::Names) {
            let field = field.trim_end_matches('!').trim();
            if self.tree().field(field).is_ok() {
                return Some(
                    "a condition is FIELD=VALUE, or has <, <=, >= or >, and takes no other mode".to_owned(),
                );
            }
            let advice = self.nearest_field(field).map(|name| format!("; did you mean {name:?}?"));
            return Some(format!(
                "there is no field {field:?}, so the names were searched{}",
                advice.unwrap_or_default()
            ));
        }
        match (&search.scope, search.mode) {
            (Scope::Sequences, _) | (_, Mode::Regex) => None,
            _ if text.contains(['^', '$', '*', '\\']) => {
                Some("the text was taken letter by letter, and not as a regular expression".to_owned())
            }
            (Scope::Field(field), _) => self.nearest_value(field, text),
            _ => None,
        }
    }

    /// Returns the name of the field that is most like this one, if any is much like it.
    pub(crate) fn nearest_field(&self, name: &str) -> Option<&str> {
        nearest_spelling(name, self.version().fields().map(|field| field.name.as_str()))
    }

    /// Notices a second condition within the value of the first, or a word that would lead to one.
    pub(crate) fn has_condition_within(&self, value: &str) -> bool {
        let is_keyword = |word: &str| ["and", "or"].iter().any(|known| known.eq_ignore_ascii_case(word));
        let mut starts = value.match_indices([' ', '&', '|', ',', ';']).map(|(at, _)| &value[at + 1..]);
        starts.any(|rest| self.is_condition(rest))
            || value.split(' ').any(is_keyword) && value.contains(['=', '<', '>', '~'])
    }

    fn nearest_value(&self, field: &str, value: &str) -> Option<String> {
        let Scale::Categories { common, .. } = &self.tree().field(field).ok()?.info.scale else {
            return None;
        };
        let known = nearest_spelling(value, common.iter().map(|(known, _)| known.as_str()))?;
        Some(format!("did you mean {known:?}?"))
    }
}

//! Guesses why a search has found nothing.

use concertina_analysis::{Query, nearest_spelling};
use concertina_store::Scale;

use crate::{Dataset, Job, Mode, Scope, Search};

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

    /// Says where a text is that a search has not found: in other fields, in notes, or elsewhere within the names.
    pub(crate) fn where_else(&self, search: &Search, job: Job) -> Option<String> {
        const MOST_PLACES: usize = 3;
        let fields = self
            .version()
            .fields()
            .map(|field| (Scope::Field(field.name.clone()), format!("the field {:?}", field.name)));
        let scopes = [(Scope::Names, "the names".to_owned()), (Scope::Notes, "the notes".to_owned())]
            .into_iter()
            .chain(fields);
        let mode = if search.mode == Mode::Regex { Mode::Regex } else { Mode::Contains };
        let hits_in = |(scope, place): (Scope, String)| {
            let query = Query::new(&search.text, mode, scope);
            let count = concertina_analysis::search(self.context(job), &query, &mut |_| {}).ok()?.len();
            (count > 0).then(|| format!("{place} ({})", concertina_scene::group_digits(count)))
        };
        let is_new = |(scope, _): &(Scope, String)| {
            mode != search.mode || ![scope, &Scope::Everywhere].contains(&&search.scope)
        };
        let places = Vec::from_iter(scopes.filter(is_new).filter_map(hits_in).take(MOST_PLACES));
        (!places.is_empty()).then(|| format!("it occurs in {}", places.join(", ")))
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

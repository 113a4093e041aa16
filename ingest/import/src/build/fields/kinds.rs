//! What kind of values a column has. Where that is in doubt it stays text, and the user is told why.

use std::borrow::Cow;

use concertina_store::FieldKind;

use concertina_store::values::{
    DayOrder, Quantity, iso_date, number, range, within_braces, without_time, year_last_date,
};

/// Among numbers and dates these mean that there is none. In a column of text they are values: NA is Namibia.
const ABSENT: &[&str] = &[
    "na",
    "n/a",
    "#n/a",
    "nan",
    "inf",
    "-inf",
    "null",
    "none",
    "-",
    "?",
    ".",
    "unknown",
    "missing",
    "not applicable",
    "xxxx-xx-xx",
    "#div/0!",
    "#value!",
];

/// Returns the cell with a decimal point and a plain minus sign.
fn plain(cell: &str) -> Cow<'_, str> {
    if cell.contains([',', '−']) { cell.replace(',', ".").replace('−', "-").into() } else { cell.into() }
}

/// Returns whether the digits come in threes, as in `1,234`, `1 234 567` and `1.234,5`.
fn has_groups(text: &str) -> bool {
    let mut groups = text.trim_start_matches('-').split([',', '.', ' ', '\'', '\u{a0}', '\u{202f}']);
    let is_digits = |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| is_digits(first) && first.len() <= 3 && !first.starts_with('0'))
        && groups.next().is_some_and(|second| is_digits(second) && second.len() == 3)
        && groups.all(is_digits)
}

/// What the source says about how its numbers are written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numerals {
    /// A program wrote the numbers, so a comma is never part of one.
    Plain,
    Unknown,
    /// Semicolons between cells go with decimal commas.
    BesideSemicolons,
}

/// How a column's cells are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellParser {
    Text,
    Number,
    Date(DayOrder),
    Range,
    List,
}

impl CellParser {
    pub fn kind(self) -> FieldKind {
        match self {
            Self::Text => FieldKind::Category,
            Self::Number => FieldKind::Number,
            Self::Date(_) => FieldKind::Date,
            Self::Range => FieldKind::Range,
            Self::List => FieldKind::List,
        }
    }

    /// Returns the cell as it is stored, with a decimal point or the year first, and its place on a scale.
    pub fn read(self, cell: &str) -> (Cow<'_, str>, Option<Quantity>) {
        match self {
            Self::Text | Self::List => (cell.into(), None),
            Self::Range => (cell.into(), range(cell).map(Quantity::Range)),
            Self::Number if let Some(value) = number(cell) => (cell.into(), Some(Quantity::Number(value))),
            Self::Number => {
                let text = plain(cell);
                let value = number(&text).map(Quantity::Number);
                (text, value)
            }
            Self::Date(order) => {
                let Some(date) = iso_date(cell).or_else(|| year_last_date(cell, order)) else {
                    return (cell.into(), None);
                };
                let text = match without_time(cell).1 {
                    time if time.bytes().all(|byte| b"0:".contains(&byte)) => date.to_string(),
                    time => format!("{date} {time}"),
                };
                (text.into(), Some(Quantity::Date(date)))
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Form {
    Year,
    Whole,
    Pointed,
    /// The cell is like `1.234`.
    PointOrGroup,
    DecimalComma,
    /// The cell is like `1,234`.
    CommaOrGroup,
    Grouped,
    Date,
    DayFirst,
    MonthFirst,
    EitherFirst,
    /// The cell is like `{0.5,1.5}`.
    Range,
    /// The cell is like `{a,b,c}`.
    Braces,
    Other,
}

/// The forms that a column's cells have taken: how many of each, and the first.
#[derive(Default)]
pub(super) struct FormCounts([(u64, String); Form::Other as usize + 1]);

fn form(cell: &str) -> Form {
    if !cell.starts_with(|first: char| first.is_ascii_digit() || "+-−.,".contains(first)) {
        return match within_braces(cell) {
            Some(_) if range(cell).is_some() => Form::Range,
            Some(_) => Form::Braces,
            None => Form::Other,
        };
    }
    if cell.starts_with('−') {
        return form(&cell.replace('−', "-"));
    }
    if number(cell).is_some() {
        // This spares most supports the search for groups.
        let may_have_groups = cell.len() > 4 && !cell.starts_with('0');
        return match cell.bytes().any(|byte| byte == b'.') {
            false if cell.len() == 4 && iso_date(cell).is_some() => Form::Year,
            false => Form::Whole,
            true if may_have_groups && has_groups(cell) => Form::PointOrGroup,
            true => Form::Pointed,
        };
    }
    let with_point = cell.contains(',').then(|| number(&cell.replace(',', "."))).flatten();
    match (with_point, [DayOrder::DayFirst, DayOrder::MonthFirst].map(|order| year_last_date(cell, order))) {
        (Some(_), _) if has_groups(cell) => Form::CommaOrGroup,
        (Some(_), _) => Form::DecimalComma,
        (_, [Some(a), Some(b)]) if a != b => Form::EitherFirst,
        (_, [Some(_), Some(_)]) => Form::Date,
        (_, [Some(_), None]) => Form::DayFirst,
        (_, [None, Some(_)]) => Form::MonthFirst,
        _ if iso_date(cell).is_some() => Form::Date,
        _ if has_groups(cell) => Form::Grouped,
        _ => Form::Other,
    }
}

impl FormCounts {
    pub fn see(&mut self, cell: &str) {
        let form = form(cell);
        if !matches!(form, Form::Other) || !ABSENT.iter().any(|absent| absent.eq_ignore_ascii_case(cell)) {
            let (count, example) = &mut self.0[form as usize];
            if *count == 0 {
                example.extend(cell.chars().take(40));
            }
            *count += 1;
        }
    }

    /// Returns how to read the column, and the reason if it stays text though it looks like numbers or dates.
    pub fn verdict(&self, numerals: Numerals) -> (CellParser, Option<String>) {
        use Form::*;
        let has_semicolons = numerals == Numerals::BesideSemicolons;
        let count = |forms: &[Form]| forms.iter().map(|&form| self.0[form as usize].0).sum::<u64>();
        let example = |forms: &[Form]| {
            forms.iter().map(|&form| &*self.0[form as usize].1).find(|text| !text.is_empty())
        };
        let doubt = |forms: &[Form], cause: &str| {
            (CellParser::Text, example(forms).map(|cell| format!("{cell:?} {cause}")))
        };
        let number_forms = [Whole, Pointed, PointOrGroup, DecimalComma, CommaOrGroup, Grouped];
        let date_forms = [Date, DayFirst, MonthFirst, EitherFirst];
        let commas = [DecimalComma, CommaOrGroup];
        let numbers = count(&number_forms);
        let dates = count(&date_forms);
        let years = count(&[Year]);
        let others = count(&[Range, Braces, Other]);
        let has_only = |forms: &[Form]| others > 0 && count(forms) == numbers + dates + years + others;
        match () {
            () if has_only(&[Range]) => (CellParser::Range, None),
            () if has_only(&[Range, Braces]) => (CellParser::List, None),
            () if 2 * others >= numbers + dates + years => (CellParser::Text, None),
            () if others > 0 => doubt(
                &[Other, Braces, Range],
                if dates > numbers { "is not a date" } else { "is not a number" },
            ),
            () if dates > 0 && numbers > 0 => doubt(&date_forms, "is a date, and other values are numbers"),
            () if dates > 0 => match [DayFirst, MonthFirst, EitherFirst].map(|form| count(&[form]) > 0) {
                [true, true, _] => doubt(&[MonthFirst], "has the month first, and other dates the day"),
                [false, false, true] => {
                    doubt(&[EitherFirst], "may have the day or the month first; write dates as 2020-03-01")
                }
                [_, true, _] => (CellParser::Date(DayOrder::MonthFirst), None),
                _ => (CellParser::Date(DayOrder::DayFirst), None),
            },
            () if count(&commas) > 0 && numerals == Numerals::Plain => (CellParser::Text, None),
            () if count(&[Grouped]) > 0 => {
                doubt(&[Grouped], "has separators between its thousands; save it without")
            }
            () if count(&commas) > 0 && count(&[Pointed, PointOrGroup]) > 0 => {
                doubt(&commas, "has a comma, and other numbers a point")
            }
            () if count(&[CommaOrGroup]) > 0 && count(&[DecimalComma]) == 0 && !has_semicolons => {
                doubt(&[CommaOrGroup], "may have a decimal comma or a thousands separator")
            }
            () if count(&[PointOrGroup]) > 0 && count(&[Pointed]) == 0 && has_semicolons => doubt(
                &[PointOrGroup],
                "may have a decimal point or, beside semicolons, a thousands separator",
            ),
            () => (CellParser::Number, None),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the kind and the cells as stored, or the cause of a doubt.
    fn read(cells: &str, has_semicolons: bool) -> String {
        let mut forms_seen = FormCounts::default();
        cells.split('|').for_each(|cell| forms_seen.see(cell));
        match forms_seen.verdict(if has_semicolons { Numerals::BesideSemicolons } else { Numerals::Unknown })
        {
            (_, Some(cause)) => cause,
            (parser, None) => {
                format!(
                    "{:?} {}",
                    parser.kind(),
                    cells.split('|').map(|cell| parser.read(cell).0).collect::<Vec<_>>().join("|")
                )
            }
        }
    }

    #[test]
    fn columns_get_their_kind_or_a_cause() {
        for (cells, wanted) in [
            ("1|-2.50|3e-9|NA|2020", "Number 1|-2.50|3e-9|NA|2020"),
            ("0,25|1,250|7", "Number 0.25|1.250|7"),
            ("−1.5|1.200|#DIV/0!", "Number -1.5|1.200|#DIV/0!"),
            ("{1,2.5}|NA|{-3, 4}", "Range {1,2.5}|NA|{-3, 4}"),
            ("{1,2}|{1,2,3}|{a}", "List {1,2}|{1,2,3}|{a}"),
            ("{1,2}|a", "Category {1,2}|a"),
            ("1|2|(3)|4", "\"(3)\" is not a number"),
            ("0042|42", "Category 0042|42"),
            ("NA|ZA|inf", "Category NA|ZA|inf"),
            ("NA|NA", "Category NA|NA"),
            ("1.18.6.1|2.7.1.1", "Category 1.18.6.1|2.7.1.1"),
            ("2020-02-29|2019/3/1|2018-XX-XX|2017|?", "Date 2020-02-29|2019-03-01|2018|2017|?"),
            ("2020-01-02 00:00:00|2020-01-02T10:30", "Date 2020-01-02|2020-01-02 10:30"),
            ("01.02.2020|3-Mar-2021", "Date 2020-02-01|2021-03-03"),
            ("1/2/2020|13/2/2020", "Date 2020-02-01|2020-02-13"),
            ("1/2/2020|2/13/2020", "Date 2020-01-02|2020-02-13"),
            ("1/2/2020|3/4/2020", "\"1/2/2020\" may have the day or the month first"),
            ("13/2/2020|2/13/2020", "\"2/13/2020\" has the month first"),
            ("1,234|5", "\"1,234\" may have a decimal comma or a thousands separator"),
            ("1,234,567|5", "\"1,234,567\" has separators"),
            ("1,5|2.5", "\"1,5\" has a comma"),
            ("1|2|3|4|5|<1", "\"<1\" is not a number"),
            ("2021-02-29|2021-01|2021-02|2021-03|2021-04|2021-05", "\"2021-02-29\" is not a date"),
        ] {
            assert!(read(cells, false).starts_with(wanted), "{cells}: {}", read(cells, false));
        }
        assert_eq!(read("1,234|5", true), "Number 1.234|5");
        assert!(read("1.200|5", true).contains("thousands separator"));
    }
}

//! The form of each cell, such as `1,234` or `1/2/2020`, and how often each form occurs in a column.

use concertina_store::values::{
    DateNumber, DayOrder, iso_date, number, range, within_braces, year_last_date,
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

/// These may stand between the thousands of a number, and the first two before its decimals.
pub(super) const SEPARATORS: [char; 7] = [',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Year,
    Whole,
    Pointed,
    /// The cell is like `1.234`.
    PointOrGroup,
    DecimalComma,
    /// The cell is like `1,234`.
    CommaOrGroup,
    /// The cell is like `1 234`, which goes with decimal points and with decimal commas.
    Grouped,
    /// The cell is like `1,234,567` or `1 234.5`.
    GroupedWithPoint,
    /// The cell is like `1.234.567` or `1 234,5`.
    GroupedWithComma,
    Date,
    DayFirst,
    MonthFirst,
    EitherFirst,
    /// The cell is like `1/3/20`.
    ShortYear,
    /// The cell is like `{0.5,1.5}`.
    Range,
    /// The cell is like `{a,b,c}`.
    Braces,
    Other,
}

/// The forms that a column's cells have taken.
#[derive(Default)]
pub(super) struct FormCounts {
    counts: [u64; Form::Other as usize + 1],
    /// The first cell of each form that has occurred.
    examples: Vec<(Form, String)>,
    /// How many of the numbers could be dates, and how many of those are decimal years.
    pub date_numbers: u64,
    pub decimal_years: u64,
}

/// Returns the form of a number whose digits come in threes.
fn grouped(text: &str) -> Option<Form> {
    let is_digits = |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim_start_matches(['-', '+']);
    let separator = text.chars().find(|sign| SEPARATORS.contains(sign))?;
    let (whole, mark) = match text.rfind([',', '.']).filter(|&at| !text[at..].starts_with(separator)) {
        Some(at) => (is_digits(&text[at + 1..]).then_some(&text[..at])?, text[at..].chars().next()),
        None => (text, None),
    };
    let mut groups = whole.split(separator);
    let starts_well =
        groups.next().is_some_and(|first| is_digits(first) && first.len() <= 3 && !first.starts_with('0'));
    (starts_well && groups.all(|group| is_digits(group) && group.len() == 3)).then_some(
        match (separator, mark) {
            (',', _) | (_, Some('.')) => Form::GroupedWithPoint,
            ('.', _) | (_, Some(',')) => Form::GroupedWithComma,
            _ => Form::Grouped,
        },
    )
}

fn has_short_year(cell: &str) -> bool {
    let in_full = cell.rsplit_once(['/', '-']).filter(|(_, year)| year.len() == 2 && cell.len() <= 12);
    in_full.is_some_and(|(rest, year)| {
        let date = |order| year_last_date(&format!("{rest}/20{year}"), order);
        date(DayOrder::DayFirst).or(date(DayOrder::MonthFirst)).is_some()
    })
}

/// Returns the form of a cell that is no plain number.
fn form_of_text(cell: &str) -> Form {
    let ends_in_year = || cell.len() <= 20 && cell.bytes().rev().take(4).all(|byte| byte.is_ascii_digit());
    if !cell.starts_with(|first: char| first.is_ascii_digit() || "+-.,".contains(first)) {
        return match within_braces(cell) {
            Some(_) if range(cell).is_some() => Form::Range,
            Some(_) => Form::Braces,
            None if ends_in_year() && year_last_date(cell, DayOrder::DayFirst).is_some() => Form::Date,
            None => Form::Other,
        };
    }
    let with_point = cell.contains(',').then(|| number(&cell.replace(',', "."))).flatten();
    match (with_point, [DayOrder::DayFirst, DayOrder::MonthFirst].map(|order| year_last_date(cell, order))) {
        (Some(_), _) if grouped(cell).is_some() => Form::CommaOrGroup,
        (Some(_), _) => Form::DecimalComma,
        (_, [Some(a), Some(b)]) if a != b => Form::EitherFirst,
        (_, [Some(_), Some(_)]) => Form::Date,
        (_, [Some(_), None]) => Form::DayFirst,
        (_, [None, Some(_)]) => Form::MonthFirst,
        _ if iso_date(cell).is_some() => Form::Date,
        _ if has_short_year(cell) => Form::ShortYear,
        _ => grouped(cell).unwrap_or(Form::Other),
    }
}

impl FormCounts {
    pub fn see(&mut self, cell: &str) {
        if cell.starts_with('−') {
            return self.see(&cell.replace('−', "-"));
        }
        let is_numeric = cell.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
        let form = match is_numeric.then(|| number(cell)).flatten() {
            Some(value) => self.see_number(cell, value),
            None => form_of_text(cell),
        };
        if form != Form::Other || !ABSENT.iter().any(|absent| absent.eq_ignore_ascii_case(cell)) {
            if self.counts[form as usize] == 0 {
                self.examples.push((form, cell.chars().take(40).collect()));
            }
            self.counts[form as usize] += 1;
        }
    }

    #[inline]
    fn see_number(&mut self, cell: &str, value: f64) -> Form {
        // This spares most supports the search for groups.
        let may_have_groups = cell.len() > 4 && !cell.starts_with('0');
        let form = match cell.bytes().any(|byte| byte == b'.') {
            false if cell.len() == 4 && iso_date(cell).is_some() => return Form::Year,
            false => Form::Whole,
            true if may_have_groups && grouped(cell).is_some() => Form::PointOrGroup,
            true => Form::Pointed,
        };
        if let Some(way) = DateNumber::of(value) {
            self.date_numbers += 1;
            self.decimal_years += u64::from(way == DateNumber::DecimalYear);
        }
        form
    }

    pub fn count(&self, forms: &[Form]) -> u64 {
        forms.iter().map(|&form| self.counts[form as usize]).sum()
    }

    /// Returns a cell of the first of these forms that has occurred.
    pub fn example(&self, forms: &[Form]) -> &str {
        let of_form = |form: &Form| self.examples.iter().find(|(other, _)| other == form);
        forms.iter().find_map(of_form).map_or("", |(_, cell)| cell)
    }
}

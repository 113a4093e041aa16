//! What kind of values a column has. Where that is in doubt it stays text, and the user is told why.

use std::borrow::Cow;

use concertina_store::FieldKind;
use concertina_store::values::{
    DateNumber, DayOrder, Quantity, iso_date, number, range, without_time, year_last_date,
};

use super::forms::Form::{self, *};
use super::forms::{FormCounts, SEPARATORS};

const NUMBERS: [Form; 8] =
    [Whole, Pointed, PointOrGroup, DecimalComma, CommaOrGroup, Grouped, GroupedWithPoint, GroupedWithComma];
const DATES: [Form; 5] = [Date, DayFirst, MonthFirst, EitherFirst, ShortYear];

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
    /// The cells are numbers with separators between their thousands, and with this sign before their decimals.
    Grouped(char),
    Date(DayOrder),
    Range,
    List,
}

impl CellParser {
    pub fn kind(self) -> FieldKind {
        match self {
            Self::Text => FieldKind::Category,
            Self::Number | Self::Grouped(_) => FieldKind::Number,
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
            Self::Number | Self::Grouped(_) => {
                let is_separator =
                    |sign| matches!(self, Self::Grouped(mark) if sign != mark && SEPARATORS.contains(&sign));
                let text = cell.replace(is_separator, "").replace(',', ".").replace('−', "-");
                number(&text)
                    .map_or((cell.into(), None), |value| (text.into(), Some(Quantity::Number(value))))
            }
            Self::Date(order) => {
                let by_number = || number(cell).and_then(|value| DateNumber::of(value)?.date(value));
                let Some(date) = iso_date(cell).or_else(|| year_last_date(cell, order)).or_else(by_number)
                else {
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

/// What the user should know about how a column was read.
pub(super) enum Remark {
    /// It stays text, for this reason.
    Doubt(String),
    /// Its values are stored in another form, in this way.
    Converted(String),
}

type Verdict = (CellParser, Option<Remark>);

/// Returns whether a column's title says that it holds dates.
fn names_dates(title: &str) -> bool {
    const WORDS: [&str; 9] =
        ["date", "dates", "datum", "fecha", "day", "collected", "sampled", "isolated", "received"];
    let mut words = title.split(|sign: char| !sign.is_alphabetic());
    words.any(|word| word.ends_with("Date") || WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}

impl FormCounts {
    fn has(&self, forms: &[Form]) -> bool {
        self.count(forms) > 0
    }

    fn doubt(&self, forms: &[Form], cause: &str) -> Verdict {
        (CellParser::Text, Some(Remark::Doubt(format!("{:?} {cause}", self.example(forms)))))
    }

    fn converted(&self, parser: CellParser, forms: &[Form], what: &str) -> Verdict {
        let cell = self.example(forms);
        (parser, Some(Remark::Converted(format!("{what}, so {cell:?} was read as {}", parser.read(cell).0))))
    }

    /// Returns how to read the column that has this title.
    pub(super) fn verdict(&self, title: &str, numerals: Numerals) -> Verdict {
        let numbers = self.count(&NUMBERS);
        let dates = self.count(&DATES);
        let values = numbers + dates + self.count(&[Year]);
        let others = self.count(&[Range, Braces, Other]);
        let has_only = |forms: &[Form]| others > 0 && self.count(forms) == values + others;
        let may_be_dates = numerals != Numerals::Plain && self.date_numbers == numbers;
        match () {
            () if has_only(&[Range]) => (CellParser::Range, None),
            () if has_only(&[Range, Braces]) => (CellParser::List, None),
            // Programs write a list of one item without braces.
            () if numerals == Numerals::Plain && self.has(&[Range, Braces]) => (CellParser::List, None),
            () if 2 * others >= values => (CellParser::Text, None),
            () if others > 0 => self.doubt(
                &[Other, Braces, Range],
                if dates > numbers { "is not a date" } else { "is not a number" },
            ),
            () if dates > 0 && numbers > 0 && !may_be_dates => {
                self.doubt(&NUMBERS, "is a number, and other values are dates; write dates as 2020-03-01")
            }
            () if dates > 0 => self.as_dates(),
            () if numbers > 0 && may_be_dates && self.decimal_years == 0 && names_dates(title) => {
                self.as_dates()
            }
            () => self.as_numbers(numerals),
        }
    }

    /// Returns how to read a column as the kind that the user has chosen, or else why that would be a guess.
    pub(super) fn verdict_as(&self, kind: FieldKind) -> Result<Verdict, String> {
        let verdict = match kind {
            FieldKind::Number => self.as_numbers(Numerals::Unknown),
            FieldKind::Date => self.as_dates(),
            FieldKind::Range => (CellParser::Range, None),
            FieldKind::List => (CellParser::List, None),
            _ => (CellParser::Text, None),
        };
        if let (_, Some(Remark::Doubt(cause))) = verdict { Err(cause) } else { Ok(verdict) }
    }

    fn as_dates(&self) -> Verdict {
        let order = match [ShortYear, DayFirst, MonthFirst, EitherFirst].map(|form| self.has(&[form])) {
            [true, ..] => {
                return self.doubt(&[ShortYear], "has a year of two digits; write dates as 2020-03-01");
            }
            [_, true, true, _] => {
                return self.doubt(&[MonthFirst], "has the month first, and other dates the day");
            }
            [_, false, false, true] => {
                return self
                    .doubt(&[EitherFirst], "may have the day or the month first; write dates as 2020-03-01");
            }
            [_, _, true, _] => DayOrder::MonthFirst,
            _ => DayOrder::DayFirst,
        };
        let what = match number(self.example(&NUMBERS)).and_then(DateNumber::of) {
            None => return (CellParser::Date(order), None),
            Some(DateNumber::DecimalYear) => "has decimal years among its dates",
            Some(DateNumber::Days) => "has a spreadsheet's day numbers",
            Some(DateNumber::Digits) => "has dates without signs",
        };
        self.converted(CellParser::Date(order), &NUMBERS, what)
    }

    fn as_numbers(&self, numerals: Numerals) -> Verdict {
        const GROUPED: [Form; 3] = [GroupedWithPoint, GroupedWithComma, Grouped];
        const EITHER: &str = "may have a decimal mark or a thousands separator; save the numbers without separators, and with decimal points";
        let has_semicolons = numerals == Numerals::BesideSemicolons;
        let has_points = self.has(&[Pointed, GroupedWithPoint]);
        let has_commas = self.has(&[DecimalComma, GroupedWithComma]);
        // This is the decimal mark, and the form in which the other sign then parts the thousands.
        let (mark, by_other_sign) = match () {
            () if numerals == Numerals::Plain && self.has(&NUMBERS[3..]) => return (CellParser::Text, None),
            () if has_points && has_commas => {
                return self
                    .doubt(&[DecimalComma, GroupedWithComma], "has a comma, and other numbers a point");
            }
            () if has_points => ('.', CommaOrGroup),
            () if has_commas => (',', PointOrGroup),
            () if self.has(&[PointOrGroup]) && has_semicolons => return self.doubt(&[PointOrGroup], EITHER),
            () if self.has(&[CommaOrGroup]) && !has_semicolons => return self.doubt(&[CommaOrGroup], EITHER),
            () if has_semicolons => (',', PointOrGroup),
            () => ('.', CommaOrGroup),
        };
        let with_separators = [&GROUPED[..], &[by_other_sign]].concat();
        if self.has(&with_separators) {
            self.converted(CellParser::Grouped(mark), &with_separators, "has separators between thousands")
        } else {
            (CellParser::Number, None)
        }
    }
}

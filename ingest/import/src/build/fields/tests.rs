//! Which kind a column of cells gets, and how they are stored.

use super::forms::FormCounts;
use super::kinds::{Numerals, Remark};

/// Returns the kind and the cells as stored, or the cause of a doubt. A `!` shows that a conversion is announced.
fn read(title: &str, cells: &str, numerals: Numerals) -> String {
    let mut forms_seen = FormCounts::default();
    cells.split('|').for_each(|cell| forms_seen.see(cell));
    match forms_seen.verdict(title, numerals) {
        (_, Some(Remark::Doubt(cause))) => cause,
        (parser, remark) => {
            let stored: Vec<_> = cells.split('|').map(|cell| parser.read(cell).0).collect();
            format!("{:?}{} {}", parser.kind(), remark.map_or("", |_| "!"), stored.join("|"))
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
        ("1,234|5", "\"1,234\" may have a decimal mark or a thousands separator"),
        ("1,234,567|5|1,200|NA", "Number! 1234567|5|1200|NA"),
        ("1,234|12.5", "Number! 1234|12.5"),
        ("1.234.567,5|1.200|-0,5", "Number! 1234567.5|1200|-0.5"),
        ("1 234|12'345.5|0.125", "Number! 1234|12345.5|0.125"),
        ("1,234,56|1,23,4", "Category 1,234,56|1,23,4"),
        ("2020-03-01|2020.5|2019.0|2018", "Date! 2020-03-01|2020-07-02|2019-01-01|2018"),
        ("2020-03-01|43831", "Date! 2020-03-01|2020-01-01"),
        ("2020-03-01|7", "\"7\" is a number, and other values are dates"),
        ("March 1, 2020|2 April 2021|Sep-2019|2020.03.04", "Date 2020-03-01|2021-04-02|2019-09|2020-03-04"),
        ("3/21/20|01-Mar-20", "\"3/21/20\" has a year of two digits"),
        ("1,5|2.5", "\"1,5\" has a comma"),
        ("1|2|3|4|5|<1", "\"<1\" is not a number"),
        ("2021-02-29|2021-01|2021-02|2021-03|2021-04|2021-05", "\"2021-02-29\" is not a date"),
    ] {
        let found = read("x", cells, Numerals::Unknown);
        assert!(found == wanted || wanted.starts_with('"') && found.starts_with(wanted), "{cells}: {found}");
    }
}

#[test]
fn the_title_and_the_source_settle_some_doubts() {
    assert_eq!(read("x", "1,234|5", Numerals::BesideSemicolons), "Number 1.234|5");
    assert!(read("x", "1.200|5", Numerals::BesideSemicolons).contains("thousands separator"));
    assert_eq!(read("Collection date", "43831|44196.5", Numerals::Unknown), "Date! 2020-01-01|2020-12-31");
    assert_eq!(read("sampleDate", "20200229|2019", Numerals::Unknown), "Date! 2020-02-29|2019");
    assert_eq!(read("updates", "43831|44196", Numerals::Unknown), "Number 43831|44196");
    assert_eq!(read("date", "2020.5|2019.25", Numerals::Unknown), "Number 2020.5|2019.25");
    assert_eq!(read("x", "A1T|{C2G,G3A}", Numerals::Plain), "List A1T|{C2G,G3A}");
    assert_eq!(read("x", "241,303,512|5", Numerals::Plain), "Category 241,303,512|5");
}

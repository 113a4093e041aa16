//! Reads Stockholm, as Pfam, Rfam and HMMER have it. A file may hold many alignments.

use super::ImportCollector;
use super::blocks::Blocks;
use super::rows::{Rows, is_state, no_residue};
use super::symbols::SymbolDecoder;
use crate::input::{Scanner, is_blank};
use crate::{Cases, Result, Warning};
use concertina_sort::LookupBuilder;

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    collector.forgives_rest = true;
    while scanner.skip_space()?.is_some() {
        collector.alignment(|rows| read_one(scanner, rows))?;
    }
    Ok(())
}

fn read_one(scanner: &mut Scanner, rows: &mut Rows) -> Result<Vec<Warning>> {
    let mut blocks = Blocks::new(&rows.budget);
    let mut features = LookupBuilder::new(&rows.budget);
    loop {
        match scanner.word()?.as_str() {
            "//" => break,
            "" => blocks.may_start_over = true,
            "#=GF" if scanner.word()? == "ID" => rows.title(&scanner.rest_of_line()?),
            "#=GS" => {
                let name = scanner.word()?;
                let tag = scanner.word()?;
                features.push(name.as_bytes(), format!("{tag} {}", scanner.rest_of_line()?).as_bytes())?;
            }
            "#" if blocks.count() > 0 && scanner.word()? == "STOCKHOLM" => {
                return Err(
                    scanner.error_at_mark("a second alignment starts before '//' has ended the first")
                );
            }
            markup if markup.starts_with('#') => {}
            name => {
                blocks.go_to(name, scanner)?;
                blocks.may_start_over = false;
                scanner.skip_while(is_blank)?;
                // Underscores are gaps here, and residues that were left out are `~`.
                let gapped = |piece: &[u8]| {
                    Vec::from_iter(piece.iter().map(|&byte| if byte == b'_' { b'-' } else { byte }))
                };
                scanner.take_while(
                    |byte| is_state(byte) || byte == b'_',
                    |piece| blocks.extend(&gapped(piece)),
                )?;
                if scanner.skip_blanks()?.is_some() {
                    let shown = scanner.shown()?;
                    let cause = if u8::try_from(shown).is_ok_and(is_state) {
                        "a name or a row cannot hold a blank".into()
                    } else {
                        no_residue(shown)
                    };
                    return Err(scanner.error_here(cause));
                }
            }
        }
        if !scanner.next_line()? {
            return Err(scanner.error_here("the alignment does not end with '//'; was the file cut short?"));
        }
    }
    if blocks.count() == 0 {
        return Err(scanner.error_at_mark("this alignment has no rows"));
    }
    let features = features.finish()?;
    let names = blocks.end_names()?;
    let mut strays = Cases::default();
    for (name, _) in (0..features.len()).map(|number| features.pair(number)) {
        if names.numbers(name).next().is_none() {
            strays.add(1, || String::from_utf8_lossy(name).into_owned());
        }
    }
    blocks.write(rows, SymbolDecoder::default(), |_, record, _| {
        for number in features.numbers(record.name.as_bytes()) {
            let feature = String::from_utf8_lossy(features.pair(number).1);
            feature.split_once(' ').into_iter().for_each(|(tag, text)| record.node.add(tag, text));
        }
        Ok(Ok(()))
    })?;
    Ok(Vec::from_iter(strays.warning(|count, examples| Warning::FeaturesOfNoRow { count, examples })))
}

#[cfg(test)]
mod tests {
    use concertina_store::Store;

    use crate::{AddOptions, Progress};

    #[test]
    fn a_letter_beyond_ascii_is_no_residue() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("rows.sto");
        let store = Store::open(&dir.path().join("store")).unwrap();
        std::fs::write(&path, "# STOCKHOLM 1.0\na ACŁT\n//\n").unwrap();
        let error = crate::stage(&store, &path, &AddOptions::default(), &Progress::default()).err().unwrap();
        assert!(error.to_string().ends_with("'Ł' is no residue or gap"), "{error}");
    }
}

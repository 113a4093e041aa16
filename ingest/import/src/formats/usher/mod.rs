//! Reads UShER's mutation-annotated tree: a protobuf message with a Newick tree, then each node's mutations in preorder,
//! the samples that condensed leaves stand for, and each node's clades. Its parts are decoded one at a time.

mod nodes;
mod outline;

use prost::Message;

use super::ImportCollector;
use super::nested::MAX_TOKEN_BYTES;
use crate::input::Scanner;
use crate::sink::MAX_NAME_BYTES;
use crate::{Error, Position, Result, Stage};
use concertina_sort::{ByteStringsBuilder, LookupBuilder, Stack};
use nodes::Parts;

#[derive(Message)]
struct Mutation {
    /// The site's position, which is negative where the site is masked.
    #[prost(int32, tag = "1")]
    position: i32,
    #[prost(int32, tag = "3")]
    from: i32,
    #[prost(int32, repeated, tag = "4")]
    to: Vec<i32>,
}

#[derive(Message)]
struct Mutations {
    #[prost(message, repeated, tag = "1")]
    list: Vec<Mutation>,
}

#[derive(Message)]
struct Condensed {
    #[prost(string, tag = "1")]
    name: String,
    #[prost(string, repeated, tag = "2")]
    samples: Vec<String>,
}

#[derive(Message)]
struct Clades {
    /// A name for each nomenclature. All but the first node of a clade have an empty one.
    #[prost(string, repeated, tag = "1")]
    names: Vec<String>,
}

impl Mutation {
    /// Returns `None` for a record such as A9A, which changes nothing.
    fn text(&self) -> Option<String> {
        let letter = |bases: &[i32]| {
            let bits = bases
                .iter()
                .fold(0, |bits, &base| bits | if (0..4).contains(&base) { 1 << base } else { 15 });
            char::from(b"NACMGRSVTWYHKDBN"[bits])
        };
        match [letter(&[self.from]), letter(&self.to)] {
            _ if self.position < 0 => Some("masked".to_owned()),
            [from, to] => (from != to).then(|| format!("{from}{}{to}", self.position)),
        }
    }
}

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let Some(mut rest) = head.strip_prefix(b"\n") else { return false };
    let Ok(length) = prost::decode_length_delimiter(&mut rest) else { return false };
    // A text may start with a line end and a blank too.
    rest.starts_with(b"(") && (length > 127 || length > 0 && rest.get(length - 1..=length) == Some(b";\x12"))
}

/// Makes an error at the scanner's position. The file has no lines, so the column counts its bytes.
fn fault(scanner: &Scanner, cause: impl std::fmt::Display) -> Error {
    scanner.error_at(
        Position { line: 1, column: scanner.offset() + 1 },
        format!("{cause}; is the file damaged or cut short?"),
    )
}

/// Returns the number of the next part and its size.
fn part(scanner: &mut Scanner) -> Result<Option<(u32, usize)>> {
    let whole @ [_, ..] = scanner.at_least(20)? else { return Ok(None) };
    let mut rest = whole;
    let head = match prost::encoding::decode_key(&mut rest) {
        Ok((tag, prost::encoding::WireType::LengthDelimited)) => {
            prost::decode_length_delimiter(&mut rest).ok().map(|size| (tag, size))
        }
        _ => None,
    };
    let count = whole.len() - rest.len();
    let head = head.ok_or_else(|| fault(scanner, "this is no part of an UShER tree"))?;
    scanner.advance(count);
    Ok(Some(head))
}

fn decode<M: Message + Default>(scanner: &mut Scanner, size: usize) -> Result<M> {
    while size <= MAX_TOKEN_BYTES && scanner.rest()?.len() < size && scanner.lengthen()? {}
    let message = scanner.rest()?.get(..size).map(M::decode);
    let message = message.ok_or_else(|| fault(scanner, "a part goes beyond the file, or beyond 64 MiB"))?;
    let message = message.map_err(|error| fault(scanner, error))?;
    scanner.advance(size);
    Ok(message)
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let budget = collector.budget.clone();
    let progress = collector.progress;
    let Some((1, size)) = part(scanner)? else {
        return Err(fault(scanner, "an UShER file starts with its tree"));
    };
    let end = scanner.offset().saturating_add(size as u64);
    let mut outline = outline::read(scanner, end, &budget)?;
    let mut mutations = ByteStringsBuilder::new(&budget);
    let mut clades = ByteStringsBuilder::new(&budget);
    let mut samples = LookupBuilder::new(&budget);
    while let Some((tag, size)) = part(scanner)? {
        match tag {
            2 => {
                let texts: Vec<_> =
                    decode::<Mutations>(scanner, size)?.list.iter().filter_map(Mutation::text).collect();
                mutations.push(&[texts.join(", ").as_bytes()])?;
            }
            3 => {
                let Condensed { name, samples: names } = decode(scanner, size)?;
                if names.is_empty()
                    || names.iter().any(|sample| sample.len() > MAX_NAME_BYTES || sample.contains('\0'))
                {
                    return Err(fault(scanner, "a condensed leaf has no proper samples"));
                }
                samples.push(name.as_bytes(), names.join("\0").as_bytes())?;
            }
            4 => clades.push(&[decode::<Clades>(scanner, size)?.names.join("\0").as_bytes()])?,
            _ => decode::<()>(scanner, size)?,
        }
    }
    if let Some(count) = [Some(mutations.len()), Some(clades.len()).filter(|&count| count > 0)]
        .into_iter()
        .flatten()
        .find(|&count| count != outline.nodes)
    {
        return Err(fault(
            scanner,
            format!("the tree has {} nodes, but {count} are described", outline.nodes),
        ));
    }
    let parts =
        Parts { mutations: mutations.finish()?, clades: clades.finish()?, samples: samples.finish()? };
    let _resume = progress.interlude(Stage::Ordering, outline.nodes as u64);
    collector.tree(|sink| {
        let mut open = Stack::new(&budget);
        let mut count = 0;
        let tick = || {
            count += 1;
            progress.tick(count)
        };
        parts.replay(&mut outline.events, &mut open, tick, sink)?.map_err(|cause| fault(scanner, cause))?;
        Ok(Vec::new())
    })
}

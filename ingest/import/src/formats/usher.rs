//! Reads UShER's mutation-annotated tree: a protobuf message with a Newick tree, then each node's mutations in preorder,
//! the samples that condensed leaves stand for, and each node's clades. Its parts are decoded one at a time.

use prost::Message;

use super::ImportCollector;
use super::nested::MAX_TOKEN_BYTES;
use super::newick::Reader;
use crate::attributes::Record;
use crate::input::Scanner;
use crate::sink::{Label, MAX_NAME_BYTES, Sink};
use crate::{Error, Position, Result, Stage};
use concertina_sort::{ByteStrings, ByteStringsBuilder, Lookup, LookupBuilder, Spool, SpoolReader, Stack};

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
    fn text(&self) -> String {
        let letter = |bases: &[i32]| {
            let bits = bases
                .iter()
                .fold(0, |bits, &base| bits | if (0..4).contains(&base) { 1 << base } else { 15 });
            char::from(b"NACMGRSVTWYHKDBN"[bits])
        };
        if self.position < 0 {
            "masked".to_owned()
        } else {
            format!("{}{}{}", letter(&[self.from]), self.position, letter(&self.to))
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
    while scanner.rest()?.len() < 20 && scanner.lengthen()? {}
    let whole @ [_, ..] = scanner.rest()? else { return Ok(None) };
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

/// Keeps the tree until its mutations have come. A record is `(`, or `,` or `)` and a packed label.
struct Recorder {
    events: Spool,
    nodes: usize,
}

impl Sink for Recorder {
    fn open(&mut self, _: &[u8]) -> Result<()> {
        self.nodes += 1;
        Ok(self.events.put_record(b"(")?)
    }

    fn leaf(&mut self, label: &Label) -> Result<()> {
        self.nodes += 1;
        Ok(self.events.put_record(&[b",", &label.packed()[..]].concat())?)
    }

    fn close(&mut self, label: &Label) -> Result<()> {
        Ok(self.events.put_record(&[b")", &label.packed()[..]].concat())?)
    }
}

struct Parts {
    /// This and `clades` have a string for each node.
    mutations: ByteStrings,
    clades: ByteStrings,
    /// The samples of each condensed leaf. Here and in `clades`, a NUL separates the items.
    samples: Lookup,
}

pub(super) fn read(scanner: &mut Scanner, collector: &mut ImportCollector) -> Result<()> {
    let budget = collector.budget.clone();
    let progress = collector.progress;
    let Some((1, size)) = part(scanner)? else {
        return Err(fault(scanner, "an UShER file starts with its tree"));
    };
    let end = scanner.offset().saturating_add(size as u64);
    let mut recorder = Recorder { events: Spool::new(&budget), nodes: 0 };
    let warnings = Reader::new(scanner).read_tree(&mut recorder)?;
    if scanner.peek()? != Some(b';') || scanner.offset() + 1 != end {
        return Err(fault(scanner, "the tree does not end where it should"));
    }
    scanner.advance(1);
    let mut mutations = ByteStringsBuilder::new(&budget);
    let mut clades = ByteStringsBuilder::new(&budget);
    let mut samples = LookupBuilder::new(&budget);
    while let Some((tag, size)) = part(scanner)? {
        match tag {
            2 => {
                let texts: Vec<_> =
                    decode::<Mutations>(scanner, size)?.list.iter().map(Mutation::text).collect();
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
        .find(|&count| count != recorder.nodes)
    {
        return Err(fault(
            scanner,
            format!("the tree has {} nodes, but {count} are described", recorder.nodes),
        ));
    }
    let parts =
        Parts { mutations: mutations.finish()?, clades: clades.finish()?, samples: samples.finish()? };
    let _resume = progress.interlude(Stage::Ordering, recorder.nodes as u64);
    collector.tree(|sink| {
        let mut events = recorder.events.finish()?;
        let mut open = Stack::new(&budget);
        let mut count = 0;
        let tick = || {
            count += 1;
            progress.tick(count)
        };
        parts.replay(&mut events, &mut open, tick, sink)?.map_err(|cause| fault(scanner, cause))?;
        Ok(warnings)
    })
}

impl Parts {
    /// Gives the recorded tree to the sink, with its mutations and clades. The inner error is only the cause.
    fn replay(
        &self,
        events: &mut SpoolReader,
        open: &mut Stack<usize>,
        mut tick: impl FnMut() -> Result<()>,
        sink: &mut dyn Sink,
    ) -> Result<Result<(), String>> {
        // `founders` holds the nodes above the current one that start a clade.
        let mut next = 0;
        let mut founders = Vec::new();
        while let Some([event, packed @ ..]) = events.next_record()? {
            let node = if *event == b')' { open.pop()?.unwrap_or_default() } else { next };
            if *event != b')' {
                tick()?;
                next += 1;
                founders.extend(self.clades.get(node).iter().any(|&byte| byte != 0).then_some(node));
            }
            if *event == b'(' {
                open.push(node)?;
                sink.open(&[])?;
                continue;
            }
            let mut label = Label::unpacked(packed);
            let mut record = self.clades_of(&founders);
            founders.pop_if(|founder| *founder == node);
            let of_sample = record.node.comment().into_bytes();
            record.branch.add("mutations", &String::from_utf8_lossy(self.mutations.get(node)));
            label.comments = match record.label() {
                Ok(merged) => merged.comments,
                Err(cause) => return Ok(Err(cause)),
            };
            match self.samples.get(&label.name).filter(|_| *event == b',') {
                Some(samples) => self.expand(label, node, (samples, of_sample), sink)?,
                None if *event == b')' => sink.close(&label)?,
                None if label.name.ends_with(b"_leaves")
                    && memchr::memmem::find(&label.name, b"_condensed_").is_some() =>
                {
                    return Ok(Err(format!(
                        "the samples of {} are missing",
                        String::from_utf8_lossy(&label.name)
                    )));
                }
                None => sink.leaf(&label)?,
            }
        }
        Ok(Ok(()))
    }

    /// Returns the nearest clade in each nomenclature, as the attributes `clade`, `clade_2` and so on.
    fn clades_of(&self, founders: &[usize]) -> Record {
        let lists = || founders.iter().rev().map(|&node| self.clades.get(node).split(|&byte| byte == 0));
        let mut record = Record::default();
        for index in 0..lists().next().map_or(0, Iterator::count).min(16) {
            let name = lists().find_map(|mut list| list.nth(index).filter(|name| !name.is_empty()));
            let key = if index == 0 { "clade".to_owned() } else { format!("clade_{}", index + 1) };
            record.node.add(&key, &String::from_utf8_lossy(name.unwrap_or_default()));
        }
        record
    }

    /// Puts the samples in the place of a condensed leaf. If its branch has any change, they hang from the end of
    /// that instead.
    fn expand(
        &self,
        leaf: Label,
        node: usize,
        (samples, comments): (&[u8], Vec<u8>),
        sink: &mut dyn Sink,
    ) -> Result<()> {
        if !samples.contains(&0) {
            return sink.leaf(&Label { name: samples.into(), ..leaf });
        }
        let has_branch = node == 0
            || !self.mutations.get(node).is_empty()
            || leaf.length.is_some_and(|length| length != 0.0);
        let mut sample = Label { length: leaf.length.map(|_| 0.0), comments, ..Label::default() };
        has_branch.then(|| sink.open(&[])).transpose()?;
        for name in samples.split(|&byte| byte == 0) {
            name.clone_into(&mut sample.name);
            sink.leaf(&sample)?;
        }
        if has_branch { sink.close(&Label { name: Vec::new(), ..leaf }) } else { Ok(()) }
    }
}

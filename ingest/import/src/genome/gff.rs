//! Reads the coding sequences of a GFF3 file, and the bases after its `##FASTA` line.

use std::collections::HashMap;
use std::ops::Range;

use super::{Annotation, Coding, read_fasta};

struct Line<'a> {
    kind: &'a str,
    columns: Range<u32>,
    is_reverse: bool,
    phase: u32,
    attributes: &'a str,
}

impl<'a> Line<'a> {
    /// Also returns the name of the line's sequence.
    fn read(text: &'a str) -> Option<(&'a str, Self)> {
        let [sequence, _, kind, start, end, _, strand, phase, attributes] =
            *Vec::from_iter(text.splitn(9, '\t'))
        else {
            return None;
        };
        let columns = start.parse::<u32>().ok()?.checked_sub(1)?..end.parse().ok()?;
        let line =
            Self { kind, columns, is_reverse: strand == "-", phase: phase.parse().unwrap_or(0), attributes };
        (!line.columns.is_empty() && ["+", "-", ".", "?"].contains(&strand)).then_some((sequence, line))
    }

    /// Older files of Nextstrain have `key "value"`, as GTF does.
    fn get(&self, key: &str) -> Option<&'a str> {
        let mut pairs = self.attributes.split(';').filter_map(|pair| pair.trim().split_once(['=', ' ']));
        pairs.find(|(known, _)| *known == key).map(|(_, value)| value.trim().trim_matches('"'))
    }
}

pub(super) fn starts_like_it(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(&head[..head.len().min(16 << 10)]);
    let first = text.lines().find(|line| !line.starts_with('#') && !line.trim().is_empty());
    text.trim_start().starts_with("##gff-version")
        || first.and_then(Line::read).is_some_and(|(_, line)| ["CDS", "gene", "region"].contains(&line.kind))
}

pub(super) fn read(text: &str) -> Result<Annotation, String> {
    let (features, fasta) = text.split_once("##FASTA").unwrap_or((text, ""));
    let mut annotation = if fasta.is_empty() { Annotation::default() } else { read_fasta(fasta.as_bytes())? };
    let mut lines = Vec::new();
    for (number, text) in
        (1..).zip(features.lines()).filter(|(_, text)| !text.starts_with('#') && !text.trim().is_empty())
    {
        let malformed =
            || format!("line {number}: a line of GFF3 has nine cells, with a start, an end and a strand");
        let (sequence, line) = Line::read(text).ok_or_else(malformed)?;
        if !lines.is_empty() && sequence != annotation.name {
            return Err(format!(
                "it annotates both {:?} and {sequence:?}; give only the sequence that the tree was built from",
                annotation.name
            ));
        }
        sequence.clone_into(&mut annotation.name);
        lines.push(line);
    }

    // Nextclade's older files have only genes, each of which is a coding sequence.
    let kind = if lines.iter().any(|line| line.kind == "CDS") { "CDS" } else { "gene" };
    let mut groups: Vec<Vec<&Line>> = Vec::new();
    let mut places = HashMap::new();
    let by_id: HashMap<_, _> = lines.iter().filter_map(|line| Some((line.get("ID")?, line))).collect();
    for line in lines.iter().filter(|line| line.kind == kind) {
        // The exons of a transcript may have an id each, while two products of one gene have that gene as their parent.
        let parent = line.get("Parent");
        let is_transcript =
            |id: &&str| by_id.get(id).is_some_and(|line| ["mRNA", "transcript"].contains(&line.kind));
        let key = parent.filter(is_transcript).or(line.get("ID")).or(parent);
        let place = key.map_or(groups.len(), |key| *places.entry(key).or_insert(groups.len()));
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(line);
    }
    annotation.codings = groups.into_iter().map(|group| coding(group, &by_id)).collect();
    if annotation.codings.is_empty() { Err("it has no CDS and no gene".to_owned()) } else { Ok(annotation) }
}

fn coding(mut group: Vec<&Line>, by_id: &HashMap<&str, &Line>) -> Coding {
    group.sort_by_key(|line| line.columns.start);
    if group[0].is_reverse {
        group.reverse();
    }
    let first = group[0];
    let lineage =
        || std::iter::successors(Some(first), |line| by_id.get(line.get("Parent")?).copied()).take(4);
    let by_key = |key: &str| lineage().find_map(|line| line.get(key));
    let of_gene = lineage().filter(|line| line.kind == "gene").find_map(|line| line.get("Name"));
    // NCBI's `Name` of a coding sequence is that of its protein.
    let name = ["gene", "gene_name"].into_iter().find_map(by_key).or(of_gene);
    let name = name.or_else(|| ["locus_tag", "Name", "ID"].into_iter().find_map(by_key));
    Coding {
        name: name.unwrap_or("CDS").replace("%20", " ").replace("%2C", ","),
        parts: group.iter().map(|line| (line.columns.clone(), line.is_reverse)).collect(),
        phase: first.phase,
        code: first.get("transl_table").map_or(1, |text| text.parse().unwrap_or(0)),
    }
}

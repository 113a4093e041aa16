//! Queries, counts, carriers and nearest leaves, on a tree with a table and as many mutations as leaves.

use std::fs::File;
use std::io::{BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use concertina_store::values::Site;
use concertina_store::{Baseline, Store};
use fastrand::Rng;

use crate::process::{Cost, capped, concertina, median, run};
use crate::scenes::{self, Extra};
use crate::table::{self, Row};
use crate::{alignments, peer};

const DUCKDB: &str = "2.0.1";
const SITES: usize = 30_000;
/// A gene covers every site, so that most mutations change an amino acid.
const GENES: &str = "##gff-version 3\nref\t.\tCDS\t1\t30000\t.\t+\t0\tgene=G\n";

struct Figures {
    add: Cost,
    genome: Cost,
    /// Ours and DuckDB's.
    query: [Cost; 2],
    count: [Cost; 2],
    carriers: [Cost; 2],
    nearest: Cost,
    first_color_ms: f64,
    color_ms: [f64; 3],
}

const ROWS: &[Row<Figures>] = &[
    ("`add`, s", None, |all| all.add.seconds),
    ("Heap of `add`, MiB", Some(512.0), |all| all.add.heap_mib),
    ("Adding the genome and translating, s", None, |all| all.genome.seconds),
    ("Heap of that, MiB", Some(512.0), |all| all.genome.heap_mib),
    ("A query over three fields, ms", None, |all| 1000.0 * all.query[0].seconds),
    ("That ÷ DuckDB", Some(1.0), |all| all.query[0].seconds / all.query[1].seconds),
    ("A count by three fields, ms", None, |all| 1000.0 * all.count[0].seconds),
    ("That ÷ DuckDB", Some(1.0), |all| all.count[0].seconds / all.count[1].seconds),
    ("Heap of that count, MiB", Some(512.0), |all| all.count[0].heap_mib),
    ("Counting the carriers of a nucleotide, ms", Some(50.0), |all| 1000.0 * all.carriers[0].seconds),
    ("Counting the carriers of an amino acid, ms", Some(50.0), |all| 1000.0 * all.carriers[1].seconds),
    ("The 50 nearest leaves, ms", Some(50.0), |all| 1000.0 * all.nearest.seconds),
    ("First colouring by a site, ms", None, |all| all.first_color_ms),
    ("Scene p95, coloured by a site, ms", Some(8.0), |all| all.color_ms[1]),
];

/// Copies `plain.nwk` to `tree.nwk` with a mutation on half of its branches, and writes their reference.
fn add_mutations(dir: &Path) -> Result<()> {
    let mut rng = Rng::with_seed(3);
    let mut genome = Vec::from_iter((0..SITES).map(|_| b"ACGT"[rng.usize(..4)]));
    std::fs::write(dir.join("genes.gff3"), [GENES.as_bytes(), b"##FASTA\n>ref\n", &genome, b"\n"].concat())?;
    let mut out = BufWriter::new(File::create(dir.join("tree.nwk"))?);
    // It has, for each open node, the site that its branch changes and the base before.
    let mut open = Vec::new();
    for byte in BufReader::new(File::open(dir.join("plain.nwk"))?).bytes() {
        match byte? {
            byte @ (b'(' | b't') => {
                let site = (rng.bool() && !open.is_empty()).then(|| rng.usize(..SITES));
                let others = |base: u8| b"ACGT".iter().copied().filter(move |&other| other != base);
                open.push(site.map(|site| {
                    let old = genome[site];
                    genome[site] = others(old).nth(rng.usize(..3)).unwrap_or(old);
                    (site, old)
                }));
                out.write_all(&[byte])?;
            }
            b':' => {
                if let Some((site, old)) = open.pop().flatten() {
                    let new = std::mem::replace(&mut genome[site], old);
                    write!(out, "[&mutations={}{}{}]", char::from(old), site + 1, char::from(new))?;
                }
                out.write_all(b":")?;
            }
            byte => out.write_all(&[byte])?,
        }
    }
    Ok(out.flush()?)
}

fn write_table(dir: &Path, leaves: u64) -> Result<()> {
    let mut rng = Rng::with_seed(4);
    let mut out = BufWriter::new(File::create(dir.join("table.csv"))?);
    writeln!(out, "name,country,lineage,date")?;
    for leaf in 1..=leaves {
        let [country, lineage, year, month, day] =
            [0..30, 0..200, 2020..2024, 1..13, 1..29].map(|range| rng.u32(range));
        writeln!(out, "t{leaf},C{country},L{lineage},{year}-{month:02}-{day:02}")?;
    }
    Ok(out.flush()?)
}

fn measure(dir: &Path, leaves: u64) -> Result<Figures> {
    concertina(dir, &format!("generate random --leaves {leaves} -o plain.nwk"))?;
    add_mutations(dir)?;
    write_table(dir, leaves)?;
    let add = concertina(dir, "add tree.nwk")?;
    concertina(dir, "add table.csv --to tree")?;
    let genome = concertina(dir, "add genes.gff3 --to tree")?;
    let peer = peer::python(dir, ["duckdb", DUCKDB], include_str!("ask.py"), "600")?;
    let duckdb = |statement: &str| {
        let mut command = std::process::Command::new(peer.get_program());
        command.args(peer.get_args()).arg(statement).current_dir(dir).env("PYTHONPATH", "with-duckdb");
        run(&mut command)
    };
    duckdb("create table samples as from 'table.csv'")?;

    let ours = |words: &str, query: &str| {
        let selection = ["--query", query].into_iter().filter(|_| !query.is_empty());
        run(capped(dir, words).args(selection))
    };
    let first_count = |cost: &Cost| -> Result<u64> {
        serde_json::from_str::<serde_json::Value>(&cost.stdout)?[0]["leaves"].as_u64().context("a count")
    };
    let in_turns = |words: &str, query: &str, statement: &str| -> Result<[Cost; 2]> {
        let turns = (0..7).map(|_| Ok((ours(words, query)?, duckdb(statement)?)));
        let costs = <[Vec<Cost>; 2]>::from(turns.collect::<Result<(Vec<_>, Vec<_>)>>()?).map(median);
        ensure!(first_count(&costs[0])? == costs[1].stdout.trim().parse::<u64>()?, "DuckDB disagrees");
        Ok(costs)
    };
    let query = in_turns(
        "count tree",
        "country = C7 and date >= 2021-06-01 and not lineage ~ \"^L1\"",
        "select count(*) from samples where country = 'C7' and date >= '2021-06-01' and not regexp_matches(lineage, '^L1')",
    )?;
    let count = in_turns(
        "count tree --by country --by lineage --by date:year",
        "",
        "select count(*) as leaves, country, lineage, year(date) from samples group by all order by leaves desc",
    )?;
    let repeated =
        |words: &str, query: &str| (0..7).map(|_| ours(words, query)).collect::<Result<_>>().map(median);
    let carriers = |flag: &str| -> Result<Cost> {
        let listed: serde_json::Value =
            serde_json::from_str(&concertina(dir, &format!("mutations tree{flag}"))?.stdout)?;
        let commonest = &listed[0];
        let cost = repeated(
            "count tree",
            &format!("carries({})", commonest["mutation"].as_str().context("a mutation")?),
        )?;
        ensure!(commonest["leaves"] == first_count(&cost)?, "the carriers are not those that are listed");
        Ok(cost)
    };
    let carriers = [carriers("")?, carriers(" --amino")?];
    let nearest = repeated(&format!("nearest tree t{} -k 50", leaves / 3), "")?;

    let store = Store::open(&dir.join("store"))?;
    let mut version = store.newest("tree")?.context("the tree")?;
    version.summary.alignment = None;
    let tree = store.tree(&version, concertina_store::Access::Sparse)?;
    let start = Instant::now();
    tree.site_classes(&Site::of_column(240))?;
    let first_color_ms = start.elapsed().as_secs_f64() * 1000.0;
    let [color_ms] = scenes::measure([(&tree, Extra::ColorBy("site:241"))])?;
    Ok(Figures { add, genome, query, count, carriers, nearest, first_color_ms, color_ms })
}

pub fn report(dir: &Path, leaves: u64) -> Result<()> {
    table::print(
        &format!("{leaves} leaves with as many mutations"),
        ROWS,
        &[("random", measure(dir, leaves)?)],
    );
    let store = Store::open(&dir.join("store"))?;
    let all = [
        ("residues", alignments::scenes(&store, "tree", None)?),
        ("differences", alignments::scenes(&store, "tree", Some(Baseline::Reference))?),
    ];
    table::print("Scenes of its implied alignment", alignments::SCENES, &all);
    Ok(())
}

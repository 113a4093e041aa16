//! Ten times the leaves cost about the same: in nodes visited, in pages of the store touched, and in heap.
//!
//! These count, so they give one answer on a slow machine and a fast one. The allocator counts for the whole process,
//! which is why this is a program of its own, with one test.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use concertina_analysis::compare;
use concertina_import::{Genomes, Progress, Recipe, Shape, TreeContext, generate, generate_genomes};
use concertina_ingest::AddOptions;
use concertina_scene::{Canvas, Differences, Frame, HorizontalAxis, Layer, Request, Style, View, build};
use concertina_store::{Access, Layout, LeafRank, NodeId, NodeSetBuilder, Store, Tree, Version};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// So small that the smaller tree fills every buffer too.
const MEMORY: u64 = 4 << 20;
/// Coarser than the smaller tree's pages, or that would be read whole and prove nothing.
const PICTURE: [u16; 2] = [240, 160];
/// Levels of detail are fourfold apart, so a cost that is bounded still swings. One that follows the data grows tenfold.
const MOST_GROWTH: f64 = 3.0;
/// Counts below this are not told apart.
const FEW: u64 = 24;

/// What was done, what was counted, and the count.
type Counts = Vec<(&'static str, &'static str, u64)>;

fn with_heap<T>(job: impl FnOnce() -> T) -> (T, u64) {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let result = job();
    (result, (HEAP.peak_usage() - before) as u64)
}

struct Specimen {
    store: Store,
    dir: tempfile::TempDir,
    counts: Counts,
}

impl Specimen {
    fn new() -> Self {
        let dir = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        Self { store: Store::open(&dir.path().join("store")).unwrap(), dir, counts: Counts::new() }
    }

    fn add(&mut self, name: &str, write: impl FnOnce(&mut File) -> concertina_import::Result<()>) -> Version {
        let path = self.dir.path().join(name);
        let mut options = AddOptions::default();
        write(&mut File::create(&path).unwrap()).unwrap();
        options.memory = MEMORY;
        let (added, heap) =
            with_heap(|| concertina_ingest::add(&self.store, &path, &options, &Progress::default()));
        self.counts.push(("add", "bytes of heap", heap));
        added.unwrap().version
    }

    fn columns(&self) -> Vec<PathBuf> {
        let entries = |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        entries(self.dir.path().join("store/columns")).flat_map(entries).collect()
    }

    fn cached_pages(&self) -> u64 {
        let listing = Command::new("fincore").args(["-nr", "-o", "PAGES"]).args(self.columns()).output();
        let listing = String::from_utf8(listing.expect("fincore, which tests/run installs").stdout).unwrap();
        listing.lines().map(|pages| pages.parse::<u64>().unwrap()).sum()
    }

    /// Only pages that nobody has mapped can go.
    fn empty_page_cache(&self) {
        let script = r#"for file; do dd iflag=nocache count=0 status=none < "$file"; done"#;
        assert!(
            Command::new("sh").args(["-c", script, "sh"]).args(self.columns()).status().unwrap().success()
        );
        assert_eq!(self.cached_pages(), 0, "{} must lie on a disk", Path::display(self.dir.path()));
    }

    fn draw(&mut self, version: &Version, requests: Vec<(&'static str, Request)>) {
        for (title, request) in requests {
            self.empty_page_cache();
            let tree = self.store.tree(version, Access::Sparse).unwrap();
            let opened = self.cached_pages();
            let (scene, heap) = with_heap(|| build(&tree, &request, &|| false).unwrap());
            assert!(scene.is_complete && scene.primitives() > 0, "{title}");
            let pages = self.cached_pages() - opened;
            let counts = [("nodes visited", scene.nodes_visited), ("pages", pages), ("bytes of heap", heap)];
            self.counts.extend(counts.map(|(what, count)| (title, what, count)));
        }
    }
}

fn request(tree: &Tree, change: impl FnOnce(&mut Request)) -> Request {
    let mut request =
        Request::new(View::new(tree.summary(), Layout::Phylogram), Canvas::new(PICTURE[0], PICTURE[1]));
    change(&mut request);
    request.prepare(tree).unwrap();
    request
}

/// Down to one leaf, and to one column if there are any.
fn stretch(tree: &Tree, Request { view, canvas, .. }: &mut Request) {
    let frame = Frame::new(tree.summary(), view.clone(), canvas);
    let [x, y] = view.axes_mut(HorizontalAxis::Columns);
    *x = x.stretch(0.6, 20.0, frame.letter_share());
    *y = y.stretch(0.37, 1e9, frame.line_share());
}

fn of_a_tree(shape: Shape, leaves: u32) -> Counts {
    let mut specimen = Specimen::new();
    let progress = Progress::default();
    let mut recipe = Recipe::new(shape, leaves.into());
    let first = specimen.add("a.nwk", |file| generate(recipe, file, &progress));
    recipe.shuffled = 0.01;
    let second = specimen.add("b.nwk", |file| generate(recipe, file, &progress));
    let store = &specimen.store;
    let table = specimen.dir.path().join("t.csv");
    let mut rows = "name,kind\n".to_owned();
    (1..=leaves).for_each(|leaf| writeln!(rows, "t{leaf},k{}", leaf / 1000 % 7).unwrap());
    fs::write(&table, rows).unwrap();
    let tree = store.tree(&first, Access::Sweep).unwrap();
    let first = TreeContext::new(store, &first, &tree, 512 << 20, &progress)
        .join_table(&table, None)
        .unwrap()
        .version;

    let comparison = compare(store, [&first, &second], Access::Sweep, 512 << 20, &progress).unwrap();
    let differences = Differences::of(&tree, [&*comparison.sides[0]], 1.0).unwrap();
    let mut marks = NodeSetBuilder::new(tree.scratch());
    let mut rng = fastrand::Rng::with_seed(1);
    let scattered = (0..tree.summary().nodes).filter(|_| rng.u8(..20) == 0);
    scattered.map(NodeId).for_each(|id| marks.push(id..id.next()).unwrap());
    let marks = vec![Layer::new("", [220, 38, 127], marks.finish().unwrap())];
    let focus = tree.leaf(LeafRank(leaves / 3)).unwrap();
    let requests = vec![
        ("phylogram", request(&tree, |_| {})),
        ("cladogram", request(&tree, |asked| asked.view.layout = Layout::Cladogram)),
        ("stretched", request(&tree, |asked| stretch(&tree, asked))),
        ("marked", request(&tree, |asked| asked.layers = marks)),
        ("coloured", request(&tree, |asked| asked.view.color_by = Some("kind".to_owned()))),
        ("compared", request(&tree, |asked| asked.layers = differences.layers(asked.canvas.theme))),
        (
            "treemap",
            request(&tree, |asked| (asked.view.style, asked.canvas) = (Style::Treemap, Canvas::new(48, 48))),
        ),
        (
            "DOI tree",
            request(&tree, |asked| {
                (asked.view.style, asked.view.doi) = (Style::Doi, asked.view.doi.focused(focus))
            }),
        ),
    ];
    drop((tree, comparison));
    specimen.draw(&first, requests);
    specimen.counts
}

fn of_an_alignment(rows: u32) -> Counts {
    let mut specimen = Specimen::new();
    let genomes = Genomes::new(Recipe::new(Shape::Balanced, rows.into()), 64);
    let version = specimen.add("a.fasta", |file| generate_genomes(genomes, file, &Progress::default()));
    let tree = specimen.store.tree(&version, Access::Sweep).unwrap();
    let requests = vec![
        ("overview", request(&tree, |_| {})),
        ("stretched", request(&tree, |asked| stretch(&tree, asked))),
    ];
    drop(tree);
    specimen.draw(&version, requests);
    specimen.counts
}

#[test]
fn ten_times_the_leaves_cost_about_the_same() {
    let mut grown = String::new();
    for shape in [Shape::Random, Shape::Balanced, Shape::Ladder, Shape::Star, Shape::Deep]
        .map(Some)
        .into_iter()
        .chain([None])
    {
        let [small, large] = [100_000, 1_000_000]
            .map(|leaves| shape.map_or_else(|| of_an_alignment(leaves), |shape| of_a_tree(shape, leaves)));
        for ((title, what, small), (_, _, large)) in small.into_iter().zip(large) {
            let line = format!("{shape:?}, {title}: {small} {what}, then {large}\n");
            print!("{line}");
            assert!(large > 0, "nothing was counted for {line}");
            grown += if large as f64 > MOST_GROWTH * small.max(FEW) as f64 { &line } else { "" };
        }
    }
    assert!(grown.is_empty(), "{grown}");
}

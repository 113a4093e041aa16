//! An interaction with the real window, played once from a cold disk and once more warm. After each step the store
//! must show that the step has happened.

use std::path::Path;

use anyhow::{Result, ensure};
use concertina_scene::{Axis, HorizontalAxis, View};
use concertina_store::{Edit, Layout, Reference, Store, Version};

use crate::process::{capped, concertina, evict, piped, run};
use crate::scenes::percentiles;
use crate::table::number;
use crate::window::{Spent, Window};

/// A leaf or column that has this share of its axis can be read.
const READABLE: f64 = 0.005;

struct Replay<'a> {
    dir: &'a Path,
    store: &'a Store,
    version: &'a Version,
    window: Window,
    steps: Vec<(&'static str, Spent)>,
}

impl Replay<'_> {
    /// Returns the view that the step has left, and keeps a picture of it.
    fn step(&mut self, title: &'static str, lines: &[&str]) -> Result<View> {
        self.steps.push((title, self.window.play(lines)?));
        let picture = format!("{}-{}.png", self.version.name, title.replace(' ', "-"));
        self.window.save_picture(&Path::new(env!("CARGO_TARGET_TMPDIR")).join(picture))?;
        Ok(View::as_left(self.store, self.version)?)
    }

    fn play(&mut self) -> Result<()> {
        let leaves = self.version.summary.leaves;
        let has_cells = self.version.is_alignment();
        let is_open = |axis: &Axis| axis.share(&(axis.peak().0.start..axis.peak().0.start + 1)) > READABLE;
        self.step("open", &[])?;
        self.window.fill_screen()?;

        // A click of this button is two notches, which more than double the stretch.
        let wheel = format!("click --repeat {} --delay 100 4", leaves.ilog2());
        let turn = if has_cells { format!("keydown ctrl {wheel} keyup ctrl") } else { wheel.clone() };
        let stretched = self.step("wheel", &["mousemove 900 400", &turn])?;
        let axes = &stretched.axes(HorizontalAxis::Columns)[usize::from(!has_cells)..];
        ensure!(axes.iter().copied().all(is_open), "the wheel did not reach one leaf or cell");

        let slide = "mousemove_relative 0 4 sleep 0.02 ".repeat(60);
        let dragged = self.step("drag", &[&format!("mousedown 1 {slide}mouseup 1")])?;
        ensure!(dragged.y.peak().0 != stretched.y.peak().0, "the drag moved nothing");

        let two = self.step("two foci", &["key h", "mousemove 900 120", &wheel])?.y;
        let second = two.cell_at(0.07) as u64;
        let is_apart = matches!(two.held(), [held] if !held.contains(&second));
        ensure!(is_apart && two.share(&(second..second + 1)) > READABLE, "there are no two foci");

        // No other name starts with this one.
        let name = format!("t{}", u64::from(leaves) * 7 / 9);
        self.step("search", &["key slash sleep 0.2", &format!("type --delay 120 {name}"), "key Return"])?;
        self.step("mark", &["key m"])?;
        let sets = self.store.annotations(self.version, None)?.sets;
        let set = sets.first().map_or("", |set| &set.name);
        let marked = run(capped(self.dir, "mark show").args([set, &self.version.name]))?;
        let marked: serde_json::Value = serde_json::from_str(&marked.stdout)?;
        ensure!(marked[0]["name"] == name && marked[1].is_null(), "{marked} is marked, and not {name}");

        if has_cells {
            self.step("mark a cell", &["key Escape mousemove 900 120 sleep 0.3 click 1 sleep 0.3 key m"])?;
            let sets = self.store.annotations(self.version, None)?.sets;
            ensure!(sets.iter().any(|set| set.cells.count() == 1), "no cell is marked");
        } else if self.version.number > 1 {
            let turn = format!("mousemove 600 500 {wheel} key j sleep 0.5 key j");
            self.step("compare", &["key Escape Escape shift+h r b sleep 1", &turn])?;
            let before = self.store.resolve(&Reference::parse(&format!("{}@1", self.version.name)))?;
            ensure!(!View::as_left(self.store, &before)?.y.is_uniform(), "the other tree did not follow");
        }
        Ok(())
    }
}

/// Plays on the newest version of a dataset whose leaves are `t1`, `t2` and so on.
pub fn report_on(dir: &Path, name: &str, corner: &str) -> Result<()> {
    let store = Store::open(&dir.join("store"))?;
    let version = store.resolve(&Reference::parse(name))?;
    let mut rounds = Vec::new();
    for pages in ["cold", "warm"] {
        eprintln!("replay on {corner}, {pages}");
        for version in store.versions()?.iter().filter(|version| version.name == name) {
            store.set_last_view(version, &View::new(&version.summary, Layout::Phylogram))?;
            let sets = store.annotations(version, None)?.sets.into_iter();
            store.edit(version, sets.map(|set| Edit::RemoveSet { set: set.name }).collect())?;
        }
        if pages == "cold" {
            // The program and its drivers stay in the page cache, so that only the store's bytes are counted.
            Window::open(dir, name)?.play(&[])?;
            evict(&dir.join("store"))?;
        }
        let window = Window::open(dir, name)?;
        let mut replay = Replay { dir, store: &store, version: &version, window, steps: Vec::new() };
        replay.play()?;
        rounds.push((pages, replay.steps));
    }
    println!("| {corner} | Scene, ms | GPU, ms | Frame, ms | MiB read | Last scene after, s | Heap, MiB |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (pages, steps) in rounds {
        for (title, spent) in steps {
            let spread = |times: Vec<f64>| match times.is_empty() {
                true => number(f64::NAN),
                false => percentiles(times).map(number).join(" / "),
            };
            let times = [spent.scenes, spent.draws, spent.frames].map(spread).join(" | ");
            let rest = [spent.read_mib, spent.lag_s, spent.heap_mib].map(number).join(" | ");
            println!("| {title}, {pages} | {times} | {rest} |");
        }
    }
    println!();
    Ok(())
}

pub fn report(dir: &Path, leaves: u64) -> Result<()> {
    for shuffle in [0, 1] {
        piped(dir, &format!("generate random --leaves {leaves} --shuffle {shuffle}"), "add - --name tree")?;
    }
    concertina(dir, "compare tree@1 tree@2")?;
    report_on(dir, "tree", &format!("{leaves} leaves"))
}

//! Plays the user: sends input to the app and runs its frames, on a clock of its own.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use concertina_api::{Destination, GenerateRequest, Job, Shape};
use concertina_scene::{Scene, View};
use concertina_session::Document;
use concertina_store::Store;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, pos2};

use crate::Launch;
use crate::app::{App, Underlay};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        unreachable!("files are streamed")
    }
}

pub fn balanced_tree(request: GenerateRequest) -> Vec<u8> {
    let mut text = Vec::new();
    request.write_tree(Shape::Balanced, Destination::Stream(&mut text), Job::unwatched()).unwrap();
    text
}

pub struct User {
    pub app: App,
    pub dir: tempfile::TempDir,
    pub copied: String,
    context: egui::Context,
    now: f64,
    underlays: Vec<Underlay>,
    /// What the last frame wrote, and where.
    texts: Vec<(String, Pos2)>,
}

impl User {
    pub fn new() -> Self {
        let dir = tempfile::tempdir().unwrap();
        let context = egui::Context::default();
        let app =
            App::new(&context, Store::open(&dir.path().join("store")).unwrap().into(), Launch::default());
        let mut user = Self {
            app,
            dir,
            copied: String::new(),
            context,
            now: 0.0,
            underlays: Vec::new(),
            texts: Vec::new(),
        };
        user.wait();
        user
    }

    /// Opens a balanced tree of leaves `t1` to `t4096`, without lengths.
    pub fn with_big_tree() -> Self {
        let mut request = GenerateRequest::new(4096);
        request.has_lengths = false;
        Self::with_tree(balanced_tree(request))
    }

    pub fn with_tree(newick: impl AsRef<[u8]>) -> Self {
        let mut user = Self::new();
        user.drop_file("tree.nwk", newick);
        user
    }

    pub fn drop_file(&mut self, name: &str, content: impl AsRef<[u8]>) {
        self.drop_files(&[(name, content)]);
    }

    pub fn drop_files(&mut self, files: &[(&str, impl AsRef<[u8]>)]) {
        files.iter().for_each(|(name, content)| std::fs::write(self.dir.path().join(name), content).unwrap());
        self.drop_paths(files.iter().map(|(name, _)| *name));
        self.wait();
    }

    pub fn drop_paths<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        let dropped_files = names.into_iter().map(|name| Arc::new(Dropped(self.dir.path().join(name))) as _);
        self.frame(RawInput { dropped_files: dropped_files.collect(), ..RawInput::default() });
    }

    pub fn restart(&mut self) {
        self.context = egui::Context::default();
        self.app = App::new(&self.context, self.store().into(), Launch::default());
        self.wait();
    }

    /// Opens the store as a second program would.
    pub fn store(&self) -> Store {
        Store::open(&self.dir.path().join("store")).unwrap()
    }

    fn frame(&mut self, input: RawInput) {
        self.now += 0.02;
        let screen_rect = Some(Rect::from_min_max(Pos2::ZERO, pos2(1200.0, 800.0)));
        let input = RawInput { screen_rect, time: Some(self.now), ..input };
        let mut output = self.context.run_ui(input, |ui| self.underlays = self.app.frame(ui));
        output.textures_delta.clear();
        if let [egui::OutputCommand::CopyText(text)] = &output.platform_output.commands[..] {
            self.copied.clone_from(text);
        }
        let text = |clipped: &egui::epaint::ClippedShape| match &clipped.shape {
            egui::Shape::Text(text) => {
                Some((text.galley.text().to_owned(), text.visual_bounding_rect().center()))
            }
            _ => None,
        };
        self.texts = output.shapes.iter().filter_map(text).collect();
    }

    pub fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.frame(RawInput { events: events.into_iter().collect(), ..RawInput::default() });
    }

    /// Runs frames until nothing more happens, and waits long enough that the next click is no double one.
    pub fn wait(&mut self) {
        let mut calm_frames = 0;
        let start = std::time::Instant::now();
        while calm_frames < 3 {
            self.send([]);
            calm_frames = if self.app.is_at_rest() { calm_frames + 1 } else { 0 };
            std::thread::sleep(std::time::Duration::from_millis(1));
            assert!(start.elapsed().as_secs() < 120, "the window never came to rest");
        }
        self.now += 1.0;
    }

    pub fn document(&self) -> &Document {
        self.app.session.workspace.active().unwrap()
    }

    pub fn scene(&self) -> &Scene {
        self.scene_of(0)
    }

    pub fn scene_of(&self, pane: usize) -> &Scene {
        &self.underlays[pane].scene
    }

    /// Finds where a tree shows a leaf's name, if it does.
    pub fn leaf(&self, pane: usize, name: &str) -> Option<Pos2> {
        let label = self.scene_of(pane).labels().iter().find(|label| label.text == name)?;
        let middle = [&label.x_px, &label.y_px].map(|px| px.start.midpoint(px.end));
        Some(self.underlays[pane].viewport.point(middle))
    }

    /// The view on screen.
    pub fn view(&self) -> View {
        self.scene().frame.view.clone()
    }

    /// The view that the next scene is asked for.
    pub fn view_now(&self) -> View {
        self.document().navigation.shown()
    }

    /// Finds where a world position is in the window.
    pub fn point(&self, x: f64, y: f64) -> Pos2 {
        self.point_in(0, x, y)
    }

    pub fn point_in(&self, pane: usize, x: f64, y: f64) -> Pos2 {
        self.underlays[pane].viewport.point(self.scene_of(pane).frame.px(x, y))
    }

    /// Finds where a place among the cells is in the window.
    pub fn cell(&self, row: f64, column: f64) -> Pos2 {
        let frame = &self.scene().frame;
        self.underlays[0].viewport.point([frame.column_px(column), frame.px(0.0, row)[1]])
    }

    /// Opens a menu and clicks one of its entries.
    pub fn choose(&mut self, menu: &str, entry: &str) {
        self.click(self.find_exactly(menu, false).unwrap(), 1);
        self.click(self.find_exactly(entry, true).unwrap(), 1);
    }

    /// Waits for a text that another thread will notice in its own time.
    pub fn wait_for(&mut self, words: &str) -> Pos2 {
        let start = std::time::Instant::now();
        while self.find(words).is_none() {
            assert!(start.elapsed().as_secs() < 120, "{words:?} never showed");
            self.wait();
        }
        self.wait();
        self.find(words).unwrap()
    }

    pub fn find(&self, words: &str) -> Option<Pos2> {
        self.texts.iter().find(|(text, _)| text.contains(words)).map(|&(_, point)| point)
    }

    /// Finds the text that is exactly this. Menus are painted last.
    pub fn find_exactly(&self, words: &str, from_end: bool) -> Option<Pos2> {
        let mut found = self.texts.iter().filter(|(text, _)| text == words).map(|&(_, point)| point);
        if from_end { found.next_back() } else { found.next() }
    }

    pub fn type_text(&mut self, text: &str) {
        text.chars().for_each(|character| self.send([Event::Text(character.to_string())]));
        self.wait();
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.send([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
        self.wait();
    }

    pub fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    pub fn hover(&mut self, point: Pos2) {
        self.send([Event::PointerMoved(point)]);
        self.wait();
    }

    /// Turns the wheel, and does not wait for what follows.
    pub fn wheel(&mut self, modifiers: Modifiers, notches: i32) {
        let unit = egui::MouseWheelUnit::Line;
        let delta = egui::vec2(0.0, notches.signum() as f32);
        for _ in 0..notches.abs() {
            self.send([Event::MouseWheel {
                unit,
                delta,
                modifiers,
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Wheel,
            }]);
        }
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.send([Event::PointerMoved(pos)]);
        self.send([Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    pub fn click(&mut self, point: Pos2, times: usize) {
        for pressed in [true, false].repeat(times) {
            self.button(point, PointerButton::Primary, pressed);
        }
        self.wait();
    }

    pub fn drag(&mut self, button: PointerButton, from: Pos2, to: Pos2) {
        self.button(from, button, true);
        (1..=5).for_each(|step| self.send([Event::PointerMoved(from.lerp(to, step as f32 / 5.0))]));
        self.button(to, button, false);
        self.wait();
    }
}

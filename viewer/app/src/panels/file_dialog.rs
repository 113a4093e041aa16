//! Choosing files: with the desktop's dialog, or with a plain one of our own where the desktop has none, as on most
//! servers.

use std::io;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::time::{Duration, Instant};

use egui::{Button, Context, Id, Key, Modal, ScrollArea, TextEdit, Ui};

use crate::worker::{Order, Worker};

/// A missing dialog looks like a cancelled one, except that nobody cancels this fast.
const NO_DIALOG_WITHIN: Duration = Duration::from_millis(500);

type Picking = Pin<Box<dyn Future<Output = Option<Vec<rfd::FileHandle>>> + Send>>;

pub struct FileDialog {
    /// Answers `None` if there is no dialog.
    desktop: Worker<Picking, Option<Vec<PathBuf>>>,
    lister: Worker<PathBuf, Place>,
    browser: Option<Browser>,
}

#[derive(Default)]
struct Browser {
    typed: String,
    folder: PathBuf,
    entries: Vec<Entry>,
    problem: String,
}

/// Sorts with folders first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    name: std::ffi::OsString,
}

enum Place {
    File(PathBuf),
    Folder(PathBuf, Vec<Entry>),
    Unreadable(String),
}

fn look_at(path: &Path) -> io::Result<Place> {
    if !path.metadata()?.is_dir() {
        return Ok(Place::File(path.to_owned()));
    }
    let visible =
        path.read_dir()?.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut entries: Vec<_> =
        visible.map(|entry| Entry { is_file: !entry.path().is_dir(), name: entry.file_name() }).collect();
    entries.sort();
    let folder = path.canonicalize()?;
    entries.splice(..0, folder.parent().map(|_| Entry { is_file: false, name: "..".into() }));
    Ok(Place::Folder(folder, entries))
}

impl FileDialog {
    pub fn new(context: &Context) -> Self {
        let desktop = Worker::spawn(context, Order::All, |picking: Picking, _| {
            let start = Instant::now();
            match pollster::block_on(picking) {
                Some(files) => Some(files.iter().map(|file| file.path().to_owned()).collect()),
                None => (start.elapsed() > NO_DIALOG_WITHIN).then(Vec::new),
            }
        });
        let lister = Worker::spawn(context, Order::Latest, |path: PathBuf, _| {
            look_at(&path).unwrap_or_else(|error| Place::Unreadable(error.to_string()))
        });
        Self { desktop, lister, browser: None }
    }

    pub fn open(&mut self) {
        if !self.desktop.is_busy() {
            self.desktop.ask(Box::pin(rfd::AsyncFileDialog::new().set_title("Open a tree").pick_files()));
        }
    }

    pub fn browse(&mut self) {
        self.browser = Some(Browser::default());
        self.lister.ask(".".into());
    }

    pub fn is_open(&self) -> bool {
        self.browser.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.desktop.is_busy() || self.lister.is_busy()
    }

    /// Returns the files that were chosen just now.
    pub fn show(&mut self, context: &Context) -> Vec<PathBuf> {
        match self.desktop.take() {
            Some(Some(paths)) => return paths,
            Some(None) => self.browse(),
            None => {}
        }
        let place = std::iter::from_fn(|| self.lister.take()).last();
        let Some(browser) = &mut self.browser else { return Vec::new() };
        match place {
            Some(Place::File(path)) => {
                self.browser = None;
                context.request_repaint();
                return vec![path];
            }
            Some(Place::Folder(folder, entries)) => {
                // What was typed while the first folder was being read has not been used yet.
                let typed = if browser.entries.is_empty() {
                    std::mem::take(&mut browser.typed)
                } else {
                    String::new()
                };
                *browser = Browser { typed, folder, entries, problem: String::new() };
            }
            Some(Place::Unreadable(problem)) => browser.problem = problem,
            None => {}
        }
        let frame = egui::Frame::window(&context.global_style()).inner_margin(18);
        let shown = Modal::new(Id::unique("files")).frame(frame).show(context, |ui| browser.show(ui));
        if shown.should_close() {
            self.browser = None;
        } else if let Some(path) = shown.inner {
            self.lister.ask(path);
        }
        Vec::new()
    }
}

impl Browser {
    /// Returns a path to look at.
    fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let room = ui.content_rect().size();
        ui.set_width((room.x - 80.0).min(520.0));
        ui.heading("Open a tree");
        ui.add(egui::Label::new(egui::RichText::new(self.folder.to_string_lossy()).weak()).truncate());
        let field = TextEdit::singleline(&mut self.typed).hint_text("Type a path, or part of a name");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(5));
        field.request_focus();
        let mut chosen = ui.input(|input| input.key_pressed(Key::Enter)).then(|| self.typed_path());

        let wanted = self.typed.to_lowercase();
        let matches = |entry: &&Entry| entry.name.to_string_lossy().to_lowercase().contains(&wanted);
        let (entries, height): (Vec<_>, _) = (self.entries.iter().filter(matches).collect(), 22.0);
        let list_height = (room.y - 240.0).clamp(60.0, 320.0);
        let list = ScrollArea::vertical()
            .auto_shrink(false)
            .max_height(list_height)
            .min_scrolled_height(list_height);
        list.show_rows(ui, height, entries.len(), |ui, shown| {
            for entry in &entries[shown] {
                let name =
                    format!("{}{}", entry.name.to_string_lossy(), if entry.is_file { "" } else { "/" });
                let row = Button::selectable(false, name).right_text("").truncate();
                if ui.add(row.min_size(egui::vec2(ui.available_width(), height))).clicked() {
                    chosen = Some(self.folder.join(&entry.name));
                }
            }
        });
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            ui.colored_label(ui.visuals().error_fg_color, &self.problem);
        });
        match entries[..] {
            [only] if chosen.is_some() => Some(self.folder.join(&only.name)),
            _ => chosen,
        }
    }

    fn typed_path(&self) -> PathBuf {
        match self.typed.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => self.folder.join(&self.typed),
        }
    }
}

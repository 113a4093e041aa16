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
    /// The name to suggest, if the file is to be written.
    new_name: Option<String>,
}

#[derive(Default)]
struct Browser {
    typed: String,
    folder: PathBuf,
    entries: Vec<Entry>,
    problem: String,
    is_saving: bool,
    looked_up_typed: bool,
    /// The file that the user has been told exists already.
    doomed: Option<PathBuf>,
}

/// Sorts with folders first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    name: std::ffi::OsString,
}

enum Place {
    File(PathBuf),
    Free(PathBuf),
    Folder(PathBuf, Vec<Entry>),
    Unreadable(String),
}

fn export_title(name: &str) -> &'static str {
    match name.rsplit_once('.') {
        Some((_, "png" | "svg" | "pdf")) => "Export as .png, .svg or .pdf",
        Some((_, "nwk" | "nex")) => "Export as .nwk or, with all fields, .nex",
        Some((_, "fasta")) => "Export as .fasta or .nex",
        _ => "Export",
    }
}

/// What a file of this name could also end in.
fn endings_for(name: &str) -> &'static [&'static str] {
    let (all, own) = ([&["png", "svg", "pdf"][..], &["nwk", "nex"]], name.rsplit_once('.'));
    all.into_iter().find(|endings| own.is_some_and(|(_, own)| endings.contains(&own))).unwrap_or_default()
}

fn look_at(path: &Path) -> io::Result<Place> {
    if !path.try_exists()? {
        return Ok(Place::Free(path.to_owned()));
    }
    if !path.is_dir() {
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
        Self { desktop, lister, browser: None, new_name: None }
    }

    /// For files to read, or with a name to suggest for one to write. Returns false if a dialog is open already.
    pub fn open(&mut self, new_name: Option<String>) -> bool {
        if self.desktop.is_busy() {
            return false;
        }
        match &new_name {
            // Tests must not call on the desktop of whoever runs them.
            _ if cfg!(test) => self.desktop.ask(Box::pin(async { None })),
            Some(name) => {
                let saving =
                    rfd::AsyncFileDialog::new().set_title(export_title(name)).set_file_name(name).save_file();
                self.desktop.ask(Box::pin(async { Some(vec![saving.await?]) }));
            }
            None => self.desktop.ask(Box::pin(rfd::AsyncFileDialog::new().set_title("Open").pick_files())),
        }
        self.new_name = new_name;
        true
    }

    fn browse(&mut self) {
        let (is_saving, typed) = (self.new_name.is_some(), self.new_name.take().unwrap_or_default());
        self.browser = Some(Browser { typed, is_saving, ..Browser::default() });
        self.lister.ask(".".into());
    }

    pub fn is_open(&self) -> bool {
        self.browser.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.desktop.is_busy() || self.lister.is_busy()
    }

    /// Returns the files that were chosen just now.
    pub fn show(&mut self, context: &Context) -> Option<Vec<PathBuf>> {
        match self.desktop.take() {
            Some(None) => self.browse(),
            chosen @ Some(_) => return chosen.flatten(),
            None => {}
        }
        let place = std::iter::from_fn(|| self.lister.take()).last();
        let browser = self.browser.as_mut()?;
        if let Some(path) = place.and_then(|place| browser.arrive(place)) {
            self.browser = None;
            context.request_repaint();
            return Some(vec![path]);
        }
        let frame = egui::Frame::window(&context.global_style()).inner_margin(18);
        let shown = Modal::new(Id::unique("files")).frame(frame).show(context, |ui| browser.show(ui));
        if shown.should_close() {
            self.browser = None;
        } else if let Some(path) = shown.inner {
            self.lister.ask(path);
        }
        None
    }
}

impl Browser {
    /// Returns the path if that settles the choice.
    fn arrive(&mut self, place: Place) -> Option<PathBuf> {
        match place {
            Place::File(path) if self.is_saving && self.doomed.as_ref() != Some(&path) => {
                self.problem = "That file exists. Choose it again to replace it.".to_owned();
                self.doomed = Some(path);
            }
            Place::Free(_) if !self.is_saving => self.problem = "There is no such file.".to_owned(),
            Place::File(path) | Place::Free(path) => return Some(path),
            Place::Folder(folder, entries) => {
                // A name to write to stays, and so does what was typed while the first folder was being read.
                if !self.entries.is_empty() && (!self.is_saving || self.looked_up_typed) {
                    self.typed.clear();
                }
                (self.folder, self.entries, self.problem) = (folder, entries, String::new());
            }
            Place::Unreadable(problem) => self.problem = problem,
        }
        None
    }

    /// Returns a path to look at.
    fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let room = ui.content_rect().size();
        ui.set_width((room.x - 80.0).min(520.0));
        let verb = if self.is_saving { "Export" } else { "Open" };
        ui.heading(if self.is_saving { export_title(&self.typed) } else { verb });
        ui.add(egui::Label::new(egui::RichText::new(self.folder.to_string_lossy()).weak()).truncate());
        let field = TextEdit::singleline(&mut self.typed).hint_text("Type a path, or part of a name");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(5));
        field.request_focus();
        let (mut takes_typed, mut clicked) = (ui.input(|input| input.key_pressed(Key::Enter)), None);

        let wanted = if self.is_saving { String::new() } else { self.typed.to_lowercase() };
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
                    clicked = Some(self.folder.join(&entry.name));
                }
            }
        });
        ui.horizontal(|ui| {
            takes_typed |= ui.button(verb).clicked();
            if ui.button("Cancel").clicked() {
                ui.close();
            }
            for ending in if self.is_saving { endings_for(&self.typed) } else { &[] } {
                let name = Path::new(&self.typed).with_extension(ending).to_string_lossy().into_owned();
                ui.radio_value(&mut self.typed, name, format!(".{ending}"));
            }
            ui.colored_label(ui.visuals().error_fg_color, &self.problem);
        });
        let chosen = match entries[..] {
            _ if !takes_typed => clicked?,
            [only] if !self.is_saving => self.folder.join(&only.name),
            _ => self.typed_path(),
        };
        self.looked_up_typed = takes_typed;
        Some(chosen)
    }

    fn typed_path(&self) -> PathBuf {
        match self.typed.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => self.folder.join(&self.typed),
        }
    }
}

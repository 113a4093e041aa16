//! Choosing files: with the desktop's dialog, or with a plain one of our own where the desktop has none, as on most
//! servers.

use std::io;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::time::{Duration, Instant};

use concertina_session::{FileRequest, Order, Queue, Reply, Waker};
use egui::{Button, Context, Id, Key, Modal, ScrollArea, TextEdit, Ui};

/// A missing dialog looks like a cancelled one, except that nobody cancels this fast.
const NO_DIALOG_WITHIN: Duration = Duration::from_millis(500);

type Picking = Pin<Box<dyn Future<Output = Option<Vec<rfd::FileHandle>>> + Send>>;

pub struct FileDialog {
    /// Waits for the desktop's dialog. The answer is `None` if there is no such dialog.
    desktop: Queue<(), Option<Vec<PathBuf>>>,
    lister: Queue<(), Target>,
    browser: Option<Browser>,
    /// What the open dialog is for.
    request: Option<FileRequest>,
}

/// The state of the plain dialog.
#[derive(Default)]
struct Browser {
    typed: String,
    folder: PathBuf,
    entries: Vec<Entry>,
    problem: String,
    is_saving: bool,
    looked_up_typed: bool,
    /// The file that the user has been told exists already.
    confirmed: Option<PathBuf>,
}

/// One line of the list. Entries sort with folders first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    is_file: bool,
    name: std::ffi::OsString,
}

/// What a path has turned out to be.
enum Target {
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

/// Lists the endings that a file of this name could have instead.
fn endings_for(name: &str) -> &'static [&'static str] {
    let all = [&["png", "svg", "pdf"][..], &["nwk", "nex"]];
    let parts = name.rsplit_once('.');
    all.into_iter()
        .find(|endings| parts.is_some_and(|(_, ending)| endings.contains(&ending)))
        .unwrap_or_default()
}

fn look_at(path: &Path) -> io::Result<Target> {
    if !path.try_exists()? {
        return Ok(Target::Free(path.to_owned()));
    }
    if !path.is_dir() {
        return Ok(Target::File(path.to_owned()));
    }
    let visible =
        path.read_dir()?.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut entries: Vec<_> =
        visible.map(|entry| Entry { is_file: !entry.path().is_dir(), name: entry.file_name() }).collect();
    entries.sort();
    let folder = path.canonicalize()?;
    entries.splice(..0, folder.parent().map(|_| Entry { is_file: false, name: "..".into() }));
    Ok(Target::Folder(folder, entries))
}

fn desktop_dialog(new_name: Option<String>) -> Picking {
    match new_name {
        // Tests must not call on the desktop of whoever runs them.
        _ if cfg!(test) => Box::pin(async { None }),
        Some(name) => {
            let saving =
                rfd::AsyncFileDialog::new().set_title(export_title(&name)).set_file_name(name).save_file();
            Box::pin(async { Some(vec![saving.await?]) })
        }
        None => Box::pin(rfd::AsyncFileDialog::new().set_title("Open").pick_files()),
    }
}

impl FileDialog {
    pub fn new(waker: &Waker) -> Self {
        let desktop = Queue::new(waker, Order::All, ());
        Self { desktop, lister: Queue::new(waker, Order::Latest, ()), browser: None, request: None }
    }

    /// Asks for files, unless the desktop's dialog is open already.
    pub fn open(&mut self, request: FileRequest) {
        if self.desktop.is_busy() {
            return;
        }
        let picking = desktop_dialog(request.suggested_name());
        self.request = Some(request);
        self.desktop.submit(|(), _| {
            let start = Instant::now();
            Ok(match pollster::block_on(picking) {
                Some(files) => Some(files.iter().map(|file| file.path().to_owned()).collect()),
                None => (start.elapsed() > NO_DIALOG_WITHIN).then(Vec::new),
            })
        });
    }

    fn browse(&mut self) {
        let new_name = self.request.as_ref().and_then(FileRequest::suggested_name);
        let is_saving = new_name.is_some();
        self.browser = Some(Browser { typed: new_name.unwrap_or_default(), is_saving, ..Browser::default() });
        self.look_up(".".into());
    }

    fn look_up(&mut self, path: PathBuf) {
        self.lister.submit(move |(), _| {
            Ok(look_at(&path).unwrap_or_else(|error| Target::Unreadable(error.to_string())))
        });
    }

    /// True while the plain dialog is shown.
    pub fn is_open(&self) -> bool {
        self.browser.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.desktop.is_busy() || self.lister.is_busy()
    }

    /// Shows the plain dialog if it is open. It returns the files that were chosen just now, with their request.
    pub fn show(&mut self, context: &Context) -> Option<(FileRequest, Vec<PathBuf>)> {
        match self.desktop.take() {
            Some(Reply::Done(Ok(Some(paths)))) => return Some((self.request.take()?, paths)),
            Some(_) => self.browse(),
            None => {}
        }
        let reply = self.lister.take_current();
        let browser = self.browser.as_mut()?;
        if let Some(Reply::Done(Ok(target))) = reply
            && let Some(path) = browser.arrive(target)
        {
            self.browser = None;
            context.request_repaint();
            return Some((self.request.take()?, vec![path]));
        }
        let frame = egui::Frame::window(&context.global_style()).inner_margin(18);
        let shown = Modal::new(Id::unique("files")).frame(frame).show(context, |ui| browser.show(ui));
        if shown.should_close() {
            self.browser = None;
        } else if let Some(path) = shown.inner {
            self.look_up(path);
        }
        None
    }
}

impl Browser {
    /// Takes in what a path is, and returns the path if that settles the choice.
    fn arrive(&mut self, target: Target) -> Option<PathBuf> {
        match target {
            Target::File(path) if self.is_saving && self.confirmed.as_ref() != Some(&path) => {
                self.problem = "That file exists. Choose it again to replace it.".to_owned();
                self.confirmed = Some(path);
            }
            Target::Free(_) if !self.is_saving => self.problem = "There is no such file.".to_owned(),
            Target::File(path) | Target::Free(path) => return Some(path),
            Target::Folder(folder, entries) => {
                // A name to write to stays, and so does what was typed while the first folder was being read.
                if !self.entries.is_empty() && (!self.is_saving || self.looked_up_typed) {
                    self.typed.clear();
                }
                self.folder = folder;
                self.entries = entries;
                self.problem = String::new();
            }
            Target::Unreadable(problem) => self.problem = problem,
        }
        None
    }

    /// Shows the dialog, and returns a path to look at if the user has chosen one.
    fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let space = ui.content_rect().size();
        ui.set_width((space.x - 80.0).min(520.0));
        let verb = if self.is_saving { "Export" } else { "Open" };
        ui.heading(if self.is_saving { export_title(&self.typed) } else { verb });
        ui.add(egui::Label::new(egui::RichText::new(self.folder.to_string_lossy()).weak()).truncate());
        let field = TextEdit::singleline(&mut self.typed).hint_text("Type a path, or part of a name");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(5));
        field.request_focus();
        let mut takes_typed = ui.input(|input| input.key_pressed(Key::Enter));
        let mut clicked = None;

        let wanted = if self.is_saving { String::new() } else { self.typed.to_lowercase() };
        let matches = |entry: &&Entry| entry.name.to_string_lossy().to_lowercase().contains(&wanted);
        let entries: Vec<_> = self.entries.iter().filter(matches).collect();
        let height = 22.0;
        let list_height = (space.y - 240.0).clamp(60.0, 320.0);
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

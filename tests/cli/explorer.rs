//! Drives a session as a front end would, on the store of a [`Shell`].

use std::sync::Arc;
use std::time::{Duration, Instant};

use concertina_api::{Library, Theme};
use concertina_scene::Click;
use concertina_session::{Command, Document, Effect, Launch, Placement, Pointer, Session};

use crate::shell::Shell;

/// The size of all panes together.
pub const SIZE_PX: [u16; 2] = [900, 600];

pub struct Explorer<'a> {
    pub session: Session,
    shell: &'a Shell,
    now: f64,
}

impl<'a> Explorer<'a> {
    pub fn new(shell: &'a Shell) -> Self {
        let library = Library::open(&shell.path("store")).unwrap();
        let mut explorer =
            Self { session: Session::new(library, Launch::default(), Arc::new(|| {})), shell, now: 0.0 };
        explorer.wait();
        explorer
    }

    /// Runs frames until nothing more happens.
    pub fn wait(&mut self) {
        let start = Instant::now();
        let mut calm_frames = 0;
        while calm_frames < 3 {
            self.now += 0.05;
            self.session.begin_frame(self.now, Theme::Light);
            let count = self.session.workspace.panes().len();
            for index in 0..count {
                self.session.workspace.resize(index, [SIZE_PX[0] / count as u16, SIZE_PX[1]], 1.0);
            }
            self.session.end_frame();
            calm_frames = if self.session.is_at_rest() { calm_frames + 1 } else { 0 };
            std::thread::sleep(Duration::from_millis(1));
            assert!(start.elapsed().as_secs() < 120, "the session never came to rest");
        }
        // The next change is no part of a quick series.
        self.now += 1.0;
    }

    pub fn document(&mut self) -> &mut Document {
        self.session.workspace.active_mut().unwrap()
    }

    pub fn drop_files(&mut self, names: &[&str]) {
        self.session.open_files(names.iter().map(|name| self.shell.path(name)).collect(), false);
        self.wait();
    }

    /// Opens stored versions side by side, in place of those that are open.
    pub fn open(&mut self, references: &[&str]) {
        let library = Library::open(&self.shell.path("store")).unwrap();
        for (index, reference) in references.iter().enumerate() {
            let placement = if index == 0 { Placement::Alone } else { Placement::Beside };
            self.session.open(library.resolve(reference).unwrap(), placement);
        }
        self.wait();
    }

    pub fn run(&mut self, command: Command) {
        self.session.run(command);
        self.wait();
    }

    pub fn search(&mut self, text: &str) {
        self.document().search.text = text.to_owned();
        self.wait();
    }

    /// Clicks on a name in the active pane's picture.
    pub fn click(&mut self, name: &str) {
        let scene = self.document().scene.clone().unwrap();
        let label = scene.labels().iter().find(|label| label.text == name).unwrap();
        let point_px = [&label.x_px, &label.y_px].map(|px| px.start.midpoint(px.end));
        let index = self.session.workspace.active_index();
        self.session.workspace.pointer(index, Pointer::Click(point_px, Click::Single));
        self.wait();
    }

    /// Answers the request for a file that the last command has made.
    pub fn choose_file(&mut self, name: &str) {
        let Some(Effect::ChooseFiles(request)) = self.session.take_effects().pop() else {
            panic!("no file is asked for")
        };
        self.session.files_chosen(request, vec![self.shell.path(name)]);
        self.wait();
    }

    pub fn notices(&self) -> String {
        self.session.notices.iter().map(|notice| notice.text.as_str()).collect::<Vec<_>>().join("\n")
    }
}

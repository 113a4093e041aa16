//! A private X server with the window on it, driven by real input events.

#[path = "../../benches/budgets/xvfb.rs"]
mod xvfb;

use std::path::Path;
use std::time::{Duration, Instant};

use crate::shell::{BINARY, Picture, Shell};
use xvfb::{Process, Xvfb};

const SIZE: [u32; 2] = [1280, 800];

pub struct Screen<'a> {
    shell: &'a Shell,
    window: Option<Process>,
    server: Xvfb,
}

/// The limit only ends a hung test; nothing here measures speed.
#[track_caller]
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(90);
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "this never came about: {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl<'a> Screen<'a> {
    pub fn start(shell: &'a Shell) -> Self {
        let server = Xvfb::start(&shell.path("."), SIZE).expect("Xvfb, which tests/run installs");
        Self { shell, window: None, server }
    }

    pub fn display(&self) -> &str {
        &self.server.display
    }

    pub fn open(&mut self, args: &[&str]) {
        self.open_with(BINARY.as_ref(), args);
    }

    pub fn open_with(&mut self, program: &Path, args: &[&str]) {
        let mut command = self.shell.program(program.to_str().unwrap());
        command.args(args).env("DISPLAY", &self.server.display).env("RUST_LOG", "concertina_app=trace");
        // With no bus and no programs to call, the desktop has no file dialog.
        command
            .env("DBUS_SESSION_BUS_ADDRESS", "unix:path=no-bus")
            .env("PATH", self.shell.path("no-programs"));
        command
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .stderr(std::fs::File::create(self.shell.path("log")).unwrap());
        self.window = Some(Process(command.spawn().unwrap()));
        eventually("a first frame", || {
            assert!(self.window.as_mut().unwrap().0.try_wait().unwrap().is_none(), "{}", self.log());
            (self.frames() > 0).then_some(())
        });
        self.input("search --name Concertina windowfocus --sync");
    }

    fn log(&self) -> String {
        String::from_utf8_lossy(&self.shell.read("log")).into_owned()
    }

    pub fn frames(&self) -> usize {
        self.log().lines().filter(|line| line.contains(" frame: ") && line.contains("close")).count()
    }

    /// Left, top, width and height of the tree's part of the window, once it has come to rest.
    pub fn canvas(&self) -> [usize; 4] {
        eventually("a tree at rest", || {
            let log = self.log();
            let line = log.lines().rfind(|line| line.contains("at rest"))?;
            let numbers = line.split(' ').filter_map(|word| word.split_once('=')?.1.parse().ok());
            numbers.collect::<Vec<_>>().try_into().ok()
        })
    }

    /// Runs `xdotool` with these words, and returns what it prints.
    pub fn input(&self, words: &str) -> String {
        let output = self
            .shell
            .program("xdotool")
            .env("DISPLAY", &self.server.display)
            .args(words.split(' '))
            .output()
            .unwrap();
        assert!(output.status.success(), "xdotool {words}: {output:?}\n{}", self.log());
        String::from_utf8(output.stdout).unwrap()
    }

    /// winit takes both the press and the release of an X wheel button as a notch.
    pub fn wheel_up(&self, notches: usize) {
        self.input(&format!("click --repeat {} --delay 30 4", notches / 2));
    }

    /// As `kill -9` does.
    pub fn kill(&mut self) {
        self.window = None;
    }

    pub fn quit(&mut self) {
        self.input("key ctrl+q");
        let mut window = self.window.take().unwrap();
        assert!(eventually("the window's end", || window.0.try_wait().unwrap()).success(), "{}", self.log());
    }

    pub fn shot(&self) -> Picture {
        Picture { width: SIZE[0] as usize, pixels: self.server.shot().unwrap() }
    }
}

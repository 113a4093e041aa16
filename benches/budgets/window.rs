//! The real window on a private X server: input goes in through `xdotool`, and times come out through its log.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};

use crate::process::{MIB, capped, counter, run};
use crate::xvfb::{Process, Xvfb};

const SIZE: [u32; 2] = [1920, 1080];
/// A window that has been at rest for this long has also saved its view.
const CALM: Duration = Duration::from_millis(900);
const PATIENCE: Duration = Duration::from_secs(600);

/// What the window did between two rests. Times are in milliseconds.
#[derive(Default)]
pub struct Spent {
    pub scenes: Vec<f64>,
    pub draws: Vec<f64>,
    pub frames: Vec<f64>,
    pub read_mib: f64,
    /// From the last input to the last scene.
    pub lag_s: f64,
    /// The most anonymous memory seen while waiting.
    pub heap_mib: f64,
}

pub struct Window {
    program: Process,
    log: BufReader<File>,
    line: String,
    is_at_rest: bool,
    read_mib: f64,
    dir: PathBuf,
    server: Xvfb,
}

impl Window {
    /// Shows a dataset of the store in `dir`.
    pub fn open(dir: &Path, reference: &str) -> Result<Self> {
        let server = Xvfb::start(dir, SIZE).context("Xvfb")?;
        let mut command = capped(dir, reference);
        command
            .env("DISPLAY", &server.display)
            .env_remove("WAYLAND_DISPLAY")
            .env("WINIT_X11_SCALE_FACTOR", "1");
        // A software driver would otherwise take every core from the scenes, as no graphics card does.
        command.env("LP_NUM_THREADS", "1").env("RUST_LOG", "concertina_app=trace,concertina_scene=debug");
        let program = Process(command.stdout(Stdio::null()).stderr(File::create(dir.join("log"))?).spawn()?);
        let log = BufReader::new(File::open(dir.join("log"))?);
        let dir = dir.to_owned();
        Ok(Self { program, log, line: String::new(), is_at_rest: false, read_mib: 0.0, dir, server })
    }

    pub fn fill_screen(&mut self) -> Result<Spent> {
        let find = "search --name Concertina";
        self.play(&[&format!("{find} windowmove 0 0 windowsize {} {} windowfocus --sync", SIZE[0], SIZE[1])])
    }

    /// Runs each line with `xdotool`, then waits for the window to come to rest.
    pub fn play(&mut self, lines: &[&str]) -> Result<Spent> {
        for line in lines {
            run(Command::new("xdotool").env("DISPLAY", &self.server.display).args(line.split(' ')))?;
        }
        let start = Instant::now();
        let mut spent = Spent::default();
        let id = self.program.0.id();
        let mut changed = start;
        while !self.is_at_rest || changed.elapsed() < CALM {
            if let Some(status) = self.program.0.try_wait()? {
                let log = fs::read_to_string(self.dir.join("log"))?;
                bail!("the window ended with {status}: {}", log.lines().last().unwrap_or_default());
            }
            ensure!(start.elapsed() < PATIENCE, "the window never came to rest after {lines:?}");
            std::thread::sleep(Duration::from_millis(5));
            let scenes = spent.scenes.len();
            if self.read_log(&mut spent)? {
                changed = Instant::now();
            }
            if spent.scenes.len() > scenes {
                spent.lag_s = start.elapsed().as_secs_f64();
            }
            let heap_kib = counter(&format!("/proc/{id}/status"), "RssAnon:").unwrap_or(0.0);
            spent.heap_mib = spent.heap_mib.max(heap_kib / 1024.0);
        }
        let read_mib = counter(&format!("/proc/{id}/io"), "read_bytes:").context("bytes read")? / MIB;
        spent.read_mib = read_mib - std::mem::replace(&mut self.read_mib, read_mib);
        Ok(spent)
    }

    /// Returns whether the window has come to rest, or has left it.
    fn read_log(&mut self, spent: &mut Spent) -> Result<bool> {
        let mut has_changed = false;
        while self.log.read_line(&mut self.line)? > 0 && self.line.ends_with('\n') {
            let line = std::mem::take(&mut self.line);
            if line.contains("at rest") || line.contains("at work") {
                self.is_at_rest = line.contains("at rest");
                has_changed = true;
            }
            let spans = [
                (" scene: ", &mut spent.scenes),
                (":draw: ", &mut spent.draws),
                (" frame: ", &mut spent.frames),
            ];
            spans
                .into_iter()
                .filter(|(span, _)| line.contains(span))
                .for_each(|(_, times)| times.extend(busy_ms(&line)));
        }
        Ok(has_changed)
    }

    pub fn save_picture(&self, path: &Path) -> Result<()> {
        let mut encoder = png::Encoder::new(File::create(path)?, SIZE[0], SIZE[1]);
        encoder.set_color(png::ColorType::Rgb);
        Ok(encoder.write_header()?.write_image_data(self.server.shot()?.as_flattened())?)
    }
}

/// From the line that a span leaves when it closes.
fn busy_ms(line: &str) -> Option<f64> {
    let time = line.split_once("time.busy=")?.1.split(' ').next()?;
    let units = [("ns", 1e-6), ("µs", 1e-3), ("ms", 1.0), ("s", 1e3)];
    units.iter().find_map(|(unit, ms)| Some(time.strip_suffix(unit)?.parse::<f64>().ok()? * ms))
}

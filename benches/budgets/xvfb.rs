//! A private X server whose screen can be read. The tests of the window include this file too.

use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// Killed when dropped, so that a failure leaves nothing running.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Xvfb {
    /// For `DISPLAY`.
    pub display: String,
    screen: PathBuf,
    pixels: usize,
    _server: Process,
}

impl Xvfb {
    /// Returns once it takes clients. Its screen is a file in `dir`.
    pub fn start(dir: &Path, [width, height]: [u32; 2]) -> io::Result<Self> {
        let flags = format!("-displayfd 1 -screen 0 {width}x{height}x24 -nolisten tcp -noreset -fbdir .");
        let mut command = Command::new("Xvfb");
        command.args(flags.split(' ')).current_dir(dir);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = Process(command.spawn()?);
        let mut number = String::new();
        let output = server.0.stdout.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        BufReader::new(output).read_line(&mut number)?;
        Ok(Self {
            display: format!(":{}", number.trim()),
            screen: dir.join("Xvfb_screen0"),
            pixels: (width * height) as usize,
            _server: server,
        })
    }

    /// Red, green and blue, row by row.
    pub fn shot(&self) -> io::Result<Vec<[u8; 3]>> {
        // An XWD file ends with the pixels as blue, green, red and padding.
        let file = std::fs::read(&self.screen)?;
        let pixels = file[file.len() - 4 * self.pixels..].as_chunks().0;
        Ok(pixels.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect())
    }
}

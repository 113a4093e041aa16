//! The event loop. It sleeps until there is input, an answer from a worker, or a repaint that was asked for.

mod graphics;
#[cfg(all(unix, not(target_os = "macos")))]
mod libraries;

use std::sync::Arc;
use std::time::Instant;

use concertina_api::Library;
use concertina_store::Store;
use egui::ViewportId;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use crate::Launch;
use crate::app::App;
use graphics::Graphics;

const LIBRARIES: &str = "libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1";

/// Why the window cannot be opened, or has failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The environment names no display.
    #[error("there is no display")]
    NoDisplay,
    /// The display that the environment names does not answer.
    #[error("the display cannot be reached")]
    Unreachable,
    /// This system library is missing.
    #[error("the window needs {0}, which cannot be loaded (on Debian and Ubuntu: apt install {LIBRARIES})")]
    NoLibrary(&'static str),
    /// The desktop has refused the window, or has taken it away.
    #[error("the window failed: {0}")]
    Window(String),
    /// No graphics driver can draw it.
    #[error(transparent)]
    Gpu(#[from] concertina_gpu::Error),
}

impl Error {
    fn window(cause: impl ToString) -> Self {
        Self::Window(cause.to_string())
    }
}

/// A repaint that egui wants at some time, asked for during one of its passes.
struct Repaint {
    due: Instant,
    pass: u64,
}

/// A connection to the desktop. A process can make one, on its main thread.
pub struct Display(EventLoop<Repaint>);

impl Display {
    /// Connects to the desktop, without opening a window yet.
    pub fn connect() -> Result<Self, Error> {
        #[cfg(all(unix, not(target_os = "macos")))]
        libraries::require()?;
        EventLoop::with_user_event().build().map(Self).map_err(|error| {
            tracing::info!(%error, "no event loop");
            Error::Unreachable
        })
    }

    /// Opens the window on a store with the default memory budget, and returns when it has been closed.
    pub fn run(self, store: Store, launch: Launch) -> Result<(), Error> {
        self.explore(store.into(), launch)
    }

    /// Opens the window on a library, and returns when it has been closed.
    pub fn explore(self, library: Library, launch: Launch) -> Result<(), Error> {
        let context = egui::Context::default();
        let proxy = self.0.create_proxy();
        context.set_request_repaint_callback(move |request| {
            if let Some(due) = Instant::now().checked_add(request.delay) {
                // The loop may have ended.
                let _ = proxy.send_event(Repaint { due, pass: request.current_cumulative_pass_nr });
            }
        });
        let app = App::new(&context, library, launch);
        let mut shell = Shell { app, context, open: None, repaint_at: None, failure: None };
        self.0.run_app(&mut shell).map_err(Error::window)?;
        shell.failure.map_or(Ok(()), Err)
    }
}

struct Shell {
    app: App,
    context: egui::Context,
    open: Option<OpenWindow>,
    repaint_at: Option<Instant>,
    failure: Option<Error>,
}

struct OpenWindow {
    graphics: Graphics,
    input: egui_winit::State,
    title: String,
    window: Arc<Window>,
}

impl Shell {
    fn open_window(&self, events: &ActiveEventLoop) -> Result<OpenWindow, Error> {
        let mut size = LogicalSize::new(1440.0f64, 900.0);
        let title = self.app.session.title();
        if let Some(monitor) = events.primary_monitor().or_else(|| events.available_monitors().next()) {
            let screen = monitor.size().to_logical::<f64>(monitor.scale_factor());
            size = LogicalSize::new(size.width.min(screen.width), size.height.min(screen.height));
        }
        let attributes = Window::default_attributes().with_title(&title).with_inner_size(size);
        let attributes = attributes.with_min_inner_size(LogicalSize::new(480.0, 320.0));
        let window = Arc::new(events.create_window(attributes).map_err(Error::window)?);
        let graphics = Graphics::new(events, window.clone())?;
        let scale = Some(window.scale_factor() as f32);
        let texture_side = Some(graphics.max_side_px() as usize);
        let input = egui_winit::State::new(
            self.context.clone(),
            ViewportId::ROOT,
            &window,
            scale,
            window.theme(),
            texture_side,
        );
        Ok(OpenWindow { graphics, input, title, window })
    }

    fn paint(&mut self) -> Result<(), Error> {
        let Some(OpenWindow { graphics, input, title, window }) = &mut self.open else { return Ok(()) };
        let _span = tracing::trace_span!("frame").entered();
        let mut underlays = Vec::new();
        let mut output =
            self.context.run_ui(input.take_egui_input(window), |ui| underlays = self.app.frame(ui));
        input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        if *title != self.app.session.title() {
            *title = self.app.session.title();
            window.set_title(title);
        }
        graphics.paint(window, &self.context, output, &underlays)
    }

    fn end_if_failed(&mut self, events: &ActiveEventLoop, result: Result<(), Error>) {
        if let Err(error) = result {
            self.failure = Some(error);
            events.exit();
        }
    }
}

impl ApplicationHandler<Repaint> for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.open.is_none() {
            let opened = self.open_window(events).map(|open| self.open.insert(open).window.request_redraw());
            self.end_if_failed(events, opened);
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        // egui takes a frame's click before its text, and so would drop what was typed just before a click elsewhere.
        let is_text = |event: &egui::Event| matches!(event, egui::Event::Text(_));
        if matches!(event, WindowEvent::MouseInput { .. })
            && self.open.as_ref().is_some_and(|open| open.input.egui_input().events.iter().any(is_text))
        {
            let painted = self.paint();
            self.end_if_failed(events, painted);
        }
        let Some(open) = &mut self.open else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested => {
                let painted = self.paint();
                self.end_if_failed(events, painted);
                if self.app.wants_to_quit {
                    events.exit();
                }
            }
            _ if open.input.on_window_event(&open.window, &event).repaint => open.window.request_redraw(),
            _ => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, Repaint { due, pass }: Repaint) {
        // A request that a whole later pass has followed is served already.
        if pass + 1 >= self.context.cumulative_pass_nr() {
            self.repaint_at = Some(self.repaint_at.map_or(due, |earlier| earlier.min(due)));
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let Some(open) = &self.open
            && self.repaint_at.take_if(|due| *due <= Instant::now()).is_some()
        {
            open.window.request_redraw();
        }
        events.set_control_flow(self.repaint_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The surface and the clipboard must go while the connection to the desktop still stands.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}

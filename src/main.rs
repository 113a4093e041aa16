//! The `concertina` binary: arguments go in, and text and an exit status come out. The jobs are in `concertina_api`.

mod args;
mod commands;
mod describe;
mod destination;
mod messages;
mod progress_bar;
mod rows;
mod signals;
mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use tracing_subscriber::EnvFilter;
use tracing_subscriber::fmt::format::FmtSpan;

fn main() -> ExitCode {
    let (globals, command) = args::parse();
    signals::install();
    if let Ok(filter) = EnvFilter::try_from_default_env() {
        let log = tracing_subscriber::fmt().with_env_filter(filter).with_span_events(FmtSpan::CLOSE);
        log.with_ansi(io::stderr().is_terminal()).log_internal_errors(false).with_writer(io::stderr).init();
    }
    let Err(error) = commands::run(&globals, command) else { return ExitCode::SUCCESS };
    let message = match error.downcast_ref::<concertina_api::Error>() {
        Some(concertina_api::Error::Request(cause)) => args::wrong_usage(&messages::of_bad_request(cause)),
        Some(error) if error.is_closed_pipe() => return ExitCode::SUCCESS,
        Some(error) => messages::of_error(error),
        None if error.downcast_ref().is_some_and(is_closed_pipe) => return ExitCode::SUCCESS,
        None => format!("{error:#}"),
    };
    terminal::say("error", message);
    if let Some(concertina_api::Error::InQuery { query, span, .. }) = error.downcast_ref() {
        messages::point_at(query, span);
    }
    ExitCode::FAILURE
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

//! What the explorer has to tell the user, in its own words.

use std::path::Path;

use concertina_api::{Advice, Error, Event, Followed};

use crate::queue::Reply;

/// A message for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    /// The text, which may have several lines.
    pub text: String,
    /// How much it matters.
    pub severity: Severity,
    /// When a remark goes away, in seconds on the session's clock. It is set when the remark is shown.
    pub(crate) expires_at: Option<f64>,
}

/// How much a notice matters. All but remarks stay until they are dismissed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Something has gone as it should. It goes away by itself.
    Remark,
    /// Something has been done, with an outcome that the user should read.
    Report,
    /// Something has been done, but the user should check it.
    Warning,
    /// Something could not be done.
    Failure,
}

/// Gives a path's last part, which is how the explorer names files.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Words the way out of an error. Where the explorer cannot do the job, it names the command that can.
fn way_out(advice: Option<Advice>) -> &'static str {
    match advice {
        Some(Advice::CheckStore | Advice::CheckCatalogue) => ". `concertina check` says what can be done",
        Some(Advice::UseWritableStore) => ". Get permission, or work on a copy of this store",
        Some(Advice::AttachAlignment) => "; open one together with the tree",
        Some(Advice::ChooseTree) => "; `concertina add --tree K|all` takes others",
        Some(Advice::ReadAsSequential) => {
            ", and if they are wrong use `concertina add --format phylip-sequential`"
        }
        Some(Advice::ListNotTable | Advice::ListNotMarks) => {
            "; `concertina mark add --list` reads a list of names"
        }
        _ => "",
    }
}

impl Notice {
    fn new(severity: Severity, text: String) -> Self {
        Self { text, severity, expires_at: None }
    }

    pub(crate) fn remark(text: String) -> Self {
        Self::new(Severity::Remark, text)
    }

    pub(crate) fn warning(text: String) -> Self {
        Self::new(Severity::Warning, format!("Warning: {text}"))
    }

    /// A job that the user has cancelled needs no notice.
    pub(crate) fn of_error(error: &Error) -> Option<Self> {
        let text = match error {
            Error::Cancelled => return None,
            Error::TableWithoutTree(path) | Error::MarksWithoutTree(path) => {
                format!("{}: open the tree that it describes first", file_name(path))
            }
            _ => format!("{error}{}", way_out(error.advice())),
        };
        Some(Self::new(Severity::Failure, format!("Error: {text}")))
    }

    /// Says what has followed to another version, after the text `start`. It stays if something could not follow.
    pub(crate) fn followed(start: &str, followed: &Followed) -> Self {
        let severity = if followed.is_whole { Severity::Remark } else { Severity::Report };
        let advice = way_out((!followed.damage.is_empty()).then_some(Advice::CheckStore));
        Self::new(severity, format!("{start}{}{advice}", followed.report.join("\n")))
    }

    pub(crate) fn of_event(event: &Event) -> Option<Self> {
        match event {
            Event::Warning(warning) => {
                let file = warning.path().map(|path| format!("{}: ", file_name(path))).unwrap_or_default();
                Some(Self::warning(format!("{file}{warning}{}", way_out(warning.advice()))))
            }
            Event::Added(added) => added.followed.as_ref().map(|followed| Self::followed("", followed)),
            Event::Joined(joined) => Some(Self::remark(joined.report.join("\n"))),
            Event::Skipped(error) => Self::of_error(error),
            _ => None,
        }
    }

    /// True if this notice makes an older one needless. Of the remarks, only the latest is worth keeping.
    pub(crate) fn replaces(&self, old: &Self) -> bool {
        self.text == old.text || [self.severity, old.severity] == [Severity::Remark; 2]
    }
}

impl<Answer> Reply<Answer> {
    /// Gives the answer, if this is one. An event or a failure becomes a notice.
    pub(crate) fn into_answer(self, notices: &mut Vec<Notice>) -> Option<Answer> {
        match self {
            Self::Partial(answer) | Self::Done(Ok(answer)) => return Some(answer),
            Self::Event(event) => notices.extend(Notice::of_event(&event)),
            Self::Done(Err(error)) => notices.extend(Notice::of_error(&error)),
        }
        None
    }
}

//! What the list of formats says of each, and the macro that turns that list into [`Format`].

use super::{FileKind, Format, ImportCollector};
use crate::Result;
use crate::input::Scanner;

/// How the files of one format are recognised and read.
pub(super) struct Reader {
    /// Reads a whole file, and gives its trees and alignments to the collector.
    pub read: fn(&mut Scanner, &mut ImportCollector) -> Result<()>,
    pub holds: FileKind,
    /// A file has this format if it starts with one of these, in upper or lower case.
    pub starts: &'static [&'static str],
    /// Tells from its first bytes whether a file has this format. It is asked only if no surer sign has decided.
    pub guess: fn(&[u8]) -> bool,
    /// True if the reader takes the bytes as they are. Other readers are given UTF-8.
    pub takes_raw_bytes: bool,
}

impl Reader {
    pub const fn new(holds: FileKind, read: fn(&mut Scanner, &mut ImportCollector) -> Result<()>) -> Self {
        Self { read, holds, starts: &[], guess: |_| false, takes_raw_bytes: false }
    }

    pub const fn starting(self, starts: &'static [&'static str]) -> Self {
        Self { starts, ..self }
    }

    pub const fn guessed_by(self, guess: fn(&[u8]) -> bool) -> Self {
        Self { guess, ..self }
    }

    pub const fn raw(self) -> Self {
        Self { takes_raw_bytes: true, ..self }
    }
}

/// Takes, for each format, its variant, its name, the other names that are accepted for it, and its [`Reader`].
macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident($name:literal $(, $alias:literal)*) => $reader:expr;)*) => {
        /// A format of trees or alignments that can be read.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format with its name, and the other names that are accepted for it.
            pub const ALL: &[(Self, &str, &[&str])] = &[$((Self::$variant, $name, &[$($alias),*]),)*];

            fn reader(self) -> Reader {
                match self {
                    $(Self::$variant => $reader,)*
                }
            }
        }
    };
}
pub(super) use formats;

impl Format {
    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(format, ..)| *format == self).map_or("", |(_, name, _)| name)
    }

    /// Returns the format that has this name, in upper or lower case.
    pub fn named(name: &str) -> Option<Self> {
        let is_it = |known: &&str| known.eq_ignore_ascii_case(name);
        Self::ALL
            .iter()
            .find(|(_, first, others)| is_it(first) || others.iter().any(is_it))
            .map(|(format, ..)| *format)
    }

    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Nexus => "a Nexus file",
            _ if self.reader().holds == FileKind::Alignment => "an alignment",
            _ => "a tree",
        }
    }
}

//! The format versions of a store, and the steps from each to the next.
//!
//! Opening a store runs whichever steps it needs, so a program has nothing to call. It can ask beforehand:
//!
//! ```
//! use concertina_migrations::{FORMAT_VERSION, format_of};
//!
//! match format_of("my-store".as_ref()) {
//!     Some(format) if format > FORMAT_VERSION => println!("a newer release is needed"),
//!     Some(format) if format < FORMAT_VERSION => println!("opening will upgrade it"),
//!     _ => println!("nothing needs doing"),
//! }
//! ```

#![warn(missing_docs)]

mod stamp;
mod typed_fields;
mod upgrade;

pub use stamp::{format_in, format_of, label, stamp};
pub use upgrade::{CATALOGUE_FILE, Formats, Step, TransactionError};

/// The steps between formats, of which the first leads from format 1 to 2. Each has a file of its own, and is never
/// changed once it is released.
const STEPS: &[Step] = &[typed_fields::step];

/// The format of the stores that this release writes.
pub const FORMAT_VERSION: u32 = Formats::RELEASED.newest();

/// Why a store's format cannot be opened.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// The store has this format, which a later release has written.
    #[error("it has format {0} and this release reads up to format {FORMAT_VERSION}; upgrade Concertina")]
    Newer(u32),
    /// The catalogue states no format, so it is not one of Concertina's.
    #[error("it has no format version, so it is not Concertina's")]
    Unknown,
}

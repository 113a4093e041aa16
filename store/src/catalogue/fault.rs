//! Turns what has gone wrong within a transaction into an error that says what to do.

use std::io::{self, ErrorKind};
use std::path::Path;

use concertina_migrations::FormatError;
pub(crate) use concertina_migrations::TransactionError;

use crate::Error;

/// Turns any of redb's several error types into the general one, and gives any other error back.
fn of_redb(error: TransactionError) -> Result<redb::Error, TransactionError> {
    fn take<E: std::error::Error + Into<redb::Error> + 'static>(
        error: TransactionError,
    ) -> Result<redb::Error, TransactionError> {
        error.downcast::<E>().map(|error| (*error).into())
    }
    take::<redb::Error>(error)
        .or_else(take::<io::Error>)
        .or_else(take::<redb::StorageError>)
        .or_else(take::<redb::DatabaseError>)
        .or_else(take::<redb::TransactionError>)
        .or_else(take::<redb::TableError>)
        .or_else(take::<redb::CommitError>)
}

pub(super) fn explain(error: TransactionError, catalogue: &Path) -> Error {
    let path = catalogue.to_owned();
    match of_redb(error) {
        Ok(redb::Error::Corrupted(cause)) => Error::DamagedCatalogue { path, cause },
        Ok(redb::Error::Io(cause))
            if matches!(cause.kind(), ErrorKind::InvalidData | ErrorKind::UnexpectedEof) =>
        {
            Error::DamagedCatalogue { path, cause: cause.to_string() }
        }
        // No release has written an older redb file.
        Ok(old @ redb::Error::UpgradeRequired(_)) => Error::DamagedCatalogue { path, cause: old.to_string() },
        Ok(redb::Error::Io(cause)) => Error::Io { path, cause },
        Ok(other) => Error::Catalogue { path, cause: other.to_string() },
        Err(error) => explain_other(error, catalogue),
    }
}

/// Explains an error that did not come from redb.
fn explain_other(error: TransactionError, catalogue: &Path) -> Error {
    let error = match error.downcast::<Error>() {
        Ok(error) => return *error,
        Err(error) => error,
    };
    match error.downcast::<FormatError>() {
        Ok(cause) => Error::Format { path: catalogue.parent().unwrap_or(catalogue).into(), cause: *cause },
        Err(other) => Error::Catalogue { path: catalogue.to_owned(), cause: other.to_string() },
    }
}

//! Turns what has gone wrong within a transaction into an error that says what to do.

use std::io::{self, ErrorKind};
use std::path::Path;

pub(crate) use concertina_migrations::Fault;
use concertina_migrations::FormatError;

use crate::Error;

/// Each of redb's calls has its own type of error.
fn of_redb(fault: Fault) -> Result<redb::Error, Fault> {
    fn take<E: std::error::Error + Into<redb::Error> + 'static>(fault: Fault) -> Result<redb::Error, Fault> {
        fault.downcast::<E>().map(|own| (*own).into())
    }
    take::<redb::Error>(fault)
        .or_else(take::<io::Error>)
        .or_else(take::<redb::StorageError>)
        .or_else(take::<redb::DatabaseError>)
        .or_else(take::<redb::TransactionError>)
        .or_else(take::<redb::TableError>)
        .or_else(take::<redb::CommitError>)
}

pub(super) fn explain(fault: Fault, catalogue: &Path) -> Error {
    let path = catalogue.to_owned();
    match of_redb(fault) {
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
        Err(fault) => explain_own(fault, catalogue),
    }
}

/// A fault that is not redb's.
fn explain_own(fault: Fault, catalogue: &Path) -> Error {
    let fault = match fault.downcast::<Error>() {
        Ok(error) => return *error,
        Err(fault) => fault,
    };
    match fault.downcast::<FormatError>() {
        Ok(cause) => Error::Format { path: catalogue.parent().unwrap_or(catalogue).into(), cause: *cause },
        Err(other) => Error::Catalogue { path: catalogue.to_owned(), cause: other.to_string() },
    }
}

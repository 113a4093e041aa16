//! The format versions of a store, and which of them this release opens.

/// The version stamped on the catalogue and on every column that this release writes.
pub const FORMAT_VERSION: u32 = 1;

/// Why a store's format cannot be opened.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    #[error("it has format {0} and this release reads up to format {FORMAT_VERSION}; upgrade Concertina")]
    Newer(u32),
    #[error("it claims format {0}, which no release has written")]
    Unknown(u32),
}

/// Decides whether a store stamped with `version` can be opened.
pub fn admit(version: u32) -> Result<(), FormatError> {
    match version {
        FORMAT_VERSION => Ok(()),
        newer if newer > FORMAT_VERSION => Err(FormatError::Newer(newer)),
        other => Err(FormatError::Unknown(other)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn admits_only_known_formats() {
        assert_eq!(admit(FORMAT_VERSION), Ok(()));
        assert_eq!(admit(FORMAT_VERSION + 1), Err(FormatError::Newer(FORMAT_VERSION + 1)));
        assert_eq!(admit(0), Err(FormatError::Unknown(0)));
    }
}

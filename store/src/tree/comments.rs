//! A node's comments, brackets included, by where they stood: other programs give each place its own meaning.

/// For `A[1]:[2]0.5[3]`, in that order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comments<'a> {
    pub after_name: &'a str,
    pub before_length: &'a str,
    pub after_length: &'a str,
}

impl<'a> Comments<'a> {
    /// Stands between the places in the stored text. Places that are empty at the end may be left off.
    pub const SEPARATOR: u8 = 0;

    pub fn from_stored(text: &'a str) -> Self {
        let mut places = text.splitn(3, char::from(Self::SEPARATOR));
        let mut next = || places.next().unwrap_or_default();
        Self { after_name: next(), before_length: next(), after_length: next() }
    }
}

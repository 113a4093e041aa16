//! What a node has besides its name and length. Comments keep their brackets, and the place where they stood: other
//! programs give each place its own meaning.

/// A node's comments and support. For `95[1]:[2]0.5[3]`, they are the three comments in that order, and `95`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comments<'a> {
    /// The comments between the name and the colon.
    pub after_name: &'a str,
    /// The comments between the colon and the length.
    pub before_length: &'a str,
    /// The comments after the length.
    pub after_length: &'a str,
    /// The support, as it stood in the place of an inner node's name.
    pub support: &'a str,
}

impl<'a> Comments<'a> {
    /// This byte separates the places in the stored text. Empty places at the end may be left off.
    pub const SEPARATOR: u8 = 0;

    /// Splits the text that the store keeps for a node.
    #[inline]
    pub fn from_stored(text: &'a str) -> Self {
        if let Some(support) = text.strip_prefix("\0\0\0") {
            return Self { support, ..Self::default() };
        }
        let mut places = text.splitn(4, char::from(Self::SEPARATOR));
        let mut next = || places.next().unwrap_or_default();
        Self { after_name: next(), before_length: next(), after_length: next(), support: next() }
    }

    /// Replaces the content of `text` with the stored form of these comments.
    pub fn store(&self, text: &mut Vec<u8>) {
        text.clear();
        for place in [self.after_name, self.before_length, self.after_length, self.support] {
            text.extend_from_slice(place.as_bytes());
            text.push(Self::SEPARATOR);
        }
        while text.pop_if(|last| *last == Self::SEPARATOR).is_some() {}
    }

    /// Returns each comment in turn. Brackets may nest.
    pub fn each(self) -> impl Iterator<Item = &'a str> {
        self.places().into_iter().flat_map(|mut text| {
            std::iter::from_fn(move || {
                let mut depth = 0;
                let last = text.bytes().position(|byte| {
                    depth += i64::from(byte == b'[') - i64::from(byte == b']');
                    depth <= 0 && byte == b']'
                })?;
                let comment;
                (comment, text) = text.split_at(last + 1);
                Some(comment)
            })
        })
    }

    /// Returns the comments after the name, before the length and after the length.
    pub fn places(&self) -> [&'a str; 3] {
        [self.after_name, self.before_length, self.after_length]
    }
}

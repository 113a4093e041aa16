//! What a node has besides its name and length. Comments keep their brackets, and the place where they stood: other
//! programs give each place its own meaning.

/// For `95[1]:[2]0.5[3]`: the three comments in that order, and `95`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comments<'a> {
    pub after_name: &'a str,
    pub before_length: &'a str,
    pub after_length: &'a str,
    /// As it stood in the place of an inner node's name.
    pub support: &'a str,
}

impl<'a> Comments<'a> {
    /// Stands between the places in the stored text. Places that are empty at the end may be left off.
    pub const SEPARATOR: u8 = 0;

    #[inline]
    pub fn from_stored(text: &'a str) -> Self {
        if let Some(support) = text.strip_prefix("\0\0\0") {
            return Self { support, ..Self::default() };
        }
        let mut places = text.splitn(4, char::from(Self::SEPARATOR));
        let mut next = || places.next().unwrap_or_default();
        Self { after_name: next(), before_length: next(), after_length: next(), support: next() }
    }

    /// Puts it in the place of what `text` holds.
    pub fn store(&self, text: &mut Vec<u8>) {
        text.clear();
        for place in [self.after_name, self.before_length, self.after_length, self.support] {
            text.extend_from_slice(place.as_bytes());
            text.push(Self::SEPARATOR);
        }
        while text.pop_if(|last| *last == Self::SEPARATOR).is_some() {}
    }

    /// One comment at a time. Brackets nest.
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

    /// The three places of comments.
    pub fn places(&self) -> [&'a str; 3] {
        [self.after_name, self.before_length, self.after_length]
    }
}

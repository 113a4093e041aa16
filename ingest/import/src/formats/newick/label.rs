//! Reads any label that is not of the plain kind: with quotes, comments, spaces or marks.

use concertina_store::Comments;

use super::marks::{Dialect, put_on_branch, split_hybrid, take_suffix};
use super::tokens::Tokens;
use crate::Result;
use crate::attributes::{Attributes, is_missing_support};
use crate::error::excerpt;
use crate::sink::Label;

pub(super) fn starts_mark(byte: u8) -> bool {
    matches!(byte, b'#' | b'$' | b'{')
}

impl Tokens<'_, '_> {
    /// Reads a name, a length and their comments and marks. Returns the byte after them.
    #[inline(never)]
    pub fn label(&mut self, label: &mut Label, is_leaf: bool, dialect: Dialect) -> Result<Option<u8>> {
        let mut branch = Attributes::default();
        label.length = None;
        let is_quoted = self.name(&mut label.name)?;
        label.may_be_support =
            !is_quoted || !(label.name.iter().all(u8::is_ascii_digit) || is_missing_support(&label.name));
        // PAML's manual puts a mark on an inner node in quotes, for the sake of other programs.
        let is_bare = !is_quoted || !is_leaf && matches!(label.name.first(), Some(b'#' | b'$'));
        if is_bare && label.name.iter().copied().any(starts_mark) {
            let name_bytes = dialect.take_marks(&String::from_utf8_lossy(&label.name), is_leaf, &mut branch);
            label.name.truncate(name_bytes);
        }
        let mut next = self.skip_with_marks(label, dialect, &mut branch)?;
        if next == Some(b':') {
            self.scanner.advance(1);
            label.comments.push(Comments::SEPARATOR);
            self.skip(&mut label.comments)?;
            label.length = self.length()?;
            label.comments.push(Comments::SEPARATOR);
            next = self.skip_with_marks(label, dialect, &mut branch)?;
            // A network may have two more numbers on each branch.
            for key in ["support", "gamma"] {
                if dialect == Dialect::Network && next == Some(b':') {
                    self.scanner.advance(1);
                    branch.add(key, &self.length()?.map(|value| value.to_string()).unwrap_or_default());
                    next = self.skip(&mut label.comments)?;
                }
            }
            while label.comments.pop_if(|last| *last == Comments::SEPARATOR).is_some() {}
        }
        put_on_branch(&branch, &mut label.comments);
        Ok(next)
    }

    /// Passes white space, comments and marks, and shows the byte after them.
    #[inline]
    fn skip_with_marks(
        &mut self,
        label: &mut Label,
        dialect: Dialect,
        branch: &mut Attributes,
    ) -> Result<Option<u8>> {
        let next = self.skip(&mut label.comments)?;
        if !next.is_some_and(starts_mark) {
            return Ok(next);
        }
        let suffix = self.unquoted()?;
        if dialect == Dialect::Network && split_hybrid(&suffix).is_some() {
            label.name.extend(suffix.bytes());
        } else if !take_suffix(&suffix, branch) {
            let cause = format!("{} is no mark such as #1 or {{tag}}; is a ',' missing?", excerpt(&suffix));
            return Err(self.scanner.error_at_mark(cause));
        }
        self.skip(&mut label.comments)
    }
}

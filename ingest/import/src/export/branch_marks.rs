//! Writes the marks of PAML (`#1`) and the tags of HyPhy (`{Foreground}`) back as those programs read them.

use concertina_store::Tree;

use crate::attributes::comments_in;

const PAML: &str = "paml_mark";
const HYPHY: &str = "hyphy_tag";

/// What one branch has, each ready to be written.
#[derive(Default)]
pub(super) struct BranchMarks {
    pub after_name: String,
    pub after_length: String,
}

impl BranchMarks {
    pub fn are_in(tree: &Tree) -> bool {
        tree.summary().fields.iter().any(|field| [PAML, HYPHY].contains(&field.name.as_str()))
    }

    /// Takes the marks out of some comments, and returns the rest. A value that could not be a mark stays an attribute.
    pub fn take_from(&mut self, comments: &str) -> String {
        let mut rest = String::new();
        for comment in comments_in(comments) {
            let mut others = Vec::new();
            let mut has_marks = false;
            comment.each_written_pair(|key, value, written| match written {
                Some(_) if self.take(key, value) => has_marks = true,
                _ => others.extend(written.map(str::to_owned)),
            });
            match has_marks {
                false => rest.push_str(comment.0),
                true if others.is_empty() => {}
                true => rest.push_str(&format!("[&{}]", others.join(","))),
            }
        }
        rest
    }

    fn take(&mut self, key: &str, value: &str) -> bool {
        let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let is_word =
            || value.chars().all(|character| character.is_alphanumeric() || "_-.|".contains(character));
        match key {
            PAML if value.strip_prefix(['#', '$']).is_some_and(is_number) => {
                self.after_length = format!(" {value}")
            }
            HYPHY if is_word() => self.after_name = format!("{{{value}}}"),
            _ => return false,
        }
        true
    }
}

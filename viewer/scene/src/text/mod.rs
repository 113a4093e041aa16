//! What a picture and its front ends say of numbers, nodes and comparisons.

mod numbers;
mod of_comparison;
mod of_node;

pub(crate) use concertina_display::text::{advance, fit};
pub(crate) use numbers::rounded_ends;
pub use numbers::{bytes_in_words, counted, group_digits, leaves_with_values, short_number, size_in_words};
pub use of_comparison::{change_in_words, counterpart_in_words, no_match_in_words};
pub(crate) use of_node::Texts;

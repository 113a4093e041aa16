//! Finds the nodes that a file of names lists.

use std::path::Path;

use concertina_sort::RangeSorter;
use concertina_store::NodeSet;

use super::matcher::Matcher;
use crate::input::Records;
use crate::{Result, TreeContext, Warning};

impl TreeContext<'_> {
    /// Returns the nodes that a file names, one name a line. The path `-` means standard input.
    pub fn nodes_listed_in(&self, path: &Path, warnings: &mut Vec<Warning>) -> Result<NodeSet> {
        let file = crate::add::naming::shown(path);
        let mut scanner = self.scan(path, &file)?;
        let mut lines = Records::of_lines(&mut scanner);
        let mut matcher = Matcher::new(*self, false);
        while let Some(name) = lines.next()? {
            matcher.push(name, &[])?;
        }
        let mut nodes = RangeSorter::new(&self.budget());
        let unmatched = matcher.finish(|id, _| Ok(nodes.push(id..id.next())?))?.unmatched;
        warnings.extend(lines.warning());
        warnings.extend(unmatched.warning(|count, examples| Warning::UnknownNames { count, examples }));
        Ok(nodes.finish()?)
    }
}

//! Looks for the rule under which the rows of a file match a tree, when few of them match as they are.
//!
//! A sample of the smaller side is held with all parts of its names, and the larger side is read past it. Each time that
//! a part on one side is a whole name on the other, the rules that explain this get a vote.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use concertina_store::NodeId;
use regex::Regex;
use twox_hash::XxHash3_64;

use super::patterns::{parts_of, patterns_for};
use super::respelling::FORMS;
use super::rule::{Rule, compiled, inner_ids, key_of};
use crate::input::SEPARATOR;
use crate::{Error, Result, Stage, TreeContext};

const SAMPLE_NAMES: u64 = 512;
const SAMPLE_CELLS: u64 = 4096;
/// The larger side is read only so far, which bounds the time that a failed join takes.
const MOST_NAMES_READ: u64 = 4_000_000;
const LONGEST_NAME: usize = 300;
/// This limits each of the maps, and so the heap.
const MOST_ENTRIES: usize = 20_000;

/// Where a name comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Leaf,
    InnerId,
    Column(usize),
}

/// One way to compare a name: whole, by a part of it, or by the pattern that the user has given.
#[derive(Clone, PartialEq)]
enum Cut {
    Whole,
    Part(Range<usize>),
    Given,
}

/// A way to read the keys in one column. Of two with equal votes, the lesser is the simpler.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Reading {
    has_inner_ids: bool,
    cuts_rows: bool,
    cuts_leaves: bool,
    column: usize,
    /// The length of the pattern, and the pattern. It is empty unless the survey has thought of it.
    pattern: (usize, String),
}

/// A rule and the column that it works for.
pub(crate) struct Finding {
    pub column: usize,
    pub rule: Rule,
    /// The number of distinct names in the sample that matched.
    pub votes: usize,
    /// A name that matched, and the part of it that did.
    pub example: [String; 2],
}

pub(crate) struct Survey<'a> {
    given: Option<&'a Regex>,
    sample: Vec<(Origin, String)>,
    /// For the hash of each text that a sampled name can stand for, it holds that name's place in the sample.
    index: HashMap<u64, Vec<(usize, Cut)>>,
    /// The columns and texts that have voted for patterns, so that each does so once.
    voters: HashSet<(usize, u64)>,
    votes: HashMap<Reading, (HashSet<u64>, [String; 2])>,
    read: u64,
}

fn hash(text: &str) -> u64 {
    XxHash3_64::oneshot(text.as_bytes())
}

impl<'a> Survey<'a> {
    /// Surveys `count` rows, which `each_row` visits once, with `SEPARATOR` between their cells. Only `columns` are
    /// looked at. With a given pattern, the survey finds out which side it is for.
    pub fn of(
        context: TreeContext,
        given: Option<&'a Regex>,
        count: u64,
        columns: Range<usize>,
        each_row: impl FnOnce(&mut dyn FnMut(&str) -> Result<()>) -> Result<()>,
    ) -> Result<Self> {
        let _span = tracing::info_span!("survey").entered();
        let TreeContext { tree, progress, .. } = context;
        let mut survey = Self {
            given,
            sample: Vec::new(),
            index: HashMap::new(),
            voters: HashSet::new(),
            votes: HashMap::new(),
            read: 0,
        };
        let leaves = u64::from(tree.summary().leaves);
        let samples_tree = leaves <= count;
        progress.begin(Stage::Matching, 0);
        let see_tree = |survey: &mut Self| {
            let step = if samples_tree { leaves.div_ceil(SAMPLE_NAMES) } else { 1 };
            let column = tree.name_column();
            inner_ids(tree)?.iter().for_each(|(_, label)| survey.see(Origin::InnerId, label, samples_tree));
            column.scan(
                0..column.blocks(),
                |_| true,
                |id: NodeId, name: &[u8]| {
                    let (rank, is_leaf) = tree.leaves_before(id)?;
                    if is_leaf && u64::from(rank.0).is_multiple_of(step) {
                        survey.see(Origin::Leaf, str::from_utf8(name).unwrap_or_default(), samples_tree);
                    }
                    progress.check()
                },
            )
        };
        if samples_tree {
            see_tree(&mut survey)?;
        }
        let sampled_rows = (SAMPLE_CELLS / columns.len().max(1) as u64).clamp(2, SAMPLE_NAMES);
        let step = if samples_tree { 1 } else { count.div_ceil(sampled_rows).max(1) };
        let mut number = 0u64;
        each_row(&mut |row| {
            if number.is_multiple_of(step) && survey.read < MOST_NAMES_READ {
                let cells = row.split(SEPARATOR).enumerate().take(columns.end).skip(columns.start);
                cells.for_each(|(column, cell)| survey.see(Origin::Column(column), cell, !samples_tree));
            }
            number += 1;
            progress.check()
        })?;
        if !samples_tree {
            see_tree(&mut survey)?;
        }
        Ok::<_, Error>(survey)
    }

    /// Returns the hash of each text that a name can stand for.
    fn cuts(&self, name: &str) -> Vec<(u64, Cut)> {
        let spellings = |text: &str, cut: Cut| {
            let forms = FORMS.map(|form| form(text)).into_iter().filter(|form| !form.is_empty());
            forms.map(move |form| (hash(&form), cut.clone()))
        };
        let mut cuts: Vec<_> = spellings(name, Cut::Whole).collect();
        match self.given {
            Some(pattern) => cuts.extend(spellings(key_of(name, Some(pattern)), Cut::Given)),
            None => {
                // The first form changes only spaces and accents, so most parts are spared a copy.
                let is_in_form = name.bytes().all(|byte| byte.is_ascii_graphic());
                let of_part = |part: &str| if is_in_form { hash(part) } else { hash(&FORMS[0](part)) };
                cuts.extend(
                    parts_of(name).into_iter().map(|part| (of_part(&name[part.clone()]), Cut::Part(part))),
                );
            }
        }
        cuts.dedup();
        cuts
    }

    fn see(&mut self, origin: Origin, name: &str, is_sampled: bool) {
        const MOST_ALIKE: usize = 8;
        let name = name.trim();
        if name.is_empty() || name.len() > LONGEST_NAME || self.read >= MOST_NAMES_READ {
            return;
        }
        self.read += 1;
        for (hash, cut) in self.cuts(name) {
            if !is_sampled {
                for (place, other_cut) in self.index.get(&hash).cloned().unwrap_or_default() {
                    let (other_origin, other) = self.sample[place].clone();
                    let mut sides = [(origin, name, cut.clone()), (other_origin, &other, other_cut)];
                    sides.sort_by_key(|(origin, ..)| matches!(origin, Origin::Column(_)));
                    self.vote(sides);
                }
            } else if self.index.len() < MOST_ENTRIES {
                let alike = self.index.entry(hash).or_default();
                alike.extend((alike.len() < MOST_ALIKE).then_some((self.sample.len(), cut)));
            }
        }
        self.sample.extend(is_sampled.then(|| (origin, name.to_owned())));
    }

    fn vote(&mut self, [(origin, leaf, leaf_cut), (column, key, key_cut)]: [(Origin, &str, Cut); 2]) {
        let Origin::Column(column) = column else { return };
        let reading = Reading {
            has_inner_ids: origin == Origin::InnerId,
            cuts_rows: key_cut != Cut::Whole,
            cuts_leaves: leaf_cut != Cut::Whole,
            column,
            pattern: (0, String::new()),
        };
        let (name, part, patterns) = match (leaf_cut, key_cut) {
            (Cut::Part(_), Cut::Part(_)) => return,
            _ if reading.has_inner_ids && leaf != key => return,
            (Cut::Part(part), _) => (leaf, &leaf[part.clone()], Some(part)),
            (_, Cut::Part(part)) => (key, &key[part.clone()], Some(part)),
            _ => (leaf, key, None),
        };
        let patterns = match patterns {
            None => vec![String::new()],
            Some(_) if self.voters.len() == MOST_ENTRIES || !self.voters.insert((column, hash(part))) => {
                return;
            }
            Some(range) => patterns_for(name, range),
        };
        for pattern in patterns {
            let reading = Reading { pattern: (pattern.len(), pattern), ..reading.clone() };
            if self.votes.len() < MOST_ENTRIES / 4 || self.votes.contains_key(&reading) {
                let example = || (HashSet::new(), [name, part].map(str::to_owned));
                let voters = &mut self.votes.entry(reading).or_insert_with(example).0;
                voters.extend((voters.len() < SAMPLE_CELLS as usize).then(|| hash(part)));
            }
        }
    }

    /// Returns the number of votes for a column's keys as they are.
    pub fn plain_votes(&self, column: usize) -> usize {
        let plain =
            self.best(|reading| reading.column == column && !reading.cuts_rows && !reading.cuts_leaves);
        plain.map_or(0, |finding| finding.votes)
    }

    /// Returns the best rule that needs no leave from the user: by whole names, or by the given pattern.
    pub fn to_apply(&self) -> Option<Finding> {
        self.best(|reading| {
            reading.pattern.0 == 0 && (reading.cuts_rows || reading.cuts_leaves) == self.given.is_some()
        })
    }

    /// Returns the best of the patterns that the survey has thought of.
    pub fn to_suggest(&self) -> Option<Finding> {
        self.best(|reading| reading.pattern.0 > 0)
    }

    fn best(&self, is_eligible: impl Fn(&Reading) -> bool) -> Option<Finding> {
        let eligible = self.votes.iter().filter(|(reading, _)| is_eligible(reading));
        let (reading, (voters, example)) =
            eligible.min_by_key(|(reading, (voters, _))| (std::cmp::Reverse(voters.len()), *reading))?;
        let pattern = self.given.cloned().or_else(|| compiled(&reading.pattern.1).ok());
        let rule = Rule {
            is_loose: true,
            leaf_pattern: pattern.clone().filter(|_| reading.cuts_leaves),
            row_pattern: pattern.filter(|_| reading.cuts_rows),
            has_inner_ids: reading.has_inner_ids,
        };
        Some(Finding { column: reading.column, rule, votes: voters.len(), example: example.clone() })
    }
}

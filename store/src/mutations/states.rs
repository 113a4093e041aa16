//! The state of every node at one site: from the mutations, or else from the alignment.

use std::sync::{Arc, Mutex, PoisonError};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{MutationIndex, MutationIndexBuilder};
use crate::values::Site;
use crate::{Array, ArrayBuilder, Classes, Error, Field, Gene, LeafRank, NodeId, Residue, Result, Tree};

const HEAP_BYTES: usize = 1 << 20;
/// A tree keeps the colour classes of so many sites.
const CACHED_SITES: usize = 16;

/// The colour classes of the sites that were shown last, the latest first.
pub(crate) type SiteClasses = Mutex<Vec<(Site, Arc<Classes>)>>;

/// The nodes from the end of the segment before up to `end`, which have one state.
#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable)]
#[repr(C, packed)]
pub struct Segment {
    /// The first node after it.
    pub end: NodeId,
    /// The state, in upper case. It is 0 where there is none.
    pub state: u8,
}

struct Segments(ArrayBuilder<Segment>);

impl Segments {
    fn extend_to(&mut self, end: NodeId, state: u8) -> Result<()> {
        match self.0.last_mut() {
            Some(last) if last.state == state || { last.end } == end => last.end = end,
            _ => self.0.push(Segment { end, state })?,
        }
        Ok(())
    }
}

impl Tree {
    /// Returns the field that lists each branch's changes of nucleotides, or of amino acids.
    pub fn mutation_field(&self, is_amino: bool) -> Option<&Field> {
        let own = self.fields().len() - self.joined_fields;
        let mut fields = self.fields().iter().enumerate().rev();
        fields.find(|(place, field)| field.info.lists_changes(is_amino, *place < own)).map(|(_, field)| field)
    }

    /// Returns an index that has this site if any branch changes it, and the site with its gene as the tree spells it.
    pub fn changes_at(&self, site: &Site) -> Result<(Arc<MutationIndex>, Site)> {
        let is_amino = !site.is_nucleotide();
        let field = self.mutation_field(is_amino).ok_or_else(|| self.lacks_changes(is_amino))?;
        let Some(index) = field.by_site() else {
            return Ok((MutationIndexBuilder::scan(self, field, site)?.into(), site.clone()));
        };
        let mut genes = index.genes()?;
        genes.extend(self.genes()?.iter().map(|gene| gene.name.as_str()));
        let gene = if is_amino { Gene::spelling(&site.gene, &genes)? } else { "" };
        Ok((index.clone(), Site { gene: gene.to_owned(), position: site.position }))
    }

    /// Makes the error for a tree without a field of mutations.
    pub fn lacks_changes(&self, is_amino: bool) -> Error {
        let has_nucleotides = self.mutation_field(false).is_some() || self.alignment.is_some();
        Error::Refused(match (is_amino, has_nucleotides) {
            (true, true) => {
                "amino acids need the genes: add the reference's GenBank or GFF3 file to it".to_owned()
            }
            _ => "the tree has no mutations on its branches".to_owned(),
        })
    }

    /// Returns the states of all nodes. It is `None` if no branch changes the site and no reference tells its state.
    pub fn states_at(&self, site: &Site) -> Result<Option<Array<Segment>>> {
        let mut segments = Segments(ArrayBuilder::new(self.scratch(), HEAP_BYTES));
        let all = NodeId(self.summary().nodes);
        // Beside mutations, an alignment may hold only some sites, so its columns are no guide to theirs.
        let has_changes =
            [false, !site.is_nucleotide()].iter().any(|&kind| self.mutation_field(kind).is_some());
        if !has_changes && self.alignment.is_some() {
            self.read_cells(site, &mut segments)?;
            segments.extend_to(all, 0)?;
            return segments.0.finish().map(Some);
        }
        let found = self.mutation_field(!site.is_nucleotide()).map(|_| self.changes_at(site)).transpose()?;
        let rest = match &found {
            Some((index, site)) if let Some(changes) = index.site(site)? => {
                for run in changes.runs {
                    segments.extend_to(run.nodes().start, changes.root)?;
                    segments.extend_to(run.nodes().end, run.state())?;
                }
                Some(changes.root)
            }
            None if self.genome().is_none() || self.mutation_field(false).is_none() => {
                return Err(self.lacks_changes(!site.is_nucleotide()));
            }
            _ => self.unchanging_state(site)?,
        };
        rest.map(|state| segments.extend_to(all, state).and_then(|()| segments.0.finish())).transpose()
    }

    /// Returns the colour classes of the states at a site. It is `None` where [`Self::states_at`] is.
    pub fn site_classes(&self, site: &Site) -> Result<Option<Arc<Classes>>> {
        let mut cached = self.site_classes.lock().unwrap_or_else(PoisonError::into_inner);
        let classes = match cached.iter().position(|(known, _)| known == site) {
            Some(place) => cached.remove(place).1,
            None => {
                let Some(segments) = self.states_at(site)? else { return Ok(None) };
                Arc::new(Classes::of_states(self, &segments)?)
            }
        };
        cached.insert(0, (site.clone(), classes.clone()));
        cached.truncate(CACHED_SITES);
        Ok(Some(classes))
    }

    /// Returns the gene of a site of a protein, and the columns of its codon.
    fn codon_at(&self, site: &Site) -> Result<(&Gene, [u32; 3])> {
        let genes = self.genes()?;
        if genes.is_empty() {
            return Err(self.lacks_changes(true));
        }
        let gene = Gene::named(&site.gene, genes)?;
        let columns = site.position.checked_sub(1).and_then(|number| gene.codon(number.try_into().ok()?));
        let too_short = || Error::Refused(format!("{} has only {} codons", gene.name, gene.codons()));
        Ok((gene, columns.ok_or_else(too_short)?))
    }

    /// Returns the state that all nodes have at a site which no branch changes, if there is a reference to tell it.
    fn unchanging_state(&self, site: &Site) -> Result<Option<u8>> {
        let Some(genome) = self.genome() else { return Ok(None) };
        let sequence = genome.sequence()?;
        if site.is_nucleotide() {
            let base = site.position.checked_sub(1).and_then(|column| sequence.get(column as usize));
            let beyond = || Error::Refused(format!("the reference has the sites 1 to {}", sequence.len()));
            return base.map(|&base| Some(base)).ok_or_else(beyond);
        }
        if self.genes()?.is_empty() {
            return Ok(None);
        }
        let (gene, columns) = self.codon_at(site)?;
        let mut bases = columns.map(|column| sequence[column as usize]);
        for (base, column) in bases.iter_mut().zip(columns) {
            let (index, site) = self.changes_at(&Site::of_column(column))?;
            *base = index.site(&site)?.map_or(*base, |changes| changes.root);
        }
        Ok(Some(gene.translate(bases)))
    }

    /// Gives each leaf that has a sequence its residue in one column, or the amino acid of three.
    fn read_cells(&self, site: &Site, segments: &mut Segments) -> Result<()> {
        let alignment = self.alignment()?;
        let last = alignment.summary.columns;
        let (gene, columns) = match u32::try_from(site.position) {
            _ if !site.is_nucleotide() => {
                let (gene, columns) = self.codon_at(site)?;
                alignment.summary.check_reference()?;
                (Some(gene), columns)
            }
            Ok(number) if (1..=last).contains(&number) => (None, [number - 1; 3]),
            _ => {
                let cause = format!("there is no column {}; they go from 1 to {last}", site.position);
                return Err(Error::Refused(cause));
            }
        };
        let tiles = alignment.residues.tiles();
        let shape = tiles.shape();
        let mut cells = Vec::new();
        let mut codons = Vec::new();
        for band in 0..shape.tiles()[0] {
            let [rows, _] = shape.tile_span([band, 0]);
            codons.resize(rows.len(), [0; 3]);
            let mut unpacked = None;
            for (place, column) in columns.into_iter().enumerate() {
                let [_, strip] = shape.tile_of([0, column]);
                if unpacked.replace(strip) != Some(strip) {
                    tiles.read([band, strip], &mut cells)?;
                }
                let [_, span] = shape.tile_span([band, strip]);
                let down = cells[(column - span.start) as usize..].iter().step_by(span.len());
                codons.iter_mut().zip(down).for_each(|(codon, &cell)| codon[place] = cell);
            }
            for (row, &codon) in rows.zip(&codons).filter(|(_, codon)| codon[0] != 0) {
                let is_gap = |cell: u8| Residue::of(cell) == Residue::GAP;
                let codon = codon.map(|cell| if is_gap(cell) { b'-' } else { cell.to_ascii_uppercase() });
                let id = self.leaf(LeafRank(row))?;
                segments.extend_to(id, 0)?;
                segments.extend_to(id.next(), gene.map_or(codon[0], |gene| gene.translate(codon)))?;
            }
        }
        Ok(())
    }
}

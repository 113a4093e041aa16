//! Files that the window writes.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use concertina_ingest::{Error, ExportFormat, NEXUS_ENDINGS, export, write_file};
use concertina_scene::{Canvas, Panel, PictureFormat, Request, build_side_by_side};
use concertina_store::{MarkSet, RowSet};

use crate::desk::Desk;
use crate::document::{Document, Nodes};
use crate::library::{Library, News, file_name};
use crate::panels::Notice;
use crate::subject::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum What {
    /// Of the selection, or else of the whole tree.
    Text(ExportFormat),
    Fasta,
    Picture,
    Marks,
}

enum Content {
    Text(ExportFormat, Option<Nodes>),
    /// Without any columns, all.
    Fasta(Option<Nodes>, Vec<Range<u32>>),
    Picture(Canvas, Vec<(Arc<Subject>, Request)>),
    Marks(Vec<MarkSet>),
}

/// What was there when the user asked, while they choose a file for it.
pub struct Export {
    subject: Arc<Subject>,
    content: Content,
}

/// Of all open trees.
fn picture(desk: &Desk) -> Option<Content> {
    let part = |document: &Document| Some((document.subject.clone(), document.picture()?));
    let mut parts = desk.documents().map(part).collect::<Option<Vec<_>>>()?;
    let (mut whole, count) = (parts.first()?.1.canvas, parts.len());
    whole.width_px = parts.iter().map(|(_, request)| request.canvas.width_px).fold(0, u16::saturating_add);
    for (index, (_, request)) in parts.iter_mut().enumerate() {
        request.canvas = whole.panel(index, count, desk.is_facing);
    }
    Some(Content::Picture(whole, parts))
}

impl Export {
    pub fn of(desk: &Desk, what: What) -> Option<Self> {
        let document = desk.active()?;
        let has_no_tree = what == What::Text(ExportFormat::Newick) && document.version().is_alignment();
        let content = match if has_no_tree { What::Fasta } else { what } {
            What::Fasta => {
                // One cell stands for its row.
                let cells = document.selected_cells().filter(|_| document.selected_node().is_none());
                Content::Fasta(document.selected_nodes(), cells.unwrap_or_default().columns())
            }
            What::Text(format) => Content::Text(format, document.selected_nodes()),
            What::Picture => picture(desk)?,
            What::Marks => Content::Marks(document.annotations.sets.clone()),
        };
        Some(Self { subject: document.subject.clone(), content })
    }

    pub fn of_set(document: &Document, set: &MarkSet, what: What) -> Self {
        let nodes = Some(Nodes::Marked(set.clone()));
        let content = match what {
            What::Text(format) => Content::Text(format, nodes),
            What::Fasta if set.nodes.is_empty() => {
                let is_partial = |(_, rows): &(_, RowSet)| rows.len() < document.version().summary.leaves;
                Content::Fasta(
                    nodes.filter(|_| set.cells.bands().iter().any(is_partial)),
                    set.cells.columns(),
                )
            }
            What::Fasta => Content::Fasta(nodes, Vec::new()),
            What::Picture | What::Marks => Content::Marks(vec![set.clone()]),
        };
        Self { subject: document.subject.clone(), content }
    }

    pub fn suggested_name(&self) -> String {
        let (part, ending) = match &self.content {
            Content::Text(ExportFormat::Tsv, nodes) => {
                (nodes.as_ref().map_or("-nodes", |_| "-selection"), "tsv")
            }
            Content::Text(ExportFormat::Names, _) => ("-leaves", "txt"),
            Content::Text(_, nodes) => (nodes.as_ref().map_or("-export", |_| "-selection"), "nwk"),
            Content::Fasta(nodes, columns) => {
                (if nodes.is_none() && columns.is_empty() { "-export" } else { "-selection" }, "fasta")
            }
            Content::Picture(..) => ("", "png"),
            Content::Marks(_) => ("-marks", "tsv"),
        };
        format!("{}{part}.{ending}", self.subject.version.name.replace(['/', '\\'], "_"))
    }

    pub fn start(self, path: PathBuf, library: &mut Library) {
        let Self { subject, content } = self;
        library.start(file_name(&path), move |progress, news| {
            let tree = &subject.tree;
            let is_nexus = path
                .extension()
                .is_some_and(|own| NEXUS_ENDINGS.iter().any(|known| own.eq_ignore_ascii_case(known)));
            let resolved = |nodes: Option<Nodes>| nodes.map(|nodes| nodes.resolve(tree)).transpose();
            write_file(&path, |out| match content {
                Content::Text(ExportFormat::Newick, nodes) if is_nexus => {
                    subject.bench(progress).export_nexus(resolved(nodes)?.as_ref(), &[], out)
                }
                Content::Fasta(nodes, columns) if is_nexus => {
                    subject.bench(progress).export_nexus(resolved(nodes)?.as_ref(), &columns, out)
                }
                Content::Text(format, nodes) => {
                    export(tree, resolved(nodes)?.as_ref(), format, out, progress)
                }
                Content::Fasta(nodes, columns) => {
                    subject.bench(progress).export_fasta(resolved(nodes)?.as_ref(), &columns, out)
                }
                Content::Marks(sets) => subject.bench(progress).export_marks(&sets, out),
                Content::Picture(canvas, parts) => {
                    let unknown = || {
                        Error::Write(std::io::Error::other("a picture's name must end in .png, .svg or .pdf"))
                    };
                    let format = PictureFormat::of(&path).ok_or_else(unknown)?;
                    let panels = parts
                        .iter()
                        .map(|(own, request)| Panel::new(&own.tree, &own.version, request.clone()));
                    format
                        .write(&build_side_by_side(&canvas, &panels.collect::<Vec<_>>())?, out)
                        .map_err(Error::Write)
                }
            })?;
            news.push(News::Notice(Notice::remark(format!("Wrote {}", path.display()))));
            Ok(())
        });
    }
}

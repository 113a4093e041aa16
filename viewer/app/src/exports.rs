//! Files that the window writes.

use std::path::PathBuf;
use std::sync::Arc;

use concertina_ingest::{Error, ExportFormat, export, write_file};
use concertina_scene::{Canvas, Panel, Request, build_side_by_side, write_png, write_svg};
use concertina_store::MarkSet;

use crate::desk::Desk;
use crate::document::{Document, Nodes};
use crate::library::{Library, News, file_name};
use crate::panels::Notice;
use crate::subject::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum What {
    /// Of the selection, or else of the whole tree.
    Text(ExportFormat),
    Picture,
    Marks,
}

enum Content {
    Text(ExportFormat, Option<Nodes>),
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
        let content = match what {
            What::Text(format) => Content::Text(format, document.selected_nodes()),
            What::Picture => picture(desk)?,
            What::Marks => Content::Marks(document.annotations.sets.clone()),
        };
        Some(Self { subject: document.subject.clone(), content })
    }

    pub fn of_set(document: &Document, set: &MarkSet, format: Option<ExportFormat>) -> Self {
        let text = format.map(|format| Content::Text(format, Some(Nodes::Set(set.nodes.clone()))));
        Self {
            subject: document.subject.clone(),
            content: text.unwrap_or_else(|| Content::Marks(vec![set.clone()])),
        }
    }

    pub fn suggested_name(&self) -> String {
        let (part, ending) = match &self.content {
            Content::Text(ExportFormat::Tsv, nodes) => {
                (nodes.as_ref().map_or("-nodes", |_| "-selection"), "tsv")
            }
            Content::Text(ExportFormat::Names, _) => ("-leaves", "txt"),
            Content::Text(_, nodes) => (nodes.as_ref().map_or("-export", |_| "-selection"), "nwk"),
            Content::Picture(..) => ("", "png"),
            Content::Marks(_) => ("-marks", "tsv"),
        };
        format!("{}{part}.{ending}", self.subject.version.name.replace(['/', '\\'], "_"))
    }

    pub fn start(self, path: PathBuf, library: &mut Library) {
        let Self { subject, content } = self;
        library.start(file_name(&path), move |progress, news| {
            let (tree, ending) = (&subject.tree, path.extension().unwrap_or_default().to_ascii_lowercase());
            write_file(&path, |out| match content {
                Content::Text(format, nodes) => export(
                    tree,
                    nodes.map(|nodes| nodes.resolve(tree)).transpose()?.as_ref(),
                    format,
                    out,
                    progress,
                ),
                Content::Marks(sets) => subject.bench(progress).export_marks(&sets, out),
                Content::Picture(canvas, parts) => {
                    let write = match ending.to_str() {
                        Some("png") => write_png,
                        Some("svg") => write_svg,
                        _ => {
                            return Err(Error::Write(std::io::Error::other(
                                "a picture's name must end in .png or .svg",
                            )));
                        }
                    };
                    let panels = parts
                        .iter()
                        .map(|(own, request)| Panel::new(&own.tree, &own.version, request.clone()));
                    write(&build_side_by_side(&canvas, &panels.collect::<Vec<_>>())?, out)
                        .map_err(Error::Write)
                }
            })?;
            news.push(News::Notice(Notice::remark(format!("Wrote {}", path.display()))));
            Ok(())
        });
    }
}

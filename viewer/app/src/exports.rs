//! Files that the window writes.

use std::path::PathBuf;
use std::sync::Arc;

use concertina_ingest::{Error, ExportFormat, export, write_file};
use concertina_scene::{Request, build, write_png, write_svg};
use concertina_store::MarkSet;

use crate::document::{Document, Nodes};
use crate::library::{Library, News};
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
    Picture(Box<Request>),
    Marks(Vec<MarkSet>),
}

/// What was there when the user asked, while they choose a file for it.
pub struct Export {
    subject: Arc<Subject>,
    content: Content,
}

impl Export {
    pub fn of(document: &Document, what: What) -> Option<Self> {
        let content = match what {
            What::Text(format) => Content::Text(format, document.selected_nodes()),
            What::Picture => Content::Picture(document.picture()?.into()),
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
            Content::Picture(_) => ("", "png"),
            Content::Marks(_) => ("-marks", "tsv"),
        };
        format!("{}{part}.{ending}", self.subject.version.name.replace(['/', '\\'], "_"))
    }

    pub fn start(self, path: PathBuf, library: &mut Library) {
        let Self { subject, content } = self;
        library.start(&path.clone(), move |progress, news| {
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
                Content::Picture(request) => {
                    let write = match ending.to_str() {
                        Some("png") => write_png,
                        Some("svg") => write_svg,
                        _ => {
                            return Err(Error::Write(std::io::Error::other(
                                "a picture's name must end in .png or .svg",
                            )));
                        }
                    };
                    write(&build(tree, &request, &|| false)?, out).map_err(Error::Write)
                }
            })?;
            news.push(News::Notice(Notice::remark(format!("Wrote {}", path.display()))));
            Ok(())
        });
    }
}

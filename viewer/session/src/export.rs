//! The files that the explorer asks the user for, and what is exported into them.

use std::path::Path;

use concertina_api::explorer::{self, Layers};
use concertina_api::{
    Dataset, Destination, ExportFormat, ExportRequest, Job, Renderer, Result, Selector, Theme,
};
use concertina_scene::Request;

use crate::command::ExportKind;
use crate::document::Document;
use crate::workspace::Workspace;

/// Files that the front end is to ask the user for. It hands the request back with the answer.
pub struct FileRequest(pub(crate) Purpose);

pub(crate) enum Purpose {
    Open { is_beside: bool },
    Export(Box<Export>),
}

impl FileRequest {
    /// Suggests a name for a file that is to be written. It is `None` if files are to be read.
    pub fn suggested_name(&self) -> Option<String> {
        if let Purpose::Export(export) = &self.0 { Some(export.suggested_name()) } else { None }
    }
}

/// What is to be exported, as it was when the user asked. It waits while they choose a file for it.
pub(crate) struct Export {
    dataset: Dataset,
    content: Content,
}

enum Content {
    Data(ExportRequest),
    /// These sets are exported, or all if none is named.
    Marks(Vec<String>),
    Picture {
        panes: Vec<(Dataset, Request, Layers)>,
        is_facing: bool,
    },
}

impl Export {
    /// Exports the active document's selection, or the picture of all documents.
    pub fn of_selection(workspace: &Workspace, kind: ExportKind, theme: Theme) -> Option<Self> {
        let document = workspace.active()?;
        let content = match kind {
            ExportKind::Picture => picture(workspace, theme)?,
            ExportKind::Marks => Content::Marks(Vec::new()),
            _ => {
                let mut request = request_for(document, kind, document.selector());
                // A single selected cell stands for its whole row.
                if request.fallback_format == Some(ExportFormat::Fasta) && document.selected_node().is_none()
                {
                    request.columns = document.selected_columns();
                }
                Content::Data(request)
            }
        };
        Some(Self { dataset: document.dataset.clone(), content })
    }

    pub fn of_set(document: &Document, set: &str, kind: ExportKind) -> Self {
        let content = match kind {
            ExportKind::Picture | ExportKind::Marks => Content::Marks(vec![set.to_owned()]),
            _ => Content::Data(request_for(document, kind, Some(Selector::Set(set.to_owned())))),
        };
        Self { dataset: document.dataset.clone(), content }
    }

    fn suggested_name(&self) -> String {
        let ending = match &self.content {
            Content::Data(request) => {
                match (request.format.or(request.fallback_format), request.selection.is_empty()) {
                    (Some(ExportFormat::Names), _) => "-leaves.txt",
                    (Some(ExportFormat::Tsv), true) => "-nodes.tsv",
                    (Some(ExportFormat::Tsv), false) => "-selection.tsv",
                    (Some(ExportFormat::Fasta), true) => "-export.fasta",
                    (Some(ExportFormat::Fasta), false) => "-selection.fasta",
                    (Some(ExportFormat::Vcf), _) => "-variants.vcf",
                    (_, true) => "-export.nwk",
                    (_, false) => "-selection.nwk",
                }
            }
            Content::Marks(_) => "-marks.tsv",
            Content::Picture { .. } => ".png",
        };
        self.dataset.version().name.replace(['/', '\\'], "_") + ending
    }

    pub fn write(self, path: &Path, job: Job) -> Result<()> {
        let file = Destination::File(path);
        match self.content {
            Content::Data(request) => self.dataset.export(&request, file, job),
            Content::Marks(sets) => self.dataset.export_marks(&sets, file, job),
            Content::Picture { panes, is_facing } => explorer::figure_of_screen(panes, is_facing)?
                .draw(Renderer::for_file(path, false)?, file, job)
                .map(drop),
        }
    }
}

/// A list has one format. Otherwise the file's name may choose another.
fn request_for(document: &Document, kind: ExportKind, selector: Option<Selector>) -> ExportRequest {
    let mut request = ExportRequest::default();
    request.selection.extend(selector);
    match kind {
        ExportKind::Names => request.format = Some(ExportFormat::Names),
        ExportKind::Variants => request.fallback_format = Some(ExportFormat::Vcf),
        ExportKind::Table => request.fallback_format = Some(ExportFormat::Tsv),
        ExportKind::Tree if !document.version().is_alignment() => {
            request.fallback_format = Some(ExportFormat::Newick)
        }
        _ => request.fallback_format = Some(ExportFormat::Fasta),
    }
    request
}

/// Gives `None` until every pane has been drawn.
fn picture(workspace: &Workspace, theme: Theme) -> Option<Content> {
    let mut panes = Vec::new();
    for pane in workspace.panes() {
        let frame = pane.document.target_frame()?;
        panes.push((
            pane.document.dataset.clone(),
            pane.document.request(frame.view, frame.canvas),
            pane.layers(theme),
        ));
    }
    Some(Content::Picture { panes, is_facing: workspace.beside.is_facing })
}

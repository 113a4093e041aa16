//! Views that the store remembers: the one in which a version was left, and those that were saved under a name.

use concertina_scene::{SavedView, View};

use crate::{BadRequest, Dataset, FigureRequest, Job, Library, Opening, Result, Undo, ViewOptions, Warning};

impl Dataset {
    /// Reads the view in which the explorer left this version, or else gives its first view.
    pub fn last_view(&self) -> Result<View> {
        Ok(View::as_left(self.store(), self.version())?)
    }

    /// Remembers the view in which the explorer leaves this version. A read-only store remembers nothing.
    pub fn set_last_view(&self, view: &View) -> Result<()> {
        if !self.library().is_read_only() {
            self.store().set_last_view(self.version(), view)?;
        }
        Ok(())
    }

    pub(super) fn saved_view(&self, name: &str) -> Result<SavedView> {
        Ok(SavedView::load(self.store(), self.version(), name)?)
    }

    /// Saves the view that these options give on a figure of the default size, with the mark sets that it shows. It
    /// replaces any view of that name.
    pub fn save_view(&self, name: &str, options: &ViewOptions, job: Job) -> Result<Undo> {
        if options.sequences.motif.is_some() {
            return Err(BadRequest::MotifInSavedView.into());
        }
        let mut annotations = self.annotations(None)?;
        let request = options.request(self, &mut annotations, FigureRequest::default().canvas(), job)?;
        self.apply(vec![SavedView::new(request.view, &annotations).keep_as(name)])
    }

    /// Reads a saved view, and hides or shows the mark sets as they were when it was saved.
    pub fn recall_view(&self, name: &str) -> Result<(View, Undo)> {
        let saved = self.saved_view(name)?;
        let undo = self.show_sets_of(&saved)?;
        Ok((saved.view, undo))
    }

    fn show_sets_of(&self, saved: &SavedView) -> Result<Undo> {
        self.apply(saved.apply_to(&mut self.annotations(None)?))
    }
}

impl Library {
    /// Says how an explorer starts on these datasets. Each starts as it was left, unless the options name a saved view.
    /// An explorer shows the sets that are not hidden in the store, so a saved view's choice of sets is stored.
    pub fn openings(&self, datasets: &[Dataset], options: &ViewOptions, job: Job) -> Result<Vec<Opening>> {
        let options = ViewOptions { starts_as_left: true, ..options.clone() };
        let mut openings = Vec::new();
        let annotations = super::annotations_of(datasets)?;
        for (index, options) in options.for_each(datasets, &annotations)?.into_iter().enumerate() {
            let dataset = &datasets[index];
            let (opening, saved) = options.opening(dataset, &annotations[index], job)?;
            if let Some(Err(error)) = saved.map(|saved| dataset.show_sets_of(&saved)) {
                job.warn(Warning::SetsNotRestored(error.to_string()));
            }
            openings.push(opening);
        }
        Ok(openings)
    }
}

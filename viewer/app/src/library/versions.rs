//! Work on versions that are stored: comparing, deriving, passing marks on and removing.

use std::sync::Arc;

use concertina_ingest::{Derivation, compare, derive, follow};
use concertina_scene::load_fonts_for;
use concertina_store::{Access, Tree, Version};

use super::{Library, News};
use crate::desk::Placing;
use crate::panels::Notice;
use crate::subject::Subject;

impl Library {
    pub fn compare(&mut self, title: String, versions: [Version; 2]) {
        let (store, memory) = (self.store.clone(), self.memory);
        self.start(title, move |progress, news| {
            let comparison = compare(&store, versions.each_ref(), Access::Sparse, memory, progress)?;
            comparison.largest_changes().iter().for_each(|(_, change)| load_fonts_for(&change.title));
            news.push(News::Compared(versions.into(), comparison));
            Ok(())
        });
    }

    /// The result takes the place of the tree that it is made from.
    pub fn derive(
        &mut self,
        subject: Arc<Subject>,
        how: impl FnOnce(&Tree) -> concertina_store::Result<Derivation> + Send + 'static,
    ) {
        let (options, from) = (self.options(), subject.version.reference());
        self.start(from.to_string(), move |progress, news| {
            let Subject { store, version, tree, .. } = &*subject;
            // The window may not have seen the latest tables.
            let version = store.versions()?.into_iter().find(|stored| stored.is(version));
            let version = version.ok_or_else(|| concertina_store::Error::Removed(from.to_string()))?;
            let added = derive(store, &version, &how(tree)?, &options, progress)?;
            let made = format!("{} is {}.", added.version.reference(), added.version.source.origin());
            news.push(News::Notice(match &added.followed {
                Some(followed) => Notice::followed(&format!("{made}\n"), followed),
                None => Notice::remark(made),
            }));
            news.push(News::Stored(added.version.into(), Placing::Instead(Some(from))));
            Ok(())
        });
    }

    pub fn pass_on(&mut self, versions: [Version; 2]) {
        let (store, options) = (self.store.clone(), self.options());
        self.start(versions[1].reference().to_string(), move |progress, news| {
            let (to, followed) = follow(&store, versions.each_ref(), &options, progress)?;
            news.push(News::Notice(Notice::followed(&format!("{}: ", to.reference()), &followed)));
            news.push(News::Stored(to.into(), Placing::Nowhere));
            Ok(())
        });
    }

    pub fn remove(&self, version: Version) {
        self.errands.ask(Box::new(move |store| {
            store.remove(std::slice::from_ref(&version))?;
            Ok(Some(News::Notice(Notice::remark(format!("Removed {}", version.reference())))))
        }));
        self.list();
    }
}

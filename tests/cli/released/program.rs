//! A Rust program that uses every item which the first release promised. It is never changed.
#![allow(deprecated)]

use concertina_ingest::{AddOptions, Added, ExportFormat, Progress, Warning, add, compare, export};
use concertina_migrations::{FORMAT_VERSION, FormatError, format_of};
use concertina_scene::{Canvas, Layer, PictureFormat, Request, Scene, Theme, View, build};
use concertina_store::{
    Access, Annotations, Comparison, Distances, Edit, Error, MarkSet, Node, NodeId, NodeSet, Reference,
    Store, TextCursor, Tree, TreeSummary, Version,
};

struct Study {
    dir: tempfile::TempDir,
    store: Store,
}

impl Study {
    fn new() -> Self {
        let dir = tempfile::tempdir().unwrap();
        Self { store: Store::open(&dir.path().join("store")).unwrap(), dir }
    }

    fn add(&self, newick: &str, progress: &Progress) -> concertina_ingest::Result<Added> {
        let path = self.dir.path().join("tree.nwk");
        std::fs::write(&path, newick).unwrap();
        let mut options = AddOptions::default();
        options.name = Some("apes".to_owned());
        options.memory = 64 << 20;
        add(&self.store, &path, &options, progress)
    }

    fn with_apes() -> (Self, Version, Tree) {
        let study = Self::new();
        let version = study
            .add("((Human:6,(Chimp:2,Bonobo:2)Pan:4):3,Gorilla:9);", &Progress::default())
            .unwrap()
            .version;
        let tree = study.store.tree(&version, Access::Sparse).unwrap();
        (study, version, tree)
    }
}

#[test]
fn it_adds_compares_and_exports() {
    let (study, first, tree) = Study::with_apes();
    let progress = Progress::default();
    let Added { version: second, new_versions, warnings, .. } =
        study.add("((Human,Chimp),Bonobo,Gorilla)", &progress).unwrap();
    let warnings: Vec<Warning> = warnings;
    assert_eq!((second.name.as_str(), second.number, new_versions), ("apes", 2, 1));
    assert!(!second.is_alignment() && warnings[0].to_string().contains("does not end with ';'"));
    assert_eq!(study.store.versions().unwrap(), [first.clone(), second.clone()]);
    assert_eq!(format_of(&study.dir.path().join("store")), Some(FORMAT_VERSION));

    let Comparison { distances, .. } =
        compare(&study.store, [&first, &second], Access::Sweep, 64 << 20, &progress).unwrap();
    let Distances { shared_leaves, rooted_rf, unrooted_rf, .. } = distances;
    assert_eq!((shared_leaves, rooted_rf, unrooted_rf), (4, 3, 2));

    let pan = NodeSet::of_range(NodeId(3)..NodeId(6));
    for (format, start) in [
        (ExportFormat::Newick, "(Chimp:2,Bonobo:2)Pan:4;\n"),
        (ExportFormat::NewickWithFields, "(Chimp:2,Bonobo:2)Pan:4;\n"),
        (ExportFormat::PlainNewick, "(Chimp:2,Bonobo:2)Pan:4;\n"),
        (ExportFormat::Tsv, "id\tparent\tname\tlength\tleaves\n"),
        (ExportFormat::Names, "Chimp\nBonobo\n"),
    ] {
        let mut text = Vec::new();
        export(&tree, Some(&pan), format, &mut text, &progress).unwrap();
        assert!(text.starts_with(start.as_bytes()), "{format:?}");
    }
    progress.cancel();
    assert!(matches!(study.add("(a,b);", &progress), Err(concertina_ingest::Error::Cancelled)));
}

#[test]
fn it_walks_and_marks() {
    let (study, version, tree) = Study::with_apes();
    let &TreeSummary { nodes, leaves, max_depth, total_length, .. } = tree.summary();
    assert_eq!((nodes, leaves, max_depth, total_length), (7, 4, 3, Some(26.0)));
    let pan @ Node { id, end, leaves, .. } = tree.node(tree.nodes_named("Pan").unwrap()[0]).unwrap();
    assert_eq!((id.0, end.0, leaves, pan.is_leaf()), (3, 6, 2, false));
    assert_eq!((tree.depth(id).unwrap(), tree.length(id)), (2, Some(4.0)));
    assert_eq!(tree.parent(NodeId::ROOT).unwrap(), None);
    let mut names: TextCursor = tree.names();
    assert_eq!(names.get(NodeId(5)).unwrap(), "Bonobo");

    let set = || "ours".to_owned();
    let edits = vec![
        Edit::Mark { set: set(), nodes: NodeSet::of_range(pan.nodes()) },
        Edit::Unmark { set: set(), nodes: NodeSet::of_range(id..NodeId(4)) },
        Edit::Recolor { set: set(), color: [1, 2, 3] },
        Edit::Note { node: id, text: "Two species".to_owned() },
    ];
    let inverse = study.store.edit(&version, edits).unwrap();
    let annotations: Annotations = study.store.annotations(&version, None).unwrap();
    let MarkSet { name, color, is_hidden, nodes, .. } = annotations.set("ours").unwrap();
    assert_eq!((name, color, is_hidden, nodes.len()), (&set(), &[1, 2, 3], &false, 2));
    assert!(nodes.iter().eq([NodeId(4), NodeId(5)]) && annotations.noted.contains(id));
    assert_eq!(study.store.note(&version, id).unwrap(), "Two species");
    study.store.edit(&version, inverse).unwrap();
    let undone = study.store.annotations(&version, Some(&annotations)).unwrap();
    assert!(undone.sets.is_empty() && undone.noted.is_empty());
    assert!(study.store.edit(&version, vec![Edit::RemoveSet { set: set() }]).is_err());
}

#[test]
fn it_tells_errors_apart() {
    fn kind(error: Error) -> String {
        match error {
            Error::Io { path, cause, .. } => format!("{} {cause}", path.display()),
            Error::Damaged { path, cause, .. } => format!("{} {cause}", path.display()),
            Error::Format { cause: FormatError::Newer(number), .. } => format!("format {number}"),
            Error::Format { path, cause: FormatError::Unknown, .. } => format!("unknown {}", path.display()),
            Error::NoDataset(name) => format!("no {name}"),
            Error::NoVersion { name, number, newest, .. } => format!("no {name} {number} {newest}"),
            Error::Removed(name) => format!("removed {name}"),
            _ => "other".to_owned(),
        }
    }
    let (study, version, _) = Study::with_apes();
    let Reference { name, number, .. } = version.reference();
    assert_eq!((name.as_str(), number), ("apes", Some(1)));
    let resolve =
        |text| -> concertina_store::Result<Version> { study.store.resolve(&Reference::parse(text)) };
    assert_eq!(["cats", "apes@9"].map(|text| kind(resolve(text).unwrap_err())), ["no cats", "no apes 9 1"]);
    std::fs::write(study.dir.path().join("store/format-version"), "9999\n").unwrap();
    let newer = Study { store: Store::open(&study.dir.path().join("store")).unwrap(), dir: study.dir };
    let Err(concertina_ingest::Error::Store(error)) = newer.add("(a,b);", &Progress::default()) else {
        panic!()
    };
    assert_eq!(kind(error), "format 9999");
}

#[test]
fn it_draws() {
    let (study, version, tree) = Study::with_apes();
    study
        .store
        .edit(
            &version,
            vec![Edit::Mark { set: "ours".into(), nodes: NodeSet::of_range(NodeId(3)..NodeId(6)) }],
        )
        .unwrap();
    let mut canvas = Canvas::new(800, 600);
    canvas.scale = 2.0;
    canvas.theme = [Theme::Light, Theme::Dark][1];
    canvas.bare = false;
    let mut request = Request::new(View::first(tree.summary()), canvas);
    request.layers.extend(Layer::of_shown_sets(&study.store.annotations(&version, None).unwrap()));
    let scene: Scene = build(&tree, &request, &|| false).unwrap();
    for (name, format, sign) in [
        ("a.png", PictureFormat::Png, "PNG"),
        ("a.svg", PictureFormat::Svg, ">ours<"),
        ("a.pdf", PictureFormat::Pdf, "%PDF"),
    ] {
        assert_eq!(PictureFormat::of(name.as_ref()), Some(format));
        let mut bytes = Vec::new();
        format.write(&scene, &mut bytes).unwrap();
        assert!(String::from_utf8_lossy(&bytes).contains(sign), "{name}");
    }
}

#[test]
fn it_draws_on_the_graphics_driver() {
    use concertina_gpu::{Cushion, Gpu, Image, Quad};
    let gpu = match Gpu::headless() {
        Err(concertina_gpu::Error::NoDriver) => panic!("the tests need a graphics driver"),
        gpu => gpu.unwrap(),
    };
    let images: [Image<'_>; 0] = [];
    let cushions: [Cushion; 0] = [];
    let pixels =
        gpu.render([2, 1], [255; 3], &images, &cushions, [Quad::new([1, 0], [1, 1], [255, 0, 0])]).unwrap();
    assert_eq!(pixels, [[255; 4], [255, 0, 0, 255]]);
}

/// A window needs the main thread of a process, so this part only has to compile.
#[expect(dead_code)]
fn it_opens_the_window(store: Store, version: Version) -> Result<(), concertina_app::Error> {
    use concertina_app::{Display, Error, Launch, Opening};
    let mut launch = Launch::default();
    launch.openings.push(Opening::new(version));
    match Display::connect() {
        Err(Error::NoDisplay) => Ok(()),
        display => display?.run(store, launch),
    }
}

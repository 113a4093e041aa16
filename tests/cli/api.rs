//! The Rust API beside the command line.

use concertina_api::{AddRequest, Edit, Error, Event, Job, Library, OpenRequest, Progress, Selector};

use crate::front_ends::with_two_studies;

#[test]
fn errors_of_the_api_name_no_flag_and_the_command_line_adds_it() {
    let shell = with_two_studies();
    shell.write("named.nwk", "((x,y)inner,z);");
    shell.write("t.csv", "name,kind\nx,1\n");
    shell.ok("concertina add named.nwk && concertina add first.fa");
    let library = Library::open(&shell.path("store")).unwrap();
    let tree = library.dataset("named").unwrap();
    let job = Job::unwatched();
    let mut as_first = AddRequest::default();
    as_first.name = Some("first".into());
    let cells = Edit::Mark { set: "s".into(), selection: Vec::new(), columns: vec![0..1, 2..3] };
    for (error, line, flag) in [
        (library.resolve("none").err(), "info none", "`concertina ls`"),
        (
            library.add(&shell.path("t.csv"), &AddRequest::default(), job).err(),
            "add \"$PWD/t.csv\"",
            "--to REF",
        ),
        (
            library.add(&shell.path("a.nwk"), &as_first, job).err(),
            "add \"$PWD/a.nwk\" --name first",
            "--name",
        ),
        (tree.select(&[Selector::Leaf("inner".into())], job).err(), "export named --leaf inner", "--clade"),
        (
            tree.select(&[Selector::Condition("a=b".into())], job).err(),
            "export named --where a=b",
            "--to REF",
        ),
        (tree.edit(&[cells], job).err(), "mark add s named --columns 1,3", "--to REF"),
    ] {
        let text = error.unwrap().to_string();
        assert!(!text.contains(" --") && !text.contains("`concertina"), "{text}");
        let printed = shell.run(&format!("concertina {line}")).stderr;
        assert!(printed.contains(&text) && printed.contains(flag), "{text}\n{printed}");
    }
}

#[test]
fn the_first_releases_add_takes_saved_views_along() {
    let shell = with_two_studies();
    shell.ok("concertina add a.nwk && concertina saved add close a --focus x && cp b.nwk a.nwk");
    let store = concertina_store::Store::open(&shell.path("store")).unwrap();
    concertina_ingest::add(&store, &shell.path("a.nwk"), &Default::default(), &Default::default()).unwrap();
    assert_eq!(shell.ok("concertina saved ls a@2").stdout, "close\n");
}

#[test]
fn files_that_fail_are_skipped_on_request_and_keep_their_place() {
    let shell = with_two_studies();
    shell.write("bad.nwk", "((x,y)(z));");
    let library = Library::open(&shell.path("store")).unwrap();
    let mut request = OpenRequest::default();
    request.targets = ["bad.nwk", "b.nwk", "first.fa", "second.fa"].map(|name| shell.path(name)).into();
    assert!(
        library
            .open_files(&request, Job::unwatched())
            .is_err_and(|error| error.to_string().contains("bad.nwk"))
    );
    assert!(library.versions().unwrap().is_empty());

    request.skips_failures = true;
    let progress = Progress::default();
    let skipped = std::cell::Cell::new(0);
    let count = |event| skipped.set(skipped.get() + u32::from(matches!(event, Event::Skipped(_))));
    let opened = library.open_files(&request, Job::new(&progress, &count)).unwrap();
    assert_eq!((opened.versions.len(), skipped.get()), (1, 1));
    assert_eq!(shell.json("concertina info b")["alignment"], "second@1");

    // Cancelling is no failure of one file, and so ends the whole job.
    progress.cancel();
    request.targets = vec![shell.path("a.nwk")];
    assert!(matches!(library.open_files(&request, Job::new(&progress, &count)), Err(Error::Cancelled)));
    shell.fails("concertina info a", 1, "no dataset named");
}

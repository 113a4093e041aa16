//! A session's history, and a session beside other programs that change its store.

use concertina_api::Edit;
use concertina_session::{Action, Change, Command};

use crate::explorer::Explorer;
use crate::front_ends::with_two_studies;

#[test]
fn an_open_tree_does_not_show_the_marks_of_a_dataset_that_took_its_name() {
    let shell = with_two_studies();
    shell.ok("concertina add a.nwk --name study && concertina mark add old study --leaf x");
    let mut explorer = Explorer::new(&shell);
    explorer.open(&["study"]);
    explorer.click("y");
    shell.ok("concertina rm study && concertina add b.nwk --name study");
    shell.ok("concertina mark add new study --leaf z && concertina note add study 'not yours' --id 3");
    explorer.session.catch_up();
    explorer.wait();
    assert!(explorer.notices().contains("study@1 has been removed from the store"));
    let document = explorer.document();
    assert_eq!(
        document.selected_node().map(|details| (details.node.id.0, details.note.as_str())),
        Some((3, ""))
    );
    assert!(document.annotations.set("new").is_err() && document.annotations.noted.is_empty());
    document.edit(Edit::RemoveSet("new".into()));
    explorer.wait();
    assert_eq!(shell.ok("concertina mark show new study").stdout, "z\n");
}

#[test]
fn one_history_undoes_the_steps_of_all_trees_in_turn_and_dropped_marks_too() {
    let shell = with_two_studies();
    shell.ok("concertina add a.nwk && concertina add b.nwk && concertina mark add s a --leaf z");
    shell.ok("concertina mark export a -o marks.tsv && concertina mark rm s a");
    let sets =
        || ["a", "b"].map(|tree| shell.json(&format!("concertina mark ls {tree}")).as_array().unwrap().len());
    let mut explorer = Explorer::new(&shell);
    explorer.open(&["a", "b"]);
    explorer.click("x");
    explorer.run(Command::Act(Action::Mark));
    explorer.run(Command::NextTree);
    explorer.drop_files(&["marks.tsv"]);
    explorer.run(Command::NextTree);
    explorer.click("y");
    explorer.run(Command::Act(Action::MarkAsNew));
    assert_eq!(sets(), [2, 1]);
    for expected in [[1, 1], [1, 0], [0, 0]] {
        explorer.run(Command::Undo);
        assert_eq!(sets(), expected);
    }
    assert!(!explorer.session.allows(Command::Undo));
    explorer.run(Command::Redo);
    explorer.run(Command::Close);
    explorer.run(Command::Redo);
    assert_eq!(sets(), [1, 1]);
    assert!(!explorer.session.allows(Command::Redo), "the steps of a closed tree are gone");
}

#[test]
fn a_linked_tree_keeps_its_own_colours_if_it_lacks_the_leaders_field() {
    let shell = with_two_studies();
    shell.write("hosts.csv", "name,host\nx,bat\ny,bat\nz,pig\n");
    shell.write("places.csv", "name,place\nx,Peru\ny,Togo\nz,Togo\n");
    shell.ok("concertina add a.nwk && concertina add hosts.csv --to a");
    shell.ok("concertina add b.nwk && concertina add places.csv --to b");
    let mut explorer = Explorer::new(&shell);
    explorer.open(&["a", "b"]);
    for field in ["host", "place"] {
        let mut view = explorer.document().navigation.target().clone();
        view.color_by = Some(field.to_owned());
        explorer.document().navigation.go(view, Change::Step);
        explorer.run(Command::NextTree);
    }
    explorer.run(Command::Act(Action::Taller));
    for (document, field) in explorer.session.workspace.documents().zip(["host", "place"]) {
        let view = document.navigation.target();
        assert_eq!((view.color_by.as_deref(), view.y.is_uniform()), (Some(field), false));
    }
}

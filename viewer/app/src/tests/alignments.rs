//! Alignments, by themselves and beside a tree.

use concertina_scene::HorizontalAxis;
use concertina_store::Cells;
use egui::{Key, Modifiers, PointerButton, vec2};

use super::user::User;

const SMALL: &str = ">a\nAC-GTACGTA\n>b\nACTGTACCTA\n>c\nAC-GTACGTA\n";

/// Attaches rows `t1` to `t4096` of 2,000 columns, in which only row 3,000 has a G, in column 1,500.
fn with_one_mutation() -> User {
    let row = |number: usize| {
        let mut residues = "ACCT".repeat(500);
        residues.replace_range(1499..1500, if number == 3000 { "G" } else { "T" });
        format!(">t{number}\n{residues}\n")
    };
    let mut user = User::with_big_tree();
    user.drop_file("rows.fasta", (1..=4096).rev().map(row).collect::<String>());
    user
}

fn marked(user: &User) -> &Cells {
    &user.document().annotations.sets[0].cells
}

#[test]
fn hovering_tells_the_cell_and_arrows_move_among_cells() {
    let mut user = User::new();
    user.drop_file("small.fa", SMALL);
    assert!(user.find("3 rows × 10 columns").is_some() && user.find_exactly("Phylogram", false).is_none());
    user.hover(user.cell(0.5, 4.5));
    assert!(user.find("T  ·  row 1  ·  column 5  ·  position 4").is_some());
    user.hover(user.cell(2.5, 2.5));
    assert!(user.find("gap  ·  row 3  ·  column 3  ·  after position 2").is_some());

    user.click(user.cell(0.5, 6.5), 1);
    [Key::ArrowDown, Key::ArrowRight, Key::M].into_iter().for_each(|key| user.key(key));
    assert_eq!((marked(&user).count(), marked(&user).columns()[0].start), (1, 7));
    user.press(Modifiers::SHIFT, Key::X);
    assert!(user.find("4 differences from b").is_some());
}

#[test]
fn rectangles_columns_and_rows_are_marked_and_undone() {
    let mut user = User::new();
    user.drop_file("small.fa", SMALL);
    user.drag(PointerButton::Primary, user.cell(0.5, 1.5), user.cell(1.5, 3.5));
    user.key(Key::M);
    assert_eq!(marked(&user).count(), 6);
    user.click(user.cell(0.0, 8.5) - vec2(0.0, 30.0), 1);
    user.key(Key::M);
    assert_eq!((marked(&user).count(), marked(&user).columns()), (9, vec![1..4, 8..9]));
    user.click(user.leaf(0, "c").unwrap(), 1);
    user.key(Key::M);
    assert_eq!(user.document().leaves_in_sets, [1]);

    let stops = [(); 3].map(|()| {
        user.key(Key::N);
        user.document().selected_node().unwrap().cell.as_ref().map(|cell| cell.column)
    });
    assert_eq!(stops, [Some(1), Some(8), None]);
    while marked(&user).count() == 9 {
        user.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!((marked(&user).count(), &user.document().leaves_in_sets[..]), (6, &[0][..]));
}

#[test]
fn one_mutation_among_millions_of_cells_is_seen_picked_and_opened() {
    let mut user = with_one_mutation();
    assert_eq!(user.app.session.title(), "tree@1 – Concertina");
    user.key(Key::X);
    assert!(user.find("1 difference from the consensus").is_some());
    let near = user.cell(2999.5, 1499.5) + vec2(1.0, -1.0);
    user.hover(near);
    assert!(
        user.find("t3000  ·  G  ·  row 3,000  ·  column 1,500  ·  position 1,500  ·  consensus T").is_some()
    );
    user.click(near, 2);
    let letters = user.scene().labels().iter().filter(|label| label.text == "G").count();
    // One is in the key.
    assert!(letters == 2 && user.leaf(0, "t3000").is_some());
}

#[test]
fn columns_stretch_apart_from_the_tree_and_rows_with_it() {
    let mut user = with_one_mutation();
    user.hover(user.cell(1000.0, 700.0));
    user.wheel(Modifiers::SHIFT, 6);
    user.wait();
    let wide = user.view();
    assert!(
        wide.x.is_uniform()
            && wide.y.is_uniform()
            && wide.axes(HorizontalAxis::Columns)[0].peak().0.contains(&700)
    );
    user.wheel(Modifiers::NONE, 25);
    user.wait();
    assert!(user.leaf(0, "t1001").is_some());
    user.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(user.view(), wide);

    user.press(Modifiers::COMMAND, Key::G);
    user.type_text("1,234");
    user.key(Key::Enter);
    assert!(
        user.view().axes(HorizontalAxis::Columns)[0].share(&(1233..1234))
            >= user.scene().frame.letter_share()
    );
    let divider = user.cell(2000.0, 0.0) - vec2(5.0, 0.0);
    user.drag(PointerButton::Primary, divider, divider + vec2(100.0, 0.0));
    let moved = user.cell(2000.0, 0.0).x - divider.x - 5.0;
    assert!((moved - 100.0).abs() < 2.0, "{moved}");
    user.key(Key::A);
    assert_eq!(user.scene().counts().images, 0);
}

#[test]
fn a_motif_is_found_gone_to_and_exported() {
    let mut user = with_one_mutation();
    user.press(Modifiers::COMMAND, Key::M);
    user.type_text("ccrA");
    assert!(user.find("1 hit in 1 row").is_some());
    user.key(Key::Enter);
    let details = user.document().selected_node().unwrap();
    assert_eq!((details.name.as_str(), details.cell.as_ref().unwrap().column), ("t3000", 1497));

    user.drag(PointerButton::Secondary, user.cell(2998.5, 1498.5), user.cell(2999.5, 1500.5));
    user.choose("File", "Export its sequences…");
    let path = user.dir.path().join("part.fasta");
    user.press(Modifiers::COMMAND, Key::A);
    user.type_text(path.to_str().unwrap());
    user.key(Key::Enter);
    assert_eq!(std::fs::read_to_string(path).unwrap(), ">t2999\nCTA\n>t3000\nCGA\n");
}

#[test]
fn an_alignment_that_fits_no_open_tree_opens_by_itself() {
    let mut user = User::with_tree("(x,y);");
    user.drop_file("small.fa", SMALL);
    assert!(user.document().version().is_alignment() && user.find("Error").is_none());
    user.drop_files(&[
        ("small.fa", SMALL),
        ("t.nwk", "(c,(a,b));"),
        ("table.csv", "id,place\na,x\nb,y\nc,z\n"),
    ]);
    let version = user.document().version();
    assert!(version.attachment.is_some() && version.tables.len() == 1 && user.scene().counts().images == 1);
}

//! Several trees in one picture.

use concertina_scene::Theme;

use crate::shell::{Picture, Shell, quoted, shared_data};

/// Counts how many pixels of a colour the left and the right half have.
fn halves(picture: &Picture, color: [u8; 3]) -> [usize; 2] {
    let columns = (0..picture.pixels.len()).filter(|&at| picture.pixels[at] == color);
    let columns: Vec<_> = columns.map(|at| at % picture.width).collect();
    let left = columns.iter().filter(|&&x| x < picture.width / 2).count();
    [left, columns.len() - left]
}

fn has(texts: &[String], words: &str) -> usize {
    texts.iter().filter(|text| *text == words).count()
}

#[test]
fn two_pandemic_trees_show_their_differing_clades() {
    let Some(data) = shared_data("two_pandemic_trees_show_their_differing_clades") else { return };
    let [a, b] = ["a_starting", "b_optimised"]
        .map(|name| quoted(&data.join(format!("pairs/sarscov2_364k/{name}.nwk.gz"))));
    let shell = Shell::new();
    shell.ok(&format!("concertina render {a} {b} -o both.svg"));
    let texts = shell.svg_texts("both.svg");
    for words in
        ["9,461 differing clades", "17,562 differing clades", "23 unshared leaves", "7 unshared leaves"]
    {
        assert_eq!(has(&texts, words), 1, "{words}");
    }
}

#[test]
fn one_difference_among_many_leaves_shows_until_the_threshold_hides_it() {
    let shell = Shell::new();
    let bulk = shell.ok("concertina generate random -n 100k --no-lengths").stdout;
    let bulk = bulk.trim().trim_end_matches(';');
    shell.write("a.nwk", format!("(lost,{bulk},((x,y),z));"));
    shell.write("b.nwk", format!("((x,(y,z)),{bulk});"));
    let differing = Theme::Light.differing();
    let unshared = Theme::Light.unshared();
    for (flags, is_marked) in [("", true), ("--facing --focus t5", true), ("--threshold 0.6", false)] {
        shell.ok(&format!("concertina render a.nwk b.nwk -o both.png --bare --size 600x200 {flags}"));
        let picture = shell.picture("both.png");
        assert_eq!(halves(&picture, differing).map(|count| count > 0), [is_marked; 2], "{flags}");
        assert_eq!(halves(&picture, unshared).map(|count| count > 0), [true, false], "{flags}");
    }
    shell.fails("concertina render a b -o both.png --threshold 2", 2, "--threshold");
}

#[test]
fn a_facing_tree_is_the_mirror_image() {
    let shell = Shell::new();
    shell.ok(
        "concertina generate random -n 3k -o t.nwk && concertina add t.nwk && concertina add t.nwk --name u",
    );
    shell.ok("concertina render t u -o both.png --bare --facing --size 600x200 --focus t100");
    shell.ok("concertina render t -o one.png --bare --size 300x200 --focus t100");
    let both = shell.picture("both.png");
    let one = shell.picture("one.png");
    for (x, y) in (0..300).flat_map(|x| (0..200).map(move |y| (x, y))) {
        assert_eq!([both.at(x, y), both.at(599 - x, y)], [one.at(x, y); 2], "{x}, {y}");
    }
}

#[test]
fn stretch_and_marks_cross_over_to_every_tree() {
    let shell = Shell::new();
    shell.ok("concertina generate balanced -n 50k | concertina add - --name t");
    shell.ok(
        "concertina derive t --reroot t40000 --name u && concertina derive u --ladderize --reverse --name v",
    );
    shell.ok("concertina saved add close t --focus t777");
    for (flags, count) in [("", 3), ("--unlinked", 1)] {
        shell.ok(&format!("concertina render t u v -o all.svg --saved close {flags}"));
        let texts = shell.svg_texts("all.svg");
        assert_eq!(["t776", "t777"].map(|name| has(&texts, name)), [count; 2], "{flags}");
    }
    shell.ok("concertina mark add m u --leaf t5 --color '#fa0102'");
    shell.ok("concertina render t u -o both.png --bare --size 600x200");
    assert!(halves(&shell.picture("both.png"), [250, 1, 2]).iter().all(|&count| count > 0));
}

//! What Concertina writes can be opened by other programs, reads the right way round, and is safe to show.

use crate::shell::{Picture, Shell, in_project};

/// Makes a scratch folder in which the system has one font of `tests/fonts`, and no other.
fn with_font(font: &str) -> Shell {
    let shell = Shell::new();
    shell.write(&format!("fonts/{font}"), std::fs::read(in_project("tests/fonts").join(font)).unwrap());
    let folder = shell.path("fonts").display().to_string();
    shell.write(
        "fonts.conf",
        format!("<fontconfig><dir>{folder}</dir><cachedir>{folder}/cache</cachedir></fontconfig>"),
    );
    shell
}

/// Draws a tree with these leaves as `t.FORMAT`, and returns it as another program sees it.
fn seen(shell: &Shell, leaves: &str, format: &str) -> Picture {
    let open = match format {
        "svg" => "rsvg-convert t.svg -o t.png",
        "pdf" => "pdftocairo -r 72 -png -singlefile t.pdf t",
        _ => "",
    };
    shell.write("t.nwk", format!("({leaves});"));
    shell.ok(&format!(
        "set -e; export FONTCONFIG_FILE=$PWD/fonts.conf; concertina render t.nwk --size 1200x600 --scale 2 -o t.{format}; {open}"
    ));
    shell.picture("t.png")
}

fn unlike_pixels(a: &Picture, b: &Picture) -> usize {
    a.pixels.iter().zip(&b.pixels).filter(|(a, b)| a[0].abs_diff(b[0]) > 130).count()
}

/// A tree's widest name sets its margin, so both trees have the same.
const WIDE: &str = "\u{e003}\u{e003}\u{e003}\u{e003}\u{e003}\u{e003}\u{e003}\u{e003}";

#[test]
fn hebrew_and_arabic_run_from_the_right_and_arabic_letters_join() {
    let shell = with_font("blocks.ttf");
    for format in ["png", "svg", "pdf"] {
        let [hebrew, arabic, right, backwards] =
            ["\u{5d0}\u{5d1}", "\u{628}\u{628}", "\u{e002}\u{e001}", "\u{e001}\u{e002}"]
                .map(|name| seen(&shell, &format!("{name},{WIDE}"), format));
        assert_eq!([&hebrew, &arabic].map(|picture| unlike_pixels(picture, &right)), [0, 0], "{format}");
        assert!(unlike_pixels(&right, &backwards) > 100, "{format}");
    }
}

#[test]
fn a_character_that_no_font_has_leaves_its_neighbours_alone() {
    let shell = with_font("blocks.ttf");
    // The second has a missing character too, but from far away.
    let [near, far, none] =
        ["\u{e000},\u{e001}\u{e001}", "\u{f0200},\u{e001}\u{e001}", "\u{f0200},\u{f0201}\u{f0201}"]
            .map(|leaves| seen(&shell, leaves, "png"));
    assert!(near == far && near != none);
}

#[test]
fn a_font_with_cff2_outlines_is_drawn_in_a_pdf_and_its_text_can_be_copied() {
    let blocks = Vec::from_iter('\u{e001}'..='\u{e12c}');
    let names = Vec::from_iter(blocks.chunks(20).map(String::from_iter));
    let [truetype, cff2] = ["blocks.ttf", "blocks-cff2.otf"].map(with_font);
    let [wanted, found] = [&truetype, &cff2].map(|shell| seen(shell, &names.join(","), "pdf"));
    let blank = seen(&truetype, &",".repeat(names.len() - 1), "pdf");
    assert!(unlike_pixels(&found, &wanted) * 20 < unlike_pixels(&blank, &wanted));
    let text = cff2.ok("pdftotext t.pdf -");
    assert!(text.stderr.is_empty() && names.iter().all(|name| text.stdout.contains(name)), "{}", text.stdout);
}

#[test]
fn no_side_of_a_pdf_is_longer_than_acrobat_allows() {
    let shell = Shell::new();
    shell.write("t.nwk", "(top,bottom);");
    for (size, page, unit) in
        [("300x14400", "300 x 14400", None), ("300x30000", "100 x 10000", Some("/UserUnit 3"))]
    {
        let info = shell
            .ok(&format!(
                "concertina render t.nwk --size {size} -o t.pdf && pdfinfo t.pdf && pdftotext t.pdf -"
            ))
            .stdout;
        assert!([page, "top", "bottom"].iter().all(|text| info.contains(text)), "{info}");
        let bytes = shell.read("t.pdf");
        assert_eq!(String::from_utf8_lossy(&bytes).contains(unit.unwrap_or("/UserUnit")), unit.is_some());
    }
}

#[test]
fn a_large_treemap_opens_in_libxml2_and_looks_like_its_png() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 300k | concertina add - --name t");
    let render = "concertina render t --layout treemap --size 3200x2000 --bare";
    shell.ok(&format!("{render} -o t.svg && {render} -o t.png && rsvg-convert t.svg -o seen.png"));
    let svg = String::from_utf8(shell.read("t.svg")).unwrap();
    let longest = svg.split('"').map(str::len).max().unwrap();
    assert!(svg.len() > 10_000_000 && longest < 6_000_000, "{longest} of {}", svg.len());
    assert!(shell.picture("t.png") == shell.picture("seen.png"));
}

#[test]
fn a_terminal_is_shown_escape_codes_and_a_file_keeps_them() {
    const NAME: &str = "a\u{1b}[2J\u{9b}\u{7}b";
    let shell = Shell::new();
    shell.write("t.nwk", format!("('{NAME}',c);"));
    shell.write("rows.fasta", format!(">{NAME}\nAC\n"));
    shell.write("notes.tsv", format!("name\tnote\n{NAME}\t{NAME}\n"));
    shell.ok("set -e; concertina add t.nwk; concertina add rows.fasta --to t; concertina mark add m t --id 1
        concertina note import t notes.tsv; echo '(c,d);' | concertina add - --name u");
    for line in [
        "export t",
        "export t --format nexus",
        "export t --format fasta",
        "export t --format tsv",
        "export t --format names -o /dev/tty",
        "mark export t",
        "mark show m t --json",
        "note export t",
        "note ls t",
        "note ls t --json",
        "find t a",
        "compare t u",
    ] {
        let shown = shell.ok(&format!("script -qec '\"$CONCERTINA\" {line} 2> /dev/null' /dev/null")).stdout;
        assert!(shown.contains("[2J") && !shown.contains(['\u{1b}', '\u{9b}', '\u{7}']), "{line}: {shown:?}");
    }
    assert_eq!(shell.ok("concertina export t --format names").stdout, format!("{NAME}\nc\n"));
}

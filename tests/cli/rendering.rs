//! `render`, and `view` where there is no display.

use crate::shell::{Picture, Shell, in_project, quoted};

fn as_text(shell: &Shell, name: &str) -> Vec<String> {
    let picture = shell.picture(name);
    let sign = |pixel: &[u8; 3]| match pixel {
        [0, 0, 0] => '#',
        [255, 255, 255] => '.',
        _ => '?',
    };
    picture.pixels.chunks(picture.width).map(|row| row.iter().map(sign).collect()).collect()
}

#[test]
fn a_bare_picture_follows_the_formulas() {
    let shell = Shell::new();
    shell.write("t.nwk", "((a:1,b:3):1,c:2):7;");
    let gap = ".........";
    let stem = "#........";
    let phylogram = [gap, "..###....", "..#......", "###......", "#.#######", stem, stem, "#####....", gap];
    let cladogram = [gap, "....#####", "....#....", "#####....", "#...#####", stem, stem, "#########", gap];
    for (flags, wanted) in [("", phylogram), ("--gpu", phylogram), ("--cladogram", cladogram)] {
        shell.ok(&format!("concertina render t.nwk -o t.png --bare --size 9x9 {flags}"));
        assert_eq!(as_text(&shell, "t.png"), wanted, "{flags}");
    }
    shell.ok("echo '((a,b),c);' | concertina render - -o plain.png --bare --size 9x9");
    assert_eq!(as_text(&shell, "plain.png"), cladogram);
}

#[test]
fn focus_makes_a_name_readable() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 100k | concertina add - --name t");
    let names = ["t2", "t77778", "t100000"];
    for (flags, shown) in [("", 0), ("--focus t77778", 1), ("--focus t2 --focus t77778 --focus t100000", 3)] {
        let figures = shell.json(&format!("concertina render t -o t.svg {flags}"));
        assert!(
            ["scene_ms", "primitives", "nodes_visited"]
                .iter()
                .all(|key| figures[key].as_f64().unwrap() > 0.0)
        );
        let texts = shell.svg_texts("t.svg");
        assert_eq!(
            names.iter().filter(|name| texts.iter().any(|text| text == *name)).count(),
            shown,
            "{flags}"
        );
        assert_eq!(texts.iter().any(|text| text == "t77779"), shown > 0, "its neighbour has room too");
    }
    shell.fails("concertina render t -o none.png --focus t0", 1, "no node named \"t0\"");
    assert!(!shell.path("none.png").exists());
}

#[test]
fn names_stay_text_in_svg() {
    let shell = Shell::new();
    shell.write("t.nwk", "('</text><script>x','a & b]]>','bell\u{7}');");
    shell.ok("concertina render t.nwk -o t.svg");
    let mut found = shell.svg_texts("t.svg");
    found.sort();
    assert_eq!(found, ["</text><script>x", "a & b]]>", "bell "]);
}

#[test]
fn only_gpu_needs_a_driver() {
    let shell = Shell::new();
    shell.write("t.nwk", "(a,b);");
    let render = "export WGPU_BACKEND=vulkan VK_ICD_FILENAMES=none.json; concertina render t.nwk -o t.png";
    shell.fails(&format!("{render} --gpu"), 1, "no graphics driver");
    shell.ok(render);
    assert_eq!(shell.picture("t.png").width, 1600);
}

#[test]
fn any_size_can_be_drawn() {
    let shell = Shell::new();
    shell.ok(
        "echo 'a;' | concertina add - --name one && concertina generate deep | concertina add - --name many",
    );
    for (size, pixels) in [("1x1", 1), ("3x2000", 6000), ("32000x2", 64_000), ("40x30", 1200)] {
        for flags in ["one", "one --bare", "many --focus t5 --focus t900", "many --scale 8"] {
            shell.ok(&format!("concertina render {flags} -o t.png --size {size}"));
            assert_eq!(shell.picture("t.png").pixels.len(), pixels);
        }
    }
}

#[test]
fn with_no_display_the_example_becomes_a_picture_and_replaces_nothing() {
    let shell = Shell::new();
    shell.write("mammals.png", "mine");
    let outcome = shell.ok(&format!("concertina {}", quoted(&in_project("examples/mammals.nwk"))));
    assert!(
        outcome.stderr.contains("no display") && !outcome.stderr.contains("warning"),
        "{}",
        outcome.stderr
    );
    assert!(outcome.stdout.ends_with("/mammals-2.png\n"), "{}", outcome.stdout);
    assert!(shell.picture("mammals-2.png").pixels.iter().filter(|pixel| pixel[0] < 128).count() > 5000);
    assert_eq!(shell.read("mammals.png"), b"mine");
    shell.fails("concertina", 1, "no display");
}

/// The pictures in `tests/cli/golden/` guard the look. After a change that is meant to be seen, renew them with
/// `CONCERTINA_RENEW_GOLDEN=1 tests/run --test cli golden`, and look at each before committing it.
#[test]
fn the_examples_look_like_their_golden_images() {
    let shell = Shell::new();
    let [tree, revised, table] = ["mammals.nwk", "mammals-revised.nwk", "mammals.csv"]
        .map(|name| quoted(&in_project("examples").join(name)));
    shell.ok(&format!(
        "concertina add {tree} && concertina add {table} --to mammals && concertina add {revised}"
    ));
    shell.ok("concertina mark add cats mammals --clade Felidae");
    shell.ok("concertina generate genomes -n 12 --columns 48 -o genomes.fasta");
    // All text is in the built-in font. With no other to be found, a character that it lacks would show as a box.
    shell.write("no-fonts.conf", "<fontconfig/>");
    for (name, arguments) in [
        ("accordion", "mammals --color-by diet --strip mass_kg"),
        ("alignment", "genomes.fasta"),
        ("treemap", "mammals --layout treemap"),
        ("doi", "mammals --layout doi --focus Felidae"),
        ("two-trees", "mammals mammals-revised --theme dark"),
    ] {
        let file = format!("{name}.png");
        shell.ok(&format!(
            "FONTCONFIG_FILE=no-fonts.conf concertina render {arguments} --size 640x400 -o {file}"
        ));
        let golden = in_project("tests/cli/golden").join(&file);
        if std::env::var_os("CONCERTINA_RENEW_GOLDEN").is_some() {
            write_compactly(&shell.picture(&file), &golden);
        }
        let wanted = Picture::decode(std::fs::read(&golden).unwrap());
        let drawn = shell.picture(&file);
        assert_eq!([drawn.width, drawn.pixels.len()], [wanted.width, wanted.pixels.len()], "{name}");
        // Another processor may round the edges of letters a little differently.
        let differs =
            |(a, b): &(&[u8; 3], &[u8; 3])| (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 24);
        assert_eq!(
            drawn.pixels.iter().zip(&wanted.pixels).filter(differs).count(),
            0,
            "pixels differ from {file}"
        );
    }
}

fn write_compactly(picture: &Picture, path: &std::path::Path) {
    let height = picture.pixels.len() / picture.width;
    let mut encoder =
        png::Encoder::new(std::fs::File::create(path).unwrap(), picture.width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    encoder.write_header().unwrap().write_image_data(picture.pixels.as_flattened()).unwrap();
}

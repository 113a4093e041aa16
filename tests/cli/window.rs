//! The real window under Xvfb. What is on the screen is compared with the scene of the view in the store.

use concertina_scene::{Canvas, Label, Request, Scene, Theme, View, build, display::write_png};
use concertina_store::{Access, LeafRank, Reference, Store, Tree};

use crate::screen::{Screen, eventually};
use crate::shell::{Picture, Shell, shared_data};

fn stored_scene(shell: &Shell, name: &str, [_, _, width, height]: [usize; 4]) -> (Tree, Scene) {
    let store = Store::open(&shell.path("store")).unwrap();
    let version = store.resolve(&Reference::parse(name)).unwrap();
    let request =
        Request::new(View::as_left(&store, &version).unwrap(), Canvas::new(width as u16, height as u16));
    let tree = store.tree(&version, Access::Sparse).unwrap();
    let scene = build(&tree, &request, &|| false).unwrap();
    (tree, scene)
}

/// The pixels of a label's box and `margin` around it.
fn pixels_of(label: &Label, margin: f64) -> impl Iterator<Item = (usize, usize)> + use<> {
    let [columns, rows] =
        [&label.x_px, &label.y_px].map(|px| (px.start - margin) as usize..(px.end + margin) as usize);
    rows.flat_map(move |y| columns.clone().map(move |x| (x, y)))
}

/// Waits until the canvas equals the scene, pixel for pixel but for the text, which egui draws in its own way.
#[track_caller]
fn wait_to_see(screen: &Screen, scene: &Scene) -> Picture {
    let [left, top, width, height] = screen.canvas();
    let mut png = Vec::new();
    write_png(scene.display_list(), &mut png).unwrap();
    let wanted = Picture::decode(png);
    let mut is_text = vec![false; width * (height + 4)];
    scene
        .labels()
        .iter()
        .flat_map(|label| pixels_of(label, 4.0))
        .for_each(|(x, y)| is_text[y * width + x] = true);
    // Onto the status line, where the cursor frames nothing.
    screen.input("mousemove 5 795");
    eventually("the scene on the screen", || {
        let shot = screen.shot();
        let agrees =
            |x: usize, y: usize| is_text[y * width + x] || shot.at(left + x, top + y) == wanted.at(x, y);
        (2..height - 2).all(|y| (2..width - 2).all(|x| agrees(x, y))).then_some(shot)
    })
}

#[test]
fn thirty_notches_lead_from_a_whole_pandemic_to_one_leaf() {
    let Some(data) = shared_data("thirty_notches_lead_from_a_whole_pandemic_to_one_leaf") else { return };
    let shell = Shell::new();
    let name = "sarscov2_2021-03-18_binary";
    let mut screen = Screen::start(&shell);
    screen.open(&[data.join(format!("trees/large/{name}.tree.xz")).to_str().unwrap()]);
    let canvas @ [left, top, ..] = screen.canvas();
    let (tree, overview) = stored_scene(&shell, name, canvas);
    assert_eq!((tree.summary().nodes, tree.summary().max_depth), (728_853, 3209));
    wait_to_see(&screen, &overview);

    let at = overview.frame.at(concertina_scene::HorizontalAxis::Tree, [500.0, 333.0])[1];
    let rank = overview.frame.view.y.cell_at(at) as u64;
    screen.input(&format!("mousemove {} {}", left + 500, top + 333));
    screen.wheel_up(30);
    screen.quit();
    let (_, scene) = stored_scene(&shell, name, canvas);
    let axis = &scene.frame.view.y;
    assert!(axis.share(&(rank..rank + 1)) >= scene.frame.line_share(), "the leaf has a line of its own");
    assert!(
        (axis.position(rank as f64)..axis.position(rank as f64 + 1.0)).contains(&at),
        "it is under the cursor"
    );
    assert!(axis.share(&(0..rank - 1000)) > 0.05 && axis.share(&(rank + 1000..axis.cells())) > 0.05);

    screen.open(&[name]);
    let shot = wait_to_see(&screen, &scene);
    let leaf = tree.leaf(LeafRank(rank as u32)).unwrap();
    let label = scene.labels().iter().find(|label| label.node == Some(leaf)).unwrap();
    assert_eq!(label.text, tree.names().get(leaf).unwrap());
    let dark = pixels_of(label, 0.0).filter(|&(x, y)| shot.at(left + x, top + y)[0] < 140).count();
    assert!(dark > 4 * label.text.len(), "{dark} dark pixels for {:?}", label.text);
}

#[test]
fn a_file_is_opened_stretched_undone_and_left_idle() {
    let shell = Shell::new();
    shell.ok("concertina generate random -n 20k -o some.nwk");
    let mut screen = Screen::start(&shell);
    screen.open(&[]);
    let empty = screen.shot();
    screen.input("key ctrl+o");
    eventually("the dialog's backdrop", || {
        (screen.shot().at(20, 400)[0] < 200 && screen.shot() != empty).then_some(())
    });
    screen.input("type --delay 60 some.nwk");
    screen.input("key Return");
    let canvas @ [left, top, ..] = screen.canvas();
    assert!(screen.input("getwindowfocus getwindowname").starts_with("some@1"));

    let stored = |what: &str, is_uniform: bool| {
        let scene = || Some(stored_scene(&shell, "some", canvas).1);
        eventually(what, || scene().filter(|scene| scene.frame.view.y.is_uniform() == is_uniform))
    };
    screen.input(&format!("mousemove {} {}", left + 300, top + 200));
    screen.wheel_up(2);
    wait_to_see(&screen, &stored("a stretch", false));
    shell.ok("echo '(a,b);' | concertina add - --name meanwhile");
    screen.input("key ctrl+z");
    wait_to_see(&screen, &stored("the stretch undone", true));

    eventually("a second without a frame", || {
        let frames = screen.frames();
        std::thread::sleep(std::time::Duration::from_secs(1));
        (screen.frames() == frames).then_some(())
    });
    screen.quit();
}

#[test]
fn a_marked_clade_and_its_note_outlast_a_kill() {
    let shell = Shell::new();
    shell.write("t.nwk", "((ant,bee)stingers,(crab,krill)crustaceans);");
    let mut screen = Screen::start(&shell);
    screen.open(&["t.nwk"]);
    let canvas @ [left, top, ..] = screen.canvas();
    let [x, y] = stored_scene(&shell, "t", canvas).1.frame.px(0.5, 3.0).map(|px| px as usize);
    screen.input(&format!("mousemove {} {} sleep 0.3 click 1 sleep 0.3 key shift+m", left + x, top + y));
    eventually("the set on disk", || shell.json("concertina mark ls t").get(0).cloned());
    screen.input("key e");
    eventually("the details panel", || (screen.canvas()[2] < canvas[2]).then_some(()));
    screen.input("type --delay 40 Resequence");
    let wanted = serde_json::json!([{"id": 4, "name": "crustaceans", "note": "Resequence"}]);
    eventually("the note on disk", || (shell.json("concertina note ls t") == wanted).then_some(()));
    screen.kill();

    assert_eq!(shell.json("concertina note ls t"), wanted);
    assert_eq!(shell.ok("concertina mark show crustaceans t").stdout, "crab\nkrill\n");
    shell.ok("concertina mark edit crustaceans t --color '#fa0102'");
    screen.open(&["t"]);
    screen.input("mousemove 5 795");
    let [_, leaf_y] = stored_scene(&shell, "t", screen.canvas()).1.frame.px(0.0, 3.5).map(|px| px as usize);
    eventually("the mark and the note on screen", || {
        let shot = screen.shot();
        let in_lane = |y: usize, color: [u8; 3]| (1250..1280).any(|x| shot.at(x, top + y) == color);
        let shows_mark = shot.at(left + x, top + y) == [250, 1, 2] && in_lane(leaf_y, [250, 1, 2]);
        (shows_mark && in_lane(y, Theme::Light.text())).then_some(())
    });
}

#[test]
fn a_new_version_is_offered_to_an_open_window_and_shown_beside_the_old() {
    let shell = Shell::new();
    shell.ok("echo '(((a,b),c),d);' | concertina add - --name t");
    let mut screen = Screen::start(&shell);
    screen.open(&["t"]);
    let [left, _, width, height] = screen.canvas();
    shell.ok("echo '((a,(b,c)),d,e);' | concertina add - --name t");
    eventually("the room for the offer", || (screen.canvas()[3] < height).then_some(()));
    // "Compare with it" is the first of the buttons at the right end of the offer.
    let [_, top, _, height] = screen.canvas();
    screen.input(&format!("mousemove 1070 {} sleep 0.3 click 1", top + height + 14));
    eventually("the differences in both trees", || {
        let shot = screen.shot();
        let shows = |half: usize, color: [u8; 3]| {
            let columns = left + half * width / 2..left + (half + 1) * width / 2;
            (top + 60..top + height).any(|y| columns.clone().any(|x| shot.at(x, y) == color))
        };
        let colors = [Theme::Light.differing(), Theme::Light.unshared()];
        ([0, 1].map(|half| colors.map(|color| shows(half, color))) == [[true, false], [true, true]])
            .then_some(())
    });
    screen.quit();
}

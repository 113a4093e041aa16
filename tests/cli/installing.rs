//! A machine that lacks what the window needs, and what is installed beside the binary.

use crate::screen::Screen;
use crate::shell::{Shell, can_mount};

#[test]
fn a_missing_library_or_driver_gives_advice() {
    if !can_mount("a_missing_library_or_driver_gives_advice") {
        return;
    }
    let shell = Shell::new();
    let screen = Screen::start(&shell);
    // The files that match are emptied, for this command alone. The time limit only ends a window that did open.
    let script = r#"for file in $(/sbin/ldconfig -p | sed -nE "s/^\s*($1)\.so.* => //p"); do
            mount --bind /dev/null "$file" || exit 7
        done
        shift && exec timeout 30 "$CONCERTINA" "$@""#;
    shell.write("without", script);
    let without = |pattern: &str| format!("DISPLAY={} unshare -rm sh without '{pattern}'", screen.display());
    shell.write("t.nwk", "(a,b);");
    for library in ["libxkbcommon", "libxkbcommon-x11", "libX11", "libX11-xcb", "libXcursor", "libXi"] {
        shell.fails(&without(library), 1, &format!("needs {library},"));
        assert!(shell.ok(&format!("{} t.nwk && rm t.png", without(library))).stderr.contains("apt install"));
    }
    for drivers in ["libvulkan|libEGL", "libvulkan_.*|libEGL_.*"].map(without) {
        shell.fails(&format!("{drivers} t"), 1, "mesa-vulkan-drivers");
        shell.fails(&format!("{drivers} render t --gpu -o t.png"), 1, "mesa-vulkan-drivers");
        shell.ok(&format!("{drivers} render t -o t.png"));
    }
    shell.fails("export WAYLAND_DISPLAY=none; concertina", 1, "the display cannot be reached");
}

#[test]
fn every_command_has_a_man_page() {
    let shell = Shell::new();
    shell.ok("concertina man pages/man1");
    let page = |name: &str| String::from_utf8(shell.read(&format!("pages/man1/{name}.1"))).unwrap();
    assert!(page("concertina").contains("concertina\\-derive(1)"));
    assert!(
        page("concertina-derive").contains("\\-\\-midpoint")
            && page("concertina-mark-add").contains("\\-\\-leaf")
    );
}

//! The libraries that winit loads when it starts. It panics without some, and does not say which of the others is missing.

use super::Error;

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

/// As winit does, this takes Wayland if there is both.
pub fn require() -> Result<(), Error> {
    let is_wayland = is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET");
    if !is_wayland && !is_set("DISPLAY") {
        return Err(Error::NoDisplay);
    }
    let need = |library, is_there: bool| if is_there { Ok(()) } else { Err(Error::NoLibrary(library)) };
    need("libxkbcommon", xkbcommon_dl::xkbcommon_option().is_some())?;
    if !is_wayland {
        need("libxkbcommon-x11", xkbcommon_dl::x11::xkbcommon_x11_option().is_some())?;
        need("libX11", x11_dl::xlib::Xlib::open().is_ok())?;
        need("libX11-xcb", x11_dl::xlib_xcb::Xlib_xcb::open().is_ok())?;
        need("libXcursor", x11_dl::xcursor::Xcursor::open().is_ok())?;
        need("libXi", x11_dl::xinput2::XInput2::open().is_ok())?;
    }
    Ok(())
}

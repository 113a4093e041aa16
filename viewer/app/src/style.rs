//! The look of the panels, taken from the scene's theme so that the two agree.

use concertina_scene::{Color, Theme, fallback_fonts};
use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Color32, Context, FontData, FontFamily, FontId, Stroke, TextStyle, vec2};

pub fn color([red, green, blue]: Color) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn theme(context: &Context) -> Theme {
    if context.theme() == egui::Theme::Dark { Theme::Dark } else { Theme::Light }
}

pub fn set_theme(context: &Context, theme: Theme) {
    if theme != self::theme(context) {
        context.set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
    }
}

pub fn install(context: &Context) {
    context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    for (egui_theme, theme) in [(egui::Theme::Light, Theme::Light), (egui::Theme::Dark, Theme::Dark)] {
        context.style_mut_of(egui_theme, |style| apply_theme(style, theme));
    }
}

fn apply_theme(style: &mut egui::Style, theme: Theme) {
    let background = color(theme.background());
    let text = color(theme.text());
    let accent = color(theme.accent());
    let shade = |strength: f32| background.lerp_to_gamma(text.lerp_to_gamma(accent, 0.25), strength);
    for (text_style, size) in [
        (TextStyle::Small, 11.5),
        (TextStyle::Body, 13.0),
        (TextStyle::Button, 13.0),
        (TextStyle::Heading, 16.0),
    ] {
        style.text_styles.insert(text_style, FontId::proportional(size));
    }
    style.interaction.selectable_labels = false;
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.scroll.floating_allocated_width = 8.0;
    let visuals = &mut style.visuals;
    visuals.panel_fill = shade(0.04);
    visuals.window_fill = shade(0.02);
    visuals.extreme_bg_color = background;
    visuals.window_stroke = Stroke::new(1.0, shade(0.2));
    visuals.weak_text_color = Some(background.lerp_to_gamma(text, 0.66));
    visuals.warn_fg_color = color(theme.emphasis());
    visuals.error_fg_color = color(theme.hit());
    visuals.selection.bg_fill = background.lerp_to_gamma(accent, 0.25);
    visuals.selection.stroke.color = text;
    visuals.popup_shadow.color = visuals.popup_shadow.color.gamma_multiply(0.6);
    visuals.popup_shadow.offset = [0, 2];
    visuals.window_shadow = visuals.popup_shadow;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = shade(0.14);
    for (widget, fill) in [
        (&mut widgets.noninteractive, 0.04),
        (&mut widgets.inactive, 0.1),
        (&mut widgets.hovered, 0.16),
        (&mut widgets.active, 0.22),
        (&mut widgets.open, 0.14),
    ] {
        widget.bg_fill = shade(fill);
        widget.weak_bg_fill = shade(fill);
        widget.fg_stroke.color = text;
        widget.corner_radius = 4.into();
    }
}

/// Hands egui the system fonts that names have needed since the first `installed`, and counts them in.
pub fn add_new_fonts(context: &Context, installed: &mut usize) {
    for file in fallback_fonts().into_iter().skip(*installed) {
        let data = FontData { index: file.index, ..FontData::from_static(file.bytes) };
        let family = InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
        context.add_font(FontInsert::new(&format!("system {installed}"), data, vec![family]));
        context.request_repaint();
        *installed += 1;
    }
}

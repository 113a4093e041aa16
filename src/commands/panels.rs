//! What a picture of one tree or several shows.

use anyhow::{Result, ensure};
use concertina_scene::{Canvas, Differences, Growth, Layer, Panel};
use concertina_store::Access;

use super::compare::compared;
use super::dataset::Dataset;
use crate::args::{BesideOptions, ViewOptions};
use crate::meter::metered;

/// There is at least one dataset. The first that has a focus or a saved view, or else the first, leads the stretch of
/// those that have neither.
pub fn arrange<'a>(
    datasets: &'a [Dataset],
    (options, beside): (&ViewOptions, &BesideOptions),
    canvas: &Canvas,
    as_left: bool,
) -> Result<Vec<Panel<'a>>> {
    ensure!(
        datasets.len() <= canvas.width_px.into(),
        "the picture is too narrow for {} trees",
        datasets.len()
    );
    let (mut panels, options) = (Vec::new(), options.share_out(datasets)?);
    for (index, (dataset, own)) in datasets.iter().zip(&options).enumerate() {
        let (request, _) =
            own.request(dataset, canvas.panel(index, datasets.len(), beside.facing), as_left)?;
        panels.push(Panel::new(&dataset.tree, &dataset.version, request));
    }
    if datasets.len() > 1 && !datasets[0].version.is_alignment() {
        relate(&mut panels, datasets, (&options, beside))?;
    }
    for ((panel, dataset), own) in panels.iter_mut().zip(datasets).zip(&options) {
        own.sequences.add_layers(&mut panel.request, dataset)?;
    }
    Ok(panels)
}

/// Shows each tree the marks of the others, and how it differs from them.
fn relate(
    panels: &mut [Panel],
    datasets: &[Dataset],
    (options, beside): (&[ViewOptions], &BesideOptions),
) -> Result<()> {
    // A tree's sides of its comparisons, each with the other tree's index.
    let (Dataset { store, globals, .. }, mut sides) = (&datasets[0], vec![Vec::new(); datasets.len()]);
    for (a, b) in (0..datasets.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let comparison =
            compared(store, globals, [&datasets[a].version, &datasets[b].version], Access::Sparse)?;
        sides[a].push((b, comparison.sides[0].clone()));
        sides[b].push((a, comparison.sides[1].clone()));
    }
    let own: Vec<_> = panels.iter().map(|panel| panel.request.clone()).collect();
    let leader = options.iter().position(ViewOptions::sets_stretch).unwrap_or(0);
    for (from, (to, side)) in
        sides.iter().enumerate().flat_map(|(from, sides)| sides.iter().map(move |side| (from, side)))
    {
        let (trees, request) = ([&datasets[from].tree, &datasets[*to].tree], &mut panels[*to].request);
        for Layer { name, color, nodes, .. } in &own[from].layers {
            let nodes =
                metered(|progress| concertina_ingest::project(nodes, trees, side, globals.memory, progress))?;
            Layer::new(name, *color, nodes).add_to(&mut request.layers, trees[1])?;
        }
        if from == leader && !beside.unlinked && !options[*to].sets_stretch() {
            let linked = own[from].view.linked(trees, &|id| side.best(id))?;
            request.view = linked.with_fields_of(&own[*to].view);
        }
    }
    for (index, (panel, sides)) in panels.iter_mut().zip(&sides).enumerate() {
        let mut differences = Differences::of(
            panel.tree,
            sides.iter().map(|(_, side)| &**side),
            beside.threshold.unwrap_or(1.0),
        )?;
        if let [(other, side)] = &sides[..] {
            differences.growth = Growth::of([panel.tree, &datasets[*other].tree], side, index < *other)?;
        }
        panel.request.layers.extend(differences.layers(panel.request.canvas.theme));
    }
    Ok(())
}

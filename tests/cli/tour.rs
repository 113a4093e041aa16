//! The manual's first tour, run as it is printed.

use std::fs;

use crate::shell::{Shell, in_project, quoted};

#[test]
fn the_tour_prints_what_the_manual_says() {
    let shell = Shell::new();
    let tour = fs::read_to_string(in_project("docs/tour.md")).unwrap();
    shell.ok(&format!("cp -r {} .", quoted(&in_project("examples"))));
    let blocks = tour.split("```").skip(1).step_by(2).map(|block| block.strip_prefix("console\n").unwrap());
    let steps: Vec<_> = blocks.flat_map(|block| block[2..].split("\n$ ")).collect();
    assert!(steps.len() > 10);
    for step in steps {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let printed = shell.ok(&format!("exec 2>&1; {line}")).stdout;
        // The window prints nothing; here there is none, and a picture stands in for it.
        if !line.starts_with("concertina view") {
            assert_eq!(printed.trim_end(), shown.trim_end(), "{line}");
        }
    }
    assert!(shell.ok("pdftotext mammals.pdf -").stdout.contains("Snow leopard"));
}

#[test]
fn every_link_of_the_manual_leads_somewhere() {
    let pages = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in pages.filter(|page| page.extension().unwrap() == "md").chain([in_project("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let as_anchor = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace([',', '`', ':'], "")
            };
            let has_anchor = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && as_anchor(line) == anchor)
            };
            assert!(target.exists() && (anchor.is_empty() || has_anchor()), "{}: {link}", page.display());
        }
    }
}

//! Every relative link in the repository's Markdown leads to a file, and every anchor to a heading.

use std::fs;
use std::path::{Path, PathBuf};

use crate::markdown::{Element, elements};
use crate::root;

#[test]
fn every_link_resolves() {
    let pages = pages_under(root());
    assert!(pages.contains(&root().join("docs/language.md")));
    let broken: Vec<_> = pages.iter().flat_map(|page| broken_links(page)).collect();
    assert!(broken.is_empty(), "these links lead nowhere:\n{}", broken.join("\n"));
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let page = folder.path().join("page.md");
    let text =
        "# One, `two`\n# One, two\n[a](#one-two) [b](page.md#one-two-1) [c](#three)\n![d](d.png)";
    fs::write(&page, text).unwrap();
    let page_name = page.display();
    assert_eq!(
        broken_links(&page),
        [format!("{page_name}:3: #three"), format!("{page_name}:4: d.png")]
    );
}

/// Skips hidden folders, installed packages and build output, which Cargo marks with a tag file.
fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        let is_skipped = name.starts_with('.')
            || ["target", "node_modules"].contains(&name.as_str())
            || path.join("CACHEDIR.TAG").exists();
        let kind = entry.file_type().unwrap();
        if kind.is_dir() && !is_skipped {
            pages.extend(pages_under(&path));
        } else if kind.is_file() && name.ends_with(".md") {
            pages.push(path);
        }
    }
    pages
}

fn broken_links(page: &Path) -> Vec<String> {
    let elements = elements(&fs::read_to_string(page).unwrap());
    let broken = elements.into_iter().filter_map(|(line, element)| match element {
        Element::Link(link) if !link.contains(':') && !resolves(page, &link) => {
            Some(format!("{}:{line}: {link}", page.display()))
        }
        _ => None,
    });
    broken.collect()
}

fn resolves(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    if anchor.is_empty() {
        return target.exists();
    }
    fs::read_to_string(target).is_ok_and(|text| anchors(&text).iter().any(|known| known == anchor))
}

/// The anchors that GitHub gives to a page's headings. A repeated heading gets `-1`, `-2` and so
/// on.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    for (_, element) in elements(page) {
        if let Element::Heading(heading) = element {
            let mut stem = heading.to_lowercase().replace(' ', "-");
            stem.retain(|character| character.is_alphanumeric() || "-_".contains(character));
            let numbered = (1..).map(|number| format!("{stem}-{number}"));
            let mut candidates = [stem.clone()].into_iter().chain(numbered);
            anchors.extend(candidates.find(|candidate| !anchors.contains(candidate)));
        }
    }
    anchors
}

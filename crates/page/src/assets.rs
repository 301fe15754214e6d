//! The page's stylesheets and scripts, each kind joined into one text.

const STYLES: [&str; 5] = [
    include_str!("../assets/style/theme.css"),
    include_str!("../assets/style/layout.css"),
    include_str!("../assets/style/source.css"),
    include_str!("../assets/style/panels.css"),
    include_str!("../assets/style/tree.css"),
];

/// Each module comes after the modules that it imports.
const MODULES: [&str; 16] = [
    include_str!("../assets/script/data.js"),
    include_str!("../assets/script/elements.js"),
    include_str!("../assets/script/colour.js"),
    include_str!("../assets/script/selection.js"),
    include_str!("../assets/script/controls.js"),
    include_str!("../assets/script/typeset.js"),
    include_str!("../assets/script/source.js"),
    include_str!("../assets/script/terms.js"),
    include_str!("../assets/script/tree.js"),
    include_str!("../assets/script/coercions.js"),
    include_str!("../assets/script/problems.js"),
    include_str!("../assets/script/typing.js"),
    include_str!("../assets/script/listings.js"),
    include_str!("../assets/script/drawn.js"),
    include_str!("../assets/script/tabs.js"),
    include_str!("../assets/script/main.js"),
];

pub(crate) fn style() -> String {
    STYLES.join("\n")
}

/// The modules joined into one script, without their imports. For this to work, an import must take
/// one line, and no two modules may declare the same name.
pub(crate) fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}

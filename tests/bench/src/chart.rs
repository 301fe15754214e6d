//! The run times as an SVG chart: two panels of bars, which reach left or right from a ratio of 1.

use crate::report;
use crate::results::Row;
use crate::summary::{Measure, geometric_mean};

// The page shows through, so each colour is a middle tone that stands out from white and black.
const INK: &str = "#768390";
const FASTER: &str = "#2f81f7";
const SLOWER: &str = "#db6d28";

const NAMES_WIDTH: f64 = 130.0;
const PANEL_WIDTH: f64 = 350.0;
/// Room at each side of a panel for the figure at the end of a bar.
const MARGIN: f64 = 50.0;
const TOP: f64 = 56.0;
const LINE_HEIGHT: f64 = 24.0;
const BAR_HEIGHT: f64 = 14.0;

const PANELS: [(&str, Measure); 2] = [
    ("Time against the faster of ocamlopt and node", Row::time_against_faster),
    ("Time with subtyping against exact types", Row::cost_of_subtyping),
];

pub fn svg(rows: &[Row]) -> String {
    let width = NAMES_WIDTH + PANEL_WIDTH * PANELS.len() as f64;
    let height = middle_of_line(rows.len() + 1);
    let names = rows.iter().map(|row| row.name.as_str()).chain(["geometric mean"]).enumerate();
    let label = |(line, name)| text(NAMES_WIDTH - 10.0, middle_of_line(line), "end", name);
    let labels: String = names.map(label).collect();
    let panels: String = (0..PANELS.len()).map(|index| panel(index, rows)).collect();
    let rule = middle_of_line(rows.len()) - LINE_HEIGHT / 2.0;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='13' fill='{INK}'>\n\
         <title>Run time of lsubc, as ratios on a logarithmic scale. Left is faster.</title>\n\
         <path d='M0 {rule}H{width}' stroke='{INK}' opacity='0.5'/>\n{labels}{panels}</svg>\n"
    )
}

fn panel(index: usize, rows: &[Row]) -> String {
    let (title, measure) = PANELS[index];
    let axis = Axis::new(NAMES_WIDTH + PANEL_WIDTH * (index as f64 + 0.5), rows);
    let ratios = rows.iter().map(measure).chain([geometric_mean(rows, measure)]).enumerate();
    let bars = ratios.filter_map(|(line, ratio)| Some(bar(&axis, middle_of_line(line), ratio?)));
    let bottom = middle_of_line(rows.len()) + LINE_HEIGHT / 2.0;
    text(axis.centre, 16.0, "middle", &format!("<tspan font-weight='bold'>{title}</tspan>"))
        + &text(axis.centre, 40.0, "middle", "← faster  1×  slower →")
        + &bars.collect::<String>()
        + &format!("<path d='M{} {TOP}V{bottom}' stroke='{INK}'/>\n", axis.centre)
}

/// The scale is logarithmic, so that half as fast and twice as fast are bars of one length.
struct Axis {
    centre: f64,
    pixels_per_doubling: f64,
}

impl Axis {
    /// All panels have one scale, at which the longest bar just fits.
    fn new(centre: f64, rows: &[Row]) -> Axis {
        let ratios = PANELS.iter().flat_map(|(_, measure)| rows.iter().filter_map(measure));
        let doublings = ratios.map(|ratio| ratio.log2().abs()).fold(1.0, f64::max);
        Axis { centre, pixels_per_doubling: (PANEL_WIDTH / 2.0 - MARGIN) / doublings }
    }

    fn position(&self, ratio: f64) -> f64 {
        self.centre + ratio.log2() * self.pixels_per_doubling
    }
}

fn bar(axis: &Axis, middle: f64, ratio: f64) -> String {
    let end = axis.position(ratio);
    let (colour, anchor, gap) =
        if ratio <= 1.0 { (FASTER, "end", -5.0) } else { (SLOWER, "start", 5.0) };
    let path = format!("M{} {middle}H{end:.1}", axis.centre);
    format!("<path d='{path}' stroke='{colour}' stroke-width='{BAR_HEIGHT}'/>\n")
        + &text(end + gap, middle, anchor, &report::ratio(ratio))
}

fn text(x: f64, middle: f64, anchor: &str, content: &str) -> String {
    format!("<text x='{x:.1}' y='{middle}' dy='0.35em' text-anchor='{anchor}'>{content}</text>\n")
}

fn middle_of_line(line: usize) -> f64 {
    TOP + LINE_HEIGHT * (line as f64 + 0.5)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Results;

    #[test]
    fn each_ratio_has_a_bar_in_the_colour_of_its_side() {
        let chart = svg(&Results::example().programs);
        assert_eq!((chart.matches(FASTER).count(), chart.matches(SLOWER).count()), (4, 1));
        assert!(["0.25×", "2.00×", "0.71×"].iter().all(|figure| chart.contains(figure)));
    }
}

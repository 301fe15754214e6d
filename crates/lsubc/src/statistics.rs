//! What `--stats` measures, and how it is worded.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use lsubc_base::Span;
use lsubc_optimize::{Cost, StaysGeneric};
use lsubc_syntax::Sources;

/// The most coercions that are listed.
const MOST_LISTED: usize = 40;

/// Filled in as the work goes on, so that a report has whatever was measured before a failure.
#[derive(Default)]
pub struct Statistics {
    /// Whether `--stats` was given. If not, nothing that is slow to measure is recorded.
    pub is_wanted: bool,
    stages: Vec<(&'static str, Duration)>,
    coercions: Option<Vec<Coercion>>,
    /// `None` unless the program has generic code, and has been optimised.
    generic: Option<Vec<StaysGeneric>>,
    pub heap: Option<lsubc_runtime::Statistics>,
    pub is_interpreted: bool,
}

struct Coercion {
    span: Span,
    judgement: String,
    remains: Option<Cost>,
}

impl Statistics {
    pub fn time<Output>(&mut self, stage: &'static str, work: impl FnOnce() -> Output) -> Output {
        let start = Instant::now();
        let output = work();
        self.finish(stage, start);
        output
    }

    /// Records a stage that began at `start` and ends now.
    pub fn finish(&mut self, stage: &'static str, start: Instant) {
        self.stages.push((stage, start.elapsed()));
    }

    pub fn note_coercions(
        &mut self,
        translation: &lsubc_stlc::Program,
        optimized: &lsubc_optimize::Program,
    ) {
        if !self.is_wanted {
            return;
        }
        let mut sites = optimized.coercions();
        // The most expensive coercions come first, so that a long list loses only what matters
        // least.
        sites.sort_by_key(|site| Reverse(site.remains));
        let coercions = sites.iter().map(|site| Coercion {
            span: site.span,
            judgement: translation.coercions[site.coercion].judgement.clone(),
            remains: site.remains,
        });
        self.coercions = Some(coercions.collect());
        self.generic.clone_from(&optimized.generic);
    }

    pub fn describe(&self, sources: &Sources) -> String {
        let mut lines = Vec::new();
        if let Some(coercions) = &self.coercions {
            lines.extend(describe_coercions(coercions, sources));
        }
        if let Some(generic) = &self.generic {
            lines.extend(describe_generic(generic, sources));
        }
        if self.is_interpreted {
            lines.push("coercions: none, as the reference evaluator runs the source".into());
        }
        lines.extend(describe_stages(&self.stages));
        lines.extend(self.heap.iter().flat_map(describe_heap));
        lines.join("\n")
    }
}

fn describe_coercions(coercions: &[Coercion], sources: &Sources) -> Vec<String> {
    let remaining = coercions.iter().filter(|coercion| coercion.remains.is_some()).count();
    let mut lines = vec![format!("coercions: {} inserted, {remaining} remaining", coercions.len())];
    let (listed, others) = coercions.split_at(coercions.len().min(MOST_LISTED));
    let places: Vec<_> = listed.iter().map(|each| sources.locate(each.span).to_string()).collect();
    let costs: Vec<_> = (listed.iter())
        .map(|each| each.remains.map_or("removed".into(), |cost| cost.to_string()))
        .collect();
    let (place_width, cost_width) = (widest(&places), widest(&costs));
    for ((place, cost), Coercion { judgement, .. }) in places.iter().zip(&costs).zip(listed) {
        lines.push(format!("  {place:place_width$}  {cost:cost_width$}  {judgement}"));
    }
    if !others.is_empty() {
        let remaining = remaining.saturating_sub(listed.len());
        lines.push(format!("  and {} more, {remaining} of them remaining", others.len()));
    }
    lines
}

fn describe_generic(generic: &[StaysGeneric], sources: &Sources) -> Vec<String> {
    if generic.is_empty() {
        return vec!["generic code: all specialised".into()];
    }
    let line = |code: &StaysGeneric| {
        let name = code.name.map(|name| format!("in `{name}`: ")).unwrap_or_default();
        format!("  {}  {name}{}", sources.locate(code.span), cause(code, sources))
    };
    let (listed, others) = generic.split_at(generic.len().min(MOST_LISTED));
    let mut lines = vec![format!("generic code: {} not specialised", generic.len())];
    lines.extend(listed.iter().map(line));
    lines.extend((!others.is_empty()).then(|| format!("  and {} more", others.len())));
    lines
}

/// Why some code stays generic, with the place of the cause if that is elsewhere.
pub fn cause(code: &StaysGeneric, sources: &Sources) -> String {
    if [Span::default(), code.span].contains(&code.place) {
        return code.cause.to_string();
    }
    format!("{}, at {}", code.cause, sources.locate(code.place))
}

fn widest(column: &[String]) -> usize {
    column.iter().map(|text| text.chars().count()).max().unwrap_or(0)
}

fn describe_stages(stages: &[(&str, Duration)]) -> Vec<String> {
    let milliseconds = |time: Duration| time.as_secs_f64() * 1000.0;
    let total = milliseconds(stages.iter().map(|&(_, time)| time).sum());
    let rows =
        stages.iter().map(|&(name, time)| format!("  {name:9} {:9.2} ms", milliseconds(time)));
    [format!("time: {total:.2} ms")].into_iter().chain(rows).collect()
}

fn describe_heap(heap: &lsubc_runtime::Statistics) -> [String; 2] {
    [
        format!("allocated: {} bytes", heap.bytes_allocated),
        format!("collections: {} minor, {} major", heap.minor_collections, heap.major_collections),
    ]
}

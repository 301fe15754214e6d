//! Lays out a graph with no cycles in rows, so that each edge points up and crosses no node.
//! This is a layered (Sugiyama) layout, with the barycentre heuristic to reduce crossings.

/// The distance from the middle of one row to the middle of the next.
pub(super) const ROW_HEIGHT: usize = 76;
const GAP: usize = 28;
/// How often the rows are sorted, from the bottom to the top and back.
const SWEEPS: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub x: usize,
    pub y: usize,
}

pub(super) struct Layout {
    pub size: Point,
    /// The middle of each node.
    pub nodes: Vec<Point>,
    /// For each edge, a point in each row from its start to its end.
    pub routes: Vec<Vec<Point>>,
}

/// A node, or the room that a long edge takes in a row that it passes.
struct Slot {
    width: usize,
    row: usize,
    neighbours: Vec<usize>,
    x: usize,
}

/// `widths` has one entry for each node, and an edge is the indices of a lower and an upper node.
/// Every node must be the end of some edge.
pub(super) fn lay_out(widths: &[usize], edges: &[(usize, usize)]) -> Layout {
    let nodes = widths.iter().zip(levels(widths.len(), edges));
    let slot = |(&width, row)| Slot { width, row, neighbours: Vec::new(), x: 0 };
    let mut slots: Vec<_> = nodes.map(slot).collect();
    let routes: Vec<_> = edges.iter().map(|&edge| route(&mut slots, edge)).collect();
    let size = arrange(&mut slots);
    let point = |index: usize| {
        let Slot { x, row, .. } = slots[index];
        Point { x, y: size.y - row * ROW_HEIGHT - ROW_HEIGHT / 2 }
    };
    let routes = routes.into_iter().map(|route| route.into_iter().map(point).collect()).collect();
    Layout { size, nodes: (0..widths.len()).map(point).collect(), routes }
}

/// The row of each node, from the bottom. A node is one row under its lowest upper neighbour.
fn levels(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    let mut depths = vec![0; count];
    let mut is_settled = false;
    while !is_settled {
        is_settled = true;
        for &(lower, upper) in edges {
            is_settled &= depths[lower] > depths[upper];
            depths[lower] = depths[lower].max(depths[upper] + 1);
        }
    }
    let deepest = depths.iter().copied().max().unwrap_or(0);
    depths.into_iter().map(|depth| deepest - depth).collect()
}

/// The slots of an edge, with a new slot for each row between its ends.
fn route(slots: &mut Vec<Slot>, (lower, upper): (usize, usize)) -> Vec<usize> {
    let mut route = vec![lower];
    for row in slots[lower].row + 1..slots[upper].row {
        route.push(slots.len());
        slots.push(Slot { width: 0, row, neighbours: Vec::new(), x: 0 });
    }
    route.push(upper);
    for pair in route.windows(2) {
        slots[pair[0]].neighbours.push(pair[1]);
        slots[pair[1]].neighbours.push(pair[0]);
    }
    route
}

/// Sorts each row by where its slots' neighbours are, which undoes most crossings. Returns the
/// size of the whole.
fn arrange(slots: &mut [Slot]) -> Point {
    let mut rows = vec![Vec::new(); slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
    slots.iter().enumerate().for_each(|(index, slot)| rows[slot.row].push(index));
    let width = rows.iter().map(|row| row_width(slots, row)).max().unwrap_or(0);
    rows.iter().for_each(|row| spread(slots, row, width));
    for _ in 0..SWEEPS {
        for row in &mut rows {
            row.sort_by_cached_key(|&index| {
                let neighbours = &slots[index].neighbours;
                neighbours.iter().map(|&other| slots[other].x).sum::<usize>() / neighbours.len()
            });
            spread(slots, row, width);
        }
        rows.reverse();
    }
    Point { x: width, y: rows.len() * ROW_HEIGHT }
}

fn row_width(slots: &[Slot], row: &[usize]) -> usize {
    row.iter().map(|&index| slots[index].width + GAP).sum()
}

/// Shares a row's spare room equally among its slots.
fn spread(slots: &mut [Slot], row: &[usize], width: usize) {
    let spare = width - row_width(slots, row);
    let mut left = 0;
    for &index in row {
        let room = slots[index].width + GAP + spare / row.len();
        slots[index].x = left + room / 2;
        left += room;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_edge_goes_round_the_node_that_it_passes() {
        let Layout { nodes, routes, .. } = lay_out(&[60; 3], &[(1, 2), (0, 1), (0, 2)]);
        assert!(nodes[0].y > nodes[1].y && nodes[1].y > nodes[2].y);
        assert_eq!(routes[2][1].y, nodes[1].y);
        assert!(routes[2][1].x.abs_diff(nodes[1].x) > 30);
    }

    #[test]
    fn edges_that_need_not_cross_do_not() {
        let Layout { nodes, .. } = lay_out(&[60; 4], &[(0, 3), (1, 2)]);
        assert_eq!(nodes[0].x < nodes[1].x, nodes[3].x < nodes[2].x);
    }
}

//! History trees as one SVG picture, after figure 1 of Fischer and Prestel: the state on top, its Born states below.

use mops_core::run::explain::{Explained, ExplainedClustering};

/// The width of a column and the height of a level, in pixels.
const COLUMN: f64 = 132.0;
const LEVEL: f64 = 140.0;

/// Half the width and half the height of a node's box.
const BOX: [f64; 2] = [62.0, 27.0];

/// The space that the legend takes.
const LEGEND: [f64; 2] = [640.0, 90.0];

const STYLE: &str = "\
text { font: 12px sans-serif; text-anchor: middle; fill: #222 }
.legend { text-anchor: start }
.name { font-weight: bold }
.scale { paint-order: stroke; stroke: #fff; stroke-width: 5px }
rect { fill: #fff } .node { fill: #f3f5f9; stroke: #889 }
path { fill: none }
.ordered { stroke: #1f4e9c; stroke-width: 3 }
.indirect { stroke: #009e73; stroke-width: 2; stroke-dasharray: 9 4 }
.dead { stroke: #d55e00; stroke-width: 1.5; stroke-dasharray: 2 4 }";

/// The part that an edge plays in the MOPS factor of the state on top.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Ordered,
    Indirect,
    Dead,
}

impl Role {
    /// The role of an edge that hangs under one with this role and the scale `t`.
    fn below(self, t: f64, edge: &ExplainedClustering) -> Self {
        match self {
            _ if edge.reach == 0.0 => Self::Dead,
            Self::Ordered if edge.t <= t => Self::Indirect,
            same => same,
        }
    }

    /// The role's class in the style sheet, and its meaning.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Ordered => ["ordered", "the shower can take this step on its way to the state on top"],
            Self::Indirect => ["indirect", "out of order, but part of the MOPS factor of a state on an ordered path"],
            Self::Dead => ["dead", "no shower is running at this scale, or the path is dead further up"],
        }
    }
}

/// The partons of a node in colour order, incoming ones in brackets.
pub(crate) fn partons(node: &Explained) -> String {
    let name = |(n, &id): (usize, &i8)| {
        let letter = ["d", "u", "s", "c", "b", "t"].get(usize::from(id.unsigned_abs()) - 1).unwrap_or(&"g");
        let name = format!("{letter}{}", if id < 0 { "~" } else { "" });
        if node.incoming.contains(&n) { format!("({name})") } else { name }
    };
    node.partons.iter().enumerate().map(name).collect::<Vec<_>>().join(" ")
}

fn width(node: &Explained) -> f64 {
    node.clusterings.iter().map(|edge| width(&edge.parent)).sum::<f64>().max(COLUMN)
}

/// The trees one under the other.
pub(crate) fn svg(trees: &[Explained]) -> String {
    let full = trees.iter().map(width).fold(LEGEND[0], f64::max);
    let mut parts = Vec::new();
    for (role, y) in [Role::Ordered, Role::Indirect, Role::Dead].into_iter().zip([20, 40, 60]) {
        let [class, meaning] = role.words();
        parts.push(format!(r#"<path class="{class}" d="M10 {y}h44"/><text class="legend" x="64" y="{y}" dy="4">{class}: {meaning}</text>"#));
    }
    let mut top = LEGEND[1];
    for tree in trees {
        draw(tree, [full / 2.0, top + BOX[1]], (Role::Ordered, 0.0), &mut parts);
        top += LEVEL * tree.extra as f64 + 4.0 * BOX[1];
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{full}\" height=\"{top}\" viewBox=\"0 0 {full} {top}\">\n\
         <title>Histories, with scales in GeV</title>\n<style>\n{STYLE}\n</style>\n<rect width=\"100%\" height=\"100%\"/>\n{}\n</svg>\n",
        parts.join("\n")
    )
}

/// A node centred on `[x, y]`, which hangs on an edge with this role and scale, and all under it.
fn draw(node: &Explained, [x, y]: [f64; 2], (role, t): (Role, f64), parts: &mut Vec<String>) {
    let mut left = x - width(node) / 2.0;
    for edge in &node.clusterings {
        let centre = left + width(&edge.parent) / 2.0;
        let role = role.below(t, edge);
        let from = y + BOX[1];
        let to = y + LEVEL - BOX[1];
        let class = role.words()[0];
        parts.push(format!(r#"<path class="{class}" d="M{x} {from}L{centre} {}V{to}"/>"#, to - 40.0));
        parts.push(format!(
            r#"<text class="scale" x="{centre}" y="{}">{}, √t = {:.2}</text>"#,
            to - 14.0,
            crate::formats::escape(&edge.antenna),
            edge.t.sqrt()
        ));
        draw(&edge.parent, [centre, y + LEVEL], (role, edge.t), parts);
        left += width(&edge.parent);
    }
    let fact = match node.t_fac {
        Some(_) if !node.passes_cuts => "fails the Born cuts".to_owned(),
        Some(t_fac) => format!("√t_fac = {:.2}", t_fac.sqrt()),
        None => format!("R {:.2}, N/M {:.2}", node.r, node.non_shower),
    };
    parts.push(format!(
        r#"<g transform="translate({x} {y})"><rect class="node" x="-{0}" y="-{1}" width="{2}" height="{3}" rx="6"/><text class="name" y="-11">{4}</text><text y="4">M = {5:.2e}</text><text y="19">{fact}</text></g>"#,
        BOX[0], BOX[1], 2.0 * BOX[0], 2.0 * BOX[1], partons(node), node.me2
    ));
}

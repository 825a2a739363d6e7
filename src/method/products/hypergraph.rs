//! Recognises a sector of a binary hypergraph product, in any order of its rows and columns.
//!
//! Join each column to its checks and to its trivial rows. For a hypergraph product that graph is the Cartesian product of the
//! Tanner graphs of two classical codes. Its squares suggest the factor that each edge belongs to.
//!
//! Invariant: factors are returned only after the graph was found to be their product, vertex by vertex and edge by edge.

use std::collections::{BTreeMap, BTreeSet};

use super::factors::{ClassicalFactor, Factors, Rule};
use crate::certificate::Json;
use crate::code::{Checks, Matrix, Reduced, Sparse};
use crate::memory;
use crate::polling::{Flow, Poller};
use crate::structure::Partition;

/// The columns are numbered first, then the checks, and then the trivial rows. An edge joins a row to a column.
struct Graph {
    columns: usize,
    checks: usize,
    vertices: usize,
    edges: Vec<[usize; 2]>,
}

/// A factor of the graph.
struct Factor {
    /// For each vertex of the product, its vertex here.
    places: Vec<usize>,
    /// For each of its vertices, whether it is a check of the classical code, and not a column.
    is_check: Vec<bool>,
    /// Each joins a check to a column.
    edges: BTreeSet<[usize; 2]>,
}

/// A product has n₁m₂ + m₁n₂ columns, m₁m₂ checks and n₁n₂ trivial rows. So the square of the columns, less four times the product
/// of the other two numbers, is the square of n₁m₂ − m₁n₂.
pub(super) fn has_sizes_of_product(Checks { rows, trivial }: &Checks) -> bool {
    let [columns, checks, words] = [rows.columns, rows.rows(), trivial.rows()].map(|size| size as u128);
    let difference = (columns * columns).checked_sub(4 * checks * words);
    rows.field.q == 2 && words > 0 && difference.is_some_and(|square| square.isqrt().pow(2) == square)
}

/// The `checks` have the sizes of a product.
pub(super) fn factorisation(checks: &Checks, poller: &mut Poller) -> Flow<Option<Factors>> {
    memory::ensure(200 * checks.nonzeros())?;
    let columns = checks.rows.columns;
    let rows = (columns..).zip(checks.rows.iter().chain(checks.trivial.iter()));
    let edges = rows.flat_map(|(row, terms)| terms.iter().map(move |term| [row, term.column()])).collect();
    let vertices = columns + checks.rows.rows() + checks.trivial.rows();
    let graph = Graph { columns, checks: checks.rows.rows(), vertices, edges };
    let Some(directions) = graph.directions(poller)? else { return Ok(None) };
    poller.add_work(200 * graph.edges.len())?;
    let [Some(first), Some(second)] = [false, true].map(|direction| graph.factor(&directions, direction))
    else {
        return Ok(None);
    };
    if !graph.is_product([&first, &second], &directions) {
        return Ok(None);
    }
    let mut codes = Vec::new();
    let mut classical = |own: &Factor, other: &Factor| -> Flow<ClassicalFactor> {
        let [own, other] = [own.matrix(checks)?, other.matrix(checks)?];
        // The words of one factor count only if the checks of the other have a dependency.
        let dependencies = Reduced::of_checks(&other.transposed(poller)?, poller)?.dimension();
        let kernel = Reduced::of_checks(&own, poller)?.into_basis(poller)?;
        let code = (kernel.k() > 0 && dependencies > 0).then_some(codes.len());
        codes.extend(code.map(|_| kernel));
        Ok(ClassicalFactor {
            length: own.columns,
            checks: Json::of_matrix(&Sparse::of(&own, poller)?)?,
            code,
        })
    };
    let factors = [classical(&first, &second)?, classical(&second, &first)?];
    // The pairs of a column of the first factor and a check of the second come first.
    let mut columns = Vec::from_iter(0..columns);
    columns.sort_by_key(|&column| {
        (first.is_check[first.places[column]], first.places[column], second.places[column])
    });
    Ok((!codes.is_empty()).then_some(Factors { codes, rule: Rule::Hypergraph { factors, columns } }))
}

impl Graph {
    fn is_check(&self, vertex: usize) -> bool {
        (self.columns..self.columns + self.checks).contains(&vertex)
    }

    /// Parts the edges into two directions, so that those of each square alternate. A square is a check and a trivial row with
    /// their two common columns. `None` if they have any other number.
    fn directions(&self, poller: &mut Poller) -> Flow<Option<Vec<bool>>> {
        let mut trivial_edges_at = vec![Vec::new(); self.columns];
        for (edge, &[_, column]) in self.edges.iter().enumerate().filter(|(_, [row, _])| !self.is_check(*row))
        {
            trivial_edges_at[column].push(edge);
        }
        // The members 2e and 2e + 1 stand for the two directions that the edge e could have.
        let mut choices = Partition::singletons(2 * self.edges.len());
        let mut first_edge = 0;
        for edges in self.edges.chunk_by(|a, b| a[0] == b[0]).take_while(|edges| self.is_check(edges[0][0])) {
            let mut corners: BTreeMap<usize, Vec<[usize; 2]>> = BTreeMap::new();
            for (edge, &[_, column]) in (first_edge..).zip(edges) {
                poller.add_work(100 * trivial_edges_at[column].len())?;
                for &other in &trivial_edges_at[column] {
                    corners.entry(self.edges[other][0]).or_default().push([edge, other]);
                }
            }
            first_edge += edges.len();
            for square in corners.into_values() {
                let [[a, b], [d, c]] = square[..] else { return Ok(None) };
                for (edge, next) in [(a, b), (b, c), (c, d)] {
                    choices.merge(2 * edge, 2 * next + 1);
                    choices.merge(2 * edge + 1, 2 * next);
                }
            }
        }
        Ok(Some((0..self.edges.len()).map(|edge| choices.root(2 * edge) == 0).collect()))
    }

    /// The graph that is left when the edges of the other direction are contracted. `None` unless it has two sides.
    fn factor(&self, directions: &[bool], direction: bool) -> Option<Factor> {
        let edges = |wanted: bool| {
            self.edges.iter().zip(directions).filter(move |(_, own)| **own == wanted).map(|(edge, _)| *edge)
        };
        let mut contracted = Partition::singletons(self.vertices);
        edges(!direction).for_each(|[row, column]| _ = contracted.merge(row, column));
        let (classes, mut places) = (contracted.classes(), vec![0; self.vertices]);
        classes
            .iter()
            .enumerate()
            .for_each(|(place, class)| class.iter().for_each(|&vertex| places[vertex] = place));
        let is_check =
            Vec::from_iter(classes.iter().map(|class| class.iter().any(|&vertex| self.is_check(vertex))));
        let oriented = |[a, b]: [usize; 2]| {
            (is_check[a] != is_check[b]).then_some(if is_check[a] { [a, b] } else { [b, a] })
        };
        let edges = edges(direction)
            .map(|edge| oriented(edge.map(|vertex| places[vertex])))
            .collect::<Option<_>>()?;
        Some(Factor { places, is_check, edges })
    }

    /// Whether the checks are the pairs of two checks, the trivial rows the pairs of two columns, and the columns the other
    /// pairs, with all the edges of the product. Each edge is one of those by the way that the factors were made.
    fn is_product(&self, factors: [&Factor; 2], directions: &[bool]) -> bool {
        let pairs =
            BTreeSet::from_iter((0..self.vertices).map(|vertex| factors.map(|factor| factor.places[vertex])));
        let has_its_kind = |vertex: usize| {
            let checks = factors.iter().filter(|factor| factor.is_check[factor.places[vertex]]).count();
            checks
                == if vertex < self.columns {
                    1
                } else if self.is_check(vertex) {
                    2
                } else {
                    0
                }
        };
        let sizes = factors.map(|factor| factor.is_check.len());
        let in_second = directions.iter().filter(|&&direction| direction).count();
        pairs.len() == self.vertices
            && self.vertices == sizes[0] * sizes[1]
            && (0..self.vertices).all(has_its_kind)
            && directions.len() - in_second == factors[0].edges.len() * sizes[1]
            && in_second == factors[1].edges.len() * sizes[0]
    }
}

impl Factor {
    /// The parity-check matrix of its classical code.
    fn matrix(&self, checks: &Checks) -> Flow<Matrix> {
        let mut counts = [0, 0];
        let number = |&is_check: &bool| {
            counts[usize::from(is_check)] += 1;
            counts[usize::from(is_check)] - 1
        };
        let numbers = Vec::from_iter(self.is_check.iter().map(number));
        let mut matrix = Matrix::zero(&checks.rows.field, counts[1], counts[0])?;
        self.edges.iter().for_each(|&[check, column]| matrix.set(numbers[check], numbers[column], 1));
        Ok(matrix)
    }
}

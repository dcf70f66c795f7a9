//! Runs difference atoms on a graph engine: maps variables to vertices and literals to edges.

use super::atoms::Atom;
use crate::index::IdVec;
use crate::num::{Delta, Integer, Rational};
use crate::sat::{Assignment, Lit, Token};
use crate::theory::difference::{Blocks, Dense, Edge, Network, Scale, Sparse, Vertex};
use crate::theory::linear::{Domain, Extreme, Side, Values, Variable, Variables};

/// Up to this many vertices the matrix is always the faster engine.
const SMALL_GRAPH: usize = 128;

/// Up to this many it still is, if there are at least `ATOMS_PER_VERTEX`.
const MEDIUM_GRAPH: usize = 600;
const ATOMS_PER_VERTEX: usize = 7;

#[derive(Clone)]
enum Paths {
    Dense(Blocks),
    Sparse(Sparse),
}

#[derive(Clone)]
pub struct Graph {
    paths: Paths,
    scale: Scale,
    capacity: usize,
    vertices: IdVec<Variable, Option<Vertex>>,
    /// The variable of each vertex after vertex 0.
    originals: Vec<Variable>,
    edges: IdVec<Lit, Option<Edge>>,
    /// Of all vertices but implied integers.
    domain: Option<Domain>,
    propagates: bool,
}

/// Writes a variable as `to - from`, where `None` is the number zero.
fn ends(variables: &Variables, variable: Variable) -> Option<[Option<Variable>; 2]> {
    match variables.definition(variable).map(|definition| &definition[..]) {
        None => Some([None, Some(variable)]),
        Some([(to, plus), (from, minus)]) if plus.is_one() && (-minus).is_one() => {
            Some([Some(*from), Some(*to)])
        }
        Some(_) => None,
    }
}

impl Graph {
    /// An empty graph with room for these atoms and objectives, if they are all differences. With
    /// `spare_room` it can also take half as many vertices again.
    pub fn for_atoms(
        variables: &Variables,
        atoms: &[Atom],
        objectives: &[Variable],
        (allow_dense, propagates): (bool, bool),
        spare_room: bool,
    ) -> Option<Self> {
        let mut originals = Vec::new();
        for variable in atoms.iter().map(|atom| atom.variable).chain(objectives.iter().copied()) {
            originals.extend(ends(variables, variable)?.into_iter().flatten());
        }
        originals.sort_unstable();
        originals.dedup();
        let mut unit = Integer::ONE;
        for atom in atoms {
            unit = unit.lcm(&atom.bound(Side::Upper).real.parts().1);
            Rational::from(&unit).to_i64()?;
        }
        let size = originals.len() + 1;
        let capacity = if spare_room { size + size / 2 + 2 } else { size };
        let crowded = size <= MEDIUM_GRAPH && atoms.len() >= ATOMS_PER_VERTEX * size;
        let paths = if allow_dense && (size <= SMALL_GRAPH || crowded) {
            let vertex = |end: Option<Variable>| {
                end.and_then(|end| originals.binary_search(&end).ok()).map_or(0, |at| at + 1)
            };
            let all = atoms.iter().map(|atom| atom.variable).chain(objectives.iter().copied());
            let links =
                all.filter_map(|variable| Some(ends(variables, variable)?.map(|end| vertex(end) as Vertex)));
            // A graph that has outgrown one matrix may link anything next.
            let chain = (1..capacity as Vertex).filter(|_| spare_room).map(|vertex| [1, vertex]);
            Paths::Dense(Blocks::new(capacity, links.chain(chain)))
        } else {
            Paths::Sparse(Sparse::new(capacity))
        };
        let (scale, vertices, edges) =
            (Scale::new((&unit).into(), capacity), IdVec::default(), IdVec::default());
        let mut graph =
            Self { paths, scale, capacity, vertices, originals: Vec::new(), edges, domain: None, propagates };
        originals.into_iter().try_for_each(|original| graph.admit_original(variables, original).map(drop))?;
        Some(graph)
    }

    pub fn is_dense(&self) -> bool {
        matches!(self.paths, Paths::Dense(_))
    }

    pub fn blocks(&self) -> Option<&Blocks> {
        if let Paths::Dense(blocks) = &self.paths { Some(blocks) } else { None }
    }

    pub fn matrices(&mut self) -> &mut [Dense] {
        if let Paths::Dense(blocks) = &mut self.paths { blocks.matrices_mut() } else { &mut [] }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// A difference that weighs at least this much is at least the value, or above it if the flag is set.
    /// `None` if that bound would not fit this graph.
    pub fn floor_of(&self, weight: i64) -> Option<(Rational, bool)> {
        let length = self.scale.length(-i128::from(weight));
        self.scale.weight(&length.real.clone().into())?;
        Some((-length.real, !length.epsilon.is_zero()))
    }

    /// The vertices `[from, to]` of a variable that has been admitted.
    pub fn ends_of(&self, variables: &Variables, variable: Variable) -> Option<[Vertex; 2]> {
        let [from, to] =
            ends(variables, variable)?.map(|end| end.map_or(Some(0), |end| *self.vertices.get(end)?));
        Some([from?, to?])
    }

    /// Bounds must be multiples of one over this.
    pub fn unit(&self) -> &Rational {
        self.scale.unit()
    }

    /// The vertices `[from, to]` of a variable, or `None` if it does not fit this graph.
    pub fn admit(&mut self, variables: &Variables, variable: Variable) -> Option<[Vertex; 2]> {
        let [from, to] = ends(variables, variable)?.map(|end| match end {
            Some(original) => self.admit_original(variables, original),
            None => Some(0),
        });
        let (from, to) = (from?, to?);
        self.blocks().is_none_or(|blocks| blocks.locate(from, to).is_some()).then_some([from, to])
    }

    /// Whole weights give whole solutions only if no vertex is real, so the two kinds do not mix.
    fn admit_original(&mut self, variables: &Variables, original: Variable) -> Option<Vertex> {
        let vertex = self.vertices.grow_to(original);
        if vertex.is_none() {
            let domain = variables.domain(original);
            let is_foreign = domain != Domain::ImpliedInteger && *self.domain.get_or_insert(domain) != domain;
            if is_foreign || self.originals.len() + 1 == self.capacity {
                return None;
            }
            self.originals.push(original);
            *vertex = Some(self.originals.len() as Vertex);
        }
        *vertex
    }

    /// `None` if the atom does not fit this graph.
    pub fn add_atom(&mut self, variables: &Variables, atom: &Atom) -> Option<()> {
        let [from, to] = self.admit(variables, atom.variable)?;
        let (upper, lower) =
            (self.scale.weight(atom.bound(Side::Upper))?, self.scale.weight(&-atom.bound(Side::Lower))?);
        for edge in [
            Edge { from, to, weight: upper, lit: atom.lit(Side::Upper) },
            Edge { from: to, to: from, weight: lower, lit: atom.lit(Side::Lower) },
        ] {
            *self.edges.grow_to(edge.lit) = Some(edge);
            if let (Paths::Dense(dense), true) = (&mut self.paths, self.propagates) {
                dense.watch(edge);
            }
        }
        Some(())
    }

    #[inline]
    pub fn edge(&self, lit: Lit) -> Option<Edge> {
        *self.edges.get(lit)?
    }

    /// False on a conflict. Literals of other theories are ignored.
    #[inline]
    pub fn assert(
        &mut self,
        lit: Lit,
        owner: u8,
        assignment: &mut Assignment,
        conflict: &mut Vec<Lit>,
    ) -> bool {
        self.edge(lit).is_none_or(|edge| match &mut self.paths {
            Paths::Dense(dense) => dense.add_edge(edge, owner, assignment, conflict),
            Paths::Sparse(sparse) => sparse.add_edge(edge, conflict),
        })
    }

    pub fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        let (Some(edge), Paths::Dense(dense)) = (self.edge(lit), &mut self.paths) else {
            unreachable!("only the matrix implies literals");
        };
        dense.explain(edge, token, reason);
    }

    pub fn open_level(&mut self) {
        match &mut self.paths {
            Paths::Dense(dense) => dense.open_level(),
            Paths::Sparse(sparse) => sparse.open_level(),
        }
    }

    pub fn backtrack(&mut self, level: u32) {
        match &mut self.paths {
            Paths::Dense(dense) => dense.backtrack(level),
            Paths::Sparse(sparse) => sparse.backtrack(level),
        }
    }

    /// Whether `lit` is true under the sparse engine's potentials. The matrix has no current
    /// solution, and needs none: whatever it leaves open is consistent.
    pub fn holds(&self, lit: Lit) -> Option<bool> {
        let Paths::Sparse(sparse) = &self.paths else { return None };
        self.edge(lit).map(|edge| sparse.violation(edge.from, edge.to, edge.weight) <= 0)
    }

    /// The edges of `lits`, which are some of the asserted literals.
    pub fn network(&self, lits: impl Iterator<Item = Lit>) -> Network {
        let potentials = match &self.paths {
            Paths::Dense(dense) => dense.potentials(),
            Paths::Sparse(sparse) => sparse.potentials().to_vec(),
        };
        Network::new(lits.filter_map(|lit| self.edge(lit)).collect(), potentials)
    }

    /// A solution of `lits`, which are some of the asserted literals.
    pub fn solve(&self, variables: &Variables, lits: impl Iterator<Item = Lit>) -> Values {
        self.decode(variables, self.network(lits).solution())
    }

    /// A solution with the difference of two vertices as far towards `side` as it goes.
    pub fn optimize(
        &self,
        variables: &Variables,
        network: &Network,
        [from, to]: [Vertex; 2],
        side: Side,
    ) -> (Values, Extreme) {
        let (low, high) = if side == Side::Upper { (from, to) } else { (to, from) };
        let (weights, limit) = network.maximize(low, high, self.scale.whole());
        let extreme = match limit {
            Ok(path) => {
                let length = |vertex: Vertex| self.scale.length(weights[vertex as usize]);
                Extreme::Reached(&length(to) - &length(from), path)
            }
            Err(rising) => {
                let moving =
                    self.originals.iter().zip(&rising[1..]).filter(|(_, rises)| **rises != rising[0]);
                let rate = Side::Upper.flipped_if(rising[0]).sign();
                Extreme::Unbounded(moving.map(|(&original, _)| (original, rate.clone())).collect())
            }
        };
        (self.decode(variables, &weights), extreme)
    }

    fn decode(&self, variables: &Variables, weights: &[i128]) -> Values {
        let mut values = Values::filled(Delta::ZERO, variables.count());
        let zero = self.scale.length(weights[0]);
        for (&original, &weight) in self.originals.iter().zip(&weights[1..]) {
            values[original] = &self.scale.length(weight) - &zero;
        }
        values
    }
}

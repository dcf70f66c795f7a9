//! The e-graph, driven by the real search, against a naive closure.

use fastrand::Rng;

use super::{EGraph, Label, Node};
use crate::index::Id;
use crate::options::Options;
use crate::sat::{Assignment, Event, Halt, Lit, Monitor, Solver, Theory, Token, Var};

/// An e-graph beside a plain record of its nodes. Every step of the first is checked by the second.
struct Twins {
    graph: EGraph,
    nodes: Vec<Node>,
    applications: Vec<(Node, u32, Vec<Node>)>,
    atoms: Vec<(Var, [Node; 2])>,
    predicates: Vec<(Var, Node)>,
}

impl Twins {
    /// The class of each node under these literals, or `None` if they conflict.
    fn close(&self, lits: &[Lit]) -> Option<Vec<usize>> {
        let mut class: Vec<usize> = (0..self.graph.entries.len()).collect();
        let holding = self.atoms.iter().filter(|atom| lits.contains(&atom.0.lit(true)));
        let mut equal: Vec<[Node; 2]> = holding.map(|atom| atom.1).collect();
        for &(var, node) in &self.predicates {
            equal.extend(
                lits.iter().filter(|lit| lit.var() == var).map(|lit| [node, Node::truth(lit.is_positive())]),
            );
        }
        while !equal.is_empty() {
            for pair in equal.drain(..) {
                let [from, to] = pair.map(|node| class[node.index()]);
                class.iter_mut().filter(|class| **class == from).for_each(|class| *class = to);
            }
            let same = |a: &Node, b: &Node| class[a.index()] == class[b.index()];
            for (a, f, left) in &self.applications {
                for (b, g, right) in &self.applications {
                    if f == g && !same(a, b) && left.iter().zip(right).all(|(a, b)| same(a, b)) {
                        equal.push([*a, *b]);
                    }
                }
            }
        }
        let values: Vec<Node> = self.graph.entries.ids().filter(|&node| self.graph.is_value(node)).collect();
        let pairs = values.iter().flat_map(|&a| values.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        let failing = self.atoms.iter().filter(|atom| lits.contains(&atom.0.lit(false))).map(|atom| atom.1);
        pairs.chain(failing).all(|[a, b]| class[a.index()] != class[b.index()]).then_some(class)
    }

    fn grow(&mut self, sat: &mut Solver, rng: &mut Rng) {
        let mut pick = |nodes: &[Node]| nodes[rng.usize(..nodes.len())];
        let arguments = [(); 3].map(|()| pick(&self.nodes));
        let function = rng.u32(..4);
        let arguments = &arguments[..=function as usize % 3];
        let node = self.graph.apply(Label::function(function), arguments);
        if self.applications.iter().all(|known| known.0 != node) {
            self.applications.push((node, function, arguments.to_vec()));
            if function == 3 {
                let var = sat.new_var();
                self.graph.bind(node, var);
                self.predicates.push((var, node));
                sat.require_both(var);
            } else {
                self.nodes.push(node);
            }
        }
        for _ in 0..2 {
            let [a, b] = [(); 2].map(|()| self.nodes[rng.usize(..self.nodes.len())]);
            if a != b && self.atoms.iter().all(|atom| atom.1 != [a, b] && atom.1 != [b, a]) {
                let var = sat.new_var();
                self.graph.add_equality(a, b, var);
                self.atoms.push((var, [a, b]));
                sat.require_both(var);
            }
        }
    }
}

impl Theory for Twins {
    fn assert(
        &mut self,
        assignment: &mut Assignment,
        from: usize,
        conflict: &mut Vec<Lit>,
    ) -> Result<(), Halt> {
        self.graph.assert(assignment, from, conflict).inspect_err(|_| {
            assert!(conflict.iter().all(|&lit| assignment.is_true(lit)));
            assert_eq!(self.close(conflict), None);
        })
    }

    fn check(
        &mut self,
        assignment: &mut Assignment,
        _: &mut Vec<Lit>,
        _: &mut dyn Monitor,
    ) -> Result<(), Halt> {
        let class = self.close(assignment.trail()).expect("a conflict was missed");
        for &a in &self.nodes {
            for &b in &self.nodes {
                assert_eq!(self.graph.root(a) == self.graph.root(b), class[a.index()] == class[b.index()]);
            }
        }
        let classes = |sides: [Node; 2]| sides.map(|node| class[node.index()]);
        for &(_, sides) in self.atoms.iter().filter(|atom| assignment.is_open(atom.0.lit(true))) {
            let [a, b] = classes(sides);
            assert_ne!(a, b, "an equality was not propagated");
            let mut failing = self.atoms.iter().filter(|atom| assignment.is_false(atom.0.lit(true)));
            assert!(failing.all(|atom| ![[a, b], [b, a]].contains(&classes(atom.1))), "nor a disequality");
        }
        Ok(())
    }

    fn explain(&mut self, lit: Lit, token: Token, reason: &mut Vec<Lit>) {
        let start = reason.len();
        self.graph.explain(lit, token, reason);
        assert!(!reason[start..].contains(&lit));
        assert_eq!(self.close(&[&reason[start..], &[!lit]].concat()), None);
    }

    fn open_level(&mut self) {
        self.graph.open_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.graph.backtrack(level);
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        Some(!var.index().is_multiple_of(3))
    }
}

#[test]
fn closure_propagation_and_explanations_match_a_naive_closure() {
    let (mut conflicts, mut refuted) = (0, 0);
    for seed in 0..300 {
        let (mut rng, mut sat) = (Rng::with_seed(seed), Solver::default());
        let mut graph = EGraph::new(&Options::default());
        let nodes =
            (0..6).map(|leaf| if leaf < seed % 4 { graph.add_value() } else { graph.add_leaf() }).collect();
        let mut twins =
            Twins { graph, nodes, applications: Vec::new(), atoms: Vec::new(), predicates: Vec::new() };
        // Nodes and clauses arrive while the last assignment still stands.
        for _ in 0..20 {
            twins.grow(&mut sat, &mut rng);
            for _ in 0..sat.var_count().min(5) {
                let clause = [(); 3].map(|()| Var::from_index(rng.usize(..sat.var_count())).lit(rng.bool()));
                sat.add_clause(&clause);
            }
            if sat.search(&mut twins, &mut ()) == Event::Unsat {
                refuted += 1;
                break;
            }
        }
        conflicts += sat.statistics.theory_conflicts;
    }
    assert!(conflicts > 300 && refuted > 10, "{conflicts} conflicts, {refuted} refuted");
}

//! Arrays of one sort, by lemmas on demand.
//!
//! The classes of arrays are the vertices of a graph, and each write is an edge between its own class
//! and that of the array below it (weak equivalence: Christ and Hoenicke, 2015). The two ends agree at
//! every index but the written one. So, for each index value, an element spreads from each read and
//! each constant array along all edges that write elsewhere. Where two different elements meet, the
//! read-over-write axiom is instantiated along the path between them. Where none do, what has spread
//! is the arrays' contents. The encoder adds the read of each write at its own index.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::combination::{Faults, Head, Lemma, Valuation};
use super::euf::Node;
use crate::index::{IdVec, define_id};
use crate::term::{ArrayValue, Sort, Value};

define_id! {
    struct Class;
}

#[derive(Clone, Copy)]
struct Edge {
    write: Node,
    to: Class,
}

/// A read or a constant array, as the origin of an element.
#[derive(Clone, Copy)]
struct Origin {
    class: Class,
    array: Node,
    /// `None` for a constant array.
    index: Option<Node>,
    element: Node,
}

/// How an element came to a class.
#[derive(Clone, Copy)]
struct Arrival {
    /// Its position among the origins.
    origin: usize,
    /// Leads one step back.
    edge: Option<Edge>,
}

/// The arrays that writes connect.
#[derive(Default)]
struct Family {
    constants: Vec<Origin>,
    /// The reads, grouped by the value of their index.
    cells: Vec<Vec<Origin>>,
}

pub struct Arrays<'a> {
    valuation: &'a Valuation<'a>,
    sort: Sort,
    classes: FxHashMap<Node, Class>,
    edges: IdVec<Class, Vec<Edge>>,
    constants: Vec<Node>,
    arrivals: IdVec<Class, Option<Arrival>>,
    /// The classes with an arrival, in order.
    reached: Vec<Class>,
}

impl<'a> Arrays<'a> {
    /// For all the live arrays of a sort.
    pub fn new(valuation: &'a Valuation<'a>, sort: Sort, arrays: &[Node]) -> Self {
        let (mut classes, mut edges) = (FxHashMap::default(), IdVec::<Class, Vec<Edge>>::default());
        for &array in arrays {
            classes.entry(valuation.graph.root(array)).or_insert_with(|| edges.push(Vec::new()));
        }
        let arrivals = IdVec::filled(None, edges.len());
        let mut graph =
            Self { valuation, sort, classes, edges, constants: Vec::new(), arrivals, reached: Vec::new() };
        for &array in arrays {
            match valuation.terms.shape(array).head {
                Head::Write => {
                    let (above, below) = (graph.class(array), graph.class(graph.argument(array, 0)));
                    graph.edges[above].push(Edge { write: array, to: below });
                    graph.edges[below].push(Edge { write: array, to: above });
                }
                Head::Constant(_) => graph.constants.push(array),
                _ => {}
            }
        }
        graph
    }

    fn class(&self, array: Node) -> Class {
        self.classes[&self.valuation.graph.root(array)]
    }

    fn argument(&self, node: Node, position: usize) -> Node {
        self.valuation.terms.shape(node).arguments[position]
    }

    /// Adds the lemmas that are violated, and gives the values of the `wanted` arrays.
    pub fn check(mut self, reads: &[Node], wanted: &[Node], faults: &mut Faults) -> Vec<Value> {
        let valuation = self.valuation;
        let (family_of, families) = self.families(reads);
        let mut contents: IdVec<Class, Option<Vec<(Value, Value)>>> = IdVec::filled(None, self.edges.len());
        wanted.iter().for_each(|&array| contents[self.class(array)] = Some(Vec::new()));
        for family in &families {
            self.compare_defaults(family, faults);
            for reads in &family.cells {
                let index = reads[0].index.expect("a read has an index");
                let origins = [&reads[..], &family.constants].concat();
                for (first, second, path) in self.spread(&origins, Some(valuation.value(index))) {
                    self.instantiate([origins[first], origins[second]], &path, index, faults);
                }
                for &class in &self.reached {
                    if let (Some(cells), Some(arrival)) = (&mut contents[class], self.arrivals[class]) {
                        let element = valuation.value(origins[arrival.origin].element);
                        cells.push((valuation.value(index).clone(), element.clone()));
                    }
                }
            }
        }
        let (_, element_sort) = self.sort.as_array().expect("an array sort");
        let mut values: FxHashMap<Class, Value> = FxHashMap::default();
        let value_of = |&array: &Node| {
            let class = self.class(array);
            let value = values.entry(class).or_insert_with(|| {
                let constant = families[family_of[class]].constants.first();
                let default = constant.map_or_else(
                    || Value::default_for(element_sort),
                    |origin| valuation.value(origin.element).clone(),
                );
                let cells = contents[class].take().unwrap_or_default();
                Value::Array(Arc::new(ArrayValue::new(self.sort, default, cells)))
            });
            value.clone()
        };
        wanted.iter().map(value_of).collect()
    }

    /// The position of each class's family, and the families.
    fn families(&self, reads: &[Node]) -> (IdVec<Class, usize>, Vec<Family>) {
        let mut family_of: IdVec<Class, usize> = IdVec::filled(usize::MAX, self.edges.len());
        let (mut families, mut stack) = (Vec::<Family>::new(), Vec::new());
        for start in self.edges.ids() {
            if family_of[start] == usize::MAX {
                stack.push(start);
                while let Some(class) = stack.pop() {
                    if std::mem::replace(&mut family_of[class], families.len()) == usize::MAX {
                        stack.extend(self.edges[class].iter().map(|edge| edge.to));
                    }
                }
                families.push(Family::default());
            }
        }
        for &array in &self.constants {
            let origin =
                Origin { class: self.class(array), array, index: None, element: self.argument(array, 0) };
            families[family_of[origin.class]].constants.push(origin);
        }
        let mut groups: FxHashMap<(usize, &Value), usize> = FxHashMap::default();
        for &read in reads {
            let (array, index) = (self.argument(read, 0), self.argument(read, 1));
            let origin = Origin { class: self.class(array), array, index: Some(index), element: read };
            let cells = &mut families[family_of[origin.class]].cells;
            let group =
                *groups.entry((family_of[origin.class], self.valuation.value(index))).or_insert(cells.len());
            cells.resize_with(cells.len().max(group + 1), Vec::new);
            cells[group].push(origin);
        }
        (family_of, families)
    }

    /// Spreads the elements breadth first, along the writes whose index has not the value `index`. Gives
    /// pairs of origins whose elements differ, each with the edges that lead from the first to the second.
    fn spread(&mut self, origins: &[Origin], index: Option<&Value>) -> Vec<(usize, usize, Vec<Edge>)> {
        let valuation = self.valuation;
        self.reached.drain(..).for_each(|class| self.arrivals[class] = None);
        // Members of one class that differ are not the arrays' fault.
        let differ = |first: usize, second: usize| {
            let (a, b) = (origins[first].element, origins[second].element);
            valuation.graph.root(a) != valuation.graph.root(b) && valuation.value(a) != valuation.value(b)
        };
        let mut clashes = Vec::new();
        for (origin, &Origin { class, .. }) in origins.iter().enumerate() {
            match self.arrivals[class] {
                Some(first) if differ(first.origin, origin) => {
                    clashes.push((first.origin, origin, Vec::new()))
                }
                Some(_) => {}
                None => {
                    self.arrivals[class] = Some(Arrival { origin, edge: None });
                    self.reached.push(class);
                }
            }
        }
        let mut has_clashed = vec![false; origins.len()];
        let mut next = 0;
        while let Some(&class) = self.reached.get(next) {
            next += 1;
            let origin = self.arrivals[class].expect("the class was reached").origin;
            for &edge in &self.edges[class] {
                let other = self.arrivals[edge.to].map(|arrival| arrival.origin);
                if other == Some(origin) || Some(valuation.value(self.argument(edge.write, 1))) == index {
                    continue;
                }
                let Some(other) = other else {
                    self.arrivals[edge.to] = Some(Arrival { origin, edge: Some(Edge { to: class, ..edge }) });
                    self.reached.push(edge.to);
                    continue;
                };
                if differ(origin, other) && !std::mem::replace(&mut has_clashed[origin.max(other)], true) {
                    clashes.push((origin, other, self.path_through(class, edge)));
                }
            }
        }
        clashes
    }

    /// From the origin that reached `class`, over `edge`, to the origin that reached its other end.
    fn path_through(&self, class: Class, edge: Edge) -> Vec<Edge> {
        let step = |class: Class| self.arrivals[class].and_then(|arrival| arrival.edge);
        let back = |class: Class| std::iter::successors(step(class), move |edge| step(edge.to));
        let mut from = class;
        let turned = back(class).map(|edge| Edge { to: std::mem::replace(&mut from, edge.to), ..edge });
        let mut path: Vec<Edge> = turned.collect();
        path.reverse();
        path.extend([edge].into_iter().chain(back(edge.to)));
        path
    }

    /// The lemmas that make two origins' elements equal, or else their path invalid.
    fn instantiate(&self, ends: [Origin; 2], path: &[Edge], fallback: Node, faults: &mut Faults) {
        let graph = self.valuation.graph;
        // The index of a write is seldom the one asked about, so that of a plain read is preferred.
        let is_written = |origin: &&Origin| {
            self.valuation.terms.shape(origin.array).head == Head::Write
                && origin.index == Some(self.argument(origin.array, 1))
        };
        let asking = ends.iter().filter(|origin| origin.index.is_some()).min_by_key(is_written);
        let index = asking.and_then(|origin| origin.index).unwrap_or(fallback);
        faults.extend(path.iter().map(|edge| Lemma::Read { array: edge.write, index }));
        for origin in ends {
            match origin.index {
                None => faults.push(Lemma::Read { array: origin.array, index }),
                Some(own) if graph.root(own) != graph.root(index) => faults.push(Lemma::Split(own, index)),
                Some(_) => {}
            }
        }
    }

    /// The constant arrays of a family must hold the same element, if some index is never read.
    fn compare_defaults(&mut self, family: &Family, faults: &mut Faults) {
        let indices = self.sort.as_array().and_then(|(index, _)| index.cardinality()).unwrap_or(u64::MAX);
        if family.constants.len() < 2 || family.cells.len() as u64 >= indices {
            return;
        }
        for (first, second, path) in self.spread(&family.constants, None) {
            let (first, second) = (family.constants[first], family.constants[second]);
            if path.len() as u64 >= indices {
                faults.push(Lemma::ReadAll(first.array));
                continue;
            }
            // The path has too few writes to cover every index.
            let (mut premises, mut current) = (Vec::new(), first.array);
            for Edge { write, to } in path {
                let below = self.argument(write, 0);
                let (entry, exit) = if self.class(write) == to { (below, write) } else { (write, below) };
                premises.push([std::mem::replace(&mut current, exit), entry]);
            }
            premises.push([current, second.array]);
            faults.push(Lemma::Implication { premises, conclusion: [first.element, second.element] });
        }
    }
}

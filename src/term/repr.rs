//! MathSAT's debug text for sorts, declarations and terms. Clients parse and compare it, so it is fixed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Decl, Op, Rounding, Sort, SortKind, Term, post_order};

/// A term with more nodes than this as a tree has its shared subterms written once, under `let`.
const MAX_TREE_NODES: u64 = 1 << 20;

impl Sort {
    /// The debug text, such as `Int` or `<BitVec, 32, >`.
    pub(crate) fn repr(self) -> Vec<u8> {
        let compound = |head: &str, parts: &mut dyn Iterator<Item = Sort>| {
            let parts = parts.flat_map(|part| [part.repr(), b", ".to_vec()]).flatten();
            format!("<{head}, ").bytes().chain(parts).chain(*b">").collect()
        };
        match self.kind() {
            SortKind::Uninterpreted { name } | SortKind::Enum { name, .. } => name.to_vec(),
            SortKind::BitVec(width) => format!("<BitVec, {width}, >").into(),
            SortKind::Float(format) => format!("<Float, {}, {}, >", format.exponent, format.mantissa).into(),
            SortKind::Array { index, element } => compound("Array", &mut [*index, *element].into_iter()),
            SortKind::Function { params, result } => {
                compound("Function", &mut params.iter().chain([result]).copied())
            }
            SortKind::Bool | SortKind::Int | SortKind::Real | SortKind::RoundingMode => {
                self.describe().into()
            }
        }
    }

    /// The sort as error messages show it: in SMT-LIB's notation, but with names unquoted.
    pub(crate) fn describe(self) -> String {
        match self.kind() {
            SortKind::Bool => "Bool".into(),
            SortKind::Int => "Int".into(),
            SortKind::Real => "Real".into(),
            SortKind::RoundingMode => "RoundingMode".into(),
            SortKind::BitVec(width) => format!("(_ BitVec {width})"),
            SortKind::Float(format) => {
                format!("(_ FloatingPoint {} {})", format.exponent, format.mantissa + 1)
            }
            SortKind::Array { index, element } => {
                format!("(Array {} {})", index.describe(), element.describe())
            }
            SortKind::Uninterpreted { name } | SortKind::Enum { name, .. } => {
                String::from_utf8_lossy(name).into()
            }
            SortKind::Function { params, result } => describe_signature(params, *result),
        }
    }

    /// The sort as part of an operator's name; `other` gives that of a sort without a short name.
    fn suffix(self, other: impl FnOnce(Sort) -> String) -> String {
        match self.kind() {
            SortKind::Bool => "bool".into(),
            SortKind::Int => "int".into(),
            SortKind::Real => "rat".into(),
            _ => other(self),
        }
    }
}

fn describe_signature(params: &[Sort], result: Sort) -> String {
    if params.is_empty() {
        return result.describe();
    }
    let params: Vec<String> = params.iter().map(|param| param.describe()).collect();
    format!("({}) -> {}", params.join(" "), result.describe())
}

impl Decl {
    /// A symbol's name, a literal's text, or a built-in operator's name with its sorts, in backquotes.
    pub(crate) fn name(self) -> Vec<u8> {
        let number = &self.data().number;
        match (self.op(), self.result().kind()) {
            (Op::Apply(symbol), _) => symbol.name().to_vec(),
            (Op::EnumValue(position), SortKind::Enum { values, .. }) => values[position as usize].to_vec(),
            (Op::Number, _) => number.to_string().into(),
            (Op::BvNumber, SortKind::BitVec(width)) => format!("{number}_{width}").into(),
            (Op::FpNumber, SortKind::Float(format)) => {
                format!("{number}_{}_{}", format.exponent, format.mantissa).into()
            }
            _ => format!("`{}`", self.operator_name()).into(),
        }
    }

    fn operator_name(self) -> String {
        use Op::*;
        let (op, params) = (self.op(), self.params());
        let plain = |sort: Sort| sort.suffix(|sort| sort.to_string());
        let of_array = |name: &str, array: Sort| {
            let (index, element) = array.as_array().expect("an array operator has an array sort");
            let [index, element] =
                [index, element].map(|sort| sort.suffix(|sort| format!("T({})", sort.data().label)));
            format!("{name}_{index}_{element}")
        };
        let stem = match op {
            Iff => return "iff".into(),
            Pi => return "pi".into(),
            Floor => return "floor".into(),
            Asin => return "asin".into(),
            Eq | Leq | Plus | Times | Divide | Ite => return format!("{}_{}", op.name(), plain(params[1])),
            ModCongruence => return format!("int_mod_congr_{}", self.data().number),
            Read => return of_array("read", params[0]),
            Write => return of_array("write", params[0]),
            ConstArray => return of_array("const", self.result()),
            Forall | Exists => return op.name().into(),
            FpRounding(Rounding::NearestEven) => "fprounding_even".into(),
            FpRounding(Rounding::TowardZero) => "fprounding_zero".into(),
            FpRounding(Rounding::TowardPositive) => "fprounding_plus_inf".into(),
            FpRounding(Rounding::TowardNegative) => "fprounding_minus_inf".into(),
            FpRounding(Rounding::NearestAway) => "fprounding_away".into(),
            BvConcat => format!("bvconcat_{}", params[0].bv_width().unwrap_or(0)),
            BvExtract { high, low } => format!("bvextract_{high}_{low}"),
            BvShl => "bvlshl".into(),
            BvRotateLeft(amount) => format!("bvrol_{amount}"),
            BvRotateRight(amount) => format!("bvror_{amount}"),
            BvZeroExtend(extra) => format!("bvzext_{extra}"),
            BvSignExtend(extra) => format!("bvsext_{extra}"),
            IntFromUbv => "int_from_ubv".into(),
            IntFromSbv => "int_from_sbv".into(),
            IntToBv(width) | FpToSbv(width) | FpToUbv(width) => {
                format!("{}_{width}", op.name().replace('.', ""))
            }
            FpCast(to) | FpFromSbv(to) | FpFromUbv(to) => {
                format!("{}_{}_{}", op.name(), to.exponent, to.mantissa)
            }
            FpFromBits(to) => format!("fpfromieeebv_{}_{}", to.exponent, to.mantissa),
            _ => op.name().replace('.', "").to_lowercase(),
        };
        match params.last().map(|sort| sort.kind()) {
            Some(SortKind::BitVec(width)) => format!("{stem}_{width}"),
            Some(SortKind::Float(format)) => format!("{stem}_{}_{}", format.exponent, format.mantissa),
            _ => stem,
        }
    }

    /// The sort of a constant, or the parameter and result sorts, as error messages show them.
    pub(crate) fn describe_sort(self) -> String {
        describe_signature(self.params(), self.result())
    }

    /// The name, a colon, and the sorts.
    pub(crate) fn repr(self) -> Vec<u8> {
        [self.name(), b": ".to_vec(), self.describe_sort().into()].concat()
    }
}

impl Term {
    /// The term in prefix form, with the names of [`Decl::name`].
    pub(crate) fn repr(self) -> Vec<u8> {
        if self.args().is_empty() {
            return self.decl().name();
        }
        let order = post_order(&[self]);
        let mut sizes: FxHashMap<Term, u64> = FxHashMap::default();
        let mut uses: FxHashMap<Term, u32> = FxHashMap::default();
        for &term in &order {
            term.args().iter().for_each(|&arg| *uses.entry(arg).or_default() += 1);
            sizes.insert(term, term.args().iter().fold(1, |size: u64, arg| size.saturating_add(sizes[arg])));
        }
        let mut text: Vec<u8> = Vec::new();
        let mut named: FxHashSet<Term> = FxHashSet::default();
        if sizes[&self] > MAX_TREE_NODES {
            for term in order.into_iter().filter(|term| !term.args().is_empty() && uses.get(term) > Some(&1))
            {
                text.extend(format!("(let ((.def_{} ", term.label()).bytes());
                term.write_tree(&named, &mut text);
                text.extend(b")) ");
                named.insert(term);
            }
        }
        self.write_tree(&named, &mut text);
        text.resize(text.len() + named.len(), b')');
        text
    }

    /// The number in the name of a shared subterm. Clients' patterns expect two digits, as MathSAT prints.
    pub(crate) fn label(self) -> u64 {
        u64::from(self.id()) + 10
    }

    fn write_tree(self, named: &FxHashSet<Term>, text: &mut Vec<u8>) {
        // `None` stands for a closing parenthesis.
        let mut stack: Vec<Option<Term>> = vec![Some(self)];
        while let Some(item) = stack.pop() {
            let Some(term) = item else {
                text.push(b')');
                continue;
            };
            if term != self {
                text.push(b' ');
            }
            if named.contains(&term) {
                text.extend(format!(".def_{}", term.label()).bytes());
                continue;
            }
            if !term.args().is_empty() {
                text.push(b'(');
                stack.push(None);
                stack.extend(term.args().iter().rev().copied().map(Some));
            }
            text.extend(term.decl().name());
        }
    }
}

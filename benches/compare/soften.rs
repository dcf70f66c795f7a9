//! Turns a satisfiable SMT-LIB file into weighted MaxSMT, in the manner of section 5.5 of Sebastiani and
//! Tomasi: the file stays hard, and gains random soft clauses over its own atoms.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use fastrand::Rng;

use crate::answer::tokens;

/// A term that is longer than this once its `let`s are expanded is not used.
const LONGEST_TERM: usize = 400;

const KEPT_COMMANDS: [&str; 6] =
    ["declare-sort", "define-sort", "declare-fun", "declare-const", "define-fun", "assert"];

/// A term without `let`s; `None` if it is too long.
type Text = Option<Rc<str>>;

#[derive(Default)]
struct List<'a> {
    /// The first element, if it is a word.
    head: Option<&'a str>,
    items: Vec<Text>,
    /// Of a `let` and of its list of bindings.
    bindings: Vec<(&'a str, Text)>,
}

impl List<'_> {
    /// Whether the list inside this one holds its bindings.
    fn awaits_bindings(&self) -> bool {
        self.head == Some("let") && self.items.is_empty()
    }

    fn text(&self) -> Text {
        let words: Option<Vec<&str>> =
            self.head.map(Some).into_iter().chain(self.items.iter().map(Option::as_deref)).collect();
        Some(format!("({})", words?.join(" "))).filter(|text| text.len() <= LONGEST_TERM).map(Rc::from)
    }
}

pub struct Formula {
    /// Declarations, definitions and assertions.
    pub commands: String,
    /// Comparisons and Boolean constants.
    atoms: Vec<Rc<str>>,
}

impl Formula {
    /// Reads up to the first `check-sat`.
    pub fn read(source: &str) -> Self {
        let (mut commands, mut command, mut atoms) = (String::new(), String::new(), BTreeSet::new());
        let (mut lists, mut bound) = (Vec::<List<'_>>::new(), HashMap::<&str, Vec<Text>>::new());
        for token in tokens(source).take_while(|&token| token != "check-sat") {
            command.extend([token, " "]);
            match (token, lists.last_mut()) {
                ("(", _) => lists.push(List::default()),
                (_, None) => {}
                (")", _) => {
                    let list = lists.pop().expect("a list is open");
                    if !lists.is_empty() {
                        close(list, &mut lists, &mut bound, &mut atoms);
                        continue;
                    }
                    let head = list.head.unwrap_or_default();
                    if KEPT_COMMANDS.contains(&head) {
                        commands.extend([&command, "\n"]);
                    }
                    if head.starts_with("declare")
                        && (command.ends_with("( ) Bool ) ")
                            || head == "declare-const" && command.ends_with(" Bool ) "))
                    {
                        atoms.extend(list.items[0].clone());
                    }
                    command.clear();
                }
                (_, Some(list)) if list.head.is_none() && list.items.is_empty() => list.head = Some(token),
                (_, Some(list)) => {
                    let meaning = bound.get(token).and_then(|meanings| meanings.last().cloned());
                    list.items.push(meaning.unwrap_or_else(|| Some(token.into())));
                }
            }
        }
        Self { commands, atoms: atoms.into_iter().collect() }
    }

    /// With this many soft clauses of one to three literals, weighing 1 to 100. `None` without atoms.
    pub fn with_soft_clauses(&self, count: usize, rng: &mut Rng) -> Option<String> {
        let mut script = self.commands.clone();
        for _ in 0..count {
            let literals = (0..rng.usize(1..=3)).map(|_| {
                let atom = rng.choice(&self.atoms)?;
                Some(if rng.bool() { format!("(not {atom})") } else { atom.to_string() })
            });
            let clause = literals
                .collect::<Option<Vec<String>>>()?
                .into_iter()
                .reduce(|a, b| format!("(or {a} {b})"))?;
            script += &format!("(assert-soft {clause} :weight {})\n", rng.u32(1..=100));
        }
        Some(script + "(check-sat)\n(get-objectives)\n")
    }
}

/// Hands a finished list to those around it.
fn close<'a>(
    mut list: List<'a>,
    outer: &mut [List<'a>],
    bound: &mut HashMap<&'a str, Vec<Text>>,
    atoms: &mut BTreeSet<Rc<str>>,
) {
    // The body of a function with parameters is out of reach of a soft clause.
    let is_ground = outer[0].head == Some("assert")
        || outer[0].items.get(1).is_some_and(|params| params.as_deref() == Some("()"));
    match outer {
        [.., binder, bindings] if binder.awaits_bindings() => {
            bindings.bindings.extend(list.head.zip(list.items.pop()));
        }
        [.., binder] if binder.awaits_bindings() => {
            list.bindings.iter().for_each(|(name, text)| bound.entry(name).or_default().push(text.clone()));
            (binder.bindings, binder.items) = (list.bindings, vec![None]);
        }
        [.., parent] if list.head == Some("let") => {
            list.bindings.iter().for_each(|(name, _)| drop(bound.entry(name).or_default().pop()));
            parent.items.push(list.items.pop().flatten());
        }
        [.., parent] if list.head == Some("!") => parent.items.push(list.items.into_iter().next().flatten()),
        [.., parent] => {
            let text = list.text();
            atoms.extend(
                text.clone()
                    .filter(|_| is_ground && matches!(list.head, Some("<" | "<=" | "=" | ">=" | ">"))),
            );
            parent.items.push(text);
        }
        [] => {}
    }
}

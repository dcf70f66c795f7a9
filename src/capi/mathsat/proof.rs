//! Proof objects. A manager keeps each proof as one block of nodes that never moves, and a node's handle
//! points into that block.

use std::ffi::{c_char, c_int, c_void};
use std::ptr;
use std::sync::Arc;

use parking_lot::Mutex;

use super::{msat_env, msat_term};
use crate::capi::env::Env;
use crate::capi::guard::null;
use crate::capi::handles::{Failure, guarded};
use crate::capi::memory::invalid;
use crate::error::Result;
use crate::proof::{Node, Rule};

/// Access to an env's proofs, and the owner of their nodes. Released by `msat_destroy_proof_manager`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_proof_manager {
    pub(in crate::capi) repr: *mut c_void,
}

/// A node of a proof: a term, or a rule with children. It lives as long as its manager.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct msat_proof {
    repr: *mut c_void,
}

pub(in crate::capi) struct Manager {
    blocks: Mutex<Vec<Vec<Item>>>,
    /// Also keeps the terms of the nodes alive.
    env: Arc<Env>,
}

struct Item {
    id: usize,
    /// In its block.
    position: usize,
    node: Node,
}

impl Failure for msat_proof {
    const FAILURE: Self = Self { repr: ptr::null_mut() };
}

impl msat_proof {
    fn item(&self) -> Result<&Item> {
        // SAFETY: a handle is null or live.
        unsafe { self.repr.cast::<Item>().as_ref() }.ok_or_else(|| null("proof"))
    }

    fn step(&self) -> Result<(Rule, &[usize])> {
        match &self.item()?.node {
            Node::Step(rule, children) => Ok((*rule, children)),
            Node::Term(_) => Err(invalid("the proof node is a term")),
        }
    }
}

/// Needs the option `proof_generation`.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_proof_manager(e: msat_env) -> msat_proof_manager {
    e.call(|env| {
        env.state()?.solver.session.expect_proofs()?;
        Ok(msat_proof_manager::new(Manager { blocks: Mutex::default(), env: e.get()? }))
    })
}

/// Releases the manager and all its nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn msat_destroy_proof_manager(m: msat_proof_manager) {
    unsafe { m.release() }
}

/// After `MSAT_UNSAT`, the root of a refutation: a `res-chain` that derives the empty clause. A failure
/// leaves its message in the manager's env.
#[unsafe(no_mangle)]
pub extern "C" fn msat_get_proof(m: msat_proof_manager) -> msat_proof {
    let Ok(manager) = m.get() else { return msat_proof::FAILURE };
    let root = manager.env.report.guard(|| {
        let nodes = manager.env.idle_state()?.solver.session.proof()?;
        let mut blocks = manager.blocks.lock();
        let first_id = blocks.last().and_then(|block| block.last()).map_or(0, |item| item.id + 1);
        let items = nodes.into_iter().enumerate().map(|(position, node)| Item {
            id: first_id + position,
            position,
            node,
        });
        let block: Vec<Item> = items.collect();
        let root = block.as_ptr().wrapping_add(block.len() - 1);
        blocks.push(block);
        Ok(msat_proof { repr: root.cast_mut().cast() })
    });
    root.unwrap_or(msat_proof::FAILURE)
}

/// The node's number. A manager counts its nodes from 0.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_id(p: msat_proof) -> usize {
    guarded(|| Ok(p.item()?.id))
}

/// Whether the node is a term rather than a rule.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_is_term(p: msat_proof) -> c_int {
    p.item().is_ok_and(|item| matches!(item.node, Node::Term(_))).into()
}

/// The term of a node that is one.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_get_term(p: msat_proof) -> msat_term {
    guarded(|| match p.item()?.node {
        Node::Term(term) => Ok(term.into()),
        Node::Step(..) => Err(invalid("the proof node is not a term")),
    })
}

/// The rule, as a static string. `clause-hyp` and `theory-lemma` have a clause's literals as children.
/// `res-chain` has a proof, and then in turn a pivot and the proof to resolve with.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_get_name(p: msat_proof) -> *const c_char {
    p.step().map_or(ptr::null(), |(rule, _)| match rule {
        Rule::Hypothesis => c"clause-hyp".as_ptr(),
        Rule::Lemma => c"theory-lemma".as_ptr(),
        Rule::Chain => c"res-chain".as_ptr(),
    })
}

/// The number of children; 0 for a term.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_get_arity(p: msat_proof) -> usize {
    guarded(|| Ok(p.step()?.1.len()))
}

/// Child `i`, from 0.
#[unsafe(no_mangle)]
pub extern "C" fn msat_proof_get_child(p: msat_proof, i: usize) -> msat_proof {
    guarded(|| {
        let child = *p.step()?.1.get(i).ok_or_else(|| invalid("there is no such child"))?;
        Ok(msat_proof { repr: p.repr.cast::<Item>().wrapping_sub(p.item()?.position - child).cast() })
    })
}

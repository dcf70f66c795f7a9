use std::sync::atomic::AtomicBool;

use super::cubes::Cubes;
use super::{Control, Interrupted, Search, Seat};
use crate::encode::Engine;
use crate::options::Options;
use crate::sat::{Lit, Monitor, Solver};
use crate::unwind;

#[test]
fn a_helpers_panic_ends_the_team_and_reaches_the_caller_with_its_place() {
    let (options, interrupt) =
        (Options { threads: 3, eager_threads: true, ..Options::default() }, AtomicBool::new(false));
    let caught = unwind::catch(|| {
        let (mut engine, mut unwatched) = (Engine::new(&options), ());
        let mut control = Control::new(&options, &interrupt, &mut unwatched);
        Search::new(&mut engine, &mut [], &options, &mut control).together::<()>(|search| {
            assert!(!search.seat.as_ref().is_some_and(Seat::is_helper), "the row is gone");
            while !search.control.should_stop() {
                std::thread::yield_now();
            }
            Err(Interrupted)
        })
    });
    let message = caught.unwrap_err().message();
    assert!(message.starts_with("internal error at src/optimize/team/tests.rs:"), "{message}");
    assert!(message.ends_with("the row is gone"), "{message}");
}

#[test]
fn a_refutation_climbs_to_the_root_and_a_lost_cube_comes_back() {
    let mut solver = Solver::default();
    let [p, q]: [Lit; 2] = [(); 2].map(|()| solver.new_var().lit(true));
    let mut cubes = Cubes::new(2);
    assert_eq!(cubes.claim(0), Some(&[][..]));
    assert!(cubes.claim(1).is_none() && cubes.wants_split(0));
    cubes.split(0, &[], p);
    assert_eq!(cubes.claim(1), Some(&[!p][..]));
    cubes.split(1, &[!p], q);
    cubes.close(0, &[p]);
    assert_eq!(cubes.claim(0), Some(&[!p, !q][..]));
    cubes.close(0, &[!p, !q]);
    cubes.give_back(1);
    assert_eq!(cubes.claim(0), Some(&[!p, q][..]));
    cubes.close(0, &[!p, q]);
    assert_eq!(cubes.claim(0), Some(&[!p][..]));
    cubes.close(0, &[!p]);
    assert_eq!(cubes.claim(0), Some(&[][..]));
}

"""Cubes, and real clusters of worker processes on this machine."""

import gzip
import os
import re
import signal
import subprocess
import sys
import time
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from infimum import (
    Answer,
    Approached,
    Approximate,
    Attained,
    Context,
    Error,
    Infeasible,
    Solver,
    Stopped,
    Unbounded,
)
from infimum.distributed import Script, solve, solve_batch
from infimum.distributed._batch import Batch
from infimum.distributed._cluster import drive
from infimum.distributed._source import Source

PROJECT = Path(__file__).parents[3]
QUICK = {"cube_seconds": 0.03, "progress": False}


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def pigeons(holes, price="(>= cost {})", ending="(minimize cost)", sort="Real"):
    """One pigeon must go without a hole, at a price from 3 up. The least is soon found, and slowly proved."""
    seats = [[f"|{pigeon} in {hole}|" for hole in range(holes)] for pigeon in range(holes + 1)]
    lines = [
        f"(declare-const cost {sort})",
        *(f"(declare-const {seat} Bool)" for row in seats for seat in row),
    ]
    lines += [f"(assert (or {' '.join(row)} {price.format(3 + holes - i)}))" for i, row in enumerate(seats)]
    lines += [
        f"(assert (not (and {a} {b})))" for hole in zip(*seats, strict=True) for a, b in combinations(hole, 2)
    ]
    return Script("\n".join([*lines, ending]))


def alone(script, tmp_path):
    (tmp_path / "alone.smt2").write_text(script.text)
    solver = Solver(Context())
    return solver, solver.add_file(tmp_path / "alone.smt2")


def assert_is_a_model(values, script, tmp_path):
    solver, _ = alone(script, tmp_path)
    constants = {name: solver.context.parse_term(f"|{name}|") for name in values}
    assert solver.check(*(constants[name] == value for name, value in values.items())) is Answer.SAT


def kill_a_busy_worker(client):
    pids = client.run(os.getpid)
    busy = [worker for worker, tasks in client.processing().items() if tasks and worker in pids]
    if busy:
        os.kill(pids[busy[0]], signal.SIGKILL)
    return bool(busy)


def test_cubes_partition_a_problem_and_keep_its_optimum(tmp_path):
    solver, [cost] = alone(pigeons(8), tmp_path)
    cubes = solver.split(6)
    assert len(cubes) == 6
    blank = Solver(solver.context)
    assert blank.check(~solver.context.any_of(cubes)) is Answer.UNSAT
    assert all(blank.check(a, b) is Answer.UNSAT for a, b in combinations(cubes, 2))
    assert min(cost.optimum().value for cube in cubes if solver.check(cube)) == 3
    with pytest.raises(ValueError, match="positive"):
        solver.split(0)


def test_a_problem_without_booleans_splits_on_bits(solver, endless):
    solver.add(endless)
    assert all("extract" in str(cube) for cube in solver.split(2))


def test_two_files_keep_their_hidden_constants_apart(solver, tmp_path):
    objectives = []
    for name, least in [("x", 1), ("y", 2)]:
        (tmp_path / "in.smt2").write_text(
            f"(declare-const {name} Int) (assert (>= {name} {least})) (minmax {name} 0)"
        )
        objectives += solver.add_file(tmp_path / "in.smt2")
    assert solver.check()
    assert [objective.optimum() for objective in objectives] == [Attained(1), Attained(2)]


@pytest.mark.parametrize(
    ("script", "optimum"),
    [
        (pigeons(8), Attained(3)),
        (pigeons(8, "(> cost {})"), Approached(3)),
        (pigeons(8, "(< cost (- {}))", "(maximize cost)"), Approached(-3)),
        (
            pigeons(8, "(bvsle cost (bvneg (_ bv{} 8)))", "(maximize cost :signed)", "(_ BitVec 8)"),
            Attained(-3),
        ),
        (pigeons(8, ending="(minimize cost :upper 3)"), Infeasible()),
    ],
)
def test_a_split_run_gives_the_optimum_of_one_thread(client, tmp_path, script, optimum):
    solver, [cost] = alone(script, tmp_path)
    answer, result = solver.check(), solve(script, client, **QUICK)
    assert (result.answer, result.optimum, result.reason) == (answer, cost.optimum(), None)
    assert result.optimum == optimum
    assert len(result.task_seconds) > 1
    if answer:
        assert_is_a_model(result.model, script, tmp_path)


def test_other_endings(client, tmp_path):
    assert solve(pigeons(8, ending="(maximize cost)"), client, **QUICK).optimum == Unbounded()
    assert solve(pigeons(8, "false", ""), client, **QUICK).answer is Answer.UNSAT
    plain = solve(pigeons(8, ending=""), client, **QUICK)
    assert (plain.answer, plain.objectives) == (Answer.SAT, ())
    assert_is_a_model(plain.model, pigeons(8), tmp_path)
    rough = pigeons(12, ending="(assert (>= cost 0)) (minimize cost)")
    near = solve(rough, client, options={"opt.abort_interval": 100}, **QUICK)
    assert (near.answer, near.optimum) == (Answer.SAT, Approximate(0, near.model["cost"]))


def test_an_unfinished_cube_is_never_optimal(client):
    limited = solve(pigeons(12), client, options={"conflict_limit": 500}, **QUICK)
    assert (limited.answer, limited.reason) == (Answer.UNKNOWN, "conflict limit reached")
    assert limited.optimum == Stopped(None, limited.model["cost"], has_model=True)
    assert solve(pigeons(12), client, time_limit=0.3, **QUICK).reason == "time limit reached"


def test_a_task_that_keeps_failing_costs_no_other_result(client):
    class Fragile(Source):
        def __reduce__(self):
            return type(self), (self.name, self.data, self.options)

        def load(self):
            raise MemoryError

    batch = Batch([Fragile(b"", b"", {}), Source.of(pigeons(3), None)])
    failed, solved = batch.results(drive(batch, client, None, progress=False))
    assert (failed.reason, failed.optimum) == ("the task failed: MemoryError()", Stopped(None, None, False))
    assert solved.optimum == Attained(3)


def test_bad_input_is_named(client):
    with pytest.raises(Error, match="<script>:1:9"):
        solve(Script("(assert z)"), client, **QUICK)
    with pytest.raises(Error, match="at most one objective"):
        solve(pigeons(2, ending="(minimize cost) (maximize cost)"), client, **QUICK)
    with pytest.raises(Error, match="unknown option"):
        solve(pigeons(2), client, options={"no such": 1})
    with pytest.raises(FileNotFoundError):
        solve_batch(["no such file"], client)


def test_a_batch_takes_files_scripts_and_solvers(client, solver, tmp_path):
    packed = tmp_path / "depots.lp.gz"
    packed.write_bytes(gzip.compress((PROJECT / "tests" / "instances" / "depots.lp").read_bytes()))
    x = solver.context.real("x")
    solver.add(x >= 0, 3 * x <= 7)
    solver.maximize(x)
    solver.minimize(solver.add_soft(x < 0, 5))
    depots, broken, built, script = solve_batch([packed, Script("(assert z)"), solver, pigeons(4)], client)
    assert (depots.optimum, script.optimum) == (Attained(Fraction(657, 20)), Attained(3))
    assert (broken.answer, broken.reason.startswith("<script>:1:9")) == (Answer.UNKNOWN, True)
    assert [objective.optimum for objective in built.objectives] == [Attained(Fraction(7, 3)), Attained(5)]
    assert built.objectives[0].model["x"] == Fraction(7, 3)
    assert solve_batch([], client) == []


def test_a_stopped_batch_keeps_what_it_has(client):
    client.wait_for_workers(2)
    easy, hard = solve_batch([pigeons(3), pigeons(14)], client, time_limit=3)
    assert (easy.optimum, hard.answer, hard.reason) == (Attained(3), Answer.UNKNOWN, "time limit reached")
    assert hard.optimum == Stopped(None, hard.model["cost"], has_model=True)


@pytest.mark.parametrize("is_split", [True, False])
def test_a_killed_worker_loses_nothing(client, is_split):
    client.wait_for_workers(2)
    kills = []

    def sabotage(status):
        if 0 < status.finished < status.total and not kills and kill_a_busy_worker(client):
            kills.append(status)

    if is_split:
        results = [solve(pigeons(9), client, cube_seconds=0.3, progress=sabotage)]
    else:
        results = solve_batch([pigeons(8)] * 12, client, progress=sabotage)
    assert kills
    assert {result.optimum for result in results} == {Attained(3)}


def test_ctrl_c_on_a_local_cluster_gives_the_best_model_and_both_bounds(tmp_path):
    (tmp_path / "hard.smt2").write_text(pigeons(14, ending="(assert (>= cost 1)) (minimize cost)").text)
    (tmp_path / "main.py").write_text(
        "from infimum.distributed import solve\n"
        "if __name__ == '__main__':\n"
        "    result = solve('hard.smt2', progress=lambda now: print(now.lower, now.upper, flush=True))\n"
        "    print(result.reason, result.optimum.lower, result.optimum.upper, result.model['cost'])\n"
    )
    command = [sys.executable, "main.py"]
    # A shell has its background jobs ignore the signal.
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=heed
    ) as child:
        assert "1 3\n" in child.stdout
        time.sleep(0.1)
        os.killpg(child.pid, signal.SIGINT)
        assert child.stdout.read().splitlines()[-1] == "interrupted 1 3 3"
    assert child.returncode == 0


def test_the_example_on_the_page_runs(tmp_path):
    [example] = re.findall(
        r"```python\n(from infimum.distributed.*?)```", (PROJECT / "docs" / "scaling.md").read_text(), re.S
    )
    (tmp_path / "main.py").write_text(example)
    for name in ["hard.smt2", "a.smt2"]:
        (tmp_path / name).write_text(pigeons(4).text)
    (tmp_path / "b.lp").write_text("min\n x\nst\n x >= 2\nend\n")
    done = subprocess.run(
        [sys.executable, "main.py"], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert done.stdout.count("Attained") == 3

import subprocess
import sys
import textwrap

import pytest

from infimum import Context, Solver


@pytest.fixture
def context():
    return Context()


@pytest.fixture
def solver(context):
    return Solver(context)


@pytest.fixture
def endless(context):
    """A formula that no search decides: it asks for the factors of a product of two large primes."""
    p, q = (context.bit_vector(name, 62).extend(62) for name in "pq")
    return p * q == 3141592653589793239 * 2718281828459045269


@pytest.fixture
def python(tmp_path):
    """Runs a script in a process of its own, which must end cleanly, and gives its output."""

    def run(script):
        command = [sys.executable, "-X", "dev", "-c", textwrap.dedent(script)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run

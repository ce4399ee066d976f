"""What the package needs, what it can do without, and what run.py says when the install fails."""

import json
import os
import re
import runpy
import subprocess
import sys
import tomllib
from fractions import Fraction
from importlib.metadata import packages_distributions
from pathlib import Path
from random import Random

import pytest
from markets import market_of
from test_architecture import PACKAGE, imports

import spendcon_viz as sv

ROOT = Path(__file__).resolve().parents[1]


def plain(requirement):
    return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")


def test_the_libraries_that_are_declared_are_those_that_are_imported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    modules = {name.split(".")[0] for path in PACKAGE.rglob("*.py") for name in imports(path)}
    modules -= {*sys.stdlib_module_names, "spendcon_viz"}
    owners = packages_distributions()
    assert {plain(owners[module][0]) for module in modules} == set(map(plain, project["dependencies"]))


WHOLE_OUTPUT = """
import sys
if sys.argv[1] == "without":
    sys.modules["gmpy2"] = None
import spendcon_viz as sv
from spendcon_viz.cli import main
from spendcon_viz.model.numbers import Q
print(Q.__name__)
for name in ["clog", "ties", "deallocation", "money_return"]:
    for algorithm in "12":
        main(["trace", name, "--json", "--algorithm", algorithm])
main(["solve", "ad_market", "--json"])
main(["solve", "long.json", "--json", "-o", "long.csv"])
result = sv.solve(sv.load("long.json"))
print(repr(result), result.prices)
print(ascii(open("long.csv", encoding="utf-8").read()))
"""


def test_every_result_is_the_same_without_gmpy2(tmp_path):
    # Each buyer ties two goods at rates of 60 digits, so prices pass Python's limit of 4,300 for str(int).
    goods, random = [f"g{k}" for k in range(91)], Random(0)

    def rate():
        return Fraction(10**59 + random.randrange(10**54), 10**59)

    chain = {f"b{k}": (1, (goods[k], rate()), (goods[k + 1], rate())) for k in range(90)}
    sv.save(market_of(goods, **chain), tmp_path / "long.json")
    env = os.environ | {"PYTHONUTF8": "1", "PYTHONPATH": str(ROOT)}
    fast, slow = (
        subprocess.check_output([sys.executable, "-c", WHOLE_OUTPUT, how], cwd=tmp_path, env=env).splitlines()
        for how in ("with", "without")
    )
    assert (fast[0], slow[0]) == (b"mpq", b"Fraction")
    assert fast[1:] == slow[1:]
    assert any(re.search(rb"/\d{4301}", line) for line in slow)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_output_gets_plain_signs(encoding, tmp_path):
    market = market_of({"木": 1, "B": 7}, ann=("1200.00000000000000000000001", ("木", 1)), bob=(1, ("B", 1)))
    sv.save(market, tmp_path / "market.json")
    command = [sys.executable, "-m", "spendcon_viz", "trace", tmp_path / "market.json"]
    env = os.environ | {"PYTHONIOENCODING": encoding}
    text = subprocess.check_output(command, env=env).decode(encoding)
    assert "~1200" in text and "delta" in text
    assert set(re.findall(r"\\u\w{4}", text)) == {r"\u6728"}
    assert "木" in json.loads(subprocess.check_output([*command, "--json"], env=env))["steps"][0]["prices"]


@pytest.mark.parametrize(
    ("complaint", "advice"),
    [
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("HINT: this system does not have Windows Long Path support enabled.", "too long for Windows"),
        ("OSError: [WinError 5] Access is denied: 'zmq.pyd'", "could not be written"),
        ("Retrying after connection broken\nERROR: Failed building wheel for gmpy2", "could not be compiled"),
        ("connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED])'", "certificate"),
        ("connection broken by 'NewConnectionError'\nNo matching distribution found for numpy", "network"),
        ("ERROR: No matching distribution found for numpy>=2.0", "suits this Python"),
        ("ERROR: something new", "pip says why"),
    ],
)
def test_a_failed_install_is_put_down_to_its_own_cause(complaint, advice):
    said = runpy.run_path(str(ROOT / "run.py"))["cause"](complaint)
    assert advice in said
    assert ("network" in said) == (advice == "network")

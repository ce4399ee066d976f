"""The command line."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest

import spendcon_viz as sv
from spendcon_viz import cli

COMMAND = [sys.executable, "-m", "spendcon_viz"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in a folder that holds Ye's market (Mathematical Programming 111, p. 334)."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ye.csv").write_text("name,budget,a,b\nAnn,2,1,2\nBob,1,2,1\n", encoding="utf-8")
    return lambda line: (cli.main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize("flag", ["", "--algorithm 1", "--algorithm 2", "--algorithm convex"])
def test_solve_prints_exact_json_and_notes(run, flag):
    status, out, err = run(f"solve ye.csv --json {flag}")
    found = json.loads(out)
    assert (status, found["prices"]) == (0, {"a": "1", "b": "2"})
    assert found["spending"] == {"Ann": {"b": "2"}, "Bob": {"a": "1"}}
    assert found["algorithm"] == (flag.split() or ["2"])[-1]
    assert err == f"Note: {found['notes'][0]}\n"


def test_queries_and_money_rate(run, tmp_path):
    (tmp_path / "log.txt").write_text("a\nb\nb\n", encoding="utf-8")
    found = json.loads(run("solve ye.csv --queries log.txt --money-rate 3 --json")[1])
    assert found["prices"] == {"a": "2/3", "b": "2/3"}
    assert found["spending"]["Ann"] == {"b": "4/3", "money": "2/3"}


def test_solve_saves_the_result_but_not_over_its_input(run, tmp_path):
    status, out, _ = run("solve ye.csv -o result.csv")
    assert (status, "price per unit" in out) == (0, True)
    assert "Ann,b,2,2,1" in (tmp_path / "result.csv").read_text(encoding="utf-8")
    assert run("solve ye.csv -o ./ye.csv")[0] == 2
    assert sv.load("ye.csv").buyer("Ann").budget == 2


@pytest.mark.parametrize("algorithm", [1, 2])
def test_trace_prints_the_state_after_each_event(run, algorithm):
    steps = json.loads(run(f"trace clog --json --algorithm {algorithm}")[1])["steps"]
    for shown, step in zip(steps, sv.trace(sv.load("clog"), algorithm), strict=True):
        assert shown["event"] == step.kind
        for key in ("prices", "allocated", "leftover", "surplus"):
            assert shown[key] == {name: str(number) for name, number in getattr(step, key).items()}
        assert {
            (e["good"], e["buyer"]): Fraction(e["capacity"]) for e in shown["edges"]
        } == step.network.edges
        assert shown["active"] == {"goods": list(step.active.goods), "buyers": list(step.active.buyers)}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("solve clgo", 'Did you mean "clog"?'),
        ("solve clog --money-rate lots", 'money rate: "lots" is not a number'),
        ("solve clog --queries gone.txt", "gone.txt: it cannot be read"),
        ("solve clog -o r.json", "saved as .csv"),
        ("trace clog --algorithm convex", "--algorithm"),
    ],
)
def test_bad_input_exits_2(run, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert message in err


def test_version(run):
    status, out, _ = run("--version")
    assert (status, out.split()[0], out.count(".")) == (0, "spendcon-viz", 2)


def test_ctrl_c(run, monkeypatch):
    def interrupted(*args):
        raise KeyboardInterrupt

    monkeypatch.setattr(cli, "solve", interrupted)
    assert run("solve clog") == (130, "", "spendcon-viz: interrupted.\n")


def test_a_console_without_unicode():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "trace", "clog"], capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"delta = " in done.stdout


def test_a_reader_that_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "solve", "clog"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")

"""Set the project up in .venv, then do one thing there.

python run.py            open the course
python run.py test       run the tests
python run.py site DIR   build the course as a web site, by default in spendcon-site
python run.py refresh    run the notebooks and store their pictures
python run.py gif        record the README's film
python run.py install    only set up, with the development tools
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
COMMANDS = {
    # In their own order the slow browser tests come first, and the quick ones even out the end.
    "test": ["-m", "pytest", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"],
    "refresh": ["-m", "docs.refresh_notebooks"],
    "gif": ["-m", "docs.record_player"],
    "install": ["-c", "pass"],
}
# What pip may have printed, with what to do about it. The first that fits is the cause.
CAUSES = {
    "No space left|not enough space|quota exceeded": "The disk is full. The course needs about 600 MB.",
    "Long Path|WinError 206": r"A path is too long for Windows. Move this folder to a short one, such as C:\course.",
    r"Errno 13\]|WinError (5|32)\]": "A file could not be written. Close any running copy of the course, "
    "or move this folder to one of your own.",
    r"Failed building wheel|metadata-generation-failed|Visual C\+\+": "A library has no ready-made build for "
    "this Python, and could not be compiled. Delete .venv, and try another Python; see docs/install.md.",
    "CERTIFICATE_VERIFY_FAILED": "pip does not trust the package server's certificate. A proxy may be the cause.",
    "ConnectionError|connection broken|ProxyError|timed out": "pip could not reach the package server. "
    "Check the network connection.",
    "No matching distribution|ResolutionImpossible": "pip found no version of a library that suits this Python. "
    "Delete .venv, and try another Python; see docs/install.md.",
}


def cause(complaint: str) -> str:
    found = (advice for sign, advice in CAUSES.items() if re.search(sign, complaint, re.IGNORECASE))
    return next(found, "pip says why above.")


def install(extras: str) -> None:
    # The stamp is written last, so an interrupted set-up is tried again, as is a moved folder.
    stamp = VENV / f"installed{extras}.txt"
    wanted = str(ROOT) + (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    print("Installing into .venv. This takes a few minutes, once.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not make .venv; Python says why above.")
    # Most modules are never imported, so compiling them all would only cost time and space.
    options = ["--quiet", "--no-compile", "--prefer-binary", "--disable-pip-version-check"]
    command = [PYTHON, "-m", "pip", "install", *options, "--editable", "." + extras]
    complaint = ""
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace") as pip:
        for line in pip.stderr or ():
            print(line, end="", file=sys.stderr)
            complaint += line
    if pip.returncode:
        sys.exit(f"The installation failed. {cause(complaint)}")
    stamp.write_text(wanted, encoding="utf-8")


def main(args: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this is the file that an older Python meets
        sys.exit("spendcon-viz needs Python 3.11 or later.")
    folder = ROOT
    if args and args[0] == "site":  # its arguments are paths from where the user stands
        extras, command, folder = "[site]", ["-P", "-m", "website", *args[1:]], Path.cwd()
    elif args and args[0] in COMMANDS:
        extras, command = "[dev]", COMMANDS[args[0]] + args[1:]
    elif not args or (args[0].startswith("--") and args[0] != "--help"):
        extras, command = "", ["-m", "spendcon_viz", "lab", "notebooks", *args]
    else:
        print(__doc__)
        return 0 if args[0] in ("-h", "--help") else 2
    install(extras)
    # The install leaves modules to be compiled on first use. Unless that is saved, every start is slow.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    child = subprocess.Popen([PYTHON, *command], cwd=folder)
    while True:
        try:
            return child.wait()
        except KeyboardInterrupt:  # the child got it too, and JupyterLab asks before it stops
            continue


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

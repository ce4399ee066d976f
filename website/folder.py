"""Putting a finished site in place, without harm to the earlier one or to anyone else's files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from .tools import BuildError

RECORD = ".spendcon-site"  # lists the files that the build made, and so may replace


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """An empty folder to build in. If all goes well, its files take the place of the last build's in `folder`."""
    if folder.exists() and not folder.is_dir():
        raise BuildError(f"{folder} is a file. Name a new or empty folder.")
    # Hidden files do not count, so that a new clone of a repository will do.
    if not (folder / RECORD).is_file() and any(not p.name.startswith(".") for p in folder.glob("*")):
        raise BuildError(f"{folder} holds files that this command did not make. Name a new or empty folder.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.parent, prefix=f".{folder.name}-", ignore_cleanup_errors=True) as work:
        new = Path(work, "new")
        new.mkdir()
        yield new
        _swap(folder, new, Path(work, "old"))


def _swap(folder: Path, new: Path, old: Path) -> None:
    present = _names(folder)
    ours = present & {RECORD, *_recorded(folder)}
    made = {name for name in _names(new) if not (name == ".nojekyll" and name in present - ours)}
    if clashes := sorted(made & present - ours):
        raise BuildError(f"{folder / clashes[0]} is in the way, and this command did not make it. Move it.")
    (new / RECORD).write_text("\n".join(sorted(made)), encoding="utf-8")
    # The record goes in first, so that the folder is still known as ours if the power fails.
    moves = [(folder / name, old / name) for name in sorted(ours - {RECORD}) + sorted(ours & {RECORD})]
    moves += [(new / name, folder / name) for name in [RECORD, *sorted(made)]]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            _move(source, target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            _move(target, source)
        raise
    for parent in sorted({p for name in ours - made for p in Path(name).parents[:-1]}, reverse=True):
        if not any((folder / parent).iterdir()):
            (folder / parent).rmdir()


def _names(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _recorded(folder: Path) -> list[str]:
    record = folder / RECORD
    return record.read_text(encoding="utf-8").splitlines() if record.exists() else []


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.rename(target)

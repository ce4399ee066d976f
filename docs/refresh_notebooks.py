"""Run the notebooks, and store only their pictures and text. Name some, or leave it at all."""

import sys
from base64 import b64decode, b64encode
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from PIL import Image

from spendcon_viz.bundled import NOTEBOOKS
from spendcon_viz.files.write import write_bytes

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def smaller(png: str) -> str:
    """A palette is plenty for these pictures, and takes a third of the space."""
    out = BytesIO()
    picture = Image.open(BytesIO(b64decode(png))).convert("RGB")
    picture.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        out, "PNG", optimize=True
    )
    return b64encode(out.getvalue()).decode()


def refresh(path: Path) -> None:
    notebook = nbformat.reads(path.read_text(encoding="utf-8"), 4)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        NotebookClient(notebook, record_timing=False, store_widget_state=False).execute(cwd=folder)
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            for data in (output.data for output in cell.outputs if "data" in output):
                for kind in set(data) - {"image/png", "text/plain"}:
                    del data[kind]
                if "image/png" in data:
                    data["image/png"] = smaller(data["image/png"])
            # A progress line leaves an output with no data, and standard error holds only this machine's warnings.
            cell.outputs = [o for o in cell.outputs if o.get("data") or o.get("name") == "stdout"]
    write_bytes(path, (nbformat.writes(notebook) + "\n").encode())
    print(f"{path.name}: {path.stat().st_size // 1000} KB")


if __name__ == "__main__":
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        if path.name.startswith(tuple(sys.argv[1:]) or ""):
            refresh(path)

"""Execute a jupytext notebook with papermill, and keep a copy that repeats byte for byte."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from papermill.translators import translate_parameters
from traitlets.config import Config


def execute(*, script: Path, executed: Path, **arguments: Any) -> None:
    """Run `script` with the job's other inputs, outputs and settings as its parameters."""
    notebook = jupytext.read(script)
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    notebook.metadata = nbformat.from_dict({"kernelspec": kernel})
    paths = {name: _as_text(value) for name, value in arguments.items() if _holds_paths(value)}
    # Without this, a kernel that the user installed elsewhere can win over the environment's.
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, script.stem).with_suffix(".ipynb")
        nbformat.write(notebook, source)
        # Papermill only warns of a misspelt parameter, and the notebook then uses its default.
        if unknown := arguments.keys() - papermill.inspect_notebook(str(source)).keys():
            raise SystemExit(f"{script.name} has no parameter {', '.join(sorted(unknown))}.")
        # The user's IPython and Matplotlib settings must not reach a result.
        os.environ.update(IPYTHONDIR=scratch, MATPLOTLIBRC=os.devnull)
        # Sockets in a private folder, because kernels started together race for ports.
        transport = {"transport": "ipc", "ip": str(Path(scratch, "kernel"))}
        try:
            done = papermill.execute_notebook(
                str(source),
                None,
                parameters=arguments | paths,
                kernel_name="python3",
                progress_bar=False,
                config=Config({"KernelManager": transport}),
            )
        except papermill.PapermillExecutionError as error:
            raise SystemExit(f"{script.name} failed:\n{error}") from None
    settings = {name: value for name, value in arguments.items() if name not in paths}
    done.metadata = notebook.metadata
    for index, cell in enumerate(done.cells):
        tags = cell.metadata.get("tags", [])
        cell.id, cell.metadata = f"cell-{index}", nbformat.from_dict({"tags": tags} if tags else {})
        # A warning can name a path, or a cache being built, so it belongs in the log.
        for output in [x for x in cell.get("outputs", []) if x.get("name") == "stderr"]:
            print(output.text, file=sys.stderr)
            cell.outputs.remove(output)
        if "injected-parameters" in tags:
            # The paths were temporary; the defaults above this cell say where the files are.
            cell.source = translate_parameters("python3", "python", settings)
    nbformat.write(done, executed)


def _holds_paths(value: Any) -> bool:
    return isinstance(value[0] if isinstance(value, list) and value else value, Path)


def _as_text(value: Path | list[Path]) -> str | list[str]:
    return [str(path) for path in value] if isinstance(value, list) else str(value)

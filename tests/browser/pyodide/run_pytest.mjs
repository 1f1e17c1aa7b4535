// Runs pytest under Pyodide. The one argument is the job that test_units.py describes.
import { pathToFileURL } from "node:url";

const job = JSON.parse(process.argv[2]);
const { loadPyodide } = await import(pathToFileURL(`${job.pyodide}/pyodide.mjs`));
const pyodide = await loadPyodide({ indexURL: `${job.pyodide}/`, packages: job.packages });
for (const [inside, root] of Object.entries(job.folders)) {
  pyodide.FS.mkdir(inside);
  pyodide.FS.mount(pyodide.FS.filesystems.NODEFS, { root }, inside);
}
pyodide.globals.set("arguments", pyodide.toPy(job.arguments));
process.exitCode = pyodide.runPython(`
import doctest, os, subprocess, sys

os.chdir("/checkout")
os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = "/tmp/hypothesis"
sys.path += ["/checkout", "/tools"]
import pytest

subprocess.run = lambda *command, **options: pytest.skip("Pyodide cannot start a process")

# NumPy prints an array's type unless it is the platform's default.
matches = doctest.OutputChecker.check_output
doctest.OutputChecker.check_output = lambda self, want, got, flags: any(
    matches(self, want, text, flags) for text in (got, got.replace(", dtype=int64", ""))
)
int(pytest.main([*arguments, "-p", "no:cacheprovider", "-m", "not notebooks"]))
`);

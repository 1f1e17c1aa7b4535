// The kernel's worker loads this module in place of pyodide.mjs. It starts Pyodide's own release
// with the book's packages installed, so that no notebook needs a line of its own for the browser.
// The kernel installs none of the packages that jupyter-lite.json lists. Of those, jedi is left out
// here too: it is slow to import, and IPython completes names without it.

const report = (stage, text) => postMessage({ permcx: { stage, text } });

// A new release of the book keeps these files' names, so the server is always asked.
async function get(name) {
  const response = await fetch(new URL(name, import.meta.url), { cache: "no-cache" });
  if (!response.ok) throw new Error(`${name} was not found (${response.status})`);
  return response;
}

async function start(options) {
  const parts = await (await get("python.json")).json();
  const indexURL = new URL(parts.pyodide, import.meta.url).href;
  // The kernel finds this script by its usual name, and runs it before any cell.
  const env = { PYTHONSTARTUP: "/tmp/startup.py" };
  const [pyodide, script, ...wheels] = await Promise.all([
    import(`${indexURL}pyodide.mjs`).then((official) =>
      official.loadPyodide({ ...options, indexURL, env, packages: parts.packages }),
    ),
    get("startup.py").then((response) => response.text()),
    ...parts.wheels.map(async (name) => (await get(name)).arrayBuffer()),
  ]);
  const missing = parts.packages.filter((name) => !(name in pyodide.loadedPackages));
  if (missing.length) throw new Error(`${missing.join(", ")} did not arrive`);

  const extractDir = pyodide.runPython("__import__('site').getsitepackages()[0]");
  for (const wheel of wheels) pyodide.unpackArchive(wheel, "wheel", { extractDir });
  pyodide.FS.writeFile(env.PYTHONSTARTUP, script);
  pyodide.registerJsModule("_permcx_page", { report });
  // Starting makes many objects and little garbage. startup.py turns the collector on again.
  pyodide.runPython("__import__('gc').disable()");
  return pyodide;
}

export async function loadPyodide(options) {
  report("downloading");
  try {
    const pyodide = await start(options);
    report("loading", "Jupyter’s kernel");
    return pyodide;
  } catch (error) {
    report("failed", error.message);
    throw error;
  }
}

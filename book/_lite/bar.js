// The bar above a notebook: how far Python has started, and a button that runs every cell.
// Not a module, so that it also runs when the page is opened from a file.

/** Resolves to Jupyter's application and the notebook's panel, once the notebook is shown. */
const permcxOpened = (async () => {
  while (!window.jupyterapp?.shell.currentWidget?.context) {
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const panel = window.jupyterapp.shell.currentWidget;
  await panel.context.ready;
  return { app: window.jupyterapp, panel };
})();

(() => {
  const bar = document.getElementById("permcx-bar");
  const status = document.getElementById("permcx-status");
  const runAll = document.getElementById("permcx-run-all");
  const SAYS = {
    downloading: () => `Starting Python. ${bar.dataset.download}`,
    loading: (name) => `Starting Python: loading ${name}. You can read and edit meanwhile.`,
    ready: () => "Python is ready. Shift+Enter runs a cell. This browser keeps your edits.",
    failed: (cause) =>
      `Python could not start: ${cause}. Check the connection, and reload the page.`,
    file: () =>
      "This page was opened from a file, where Python cannot start. Type “make serve” in the " +
      "project’s folder, and open the address that it prints.",
  };

  let started = Date.now();
  function show({ stage, text }) {
    if (bar.dataset.stage === "ready") started = Date.now(); // the kernel is restarting
    bar.dataset.stage = stage;
    status.textContent = SAYS[stage](text);
  }
  setInterval(() => {
    const seconds = Math.round((Date.now() - started) / 1000);
    // Pyodide reports no error if its runtime stops arriving part of the way.
    const stalled = seconds > 120 && bar.dataset.stage === "downloading";
    status.dataset.seconds = `(${seconds} s${stalled ? "; if the connection dropped, reload" : ""})`;
  }, 1000);

  if (location.protocol === "file:") show({ stage: "file" });

  // python.js reports from the kernel's worker, which JupyterLite keeps to itself.
  window.Worker = class extends Worker {
    constructor(...options) {
      super(...options);
      this.addEventListener("message", ({ data }) => data?.permcx && show(data.permcx));
    }
  };

  new ResizeObserver(() => {
    document.body.style.setProperty("--permcx-bar-height", `${bar.offsetHeight}px`);
    window.dispatchEvent(new Event("resize"));
  }).observe(bar);

  // Jupyter's own Run All ends by scrolling to the last cell, away from what is being read.
  async function runEveryCell({ content, sessionContext }) {
    const cells = content.widgets.filter((cell) => cell.model.type === "code");
    for (const [i, cell] of cells.entries()) {
      if (runAll.dataset.state === "stopping") return;
      if (cell.isDisposed) continue;
      runAll.textContent = `Stop (cell ${i + 1} of ${cells.length})`;
      const reply = await cell.constructor.execute(cell, sessionContext);
      if (reply && reply.content.status !== "ok") return content.scrollToCell(cell);
    }
  }

  permcxOpened.then(async ({ panel }) => {
    await panel.sessionContext.ready;
    runAll.onclick = async () => {
      if (runAll.dataset.state) {
        runAll.dataset.state = "stopping";
        runAll.textContent = "Stopping after this cell";
        return;
      }
      runAll.dataset.state = "running";
      await runEveryCell(panel).catch(console.warn); // a restart cancels the running cell
      delete runAll.dataset.state;
      runAll.textContent = "Run all";
    };
    runAll.disabled = false;
  });
})();

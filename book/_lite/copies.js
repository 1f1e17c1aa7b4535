// The reader's copy of a notebook, and the published one that it hides.
// The browser's storage holds the first; its metadata records which edition it began as.

permcxOpened.then(async ({ app, panel }) => {
  const { context, model } = panel;
  const contents = app.serviceManager.contents;
  const restore = document.getElementById("permcx-restore");
  const notice = document.getElementById("permcx-notice");
  const EDITION = "permcx_edition";
  const SAVE_AFTER_MS = 300;

  /** A checksum (FNV-1a) of the cells' text. crypto.subtle is missing on a plain http address. */
  function checksum({ cells }) {
    const text = JSON.stringify(cells.map((cell) => [cell.source].flat().join("")));
    let sum = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
    return (sum >>> 0).toString(16);
  }

  // Jupyter alone saves every two minutes. Saves queue, or one would take the last for a conflict.
  // The model's own flag will not do: a save clears it even if an edit came meanwhile.
  const unsaved = (state) => document.body.toggleAttribute("data-unsaved", state);
  let saving = Promise.resolve();
  let timer = null;
  function save() {
    clearTimeout(timer);
    timer = null;
    const queued = saving
      .then(() => context.save())
      .then(() => unsaved(timer !== null || saving !== queued))
      .catch((error) => {
        notice.textContent = `Not saved (${error.message}). File → Download keeps your work.`;
      });
    return (saving = queued);
  }
  model.contentChanged.connect(() => {
    unsaved(true);
    timer ??= setTimeout(save, SAVE_AFTER_MS);
  });
  addEventListener("beforeunload", (event) => {
    if (document.body.hasAttribute("data-unsaved")) event.preventDefault();
  });

  const path = context.path;
  const response = await fetch(`../files/${encodeURI(path)}`, { cache: "no-cache" });
  if (!response.ok) return restore.remove(); // a notebook of the reader's own
  const published = await response.json();
  const edition = checksum(published);
  const page = path.replace(/^worksheets\//, "").replace(/\.ipynb$/, ".html");
  document.getElementById("permcx-back").href = `../../book/${page}`;
  context.pathChanged.connect(() => restore.remove());

  const edited = () => checksum(model.toJSON()) !== model.getMetadata(EDITION);
  function showPublished() {
    model.fromJSON({ ...published, metadata: { ...model.metadata, [EDITION]: edition } });
    return save();
  }

  if (!model.getMetadata(EDITION)) model.setMetadata(EDITION, edition);
  if (model.getMetadata(EDITION) !== edition) {
    if (!edited()) await showPublished();
    else notice.textContent = "The book has a newer copy of this notebook than the one you edited.";
  }

  restore.onclick = async () => {
    restore.disabled = true;
    try {
      const kept = edited() ? await keepAside() : null;
      await showPublished();
      notice.textContent = "This is the published copy.";
      if (kept) {
        const link = document.createElement("a");
        link.href = `?path=${encodeURIComponent(kept.path)}`;
        link.textContent = kept.name;
        notice.append(" Your edits are kept in ", link, ", which File → Open also lists.");
      }
    } catch (error) {
      notice.textContent = `Your edits could not be put aside (${error.message}), so they stay.`;
    }
    restore.disabled = false;
  };
  restore.disabled = false;

  async function keepAside() {
    for (let n = 1; ; n++) {
      const name = path.replace(/\.ipynb$/, `-mine-${n}.ipynb`);
      if (await contents.get(name, { content: false }).catch(() => null)) continue;
      return contents.save(name, { type: "notebook", format: "json", content: model.toJSON() });
    }
  }
});

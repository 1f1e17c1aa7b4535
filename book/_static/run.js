// JupyterLite does not start from a file, so there the link says what to do.
if (location.protocol === "file:") {
  for (const note of document.querySelectorAll(".permcx-launch span")) {
    note.innerHTML =
      "This page was opened from a file, where Python cannot start. " +
      "Type <code>make serve</code> in the project’s folder, and open the address that it prints.";
  }
}

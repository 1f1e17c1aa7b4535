// JupyterLite does not start from a file, so there the links to it say what to do.
if (location.protocol === "file:") {
  const advice =
    " This page was opened from a file, where Python cannot start. " +
    "Type <code>make serve</code> in the project’s folder, and open the address that it prints.";
  for (const note of document.querySelectorAll(".permcx-launch span")) note.innerHTML = advice;
  for (const link of document.querySelectorAll('.permcx-work a[href*="lite/"]')) {
    const note = link.parentElement.appendChild(document.createElement("span"));
    link.addEventListener("click", (event) => {
      event.preventDefault();
      note.innerHTML = advice;
    });
  }
}

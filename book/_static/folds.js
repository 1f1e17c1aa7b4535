// Open the folded boxes around the target of a link. Not every browser does so by itself.
(() => {
  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    let fold;
    while ((fold = target?.closest("details:not([open])"))) {
      fold.open = true;
      target.scrollIntoView();
    }
  }

  reveal(location.hash);
  addEventListener("hashchange", () => reveal(location.hash));
  // A second click on the same link changes no address.
  addEventListener("click", (event) => {
    if (event.target.closest?.("a")?.href === location.href) reveal(location.hash);
  });
})();

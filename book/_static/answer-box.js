// The answer boxes: take what is in the fields, show the verdict, and keep both over a reload.
(() => {
  const { read, items, judge } = permcxAnswers;
  const EXAMPLES = {
    number: "Write a number such as 0.35, 2/7 or ln 7.",
    whole: "Write a whole number such as 17 or 2^10.",
    pattern: "Write a pattern such as (0, 2, 1) or 021.",
    letter: "Write letters such as x, y.",
    patterns: "Write patterns such as 012, 021 or (0, 1, 2), (0, 2, 1).",
    set: "Put commas between the members.",
  };
  const isNumeric = (part) => part.kind === "number" || part.kind === "whole";

  function example({ kind, member }) {
    return EXAMPLES[member === "pattern" ? "patterns" : member === "letter" ? member : kind];
  }

  // The items of a whole answer that was typed into one field, as in "144, 48"; or null.
  function typedAsList(fields, parts) {
    for (const [i, field] of fields.entries()) {
      if (!isNumeric(parts[i]) && parts[i].kind !== "word") continue;
      const text = field.value.trim();
      const found = items(text);
      const alone = fields.every((other) => other === field || !other.value.trim());
      const value = read(text, parts[i]);
      // 144,48 could be one number with a decimal comma, but not if it is a count or in brackets.
      const unlikely = /^[([]/.test(text) || (parts[i].kind === "whole" && value % 1 !== 0);
      const fills = found.length === fields.length && (alone || unlikely);
      if (found.length > 1 && (fills || value === null)) return found;
    }
    return null;
  }

  function outcome(rule, fields) {
    const { parts } = rule;
    const list = typedAsList(fields, parts);
    if (list?.length === fields.length) {
      for (const [i, field] of fields.entries()) {
        field.value = parts[i].chosen ? read(list[i], parts[i]) : list[i];
      }
    } else if (list) {
      const values = list.map((text) => read(text, { kind: "number" }));
      if (!values.includes(null)) return judge(rule, values);
    }

    const texts = fields.map((field) => field.value.trim());
    const values = texts.map((text, i) => (text ? read(text, parts[i]) : undefined));
    const unread = values.indexOf(null);
    if (unread >= 0) {
      const verdict = `? Could not read “${texts[unread]}”. ${example(parts[unread])}`;
      return { verdict, faults: [unread] };
    }
    if (values.includes(undefined)) {
      const verdict = `○ Not answered yet: fill in ${fields.length > 1 ? "every" : "the"} field.`;
      return { verdict, faults: [] };
    }
    return judge(rule, values);
  }

  // Show the value of anything but a plain numeral, so that a misreading cannot pass unseen.
  function echo(text, part) {
    const value = isNumeric(part) && !part.chosen ? read(text, part) : null;
    const shown = value !== null && !Object.is(value, Number(text));
    return shown ? `read as ${+value.toPrecision(10)}` : "";
  }

  // A browser may refuse storage. The box then works, and forgets.
  function stored(action) {
    try {
      return action(localStorage);
    } catch {
      return null;
    }
  }

  function connect(form) {
    const rule = JSON.parse(form.dataset.rule);
    const fields = [...form.querySelectorAll("input, select")];
    const status = form.querySelector("[role=status]");
    const storageKey = `permcx-answer:${form.dataset.check}`;

    function show({ verdict, faults }) {
      status.textContent = verdict;
      form.classList.toggle("permcx-right", verdict === rule.wording.right);
      form.classList.toggle("permcx-wrong", verdict.startsWith(rule.wording.wrong));
      for (const [i, field] of fields.entries()) {
        field.setAttribute("aria-invalid", faults.includes(i));
      }
    }

    function update(checked) {
      show(checked ? outcome(rule, fields) : { verdict: "", faults: [] });
      for (const [i, field] of fields.entries()) {
        field.nextElementSibling.textContent = checked ? echo(field.value, rule.parts[i]) : "";
      }
      const texts = fields.map((field) => field.value);
      stored((storage) => storage.setItem(storageKey, JSON.stringify({ texts, checked })));
    }

    form.addEventListener("input", () => update(false));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      update(true);
    });
    form.querySelector("button").disabled = false;

    const saved = stored((storage) => JSON.parse(storage.getItem(storageKey)));
    if (saved?.texts?.length === fields.length) {
      fields.forEach((field, i) => (field.value = saved.texts[i]));
      update(saved.checked);
    }
  }

  document.querySelectorAll(".permcx-answer").forEach(connect);
})();

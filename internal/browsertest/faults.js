// Lists what a reader would trip over at the window's present width.
(() => {
  const faults = [];
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const named = element => JSON.stringify(element.textContent.trim().slice(0, 60));
  const folded = all("details:not([open])");
  folded.forEach(fold => fold.open = true);

  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`the page scrolls sideways by ${scrollWidth - clientWidth} pixels`);

  for (const element of all("*")) {
    if (element.localName === "script" || element.getAttributeNames().some(name => name.startsWith("on"))) {
      faults.push(`a script in <${element.localName}>`);
    }
  }
  for (const link of all("a[href^='#']")) {
    if (!document.getElementById(link.hash.slice(1))) faults.push(`the link ${named(link)} leads nowhere`);
  }
  for (const part of all("section, details, figure, table")) {
    if (!part.querySelector("p, li, dd, td, pre, svg")) faults.push(`an empty part: ${named(part)}`);
  }
  for (const failure of all(".failure")) faults.push(failure.textContent);

  for (const chart of all(".chart")) {
    const figure = chart.closest("figure") ?? chart;
    const frame = chart.getBoundingClientRect();
    if (!figure.querySelector("figcaption")?.textContent) faults.push(`no caption: ${named(figure)}`);
    if (!chart.querySelector("path:not(.grid)")) faults.push(`an empty chart: ${named(figure)}`);
    const labels = all("text", chart)
      .map(text => ({ text, box: text.getBoundingClientRect() }))
      .filter(({ box }) => box.width > 0);
    labels.forEach(({ text, box }, i) => {
      if (box.left < frame.left - 1 || box.right > frame.right + 1) faults.push(`${named(text)} sticks out of ${named(figure)}`);
      if (box.height < 11) faults.push(`${named(text)} is too small to read in ${named(figure)}`);
      for (const other of labels.slice(0, i)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        // A label's box is a few pixels taller than its digits.
        if (across > 0 && down > 4) faults.push(`${named(text)} overlaps ${named(other.text)} in ${named(figure)}`);
      }
    });
  }

  folded.forEach(fold => fold.open = false);
  return faults;
})()

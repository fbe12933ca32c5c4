// Shows each page at each width and in each colour scheme, and lists what a reader could not read.
function overlap(a, b) {
  // A line's box is taller than its letters.
  const slack = 0.15 * Math.min(a.width, a.height, b.width, b.height) + 0.5;
  return Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
         Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
}

function luminance(colour) {
  const [r, g, b] = colour.match(/[\d.]+/g).map(part => part / 255)
      .map(c => c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function contrast(a, b) {
  const [dark, light] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (light + 0.05) / (dark + 0.05);
}

function* faultsOfFigure(svg, style) {
  const frame = svg.getBoundingClientRect();
  const paper = style(svg.querySelector('rect')).fill;
  const scale = frame.width / svg.viewBox.baseVal.width;
  if (scale * parseFloat(style(svg).fontSize) < 10) yield 'too small';
  if (contrast(style(svg).fill, paper) < 4.5) yield 'too faint';
  for (const group of svg.querySelectorAll('[data-series] > g')) {
    if (contrast(style(group).stroke, paper) < 2) yield 'a faint line';
  }
  // A text that is wholly outside the plot keeps clear of the curves.
  const plots = [...svg.querySelectorAll('svg')].slice(0, 1).map(({viewBox: {baseVal: box}}) =>
    new DOMRect(frame.x + scale * box.x, frame.y + scale * box.y, scale * box.width, scale * box.height));
  const texts = [...svg.querySelectorAll('text')].map(e => [e.textContent, e.getBoundingClientRect()]);
  for (const [k, [text, box]] of texts.entries()) {
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 ||
        box.bottom > frame.bottom + 1) yield `clipped: ${text}`;
    if (plots.some(plot => overlap(plot, box))) yield `over the plot: ${text}`;
    for (const [other, second] of texts.slice(0, k)) {
      if (overlap(box, second)) yield `overprinted: ${text}, ${other}`;
    }
  }
}

function* faultsOf(view) {
  const {document: page} = view;
  const style = element => view.getComputedStyle(element);
  if (page.documentElement.scrollWidth > view.innerWidth) yield 'the page scrolls sideways';
  for (const svg of page.querySelectorAll('figure > svg')) {
    for (const fault of faultsOfFigure(svg, style)) yield `${svg.parentNode.dataset.file}: ${fault}`;
  }
  for (const cell of page.querySelectorAll('th, td')) {
    if (cell.scrollWidth > cell.clientWidth + 1) yield `spills: ${cell.textContent}`;
  }
  // On a phone, a table scrolls beside its first column.
  for (const box of page.querySelectorAll('.wide')) {
    if (view.innerWidth > 1000 && box.scrollWidth > box.clientWidth + 1) yield 'a table scrolls';
    if (box.querySelector('th').offsetWidth > box.clientWidth / 2) yield 'names hide the figures';
  }
  for (const element of page.querySelectorAll('p, a, small, .better, .tie, .worse')) {
    let behind = element;
    while (style(behind).backgroundColor === 'rgba(0, 0, 0, 0)') behind = behind.parentElement;
    if (contrast(style(element).color, style(behind).backgroundColor) < 4.5) yield 'faint text';
  }
}

function probe(pages, widths) {
  const seen = {};
  for (const [name, html] of Object.entries(pages)) {
    const frame = document.body.appendChild(document.createElement('iframe'));
    frame.contentDocument.write(html);
    frame.contentDocument.close();
    const faults = new Set();
    const papers = new Set();
    for (const scheme of ['light', 'dark']) {
      for (const width of widths) {
        frame.style = `width: ${width}px; height: 800px; color-scheme: ${scheme}`;
        frame.getBoundingClientRect();
        for (const fault of faultsOf(frame.contentWindow)) faults.add(`${width} ${scheme}: ${fault}`);
        papers.add(frame.contentWindow.getComputedStyle(frame.contentDocument.body).backgroundColor);
      }
    }
    const figures = frame.contentDocument.querySelectorAll('figure > svg').length;
    seen[name] = {faults: [...faults].slice(0, 10), papers: papers.size, figures};
    frame.remove();
  }
  document.title = JSON.stringify(seen);
}

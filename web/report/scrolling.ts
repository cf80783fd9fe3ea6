// A table that is wider than its place scrolls. It says so, the keyboard reaches it, and its edge cuts no number.

/** A column that takes more of the box than this holds sentences, and could seldom be scrolled wholly into view. */
const MAX_HIDDEN_SHARE = 0.7;

/** The styles hide the cells that are marked, since the visible part of 210 would read as 21. */
function markCutColumns(box: HTMLElement, table: HTMLTableElement): void {
  const { left } = box.getBoundingClientRect();
  const edges = [left, left + box.clientWidth];
  for (const head of table.rows[0].cells) {
    const column = head.getBoundingClientRect();
    const isAtEdge = edges.some((edge) => column.left + 2 < edge && edge < column.right - 2);
    const isCut = isAtEdge && column.width < MAX_HIDDEN_SHARE * box.clientWidth;
    if (!isCut && !head.hasAttribute('data-cut')) continue;
    for (const row of table.rows) row.cells[head.cellIndex]?.toggleAttribute('data-cut', isCut);
  }
}

function update(box: HTMLElement, hint: string): void {
  const table = box.querySelector('table');
  if (!table?.rows.length) return;
  const isTooWide = box.scrollWidth > box.clientWidth + 1;
  if (isTooWide) box.dataset.hint = hint;
  else delete box.dataset.hint;
  if (isTooWide || box.scrollHeight > box.clientHeight + 1) box.tabIndex = 0;
  markCutColumns(box, table);
}

/** Looks after every `.scroll` of the page, also those that are added later. */
export function watchScrolling(hint: string | (() => string)): void {
  const boxOf = (target: EventTarget | null): HTMLElement | null =>
    target instanceof Element ? target.closest('.scroll') : null;
  const updateAround = (target: EventTarget | null): void => {
    const box = boxOf(target);
    if (box) update(box, typeof hint === 'string' ? hint : hint());
  };
  const sizes = new ResizeObserver((entries) => {
    // The hint changes the height of the box, which an observer must not do while it is being called.
    requestAnimationFrame(() => new Set(entries.map(({ target }) => boxOf(target))).forEach(updateAround));
  });
  const observeAll = (): void => {
    sizes.disconnect();
    for (const part of document.querySelectorAll('.scroll, .scroll > table')) sizes.observe(part);
  };
  observeAll();
  new MutationObserver(observeAll).observe(document.body, { childList: true, subtree: true });
  addEventListener('scroll', ({ target }) => updateAround(target), { capture: true });
}

/** / goes to the filter, and the arrows walk a table's rows and open its boxes. @param {KeyboardEvent} event */
export function onKey(event) {
  const from = event.target;
  if (!(from instanceof HTMLElement) || event.ctrlKey || event.metaKey || event.altKey || from.closest('dialog')) return;
  const row = from.closest('tbody tr');

  /** @type {Record<string, () => Element | null | undefined>} */
  const moves = from.matches('input, textarea, select')
    ? { ArrowDown: () => (from.matches('[type=search]') ? stopIn(document.querySelector('main tbody tr')) : null) }
    : {
      '/': () => document.querySelector('main [type=search]'),
      ArrowDown: () => stopIn(row?.nextElementSibling),
      ArrowUp: () => stopIn(row?.previousElementSibling),
      ArrowRight: () => row?.querySelector('[aria-expanded=false]'),
      ArrowLeft: () => row?.querySelector('[aria-expanded=true]'),
    };
  const to = moves[event.key]?.();
  if (!(to instanceof HTMLElement)) return;
  event.preventDefault();
  if (event.key === 'ArrowRight' || event.key === 'ArrowLeft') to.click();
  else to.focus();
}

/** @param {Element | null | undefined} row */
const stopIn = row => row?.querySelector('a') ?? row?.querySelector('button');

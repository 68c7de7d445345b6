// Filters and pagers, which keep their state in the address.

import { here, remember } from '../lib/address.js';
import { afterTyping, h } from '../lib/dom.js';
import { button } from './widgets.js';

export const PAGE = 100;

/** @param {Child[]} controls */
export const filters = (...controls) => h('div', { class: 'filters', role: 'search' }, controls);

/** @param {string} label @param {string} key @param {Region} list */
export function filter(label, key, list) {
  const later = afterTyping(list.refresh);
  return h('input', {
    type: 'search', 'aria-label': label, placeholder: label, value: here().query[key], spellcheck: 'false',
    oninput: event => {
      remember({ [key]: event.target.value.trim(), offset: null, before: null });
      later();
    },
  });
}

/** @param {Region} list @param {Query} changes */
export function browse(list, changes) {
  remember(changes);
  list.refresh();
}

/** For lists that go back in time. @param {number | undefined} before the id to go on from @param {Region} list */
export function olderAndNewest(before, list) {
  const isNewest = !here().query.before;
  return (before || !isNewest) && h('div', { class: 'pager' },
    button('Newest', () => browse(list, { before: null }), { disabled: isNewest }),
    button('Older', () => browse(list, { before }), { disabled: !before }));
}

/** @param {string} summary @param {boolean} hasMore @param {Region} list */
export function pager(summary, hasMore, list) {
  const offset = Number(here().query.offset ?? 0);
  const steps = (hasMore || offset > 0) && [
    button('Previous', () => browse(list, { offset: offset > PAGE ? offset - PAGE : null }), { disabled: !offset }),
    button('Next', () => browse(list, { offset: offset + PAGE }), { disabled: !hasMore }),
  ];
  return (summary || steps) && h('div', { class: 'pager' }, h('span', {}, summary), steps);
}

import { h } from '../lib/dom.js';

const LIFE_MILLISECONDS = 6000;

export const toasts = h('div', { class: 'toasts', role: 'status' });

/** Bad news stays until it is dismissed. @param {string} text @param {boolean} isBad */
export function toast(text, isBad = false) {
  /** @type {HTMLElement} */
  const note = h('div', { class: `toast ${isBad ? 'bad' : ''}` },
    h('span', {}, text), h('button', { 'aria-label': 'Dismiss', onclick: () => note.remove() }, '×'));
  toasts.append(note);
  if (!isBad) setTimeout(() => note.remove(), LIFE_MILLISECONDS);
}

/** @param {Error} error */
export const complain = error => toast(error.message, true);

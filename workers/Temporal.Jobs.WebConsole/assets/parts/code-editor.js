import { afterTyping, h, update } from '../lib/dom.js';
import { button, quiet } from './widgets.js';

/** A text area with line numbers. @param {string} label @param {string} text @param {() => unknown} changed */
export function codeEditor(label, text, changed) {
  const later = afterTyping(changed);
  const gutter = h('pre', { 'aria-hidden': 'true' });
  /** @type {HTMLTextAreaElement} */
  const area = h('textarea', {
    'aria-label': label, spellcheck: 'false', wrap: 'off', autocapitalize: 'off',
    oninput: () => (number(), later()),
    onscroll: () => (gutter.scrollTop = area.scrollTop),
  }, text);
  const number = () => update(gutter, area.value.split('\n').map((_, at) => at + 1).join('\n'));
  number();

  /** @param {number} line */
  function goTo(line) {
    const lines = area.value.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    area.focus();
  }

  return {
    element: h('div', { class: 'code-editor' }, h('div', {}, gutter), area),
    text: () => area.value,

    /** @param {string} value */
    set(value) {
      area.value = value;
      number();
      changed();
    },

    /** @param {Finding[]} findings */
    list: findings => h('ul', { class: 'findings' }, findings.map(({ severity, line, message, fix, code }) => h('li', {},
      h('span', { class: `status ${severity === 'error' ? 'bad' : 'wait'}` }, severity),
      h('div', {},
        line !== null && [button(`Line ${line}`, () => goTo(line), { class: 'link' }), ': '], message,
        h('div', {}, quiet(`Fix: ${fix} [${code}]`)))))),
  };
}

import { jobAddress } from '../lib/address.js';
import { h } from '../lib/dom.js';
import { fullTime, shortTime } from '../lib/time.js';

/** @param {Child} text @param {(event: any) => unknown} onclick @param {Props} props */
export const button = (text, onclick, props = {}) => h('button', { type: 'button', onclick, ...props }, text);

/** @param {string} text @param {string} href */
export const linkButton = (text, href) => h('a', { class: 'button', href }, text);

/** @param {Child[]} content */
export const actions = (...content) => h('div', { class: 'actions' }, content);

/** @param {string} title @param {Child[]} extras */
export const heading = (title, ...extras) => h('div', { class: 'heading' }, h('h1', {}, title), actions(extras));

/** @param {string} title @param {Child} content @param {Child[]} extras */
export const card = (title, content, ...extras) => h('section', { class: 'card', 'aria-label': title, 'data-key': title },
  h('div', { class: 'heading' }, h('h2', {}, title), actions(extras)), content);

/** @param {Child[]} content */
export const panel = (...content) => h('div', { class: 'card' }, content);

/** @param {Child[]} content */
export const quiet = (...content) => h('span', { class: 'quiet' }, content);

/** @param {string} text */
export const empty = text => h('p', { class: 'empty' }, text);

/** A title that begins with _ is for screen readers. @param {string[]} titles @param {Child[]} rows @param {string} none */
export const table = (titles, rows, none = '') => (rows.length === 0 ? empty(none) : h('div', { class: 'scroller' },
  h('table', {},
    h('thead', {}, h('tr', {}, titles.map(title =>
      h('th', { scope: 'col' }, title.startsWith('_') ? h('span', { class: 'unseen' }, title.slice(1)) : title)))),
    h('tbody', {}, rows))));

/** @param {string | number} key @param {Child[]} cells */
export const row = (key, ...cells) => h('tr', { 'data-key': key }, cells.map(cell => h('td', {}, cell)));

/** @param {string | null | undefined} name */
export const jobLink = name => name && h('a', { class: 'name', href: jobAddress(name) }, name);

/** @param {Time} at */
export const time = at => at && h('time', { datetime: at, title: fullTime(at) }, shortTime(at));

/** What people and jobs wrote, whose direction marks must not reorder its neighbours. @param {string | null} [words] */
export const prose = words => words && h('bdi', { class: 'prose' }, words);

/** @param {string | null} url */
export const temporalLink = url => url && h('a', { href: url, target: '_blank', rel: 'noreferrer' }, 'Open in Temporal');

/** @param {string} label @param {Child} control */
export const field = (label, control) => h('label', { class: 'field' }, h('span', {}, label), control);

/** @param {(string | string[])[]} options values, or values with titles @param {unknown} chosen @param {Props} props */
export const select = (options, chosen, props) => h('select', props, options
  .map(each => (Array.isArray(each) ? each : [each, each]))
  .map(([value, text]) => h('option', { value, selected: value === chosen }, text)));

/** @param {string[]} removed @param {string[]} added */
export const diff = (removed, added) =>
  [removed.map(line => h('del', { class: 'bad' }, `- ${line}`)), added.map(line => h('ins', { class: 'good' }, `+ ${line}`))];

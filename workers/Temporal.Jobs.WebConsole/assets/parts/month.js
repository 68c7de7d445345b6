import { h } from '../lib/dom.js';
import { today } from '../lib/time.js';
import { button } from './widgets.js';

const WEEKDAYS = ['Mo', 'Tu', 'We', 'Th', 'Fr', 'Sa', 'Su'];

/** Months count from year 0, and day 0 is the day before the first. @param {number} month @param {number} day */
export const dateIn = (month, day) => new Date(Date.UTC(Math.floor(month / 12), month % 12, day)).toISOString().slice(0, 10);

/** @param {number} month @param {Set<string>} chosen @param {((date: string) => unknown) | null} toggle */
export function monthView(month, chosen, toggle) {
  const first = new Date(dateIn(month, 1));
  const title = first.toLocaleDateString('en', { month: 'long', year: 'numeric', timeZone: 'UTC' });
  const days = Array.from({ length: Number(dateIn(month + 1, 0).slice(8)) }, (_, at) => dateIn(month, at + 1));
  return h('div', { class: 'month', role: 'group', 'aria-label': title, 'data-key': month },
    h('h3', {}, title),
    WEEKDAYS.map(day => h('span', { class: 'quiet', 'aria-hidden': 'true' }, day)),
    days.map((date, at) => button(at + 1, () => toggle?.(date), {
      'aria-label': date, 'aria-pressed': `${chosen.has(date)}`, 'aria-current': date === today() && 'date',
      disabled: !toggle, style: at === 0 && `grid-column: ${((first.getUTCDay() + 6) % 7) + 1}`,
      tabindex: at === 0 ? 0 : -1, onkeydown: walk,
    })));
}

/** @param {KeyboardEvent} event */
function walk(event) {
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 }[event.key];
  if (!step) return;
  const days = /** @type {HTMLElement[]} */ ([...document.querySelectorAll('.month button')]);
  days[days.findIndex(day => day === event.target) + step]?.focus();
  event.preventDefault();
}

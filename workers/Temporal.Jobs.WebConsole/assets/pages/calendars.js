import { address, here } from '../lib/address.js';
import { get, post, request } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { region } from '../lib/live.js';
import { today } from '../lib/time.js';
import { codeEditor } from '../parts/code-editor.js';
import { confirm } from '../parts/dialog.js';
import { dateIn, monthView } from '../parts/month.js';
import { complain, toast } from '../parts/toast.js';
import { actions, button, card, diff, heading, linkButton, quiet } from '../parts/widgets.js';

const MONTHS = 6;

const TEMPLATES = new Map([
  ['calendar', 'calendar: new_calendar\n'],
  ['extended calendar', 'extended_calendar: new_calendar\nworkday: mo,tu,we,th,fr\ncondition: EOMWORK\n'],
  ['cycle', 'cycle: new_cycle\nstart_date: 01/01/YEAR\nend_date: 03/31/YEAR\n'],
]);

/** @param {CalendarRow} calendar */
const addressOf = ({ name, kind }) => address('calendars', { name, cycle: kind === 'cycle' ? 1 : null });

/** The page is built anew even if the address stays. @param {string} hash */
function reopen(hash) {
  history.replaceState(null, '', hash);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export async function calendarsPage() {
  /** @type {CalendarRow[]} */
  const all = await get('/calendars');
  const { name, cycle, new: kind } = here().query;
  const stored = kind ? undefined : all.find(each => each.name === name && (each.kind === 'cycle') === !!cycle) ?? all.at(0);
  const text = stored?.text ?? (TEMPLATES.get(kind ?? 'calendar') ?? '').replaceAll('YEAR', today().slice(0, 4));
  return [
    heading('Calendars', [...TEMPLATES.keys()].map(each => linkButton(`New ${each}`, address('calendars', { new: each })))),
    h('div', { class: 'calendars' },
      h('nav', { class: 'card', 'aria-label': 'Calendars' },
        all.map(each =>
          h('a', { href: addressOf(each), 'aria-current': each === stored && 'page' }, each.name, h('small', {}, each.kind))),
        !stored && h('a', { 'aria-current': 'page' }, 'New', h('small', {}, 'not saved'))),
      calendarEditor(text, stored)),
  ];
}

/** The text is the definition. The months show what it gives, and edit it. @param {string} text @param {CalendarRow} [stored] */
function calendarEditor(text, stored) {
  let first = Number(today().slice(0, 4)) * 12 + Number(today().slice(5, 7)) - 1;
  let edits = Promise.resolve();
  const editor = codeEditor('Definition', text, () => months.refresh());

  /** @returns {Promise<CalendarPreview>} */
  const preview = () =>
    post('/calendars/preview', { text: editor.text(), from: dateIn(first, 1), to: dateIn(first + MONTHS, 0) });
  /** @param {string} label @param {number} by */
  const step = (label, by) => button(label, () => ((first += by), months.refresh()));
  /** @type {Region} */
  const months = region(preview, ({ calendar, days, findings }) => card(calendar?.name ?? 'Calendar',
    [
      findings.length > 0 && editor.list(findings),
      h('div', { class: 'months' }, Array.from({ length: MONTHS }, (_, at) =>
        monthView(first + at, new Set(days), calendar?.kind === 'standard' ? toggle : null))),
    ],
    calendar?.kind === 'standard' && quiet('Choose a day to add or remove it.'),
    step('Earlier', -MONTHS), step('Later', MONTHS)));

  /** In turn, and on the text as the server spells it, where a day has one form. @param {string} date */
  function toggle(date) {
    const day = `${date.slice(5, 7)}/${date.slice(8)}/${date.slice(0, 4)}`;
    edits = edits.then(async () => {
      const lines = (await preview()).calendar?.text.trimEnd().split('\n');
      if (!lines) return;
      const others = lines.filter(line => !line.startsWith(day));
      editor.set(`${(others.length < lines.length ? others : [...lines, `${day} 00:00`]).join('\n')}\n`);
    }).catch(complain);
  }

  async function save() {
    await edits;
    const { calendar } = await preview();
    if (!calendar) return toast('Nothing was saved: mend the errors first.');
    const previous = stored && addressOf(stored) === addressOf(calendar) ? stored.text : '';
    if (previous === calendar.text) return toast('There is nothing to save.');
    const [old, lines] = [previous.split('\n'), calendar.text.split('\n')];
    const changes = diff(old.filter(line => !lines.includes(line)), lines.filter(line => !old.includes(line)));
    confirm(`Save ${calendar.name}`, h('div', { class: 'diff' }, changes), 'Save', async () => {
      const { warnings, next_dates } = await post('/calendars', { text: calendar.text, previous });
      const next = next_dates.length > 0 ? [`Its next dates are ${next_dates.join(', ')}.`] : [];
      toast([`${calendar.name} is saved.`, ...next, ...warnings].join(' '));
      reopen(addressOf(calendar));
    });
  }

  /** @param {CalendarRow} calendar */
  const remove = ({ name, kind }) => confirm(`Delete ${name}`, h('p', {}, 'This cannot be undone.'), 'Delete', async () => {
    await request('DELETE', '/calendars', { name, cycle: kind === 'cycle' });
    reopen(address('calendars'));
  });

  return [months, h('div', {}, editor.element, actions(
    stored && button('Delete…', () => remove(stored)), button('Save…', () => save().catch(complain), { class: 'primary' })))];
}

import { get, jobPath } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { alarmTable } from '../parts/alarm-table.js';
import { waitingEvents } from '../parts/event-tables.js';
import { sendEvent } from '../parts/send-event.js';
import { actions, button, card, jobLink, prose } from '../parts/widgets.js';

/** @param {string} name */
export const summaryTab = name => [
  live(() => get('/alarms', { job: name, limit: 5 }), alarms => alarms.length > 0 && card('Alarms', alarmTable(alarms))),
  waitingEvents(name),
  h('div', { class: 'columns' },
    live(() => get(`${jobPath(name)}/why`), why => card('Why it waits', h('ul', { class: 'reasons' }, reason(why, name)))),
    live(() => get(jobPath(name)), (/** @type {JobDetail} */ detail) => [
      detail.override && card('Override for the next run', attributes(detail.override)),
      card('Definition', attributes(detail.attributes)),
    ])),
];

/** @param {Attribute[]} all */
const attributes = all =>
  h('dl', { class: 'attributes' }, all.map(each => [h('dt', {}, each.name), h('dd', {}, prose(each.value))]));

/** @param {Explanation} why @param {string} subject the job that the reason above is about @returns {Child} */
function reason(why, subject) {
  const at = why.job === subject ? -1 : why.text.indexOf(why.job);
  const text = at < 0 ? why.text : [why.text.slice(0, at), jobLink(why.job), why.text.slice(at + why.job.length)];
  const remedy = why.events.length > 0
    ? why.events.map(event => button(`${event.event} ${event.job ?? event.global}`, () => sendEvent(event)))
    : why.command && h('code', {}, why.command);
  return h('li', {},
    h('div', { class: why.causes.length === 0 && 'root-cause' }, text),
    remedy && actions(remedy),
    why.causes.length > 0 && h('ul', {}, why.causes.map(cause => reason(cause, why.job))));
}

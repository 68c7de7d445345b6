import { here } from '../lib/address.js';
import { get, request } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { fullTime } from '../lib/time.js';
import { olderAndNewest, PAGE } from './browsing.js';
import { confirm } from './dialog.js';
import { status } from './status.js';
import { actions, button, card, jobLink, panel, prose, quiet, row, table, time } from './widgets.js';

/** @param {string} [job] */
export function eventHistory(job) {
  const titles = ['Time', 'Event', ...(job ? [] : ['Job']), 'Run', 'Machine', 'Details', 'Sent by'];
  /** @param {EventRow} line */
  const rowOf = line => row(line.id,
    time(line.at), whatHappened(line), ...(job ? [] : [jobLink(line.job)]), line.run > 0 && `${line.run}/${line.try}`,
    line.machine, [line.exit_code !== null && quiet(`exit code ${line.exit_code} `), prose(line.text)], line.sender);

  /** @type {Region} */
  const list = live(() => get('/events', { job, before: here().query.before, limit: PAGE }), events =>
    panel(table(titles, events.map(rowOf), 'Nothing has happened yet.'), olderAndNewest(events[PAGE - 1]?.id, list)));
  return list;
}

/** @param {EventRow} line */
function whatHappened(line) {
  if (line.event === 'CHANGE_STATUS' && line.status && !line.sender) return status(line.status);
  return h('strong', { class: line.alarm && 'ink bad' }, [line.event, line.alarm, line.status].filter(Boolean).join(' '));
}

/** Shows nothing while there are none. @param {string} [job] */
export const waitingEvents = job => live(() => get('/sent-events', { job }), (/** @type {SentRow[]} */ waiting) =>
  waiting.length > 0 && card('Events to come', table(['Due', 'Event', 'For', 'Comment', 'Sent by', '_Actions'],
    waiting.map(each => row(each.id,
      time(each.due_at), each.sent.event, jobLink(each.sent.job) ?? each.sent.global, prose(each.sent.comment), each.sender,
      actions(button('Cancel event', () => cancel(each))))))));

/** @param {SentRow} waiting */
function cancel(waiting) {
  const what = [waiting.sent.event, waiting.sent.job].filter(Boolean).join(' for ');
  confirm(`Cancel ${what}`, h('p', {}, `It is due at ${fullTime(waiting.due_at)}.`), 'Cancel the event',
    () => request('DELETE', `/sent-events/${waiting.id}`));
}

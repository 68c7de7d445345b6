import { here } from '../lib/address.js';
import { get } from '../lib/api.js';
import { live } from '../lib/live.js';
import { alarmTable, answer } from '../parts/alarm-table.js';
import { browse, filter, filters, olderAndNewest, PAGE } from '../parts/browsing.js';
import { button, card, heading, select } from '../parts/widgets.js';

const VIEWS = [
  ['', 'Not closed'], ['OPEN', 'Open'], ['ACKNOWLEDGED', 'Acknowledged'], ['CLOSED', 'Closed'],
  ['OPEN,ACKNOWLEDGED,CLOSED', 'All'],
];

function load() {
  const { state, job, before } = here().query;
  return get('/alarms', { state, job: job && (job.includes('*') ? job : `*${job}*`), before, limit: PAGE });
}

/** @param {'Acknowledge' | 'Close'} verb @param {AlarmRow[]} alarms */
const forAll = (verb, alarms) =>
  alarms.length > 1 && button(`${verb} these ${alarms.length}`, () => answer(verb, alarms), { 'data-key': verb });

export function alarmsPage() {
  /** @type {Region} */
  const list = live(load, (/** @type {AlarmRow[]} */ alarms) => card('Newest first',
    [alarmTable(alarms, 'There is no such alarm.'), olderAndNewest(alarms[PAGE - 1]?.id, list)],
    forAll('Acknowledge', alarms.filter(each => each.state === 'OPEN')),
    forAll('Close', alarms.filter(each => each.state !== 'CLOSED'))));
  const onchange = (/** @type {any} */ event) => browse(list, { state: event.target.value, before: null });
  return [
    heading('Alarms'),
    filters(filter('Job', 'job', list), select(VIEWS, here().query.state, { 'aria-label': 'State', onchange })),
    list,
  ];
}

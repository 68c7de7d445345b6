import { post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { confirm } from './dialog.js';
import { sign } from './status.js';
import { actions, button, field, jobLink, prose, quiet, row, table, time } from './widgets.js';

/** A tone, and the status whose sign it borrows. @type {Record<AlarmRow['state'], [string, Status]>} */
const LOOKS = { OPEN: ['bad', 'PEND_MACH'], ACKNOWLEDGED: ['wait', 'QUE_WAIT'], CLOSED: ['idle', 'SUCCESS'] };

const STATES = { Acknowledge: 'ACKNOWLEDGED', Close: 'CLOSED', Respond: null };

/** @param {keyof typeof STATES} verb @param {AlarmRow[]} alarms */
export function answer(verb, alarms) {
  const what = alarms.length === 1 ? [alarms[0].alarm, alarms[0].job].filter(Boolean).join(' of ') : `${alarms.length} alarms`;
  const response = field('Response', h('input', { name: 'response', autocomplete: 'off', required: verb === 'Respond' }));
  confirm(`${verb}: ${what}`, response, verb, values =>
    post('/alarms/responses', { ids: alarms.map(alarm => alarm.id), state: STATES[verb], response: values.response }));
}

/** @param {AlarmRow[]} alarms @param {string} [none] */
export const alarmTable = (alarms, none) => table(['Time', 'State', 'Alarm', 'Job', 'Details', '_Actions'], alarms.map(alarm => {
  const [tone, like] = LOOKS[alarm.state];
  /** @param {keyof typeof STATES} verb */
  const action = verb => button(verb, () => answer(verb, [alarm]), { 'data-key': verb });
  const response = alarm.by
    && h('div', { class: 'response' }, prose(alarm.response), h('div', {}, quiet(`${alarm.by}, `, time(alarm.responded_at))));
  return row(alarm.id,
    time(alarm.at), h('span', { class: `status ${tone}` }, sign(like), alarm.state), alarm.alarm, jobLink(alarm.job),
    [prose(alarm.text), response],
    actions(alarm.state === 'OPEN' && action('Acknowledge'), alarm.state !== 'CLOSED' && action('Close'), action('Respond')));
}), none);

import { here } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { filter, filters, PAGE, pager } from '../parts/browsing.js';
import { sendEvent } from '../parts/send-event.js';
import { actions, button, heading, panel, prose, row, table, time } from '../parts/widgets.js';

/** @param {string} [global] @param {string} [value] */
const set = (global, value) => () => sendEvent({ event: 'SET_GLOBAL', global, value });

/** @param {GlobalRow} global */
const rowOf = ({ name, value, set_at: at }) => row(name,
  h('strong', {}, name), h('code', {}, prose(value)), time(at),
  actions(button('Change', set(name, value)), button('Delete', set(name, 'DELETE'))));

export function globalsPage() {
  /** @type {Region} */
  const list = live(() => get('/globals', { name: here().query.name, offset: here().query.offset, limit: PAGE }), all => panel(
    table(['Global', 'Value', 'Set', '_Actions'], all.map(rowOf), 'There is no such global.'),
    pager('', all.length === PAGE, list)));
  return [heading('Globals', button('Set a global', set())), filters(filter('Name', 'name', list)), list];
}

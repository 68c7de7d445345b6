import { address } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { sendEvent } from '../parts/send-event.js';
import { sign, status } from '../parts/status.js';
import { actions, button, card, heading, jobLink, panel, prose, quiet, row, table, time } from '../parts/widgets.js';

export const machinesPage = () => [
  heading('Machines'),
  live(() => get('/machines'), machines =>
    panel(table(['Machine', 'Status', 'Load', 'Running', 'Queue', '_Actions'], machines.map(rowOf),
      'No machine is defined or in use.'))),
  live(() => get('/resources'), (/** @type {ResourceRow[]} */ resources) => resources.length > 0 && card('Resources',
    table(['Resource', 'In use'], resources.map(each => row(each.name, each.name, meter(each.used, each.amount)))))),
];

/** @param {MachineRow} machine */
const rowOf = machine => row(machine.name,
  [
    h('a', { class: 'name', href: address('jobs', { machine: machine.name }) }, machine.name),
    h('div', {}, quiet(machine.is_defined ? `factor ${machine.factor}` : 'not defined')),
  ],
  state(machine), meter(machine.load, machine.max_load), jobs(machine.running, machine.running_count),
  jobs(machine.queue, machine.queued_count), machine.members.length === 0 && actions(serviceButton(machine)));

/** @param {MachineRow} machine */
const serviceButton = ({ name, status: now }) => (now === 'Offline'
  ? button('Put online', () => sendEvent({ event: 'MACH_ONLINE', machine: name }))
  : button('Take offline', () => sendEvent({ event: 'MACH_OFFLINE', machine: name })));

/** @type {Record<MachineRow['status'], [string, Status]>} */
const LOOKS = { Online: ['good', 'SUCCESS'], Missing: ['bad', 'FAILURE'], Offline: ['wait', 'ON_HOLD'] };

/** @param {MachineRow} machine */
function state({ members, status: now, silent_since: silent, answered_at: answered }) {
  const [tone, like] = LOOKS[now];
  const detail = members.length > 0 ? prose(`Virtual: ${members.join(', ')}`)
    : !answered ? quiet('Its agent has never answered')
    : silent && [quiet('Silent since '), time(silent)];
  return [h('span', { class: `status ${tone}` }, sign(like), now), h('div', {}, detail)];
}

/** @param {number} used @param {number | null} most */
const meter = (used, most) => (most === null ? [used, quiet(', no limit')] : [
  h('span', { class: `meter ${used >= most ? 'wait' : 'busy'}`, style: `--share: ${Math.min(1, used / (most || 1))}` }),
  `${used} of ${most}`,
]);

/** @param {MachineJob[]} first @param {number} count */
const jobs = (first, count) => h('ul', { class: 'stack' },
  first.map(each => h('li', {},
    status(each.status), ' ', jobLink(each.job), each.load > 0 && quiet(` load ${each.load}, priority ${each.priority}`))),
  count > first.length && h('li', {}, quiet(`and ${count - first.length} more`)));

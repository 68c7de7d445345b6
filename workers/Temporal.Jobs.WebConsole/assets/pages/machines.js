import { address } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { sign, status } from '../parts/status.js';
import { card, heading, jobLink, panel, prose, quiet, row, table, time } from '../parts/widgets.js';

export const machinesPage = () => [
  heading('Machines'),
  live(() => get('/machines'), machines =>
    panel(table(['Machine', 'Agent', 'Load', 'Running', 'Queue'], machines.map(rowOf), 'No machine is defined or in use.'))),
  live(() => get('/resources'), (/** @type {ResourceRow[]} */ resources) => resources.length > 0 && card('Resources',
    table(['Resource', 'In use'], resources.map(each => row(each.name, each.name, meter(each.used, each.amount)))))),
];

/** @param {MachineRow} machine */
const rowOf = machine => row(machine.name,
  [
    h('a', { class: 'name', href: address('jobs', { machine: machine.name }) }, machine.name),
    h('div', {}, quiet(machine.is_defined ? `factor ${machine.factor}` : 'not defined')),
  ],
  agent(machine), meter(machine.load, machine.max_load), jobs(machine.running, machine.running_count),
  jobs(machine.queue, machine.queued_count));

/** @param {MachineRow} machine */
function agent({ members, silent_since: silent, answered_at: answered }) {
  if (members.length > 0) return prose(`Virtual: ${members.join(', ')}`);
  if (silent) return h('span', { class: 'status bad' }, sign('FAILURE'), 'Silent since ', time(silent));
  if (answered) return h('span', { class: 'status good' }, sign('SUCCESS'), 'Answered ', time(answered));
  return quiet('Not asked yet');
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

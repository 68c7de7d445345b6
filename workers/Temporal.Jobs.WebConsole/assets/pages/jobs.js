import { address, here } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { took } from '../lib/time.js';
import { browse, filter, filters, PAGE, pager } from '../parts/browsing.js';
import { sendEvent } from '../parts/send-event.js';
import { sideTag } from '../parts/side.js';
import { mostPressingFirst, sign, status, tally, tone } from '../parts/status.js';
import { actions, button, heading, jobLink, linkButton, panel, quiet, row, table, time } from '../parts/widgets.js';

const TITLES = ['Job', 'Status', 'Started', 'Took', 'Next start', 'Machine', 'Application', '_Actions'];
const NO_MATCH = 'No job matches. A machine or an application must match in full, but * is any text.';

/** The boxes that are open, which stay so on a return to this page. @type {Set<string>} */
const opened = new Set();

/** @typedef {{ page: JobPage, inside: Map<string, JobPage>, isTop: boolean }} Tree */

export function jobsPage() {
  /** @type {Region} */
  const list = live(load, tree => draw(tree, list));
  const { box } = here().query;
  return [
    heading(box ? `Jobs in ${box}` : 'Jobs', linkButton('New job', address('editor', { new: 'job' }))),
    filters(filter('Name', 'name', list), filter('Machine', 'machine', list), filter('Application', 'application', list)),
    list,
  ];
}

/** Without a filter, the top of the tree; with one, the matches wherever they are. @returns {Promise<Tree>} */
async function load() {
  const { name, status, machine, application, box, offset } = here().query;
  const isTop = !(name || status || machine || application || box);
  const page = await get('/jobs', { name, status, machine, application, box, offset, top: isTop, limit: PAGE });
  const inside = new Map();

  /** @param {JobPage} parent @returns {Promise<unknown>} */
  const descend = parent => Promise.all(parent.jobs.filter(job => opened.has(job.name)).map(async job => {
    inside.set(job.name, await get('/jobs', { box: job.name, order: 'defined', limit: PAGE }));
    await descend(inside.get(job.name));
  }));
  await descend(page);
  return { page, inside, isTop };
}

/** @param {Tree} tree @param {Region} list */
function draw(tree, list) {
  const [{ jobs, total, statuses }, offset] = [tree.page, Number(here().query.offset ?? 0)];
  const range = `${offset + 1}–${offset + jobs.length} of ${total.toLocaleString('en')}${tree.isTop ? ' top-level jobs' : ''}`;
  return [chips(statuses, list), panel(
    table(TITLES, jobs.flatMap(job => rowsOf(job, [], tree, list)), tree.isTop ? 'No job is defined yet.' : NO_MATCH),
    pager(jobs.length ? range : '', offset + jobs.length < total, list))];
}

/** @param {StatusCount[]} counts @param {Region} list */
function chips(counts, list) {
  const chosen = /** @type {Status[]} */ (here().query.status?.toUpperCase().split(',') ?? []);
  const absent = chosen.filter(word => !counts.some(each => each.status === word)).map(word => ({ status: word, count: 0 }));
  const all = mostPressingFirst([...counts, ...absent]);
  return h('div', { class: 'chips', role: 'group', 'aria-label': 'Status' }, all.map(each => {
    const isOn = chosen.includes(each.status);
    const toggled = isOn ? chosen.filter(word => word !== each.status) : [...chosen, each.status];
    return button(
      [sign(each.status), each.status, ' ', h('strong', {}, each.count.toLocaleString('en'))],
      () => browse(list, { status: toggled.join(), offset: null }),
      { class: `chip ${tone(each.status)}`, 'aria-pressed': `${isOn}`, 'data-key': each.status });
  }));
}

/** @param {JobRow} job @param {string[]} path @param {Tree} tree @param {Region} list @returns {Child[]} */
function rowsOf(job, path, tree, list) {
  const [members, own] = [tree.inside.get(job.name), [...path, job.name]];
  const toggle = () => (opened.delete(job.name) || opened.add(job.name), list.refresh());
  const send = () => sendEvent({ event: 'STARTJOB', job: job.name });
  const line = row(own.join('/'),
    h('div', { class: 'branch', style: `--depth: ${path.length}` },
      job.type === 'BOX'
        ? button(null, toggle, { class: 'twisty', 'aria-expanded': `${!!members}`, 'aria-label': `Members of ${job.name}` })
        : h('span', { class: 'twisty' }),
      jobLink(job.name), job.type !== 'CMD' && h('span', { class: 'tag' }, job.type), sideTag(job.side), tally(job.members),
      path.length === 0 && job.box && quiet('in ', jobLink(job.box))),
    [status(job.status), !!job.exit_code && quiet(` exit ${job.exit_code}`)],
    time(job.started_at), took(job), time(job.next_start), job.machine, job.application,
    actions(button('Event…', send, { 'aria-label': `Send an event to ${job.name}` })));
  const more = members && members.total > PAGE && row(`${own.join('/')}/`,
    h('div', { class: 'branch', style: `--depth: ${own.length + 1}` },
      h('a', { href: address('jobs', { box: job.name }) }, `All ${members.total} members`)));
  return [line, ...(members?.jobs ?? []).flatMap(member => rowsOf(member, own, tree, list)), more];
}

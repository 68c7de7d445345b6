import { here, jobAddress } from '../lib/address.js';
import { get, jobPath } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { duration, fullTime, lengthOf, took } from '../lib/time.js';
import { olderAndNewest } from '../parts/browsing.js';
import { sign, status, tone } from '../parts/status.js';
import { card, empty, jobLink, panel, row, table, temporalLink, time } from '../parts/widgets.js';

const RUNS = 30;

/** @param {string} name */
export function runsTab(name) {
  const load = () => get(`${jobPath(name)}/runs`, { before: here().query.before, limit: RUNS });
  /** @type {Region} */
  const view = live(load, (/** @type {RunHistory} */ history) => [
    panel(
      history.runs.length > 0 ? grid(history) : empty('It has no runs to show.'), leftOut(history),
      olderAndNewest(history.runs[RUNS - 1]?.run, view)),
    history.runs.length > 0 && card('Tries', tries(history)),
  ]);
  return view;
}

/** @param {RunHistory} history */
export const leftOut = history => history.jobs_left_out > 0 && empty(`${history.jobs_left_out} more jobs are not shown.`);

/** @param {TreeRow} job @param {number} run @param {number} [number] */
export const tryAddress = (job, run, number) =>
  (job.is_box ? jobAddress(job.name, 'timeline', { run }) : jobAddress(job.name, 'log', { run, try: number }));

/** @param {TreeRow} job */
export const jobTitle = job =>
  h('th', { scope: 'row' }, h('div', { class: 'branch', style: `--depth: ${job.depth}` }, jobLink(job.name)));

/** @param {RunHistory} history */
const tries = ({ jobs: [job], runs }) => table(['Run', 'Status', 'Started', 'Ended', 'Took', 'Exit code', 'Machine', '_Workflow'],
  runs.flatMap(run => run.tries.filter(one => one.job === job.name).toReversed().map(one => row(`${run.run}/${one.try}`,
    h('a', { href: tryAddress(job, run.run, one.try) }, `${run.run}/${one.try}`), status(one.status),
    time(one.started_at), time(one.ended_at), took(one), one.exit_code, one.machine, temporalLink(run.temporal_url)))),
  'Only its members have run.');

/** A column for each run, the oldest first, under a bar for its length. @param {RunHistory} history */
function grid({ jobs, runs }) {
  const columns = runs.toReversed().map(run => {
    const byJob = Map.groupBy(run.tries, one => one.job);
    return { run: run.run, byJob, own: byJob.get(jobs[0].name)?.at(-1) ?? run.tries[run.tries.length - 1] };
  });
  const longest = Math.max(1, ...columns.map(column => lengthOf(column.own)));
  const heads = columns.map(({ run, own }) => h('th', { scope: 'col', 'data-key': run },
    h('a', { href: tryAddress(jobs[0], run), title: `${own.started_at ? fullTime(own.started_at) : ''}, ${took(own)}` },
      h('span', { class: `bar ${tone(own.status)}`, style: `--share: ${lengthOf(own) / longest}` }),
      h('span', { class: runs[0].run > 999 ? 'run long' : 'run' }, run))));
  return h('div', { class: 'scroller' }, h('table', { class: 'grid' },
    h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, `Longest run: ${duration(longest)}`), heads)),
    h('tbody', {}, jobs.map(job => h('tr', { 'data-key': job.name }, jobTitle(job), columns.map(({ run, byJob }) =>
      h('td', { 'data-key': run }, cell(job, run, byJob.get(job.name)?.at(-1)))))))));
}

/** @param {TreeRow} job @param {number} run @param {TryRow | undefined} last */
function cell(job, run, last) {
  if (!last) return h('span', { class: 'cell none', title: 'Did not run' });
  const words = `${job.name}, run ${run}: ${last.status}${last.try > 1 ? ` at try ${last.try}` : ''} ${took(last)}`;
  return h('a', { class: `cell ${tone(last.status)}`, href: tryAddress(job, run), title: words, 'aria-label': words },
    sign(last.status), last.try > 1 && h('sup', {}, last.try));
}

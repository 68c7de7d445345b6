import { here, jobAddress } from '../lib/address.js';
import { get, jobPath } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { duration, fullTime, lengthOf, took } from '../lib/time.js';
import { status, tone } from '../parts/status.js';
import { card, empty, linkButton, panel, quiet, temporalLink, time } from '../parts/widgets.js';
import { jobTitle, leftOut, tryAddress } from './runs.js';

const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** One run of a box: the one in the address, or else the latest. @param {string} name */
export function timelineTab(name) {
  const wanted = Number(here().query.run);
  const load = () => get(`${jobPath(name)}/runs`, { before: wanted ? wanted + 1 : null, limit: 2 });
  return live(load, (/** @type {RunHistory} */ history) => {
    const [run, earlier] = history.runs;
    if (!run) return panel(empty('It has no run to show.'));
    return card(`Run ${run.run}`, [chart(history.jobs, run), leftOut(history)],
      quiet('Started ', time(run.tries[0].started_at)),
      temporalLink(run.temporal_url),
      earlier && linkButton('Earlier run', jobAddress(name, 'timeline', { run: earlier.run })),
      !!wanted && linkButton('Latest run', jobAddress(name, 'timeline')));
  });
}

/** @param {TreeRow[]} jobs @param {RunRow} run */
function chart(jobs, { run, tries }) {
  const started = tries.flatMap(one => (one.started_at ? [{ ...one, from: Date.parse(one.started_at) }] : []));
  if (started.length === 0) return empty('Nothing has started yet.');
  const start = Math.min(...started.map(one => one.from));
  const span = Math.max(1, ...started.map(one => one.from - start + lengthOf(one)));

  const rows = jobs.map(job => {
    const last = tries.findLast(one => one.job === job.name);
    const bars = started.filter(one => one.job === job.name).map(one => {
      const words = `${job.name}, try ${one.try}: ${one.status}, from ${fullTime(one.from)} for ${took(one)}`;
      return h('a', {
        class: `span ${tone(one.status)} ${job.is_box ? 'thin' : ''}`, href: tryAddress(job, run, one.try), title: words,
        'aria-label': words, style: `--from: ${(one.from - start) / span}; --share: ${lengthOf(one) / span}`,
      });
    });
    return h('tr', { 'data-key': job.name },
      jobTitle(job), h('td', {}, last ? status(last.status) : quiet('not started')), h('td', {}, last && took(last)),
      h('td', { class: 'lane' }, h('div', {}, bars)));
  });
  const axis = h('div', { class: 'axis' }, TICKS.map(share => h('span', {}, share ? `+${duration(share * span)}` : '0')));
  return h('div', { class: 'scroller' }, h('table', {},
    h('thead', {}, h('tr', {}, ['Job', 'Status', 'Took', axis].map(title => h('th', { scope: 'col' }, title)))),
    h('tbody', {}, rows)));
}

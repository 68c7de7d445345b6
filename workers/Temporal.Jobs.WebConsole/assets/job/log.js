import { here, jobAddress } from '../lib/address.js';
import { get, jobPath, request } from '../lib/api.js';
import { h, update } from '../lib/dom.js';
import { live, problem, region } from '../lib/live.js';
import { fullTime } from '../lib/time.js';
import { complain } from '../parts/toast.js';
import { button, card, empty, field, panel, quiet, select } from '../parts/widgets.js';

const STREAMS = { errors: 'Errors', output: 'Output', agent: 'Agent\'s log' };
const OF_PROFILE = { profile_errors: 'Profile\'s errors', profile_output: 'Profile\'s output' };
const FOLLOW_MILLISECONDS = 5000;

/** Each read is a workflow, so a log is read again only while its try runs, and not often. @param {string} name */
export function logTab(name) {
  const { run, try: number, profile } = here().query;
  /** @type {Query | null} */
  let shown = null;
  let last = { state: '', at: 0 };

  /** @param {string} stream @returns {Promise<LogText | Error | null>} */
  const read = async stream => shown && get(`${jobPath(name)}/log`, { ...shown, stream }).catch(error => error);
  const streams = Object.entries({ ...STREAMS, ...(profile && OF_PROFILE) }).map(([stream, title]) =>
    ({ title, view: region(() => read(stream), log => log && logCard(title, log, name, stream)) }));

  /** @param {RunHistory} history */
  function picker(history) {
    const tries = history.runs.flatMap(each => each.tries.toReversed().map(one => ({ ...one, run: each.run })))
      .filter(one => one.machine);
    const chosen = tries.find(one => !run || (`${one.run}` === run && (!number || `${one.try}` === number)));
    if (!chosen) return panel(empty(run ? 'This run was on no machine, so it has no log.' : 'It has not run on any machine.'));

    shown = { run: chosen.run, try: chosen.try };
    const state = JSON.stringify(chosen);
    if (state !== last.state || (!chosen.ended_at && Date.now() - last.at > FOLLOW_MILLISECONDS)) {
      last = { state, at: Date.now() };
      for (const { title, view } of streams) {
        if (!view.hasChildNodes()) update(view, card(title, empty(`Asking the agent of ${chosen.machine}…`)));
        view.refresh();
      }
    }
    /** @param {TryRow & { run: number }} one */
    const option = one => [
      jobAddress(name, 'log', { run: one.run, try: one.try, profile }),
      `${one.run}/${one.try}: ${one.status} on ${one.machine}${one.started_at ? `, ${fullTime(one.started_at)}` : ''}`,
    ];
    const onchange = (/** @type {any} */ event) => (location.hash = event.target.value);
    return h('div', { class: 'filters' },
      field('Run and try', select(tries.map(option), option(chosen)[0], { onchange, 'data-key': state })),
      run && h('a', { href: jobAddress(name, 'log') }, 'Follow the latest'),
      !profile && h('a', { href: jobAddress(name, 'log', { ...here().query, profile: 1 }) }, 'Show what the profile printed'));
  }

  return [live(() => get(`${jobPath(name)}/runs`, { before: run && Number(run) + 1 }), picker), streams.map(each => each.view)];
}

/** @param {string} title @param {LogText | Error} log @param {string} name @param {string} stream */
function logCard(title, log, name, stream) {
  if (log instanceof Error) return card(title, problem(log));
  const size = `${log.offset > 0 ? 'the end of ' : ''}${log.length.toLocaleString('en')} bytes`;
  return card(title,
    log.text ? h('div', { class: 'log', tabindex: 0 }, h('pre', {}, withoutColours(log.text))) : empty('Nothing was written.'),
    quiet([log.file, size].filter(Boolean).join(' · ')),
    log.length > 0 && button('Download', () => download(name, log, stream).catch(complain)));
}

/** @param {string} text */
const withoutColours = text => text.replace(/\x1b\[[\d;]*m/g, '');

/** @param {string} name @param {LogText} log @param {string} stream */
async function download(name, log, stream) {
  const response = await request('GET', `${jobPath(name)}/log/content`, { run: log.run, try: log.try, stream });
  const href = URL.createObjectURL(await response.blob());
  h('a', { href, download: `${name}.${log.run}.${log.try}.${stream}.log` }).click();
  URL.revokeObjectURL(href);
}

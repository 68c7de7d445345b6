import { graphTab } from '../job/graph.js';
import { logTab } from '../job/log.js';
import { runsTab } from '../job/runs.js';
import { summaryTab } from '../job/summary.js';
import { timelineTab } from '../job/timeline.js';
import { address, jobAddress } from '../lib/address.js';
import { get, jobPath } from '../lib/api.js';
import { h, update } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { took } from '../lib/time.js';
import { eventHistory } from '../parts/event-tables.js';
import { sendEvent } from '../parts/send-event.js';
import { sideTag } from '../parts/side.js';
import { status, tally } from '../parts/status.js';
import { actions, button, jobLink, linkButton, prose, temporalLink, time } from '../parts/widgets.js';

/** @typedef {Record<string, (name: string) => Child>} Tabs */

/** @type {Tabs} */
const OF_BOX = { Graph: graphTab, Runs: runsTab, Timeline: timelineTab, Summary: summaryTab, Events: eventHistory };

/** @type {Tabs} */
const OF_OTHERS = { Summary: summaryTab, Log: logTab, Graph: graphTab, Runs: runsTab, Events: eventHistory };

/** @param {string} name @param {string | undefined} tab */
export async function jobPage(name, tab) {
  /** @type {JobDetail} */
  const first = await get(jobPath(name));
  const head = live(() => get(jobPath(name)), header);
  update(head, header(first));
  const tabs = first.job.type === 'BOX' ? OF_BOX : OF_OTHERS;
  const titles = Object.keys(tabs);
  const chosen = titles.find(title => title.toLowerCase() === tab) ?? titles[0];
  return [
    head,
    h('nav', { class: 'tabs', 'aria-label': 'Views of the job' }, titles.map(title =>
      h('a', { href: jobAddress(name, title.toLowerCase()), 'aria-current': title === chosen && 'page' }, title))),
    tabs[chosen](name),
  ];
}

/** The events that an operator is most likely to want. @param {Status} word @returns {Record<string, string>} */
function usualEvents(word) {
  const force = { 'Force start': 'FORCE_STARTJOB' };
  if (word === 'RUNNING' || word === 'STARTING') return { Kill: 'KILLJOB' };
  if (word === 'ON_HOLD') return { 'Off hold': 'JOB_OFF_HOLD', ...force };
  if (word === 'ON_ICE') return { 'Off ice': 'JOB_OFF_ICE', ...force };
  return { ...force, Start: 'STARTJOB', Hold: 'JOB_ON_HOLD', Ice: 'JOB_ON_ICE' };
}

/** @param {JobDetail} detail */
function header({ job, boxes, attributes, execute_refusal: refusal, temporal_url: temporal }) {
  /** @type {[string, Child][]} */
  const facts = [
    ['Type', job.type], ['Side', sideTag(job.side)],
    ['Members', job.members.length > 0 && tally(job.members)], ['Machine', job.machine],
    ['Application', job.application], ['Run', job.run > 0 && `${job.run}${job.try > 1 ? `, try ${job.try}` : ''}`],
    ['Started', time(job.started_at)], ['Ended', time(job.ended_at)], [job.ended_at ? 'Took' : 'So far', took(job)],
    ['Exit code', job.exit_code], ['Next start', time(job.next_start)], ['Workflow', temporalLink(temporal)],
  ];
  return [
    h('nav', { class: 'crumbs', 'aria-label': 'Boxes around the job' },
      h('a', { href: address('jobs') }, 'Jobs'), boxes.map(box => [' / ', jobLink(box)])),
    h('div', { class: 'heading' },
      h('h1', {}, job.name), status(job.status),
      actions(
        Object.entries(usualEvents(job.status)).map(([text, event]) =>
          button(text, () => sendEvent({ event, job: job.name }), { disabled: !!refusal, title: refusal, 'data-key': event })),
        button('Other event…', () => sendEvent({ event: 'COMMENT', job: job.name })),
        linkButton('Edit', address('editor', { job: job.name })))),
    h('p', { class: 'description' }, prose(attributes.find(each => each.name === 'description')?.value)),
    h('dl', { class: 'facts' }, facts.filter(([, value]) => value || value === 0).map(([title, value]) =>
      h('div', {}, h('dt', {}, title), h('dd', {}, value)))),
  ];
}

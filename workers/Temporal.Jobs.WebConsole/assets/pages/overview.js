import { address } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { took } from '../lib/time.js';
import { alarmTable } from '../parts/alarm-table.js';
import { sign, status, tone } from '../parts/status.js';
import { card, heading, jobLink, row, table, time } from '../parts/widgets.js';

const SHOWN = 6;

/** @type {Record<string, Status[]>} */
const GROUPS = {
  Failed: ['FAILURE', 'TERMINATED'],
  Waiting: ['QUE_WAIT', 'PEND_MACH', 'RESWAIT', 'RESTART'],
  Running: ['RUNNING', 'STARTING'],
  Activated: ['ACTIVATED'],
  'Set aside': ['ON_HOLD', 'ON_ICE', 'ON_NOEXEC'],
  Succeeded: ['SUCCESS'],
  Inactive: ['INACTIVE'],
};
const IN_PROGRESS = [...GROUPS.Running, ...GROUPS.Waiting];

/** @param {Status[]} statuses */
const jobsIn = statuses => address('jobs', { status: statuses.join() });

/** @param {Query} query @returns {Promise<JobPage>} */
const firstJobs = query => get('/jobs', { order: 'changed', limit: SHOWN, ...query });

/** @param {JobPage} page @param {Status[]} statuses */
const rest = (page, statuses) => page.total > SHOWN && h('a', { href: jobsIn(statuses) }, `All ${page.total}`);

const load = () => Promise.all([
  firstJobs({ status: GROUPS.Failed.join() }), firstJobs({ status: IN_PROGRESS.join() }), firstJobs({ order: 'next_start' }),
  get('/alarms', { limit: SHOWN }),
]);

export const overviewPage = () => [heading('Overview'), live(load, ([failed, busy, next, alarms]) => [
  h('div', { class: 'tiles' }, Object.entries(GROUPS).map(([title, statuses]) => {
    const count = failed.statuses.filter(each => statuses.includes(each.status)).reduce((sum, each) => sum + each.count, 0);
    return h('a', { class: `tile ${count ? tone(statuses[0]) : 'idle'}`, href: jobsIn(statuses) },
      h('span', {}, sign(statuses[0]), title), h('strong', {}, count.toLocaleString('en')));
  })),
  h('div', { class: 'columns' },
    card('Failed', table(['Job', 'Status', 'Ended', 'Exit code'], failed.jobs.map(job =>
      row(job.name, jobLink(job.name), status(job.status), time(job.ended_at), job.exit_code)), 'No job has failed.'),
    rest(failed, GROUPS.Failed)),
    card('In progress', table(['Job', 'Status', 'For'], busy.jobs.map(job =>
      row(job.name, jobLink(job.name), status(job.status), took(job))), 'No job is running.'),
    rest(busy, IN_PROGRESS))),
  card('Alarms', alarmTable(alarms, 'No alarm needs anybody.'), h('a', { href: address('alarms') }, 'All alarms')),
  card('Next starts', table(['Job', 'Next start', 'Status', 'Application'], next.jobs.filter(job => job.next_start).map(job =>
    row(job.name, jobLink(job.name), time(job.next_start), status(job.status), job.application)), 'No job has a start time.')),
])];

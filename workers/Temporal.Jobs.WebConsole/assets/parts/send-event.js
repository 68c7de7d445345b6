import { get, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { refreshAll } from '../lib/live.js';
import { fullTime, zoneName } from '../lib/time.js';
import { confirm } from './dialog.js';
import { complain, toast } from './toast.js';
import { field, select } from './widgets.js';

const LOOKS_AT_OUTCOME = 20;

/** @type {Record<string, string>} */
const EFFECTS = {
  STARTJOB: 'Starts the job if its conditions hold.',
  FORCE_STARTJOB: 'Starts the job now, whatever its conditions.',
  KILLJOB: 'Ends the job as TERMINATED.',
  JOB_ON_HOLD: 'Keeps the job from starting. Jobs that wait for it go on waiting.',
  JOB_OFF_HOLD: 'Releases the job. It starts at once if its conditions hold.',
  JOB_ON_ICE: 'Takes the job out of the flow. Jobs that wait for its success no longer do.',
  JOB_OFF_ICE: 'Puts the job back into the flow.',
  JOB_ON_NOEXEC: 'Lets the job succeed in its turn without running its command.',
  JOB_OFF_NOEXEC: 'Lets the job run its command again.',
  CHANGE_STATUS: 'Sets the status, which can start other jobs. It neither starts nor ends a process.',
  CHANGE_PRIORITY: 'Sets the queue priority of the next run.',
  SEND_SIGNAL: 'Sends signals to the running command.',
  RELEASE_RESOURCE: 'Frees the resources that the job holds.',
  DELETEJOB: 'Deletes the job, and if it is a box, all inside it. This cannot be undone.',
  AGGREGATE: 'Brings the statistics of autoaggr up to date.',
  MACH_OFFLINE: 'Takes the machine out of service. Its jobs wait in PEND_MACH, and those that are running go on.',
  MACH_ONLINE: 'Puts the machine back in service. The jobs that wait for it start.',
  COMMENT: 'Adds the comment to the history.',
  ALARM: 'Raises an alarm.',
  SET_GLOBAL: 'Sets a global, which can start jobs. The value DELETE removes it.',
  STOP_DEMON: 'Stops every scheduler. No job starts until one is started again.',
};

/** @param {string} event */
const takesJob = event => !['SET_GLOBAL', 'STOP_DEMON', 'AGGREGATE', 'MACH_OFFLINE', 'MACH_ONLINE'].includes(event);

/** @param {string} event @param {EventBody} given */
function fieldsOf(event, given) {
  /** @param {string} label @param {keyof EventBody} name @param {Props} props */
  const input = (label, name, props = {}) =>
    field(label, h('input', { name, value: `${given[name] ?? ''}`, required: true, autocomplete: 'off', ...props }));
  const statuses = ['SUCCESS', 'FAILURE', 'TERMINATED', 'INACTIVE', 'RUNNING', 'STARTING'];
  /** @type {Record<string, Child>} */
  const own = {
    CHANGE_STATUS: field('Status', select(statuses, given.status, { name: 'status' })),
    CHANGE_PRIORITY: input('Priority', 'priority', { type: 'number', min: 0 }),
    SEND_SIGNAL: input('Signals', 'signals', { placeholder: '15, 9', pattern: String.raw`\s*-?\d+(\s*,\s*-?\d+)*\s*` }),
    ALARM: input('Alarm', 'alarm', { placeholder: 'JOBFAILURE' }),
    MACH_OFFLINE: input('Machine', 'machine'),
    MACH_ONLINE: input('Machine', 'machine'),
    SET_GLOBAL: [
      input('Global', 'global', { autofocus: !given.global }), input('Value', 'value', { required: false, autofocus: true }),
    ],
  };
  return h('div', {},
    h('p', { class: 'hint' }, EFFECTS[event]),
    !given.job && takesJob(event) && input('Job', 'job', { required: event !== 'COMMENT' && event !== 'ALARM' }),
    own[event]);
}

/** Asks for confirmation and a comment, and sends the event. @param {EventBody} given */
export function sendEvent(given) {
  // A second press after a lost answer must not start the job twice.
  const id = crypto.getRandomValues(new BigUint64Array(2)).join('-');
  const details = h('div', {}, fieldsOf(given.event, given));
  const events = Object.keys(EFFECTS).filter(event => !given.job || takesJob(event));
  const onchange = (/** @type {any} */ event) => details.replaceChildren(fieldsOf(event.target.value, given));
  const content = [
    field('Event', select(events, given.event, { name: 'event', onchange })),
    details,
    field('Comment', h('input', { name: 'comment', autocomplete: 'off', autofocus: !!given.job })),
    field(`When (${zoneName()}); leave empty for now`, h('input', { name: 'at', type: 'datetime-local' })),
  ];
  confirm(given.job ? `Send an event to ${given.job}` : 'Send an event', content, 'Send', async values => {
    const body = {
      job: given.job, ...values, id,
      comment: values.comment || null,
      at: values.at ? `${values.at}${zoneName() === 'UTC' ? 'Z' : ''}` : null,
      priority: values.priority ? Number(values.priority) : null,
      signals: values.signals?.split(',').map(Number),
    };
    tellOutcome(await post('/sent-events', body), !!values.at).catch(complain);
  });
}

/** @param {SentRow} sent @param {boolean} isForLater */
async function tellOutcome(sent, isForLater) {
  const what = [sent.sent.event, sent.sent.job ?? sent.sent.global ?? sent.sent.machine].filter(Boolean).join(' for ');
  if (isForLater) return toast(`${what} is set for ${fullTime(sent.due_at)}.`);
  for (let looks = 0; sent.state === 'waiting' && looks < LOOKS_AT_OUTCOME; looks++) {
    await new Promise(resume => setTimeout(resume, 250));
    sent = await get(`/sent-events/${sent.id}`);
  }
  if (sent.state === 'waiting') toast(`${what} is stored, and waits for a scheduler.`);
  else if (sent.error) toast(`${what} failed: ${sent.error}`, true);
  else if (sent.note) toast([sent.sent.job, sent.note].filter(Boolean).join(': '), true);
  else toast(`${what} was processed.`);
  await refreshAll();
}

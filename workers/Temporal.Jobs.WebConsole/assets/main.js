import { here, remember } from './lib/address.js';
import { ApiError, get, signIn } from './lib/api.js';
import { h } from './lib/dom.js';
import { problem, refreshAll } from './lib/live.js';
import { setClock } from './lib/time.js';
import { alarmsPage } from './pages/alarms.js';
import { calendarsPage } from './pages/calendars.js';
import { editorPage } from './pages/editor.js';
import { eventsPage } from './pages/events.js';
import { globalsPage } from './pages/globals.js';
import { jobPage } from './pages/job.js';
import { jobsPage } from './pages/jobs.js';
import { machinesPage } from './pages/machines.js';
import { migrationPage } from './pages/migration.js';
import { overviewPage } from './pages/overview.js';
import { signInPage } from './pages/sign-in.js';
import { frame } from './parts/frame.js';
import { onKey } from './parts/keys.js';

const POLL_MILLISECONDS = 1500;

// Running times and a scheduler's absence change no version.
const STALE_MILLISECONDS = 6000;

/** @type {import('./parts/frame.js').Section[]} */
const SECTIONS = [
  { path: '', title: 'Overview', page: overviewPage },
  { path: 'jobs', title: 'Jobs', page: jobsPage },
  { path: 'alarms', title: 'Alarms', page: alarmsPage },
  { path: 'events', title: 'Events', page: eventsPage },
  { path: 'machines', title: 'Machines', page: machinesPage },
  { path: 'globals', title: 'Globals', page: globalsPage },
  { path: 'calendars', title: 'Calendars', page: calendarsPage },
  { path: 'editor', title: 'JIL editor', page: editorPage },
  { path: 'migration', title: 'Migration', page: migrationPage },
];

const view = frame(SECTIONS);
let shown = { version: '', at: 0 };
let visits = 0;
let isSignedOut = false;

async function navigate() {
  const visit = ++visits;
  const { code, failed } = here().query;
  if (code || failed) remember({ code: null, failed: null });
  const isRefused = code ? await signIn(code).then(() => false, () => true) : false;
  if (isSignedOut || code || visit === 1) await look();
  if (isSignedOut) return document.body.replaceChildren(await signInPage(isRefused ? 'link' : failed));

  const [first, name, tab] = here().path.split('/');
  const section = SECTIONS.find(each => each.path === first);
  const open = async () => (first === 'jobs' && name
    ? jobPage(decodeURIComponent(name), tab)
    : section?.page() ?? h('h1', {}, 'There is no such page'));
  const content = await open().catch(problem);
  if (visit === visits) view.show(section, content, first === 'jobs' && name ? name : null);
}

/** Asks how the instance is, and returns its version if there is an answer. */
async function look() {
  try {
    /** @type {InstanceState} */
    const instance = await get('/instance');
    isSignedOut = false;
    setClock(instance);
    view.tell(instance);
    return instance.version;
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) isSignedOut = true;
    else view.tellOutage(error);
    return null;
  }
}

async function follow() {
  if (!isSignedOut) {
    const version = await look();
    if (isSignedOut) await navigate();
    else if (version && !document.hidden && (version !== shown.version || Date.now() - shown.at > STALE_MILLISECONDS)) {
      shown = { version, at: Date.now() };
      await refreshAll();
    }
  }
  setTimeout(follow, POLL_MILLISECONDS);
}

addEventListener('hashchange', navigate);
addEventListener('keydown', onKey);
await navigate();
setTimeout(follow, POLL_MILLISECONDS);

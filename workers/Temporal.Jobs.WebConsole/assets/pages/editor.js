import { address, here, jobAddress } from '../lib/address.js';
import { get, jobPath, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live, region } from '../lib/live.js';
import { codeEditor } from '../parts/code-editor.js';
import { confirm } from '../parts/dialog.js';
import { complain, toast } from '../parts/toast.js';
import { button, card, diff, empty, heading, linkButton, row, table } from '../parts/widgets.js';

const TEMPLATES = new Map([
  ['job', 'insert_job: new_job   job_type: CMD\nmachine: localhost\ncommand: echo hello\n'],
  ['monitor', 'insert_monbro: new_monitor\nmode: m\nalarm: y\nfailure: y\n'],
]);

/** Unsaved text, by address, so that a look at another page loses nothing. @type {Map<string, string>} */
const drafts = new Map();
addEventListener('beforeunload', event => drafts.size > 0 && event.preventDefault());

/** @param {Record<string, string>} query @returns {Promise<string>} */
async function storedText({ job, monitor, new: kind }) {
  if (job) return (await get(jobPath(job))).jil;
  if (monitor) return (await get('/monitors')).find((/** @type {MonitorRow} */ each) => each.name === monitor)?.jil ?? '';
  return TEMPLATES.get(kind) ?? '';
}

export async function editorPage() {
  const [{ query }, key] = [here(), location.hash];
  let loaded = await storedText(query);
  let stored = loaded;
  const editor = codeEditor('JIL', drafts.get(key) ?? stored, () => {
    if (editor.text() === stored) drafts.delete(key);
    else drafts.set(key, editor.text());
    review.refresh();
  });
  /** @param {string} jil @returns {Promise<JilReview>} */
  const check = jil => post('/jil/check', { jil });
  /** @type {Region} */
  const review = region(() => check(editor.text()), ({ findings, changes }) => [
    card('Findings', findings.length > 0 ? editor.list(findings) : empty('Nothing was found.')),
    card('Changes', changes.length > 0 ? changeList(changes) : empty('Saving this would change nothing.')),
  ]);

  /** Checks once more, so that what is confirmed is what is saved. */
  async function save() {
    const jil = editor.text();
    const { revision, findings, changes } = await check(jil);
    review.refresh();
    if ((query.job || query.monitor) && await storedText(query) !== loaded)
      return toast('Nothing was saved: somebody has changed this definition. Copy your text, and load the page again.', true);
    if (findings.some(each => each.severity === 'error')) return toast('Nothing was saved: mend the errors first.');
    if (changes.length === 0) return toast('There is nothing to save.');
    confirm('Save these changes', [findings.length > 0 && editor.list(findings), changeList(changes)], 'Save', async () => {
      await post('/jil', { jil, revision });
      stored = jil;
      loaded = await storedText(query).catch(() => '');
      drafts.delete(key);
      toast('The changes are saved.');
      if (query.job && !changes.some(each => each.action === 'delete')) location.hash = jobAddress(query.job);
      else review.refresh();
    });
  }

  return [
    heading(query.job || query.monitor ? `Edit ${query.job ?? query.monitor}` : 'JIL editor',
      [...TEMPLATES.keys()].map(kind => linkButton(`New ${kind}`, address('editor', { new: kind }))),
      button('Revert', () => editor.set(stored)),
      button('Save…', () => save().catch(complain), { class: 'primary' })),
    h('p', { class: 'description' }, 'Any JIL will do. An insert of something that exists replaces its whole definition.'),
    h('div', { class: 'columns wide-first' }, editor.element, h('div', {}, review, !query.job && monitors())),
  ];
}

const monitors = () => live(() => get('/monitors'), (/** @type {MonitorRow[]} */ all) =>
  all.length > 0 && card('Monitors and reports', table(['Name', 'Kind'], all.map(({ name, is_report: isReport }) =>
    row(name, h('a', { href: address('editor', { monitor: name }) }, name), isReport ? 'report' : 'monitor')))));

/** @param {ChangeRow[]} changes */
const changeList = changes => h('div', { class: 'diff' }, changes.map(change => [
  h('h3', {}, `${change.action} ${change.kind} ${change.name}`),
  change.attributes.map(({ name, from, to }) => diff(from.map(old => `${name}: ${old}`), to.map(value => `${name}: ${value}`))),
]));

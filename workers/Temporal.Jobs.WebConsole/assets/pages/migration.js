import { address, here } from '../lib/address.js';
import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { live, problem } from '../lib/live.js';
import { browse, olderAndNewest, PAGE } from '../parts/browsing.js';
import { button, card, heading, jobLink, prose, quiet, row, table, time } from '../parts/widgets.js';

const TITLES = ['Application', 'In AutoSys', 'On neither side', 'Moved', 'Days shadowed', 'Starts as expected', 'Differences'];
const NO_BRIDGE = 'No bridge has copied any job. "tjobs bridge --autosys DIR" starts one.';

export function migrationPage() {
  /** @type {Region} */
  const differences = live(
    () => get('/migration/differences', { application: here().query.application, before: here().query.before, limit: PAGE }),
    found => differenceCard(found, differences));
  return [
    heading('Migration'),
    live(() => get('/migration'), (/** @type {MigrationState} */ { bridge, applications }) => [
      bridge && bridgeState(bridge),
      card('Applications', table(TITLES, applications.map(each => rowOf(each, differences)), NO_BRIDGE)),
    ]),
    differences,
  ];
}

/** @param {BridgeRow} bridge */
const bridgeState = ({ host, looked_at: at, unsent, trouble }) => [
  trouble && problem(`The bridge on ${host} ${trouble}, so no status or global passes either way.`),
  h('p', {}, quiet(
    `The bridge on ${host} `, at ? ['last looked at AutoSys at ', time(at)] : 'has not looked at AutoSys yet', '.',
    unsent > 0 && ` Changes that AutoSys has yet to be sent: ${unsent}.`)),
];

/** @param {ApplicationProgress} progress @param {Region} differences */
function rowOf({ application, in_autosys: there, moving, moved, days, agreed, differences: count }, differences) {
  const show = () => browse(differences, { application, before: null });
  return row(application,
    application ? h('a', { class: 'name', href: address('jobs', { application }) }, application) : quiet('(none)'),
    there, moving > 0 ? h('strong', { class: 'ink bad' }, moving) : 0, moved, days, agreed,
    count > 0 ? button(count, show, { class: 'chip bad', 'aria-label': `Differences of ${application || 'any job'}` }) : 0);
}

/** @param {ShadowDifference[]} found @param {Region} list */
function differenceCard(found, list) {
  const { application } = here().query;
  const rows = found.map(each =>
    row(each.id, time(each.at), jobLink(each.job), each.application, h('strong', {}, each.kind), prose(each.cause)));
  return card(application ? `Differences of ${application}` : 'Differences',
    [
      table(['Time', 'Job', 'Application', 'Difference', 'Cause'], rows, 'None has been found.'),
      olderAndNewest(found[PAGE - 1]?.id, list),
    ],
    application && button('Show all', () => browse(list, { application: null, before: null })));
}

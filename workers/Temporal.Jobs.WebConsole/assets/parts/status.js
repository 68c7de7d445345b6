import { h, svg } from '../lib/dom.js';

/** A tone and a sign for each status, the most pressing first. @type {Record<Status, [string, string]>} */
const LOOKS = {
  FAILURE: ['bad', 'M4 4l8 8M12 4l-8 8'],
  TERMINATED: ['bad', 'M4 4h8v8H4z'],
  PEND_MACH: ['wait', 'M8 3v6M8 12.5v.1'],
  RESTART: ['wait', 'M12.5 9a4.6 4.6 0 1 1-1.2-4.2L13 6.5M13 3v3.5H9.5'],
  QUE_WAIT: ['wait', 'M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11M8 5v3l2 1.5'],
  RESWAIT: ['wait', 'M4.5 3h7l-7 10h7z'],
  RUNNING: ['busy', 'M5 3.5l7.5 4.5L5 12.5z'],
  STARTING: ['busy', 'M4 4l4 4l-4 4M9 4l4 4l-4 4'],
  ACTIVATED: ['armed', 'M8 3.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9'],
  ON_HOLD: ['held', 'M5.5 4v8M10.5 4v8'],
  ON_ICE: ['iced', 'M8 2.5v11M3.2 5.2l9.6 5.6M12.8 5.2l-9.6 5.6'],
  ON_NOEXEC: ['held', 'M4 4l5 4l-5 4M12 4v8'],
  SUCCESS: ['good', 'M3.5 8.5l3 3l6-7'],
  INACTIVE: ['idle', 'M8 6.8a1.2 1.2 0 1 0 0 2.4a1.2 1.2 0 0 0 0-2.4'],
};

/** @param {Status} word */
export const tone = word => LOOKS[word][0];

/** @param {Status} word @param {Props} place */
export const sign = (word, place = {}) => svg('svg',
  { class: 'sign', viewBox: '0 0 16 16', width: 14, height: 14, 'aria-hidden': 'true', ...place },
  svg('path', { d: LOOKS[word][1] }));

/** @param {Status} word */
export const status = word => h('span', { class: `status ${tone(word)}` }, sign(word), word);

/** @template {{ status: Status }} T @param {T[]} items */
export function mostPressingFirst(items) {
  const order = Object.keys(LOOKS);
  return items.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
}

/** @param {StatusCount[]} counts */
export const tally = counts => mostPressingFirst(counts).map(each => h('span',
  { class: `tally ${tone(each.status)}`, title: `${each.count} ${each.status}` },
  sign(each.status), each.count, h('span', { class: 'unseen' }, ` ${each.status}`)));

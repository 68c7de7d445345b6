import { h } from '../lib/dom.js';

/** @type {Record<Side, string | null>} */
const WORDS = { here: null, autosys: 'in AutoSys', neither: 'on neither side', moved: 'moved here' };

/** Shows nothing for a job that never came through the bridge. @param {Side} side */
export const sideTag = side => WORDS[side] && h('span', { class: side === 'neither' ? 'tag ink bad' : 'tag' }, WORDS[side]);

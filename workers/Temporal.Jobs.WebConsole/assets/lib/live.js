import { ApiError } from './api.js';
import { h, update } from './dom.js';

/** @type {Set<Region>} */
const regions = new Set();

/**
 * A part of a page that is loaded and drawn again on `refresh`. One load runs at a time, and the last asked for is shown.
 * @template T @param {() => Promise<T>} load @param {(data: T) => Child} draw @returns {Region}
 */
export function region(load, draw) {
  const element = h('div', { 'aria-busy': 'true' });
  let latest = Promise.resolve();
  let isQueued = false;

  async function run() {
    isQueued = false;
    try {
      update(element, draw(await load()));
    } catch (error) {
      // The banner tells of an outage, and what was last known is worth more than an empty page.
      const isOutage = error instanceof ApiError && [0, 503].includes(error.status);
      if (!isOutage || !element.hasChildNodes()) update(element, problem(error));
    }
    element.removeAttribute('aria-busy');
  }

  function refresh() {
    if (!isQueued) latest = latest.then(run);
    isQueued = true;
    return latest;
  }

  refresh();
  return Object.assign(element, { refresh });
}

/** A region that follows the instance. @template T @param {() => Promise<T>} load @param {(data: T) => Child} draw */
export function live(load, draw) {
  const made = region(load, draw);
  regions.add(made);
  return made;
}

export async function refreshAll() {
  for (const each of regions) if (!each.isConnected) regions.delete(each);
  await Promise.all([...regions].map(each => each.refresh()));
}

/** @param {unknown} error */
export function problem(error) {
  return h('p', { class: 'notice bad', role: 'alert' }, error instanceof Error ? error.message : `${error}`);
}

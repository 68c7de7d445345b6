// Times are shown in the instance's zone, as start_times and the commands' reports are, and by the database's clock.

let format = formatIn('UTC');
let lead = 0;

/** @param {string} timeZone */
function formatIn(timeZone) {
  return new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
}

/** @param {InstanceState} instance */
export function setClock(instance) {
  lead = Date.parse(instance.now) - Date.now();
  try {
    format = formatIn(instance.time_zone);
  } catch {
    // Browsers know no POSIX zone. The page names the zone that it uses.
    format = formatIn('UTC');
  }
}

const now = () => Date.now() + lead;

export const zoneName = () => format.resolvedOptions().timeZone;

/** As 2030-12-24 18:00:00. @param {string | number} time */
export const fullTime = time => format.format(new Date(time));

export const today = () => fullTime(now()).slice(0, 10);

/** Without the date if that is today's. @param {string} time */
export const shortTime = time => fullTime(time).replace(`${today()} `, '');

/** @param {{ started_at: Time, ended_at: Time }} run */
export const lengthOf = run =>
  (run.started_at ? Math.max(0, (run.ended_at ? Date.parse(run.ended_at) : now()) - Date.parse(run.started_at)) : 0);

/** @param {number} milliseconds */
export function duration(milliseconds) {
  const seconds = Math.round(milliseconds / 1000);
  if (milliseconds < 9950) return `${(milliseconds / 1000).toFixed(1)}s`;
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)}m ${seconds % 60}s`;
  return `${Math.floor(seconds / 3600)}h ${Math.floor(seconds / 60) % 60}m`;
}

/** @param {{ started_at: Time, ended_at: Time }} run */
export const took = run => (run.started_at ? duration(lengthOf(run)) : '');

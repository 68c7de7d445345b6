// All that chooses a view is in the address, after the #, so that any view can be bookmarked or sent to a colleague.

/** @param {Query} query */
export function queryText(query) {
  const given = Object.entries(query).filter(([, value]) => value !== null && value !== undefined && value !== '');
  return given.length ? `?${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}` : '';
}

export function here() {
  const [path, query] = location.hash.replace(/^#\/?/, '').split('?', 2);
  return { path, query: Object.fromEntries(new URLSearchParams(query)) };
}

/** @param {string} path @param {Query} query */
export const address = (path, query = {}) => `#/${path}${queryText(query)}`;

/** @param {string} name @param {string} tab @param {Query} [query] */
export const jobAddress = (name, tab = '', query) => address(`jobs/${encodeURIComponent(name)}${tab && `/${tab}`}`, query);

/** Changes the query without leaving the page. @param {Query} changes */
export function remember(changes) {
  history.replaceState(null, '', address(here().path, { ...here().query, ...changes }));
}

import { queryText } from './address.js';

// Half of the session, whose other half is a cookie that no script can read.
const PROOF = 'csrf-token';

export class ApiError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} method @param {string} path @param {Query} query @param {object} [body] */
export async function request(method, path, query = {}, body) {
  const response = await fetch(`/api/v1${path}${queryText(query)}`, {
    method,
    headers: { 'X-CSRF-Token': localStorage.getItem(PROOF) ?? '', ...(body && { 'Content-Type': 'application/json' }) },
    body: body && JSON.stringify(body),
  }).catch(() => Promise.reject(new ApiError(0, 'the console cannot be reached')));
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new ApiError(response.status, problem.detail ?? problem.title ?? `the answer was ${response.status}`);
}

/** @param {string} path @param {Query} [query] @returns {Promise<any>} */
export const get = async (path, query) => (await request('GET', path, query)).json();

/** @param {string} path @param {object} body @returns {Promise<any>} */
export const post = async (path, body) => (await request('POST', path, {}, body)).json();

/** @param {string} name */
export const jobPath = name => `/jobs/${encodeURIComponent(name)}`;

/** @param {string} code */
export async function signIn(code) {
  localStorage.setItem(PROOF, (await post('/session', { code })).csrf_token);
}

export async function signOut() {
  await request('DELETE', '/session');
  localStorage.removeItem(PROOF);
}

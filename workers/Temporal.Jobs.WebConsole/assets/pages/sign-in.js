import { get } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { problem } from '../lib/live.js';

const FAILURES = new Map([
  ['link', 'This link has been used, or is too old.'],
  ['account', 'Your account may not use this console. The console\'s log says why.'],
  ['provider', 'Signing in through the provider failed. The console\'s log says why.'],
]);

/** @param {string} failure */
export async function signInPage(failure) {
  const ways = await get('/sign-in').catch(() => ({ oidc: false }));
  document.title = 'Sign in · Temporal.Jobs';
  return h('main', { class: 'sign-in card' },
    h('img', { src: '/icon.svg', alt: '' }),
    h('h1', {}, 'Sign in to Temporal.Jobs'),
    FAILURES.has(failure) && problem(FAILURES.get(failure)),
    ways.oidc && h('a', { class: 'button primary', href: '/api/v1/sign-in/oidc' }, 'Sign in with your account'),
    h('p', {}, ways.oidc ? 'Or get' : 'Get', ' a one-time link where the instance runs:'),
    h('pre', {}, 'tjobs console link'));
}

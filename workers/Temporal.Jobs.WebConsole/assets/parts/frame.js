import { address } from '../lib/address.js';
import { signOut } from '../lib/api.js';
import { h, update } from '../lib/dom.js';
import { problem } from '../lib/live.js';
import { fullTime, zoneName } from '../lib/time.js';
import { toasts } from './toast.js';
import { button } from './widgets.js';

/** @typedef {{ path: string, title: string, page: () => Child | Promise<Child> }} Section */

/** What surrounds every page. @param {Section[]} sections */
export function frame(sections) {
  const [name, badge, foot] = [h('strong'), h('span'), h('footer')];
  const [banner, main] = [h('div', { class: 'banner' }), h('main', { tabindex: -1 })];
  const links = sections.map(each => h('a', { href: address(each.path) }, each.title, each.path === 'alarms' && badge));
  const root = h('div', { class: 'frame' },
    button('Skip to the page', () => main.focus(), { class: 'skip' }),
    h('header', {},
      h('div', { class: 'brand' }, h('img', { src: '/icon.svg', alt: '' }), h('div', {}, name, h('small', {}, 'Temporal.Jobs'))),
      h('nav', { 'aria-label': 'Sections' }, links),
      foot),
    h('div', {}, banner, main),
    toasts);
  const title = { alarms: '', page: '', instance: '' };
  const entitle = () => (document.title = `${title.alarms}${title.page} · ${title.instance}`);

  return {
    /** @param {Section | undefined} section @param {Child} content @param {string | null} subject */
    show(section, content, subject) {
      if (!root.isConnected) document.body.replaceChildren(root);
      links.forEach((link, at) => (link.ariaCurrent = sections[at] === section ? 'page' : null));
      document.querySelector('dialog')?.close();
      main.replaceChildren(h('div', { class: 'page' }, content));
      main.focus({ preventScroll: true });
      scrollTo(0, 0);
      title.page = subject ?? section?.title ?? '';
      entitle();
    },

    /** @param {InstanceState} instance */
    tell(instance) {
      const { open_alarms: open, scheduler_trouble: trouble } = instance;
      update(name, instance.name);
      update(badge, open > 0 && h('span', { class: 'badge' }, open, h('span', { class: 'unseen' }, ' open')));
      update(foot, [
        h('div', {}, fullTime(instance.now).slice(0, 16), ' ', h('br'), zoneName()),
        h('div', { class: 'user' }, instance.user),
        button('Sign out', () => signOut().finally(() => location.reload())),
      ]);
      update(banner, trouble && problem(`No scheduler is processing events: ${trouble}.`));
      Object.assign(title, { alarms: open ? `(${open}) ` : '', instance: instance.name });
      entitle();
    },

    /** @param {unknown} error */
    tellOutage(error) {
      update(banner, problem(`This page is out of date: ${error instanceof Error ? error.message : error}.`));
    },
  };
}

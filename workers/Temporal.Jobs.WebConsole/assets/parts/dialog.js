import { h, update } from '../lib/dom.js';
import { problem, refreshAll } from '../lib/live.js';
import { actions, button } from './widgets.js';

/**
 * Asks before acting. If `act` fails, the dialog stays open with the reason and all that was typed.
 * @param {string} title @param {Child} content @param {string} verb
 * @param {(values: Record<string, string>) => Promise<unknown>} act
 */
export function confirm(title, content, verb, act) {
  const [fault, submit] = [h('div'), h('button', { class: 'primary' }, verb)];
  const form = h('form', { onsubmit },
    h('h2', { id: 'dialog-title' }, title), content, fault, actions(button('Cancel', () => dialog.close()), submit));
  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', { 'aria-labelledby': 'dialog-title', onclose: () => dialog.remove() }, form);
  document.body.append(dialog);
  dialog.showModal();

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    submit.disabled = true;
    try {
      await act(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, `${value}`])));
      dialog.close();
      refreshAll();
    } catch (error) {
      update(fault, problem(error));
    }
    submit.disabled = false;
  }
}

// The server holds all state and streams each part of it when it changes. The page draws it, and posts requests.
import { $, fill, h, notice } from './dom.js';

export const state = {};
const watchers = [];
const clockOffsets = [];

/** Calls draw(state) whenever one of the named parts changes. */
export const watch = (parts, draw) => watchers.push({ parts, draw });

function update(changes) {
  Object.assign(state, changes);
  watchers.filter(({ parts }) => parts.some((part) => part in changes)).forEach(({ draw }) => draw(state));
}

export function listen() {
  const events = new EventSource('api/events');
  events.onopen = () => {
    clockOffsets.length = 0;
    update({ serverLost: false });
  };
  events.onerror = () => {
    events.close();
    update({ serverLost: true });
    setTimeout(listen, 1000);
  };
  events.onmessage = ({ data }) => {
    const { now, ...changes } = JSON.parse(data);
    clockOffsets.push(now - performance.now());
    clockOffsets.splice(0, clockOffsets.length - 100);
    update(changes);
  };
}

/** A time of this page on the server's clock. The message that was least delayed tells the offset. */
export const serverTime = (pageTime) => pageTime + Math.max(...clockOffsets);

export function showError(text) {
  $('#error').hidden = !text;
  const dismiss = h('button', { class: 'quiet', onclick: () => showError(null) }, 'Dismiss');
  fill($('#error'), text && notice({ tone: 'bad', headline: 'That did not work', text }, dismiss));
}

/** Resolves to whether the request succeeded. If it did not, the reason is on the page. */
export async function post(path, body = {}) {
  try {
    const response = await fetch(`api/${path}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (!response.ok) showError((await response.text()) || `The studio answered with status ${response.status}.`);
    return response.ok;
  } catch {
    showError('The studio does not answer. Is "edgebci studio" still running?');
    return false;
  }
}

/** Runs a button's work, and ignores the button meanwhile. Unlike a disabled one, it keeps the keyboard's focus. */
export async function busy(button, work) {
  if (button.ariaDisabled === 'true') return;
  showError(null);
  button.ariaDisabled = 'true';
  try {
    await work();
  } finally {
    button.ariaDisabled = null;
  }
}

/** The second click of a double click is dropped: it would undo a toggle, or repeat what has just been done. */
export const onClick = (button, work) => button.addEventListener('click', (event) => event.detail < 2 && busy(button, work));

export const onSubmit = (form, work) => form.addEventListener('submit', (event) => {
  event.preventDefault();
  busy(form.querySelector('button:not([type])'), () => work(new FormData(form)));
});

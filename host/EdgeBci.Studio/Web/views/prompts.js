import { post, serverTime } from '../server.js';

let reported = null;

export const isActive = (run) => Boolean(run) && run.phase !== 'finished';

export const movement = (name) =>
  ({ left: 'left hand', right: 'right hand', hands: 'both hands', feet: 'both feet' })[name] ?? name;

/**
 * Call once a prompt is in the document. The trial begins when it reaches the screen, which is the start of the frame after
 * the one that paints it. A hidden tab has no frames, so it never reports, and the server pauses.
 */
export function reportShown({ prompt }) {
  if (prompt == null || prompt === reported) return;
  reported = prompt;
  requestAnimationFrame(() => requestAnimationFrame((time) => post('run/shown', { prompt, at: serverTime(time) })));
}

import { fill, h } from '../dom.js';
import { post, serverTime, state } from '../server.js';

const OUTCOMES = { hit: ['✓', 'Right'], wrong: ['✕', 'Wrong'], missed: ['–', 'No answer'] };
let reported = null;

export const isActive = (run) => Boolean(run) && run.phase !== 'finished';

export const movement = (name) =>
  ({ left: 'left hand', right: 'right hand', hands: 'both hands', feet: 'both feet' })[name] ?? name;

export const instruction = (name) => (name === 'rest' ? 'Relax' : `Imagine ${movement(name)}`);

export const togglePause = () => post(state.run?.phase === 'paused' ? 'run/resume' : 'run/pause');

export const drawOutcomes = (list, total, outcomes) => fill(list, Array.from({ length: total }, (_, i) =>
  h('li', { class: outcomes[i], 'aria-label': OUTCOMES[outcomes[i]]?.[1] ?? 'To come' }, OUTCOMES[outcomes[i]]?.[0])));

/** Shows an arena's buttons for a run that is or is not going, and keeps the keyboard's focus among them. */
export function drawControls({ start, pause, stop }, going, run) {
  const focused = [start, pause, stop].find((button) => button === document.activeElement);
  [start.hidden, pause.hidden, stop.hidden] = [going, !going, !going];
  pause.textContent = run?.phase === 'paused' ? 'Resume' : 'Pause';
  pause.classList.toggle('primary', run?.phase === 'paused');
  if (focused?.hidden) (going ? pause : start).focus({ preventScroll: true });
}

/**
 * Call once a prompt is in the document. The trial begins when it reaches the screen, which is the start of the frame after
 * the one that paints it. A hidden tab has no frames, so it never reports, and the server pauses.
 */
export function reportShown({ prompt }) {
  if (prompt == null || prompt === reported) return;
  reported = prompt;
  requestAnimationFrame(() => requestAnimationFrame((time) => post('run/shown', { prompt, at: serverTime(time) })));
}

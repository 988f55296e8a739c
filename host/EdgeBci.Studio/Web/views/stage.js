// The calibration's full-screen cues.
import { $ } from '../dom.js';
import { post } from '../server.js';
import { isActive, movement, reportShown, togglePause } from './prompts.js';

const SHAPES = {
  left: 'M40 24H9M22 10L8 24l14 14',
  right: 'M8 24h31M26 10l14 14-14 14',
  hands: 'M24 40V9M10 22L24 8l14 14',
  feet: 'M24 8v31M10 26l14 14 14-14',
  rest: 'M10 24a14 14 0 1 0 28 0a14 14 0 1 0-28 0',
  cross: 'M24 19v10M19 24h10',
  open: 'M5 24q19-20 38 0q-19 20-38 0M19 24a5 5 0 1 0 10 0a5 5 0 1 0-10 0',
  closed: 'M6 22q18 16 36 0M24 30v6M13 27l-3 5M35 27l3 5',
  pause: 'M19 15v18M29 15v18',
};
const stage = $('#stage');
let lastPhase = null;
let audio = null;

/** Call from a click: browsers allow full screen and sound only then. */
export function prepareStage() {
  audio ??= new AudioContext();
  document.documentElement.requestFullscreen?.().catch(() => {});
}

export function leaveFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen();
}

function beep() {
  if (!audio) return;
  const tone = new OscillatorNode(audio, { frequency: 660 });
  tone.connect(new GainNode(audio, { gain: 0.15 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.3);
}

function picture({ phase, side, classes, note }) {
  switch (phase) {
    case 'cue': return [side % 2 ? 'second' : 'first', SHAPES[classes[side]], movement(classes[side]), ''];
    case 'eyesOpen': return ['', SHAPES.open, 'Eyes open', 'Look here and relax, for half a minute.'];
    case 'eyesClosed': return ['', SHAPES.closed, 'Close your eyes', 'Open them at the tone, in half a minute.'];
    case 'paused': return ['', SHAPES.pause, 'Paused', note];
    case 'ready': return ['rest', SHAPES.cross, 'Get ready', note ?? 'Imagine each movement for as long as its arrow shows.'];
    default: return ['rest', SHAPES.cross, '', note];
  }
}

export function drawStage(run) {
  if (!isActive(run)) {
    if (stage.open) leaveFullScreen();
    stage.close();
    return;
  }
  if (!stage.open) stage.showModal();
  if (run.phase !== lastPhase && [run.phase, lastPhase].includes('eyesClosed')) beep();
  lastPhase = run.phase;

  const [kind, shape, words, note] = picture(run);
  $('#cue').className = kind;
  $('#cue path').setAttribute('d', shape);
  $('#cue p').textContent = words.replace(/^./, (letter) => letter.toUpperCase());
  $('#cue small').textContent = note ?? '';
  const usable = run.classes.map((name, side) => `${run.usable[side]} ${name}`).join(', ');
  $('#stage-count').textContent = `${run.done} of ${run.total} done · usable: ${usable}`;
  Object.assign($('#stage-progress'), { max: run.total, value: run.done });
  $('#stage-pause span').textContent = run.phase === 'paused' ? 'Resume' : 'Pause';
  reportShown(run);
}

for (const [name, work] of [['pause', togglePause], ['redo', () => post('run/redo')], ['stop', () => post('run/stop')]]) {
  $(`#stage-${name}`).onclick = ({ detail }) => detail < 2 && work();
}

// Space always pauses, as its label says, whichever button has the focus. Enter presses that button.
stage.addEventListener('keyup', (event) => {
  if (event.key === ' ') event.preventDefault();
});
stage.addEventListener('keydown', (event) => {
  if (event.key === ' ') event.preventDefault();
  if (event.repeat || event.ctrlKey || event.metaKey) return;
  if (event.key === 'r' || event.key === 'R') post('run/redo');
  if (event.key === ' ') togglePause();
  if (event.key === 'Escape') {
    event.preventDefault();
    post('run/pause');
  }
});

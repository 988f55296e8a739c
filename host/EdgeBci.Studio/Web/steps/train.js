import { $, fill, h, notice, plural, setOptions } from '../dom.js';
import { onSubmit, post, watch } from '../server.js';
import { chosenRuns, drawFiles } from '../views/files.js';
import { drawJob, reportLink, reveal, stats } from '../views/job.js';

const form = $('#train-form');
const NEXT_STEPS = {
  use: ['#push', 'Next: push it'],
  recordMore: ['#calibrate', 'Record more'],
  anotherTask: ['#calibrate', 'Try another task'],
  noControl: ['#fit', 'Check the fit'],
};
const MEANINGS = ['left', 'right', 'hands', 'feet', 'rest'];
let suggestedEyes = null;
let looked = null;

/** Asks for the event codes of the ticked recordings, when those have changed and the step is in view. */
function lookForCodes() {
  const files = chosenRuns(new FormData(form));
  if (location.hash !== '#train' || looked === JSON.stringify(files)) return;
  looked = JSON.stringify(files);
  post('codes', { files });
}

/** Only invariant CSP learns from the recording of eyes open and closed. */
function matchMethodToEyes() {
  const { method, disturbance } = form.elements;
  if (disturbance.value) [method.value, form.querySelector('details').open] = ['icsp', true];
  else if (method.value === 'icsp') method.selectedIndex = 0;
}

watch(['methods'], ({ methods }) => setOptions(form.elements.method, methods.map((name) => [name, name])));

watch(['folder'], ({ folder }) => {
  drawFiles($('#train-files'), folder.recordings, {
    type: 'checkbox',
    suggested: folder.calibrations,
    empty: `There are no recordings in ${folder.path}. Calibrate, or copy some there.`,
  });
  const { disturbance } = form.elements;
  const options = [['', 'none'], ...folder.recordings.map(({ name }) => [name, name])];
  setOptions(disturbance, options, folder.eyes === suggestedEyes ? disturbance.value : folder.eyes ?? '');
  if (folder.eyes !== suggestedEyes) matchMethodToEyes();
  suggestedEyes = folder.eyes;
  lookForCodes();
});

watch(['codes'], ({ codes }) => {
  $('#codes').hidden = codes.length === 0;
  fill($('#codes div'), codes.map(({ code, count }) => h('label', {}, `${code}, ${plural(count, 'time')}`,
    h('select', { name: 'pick' },
      h('option', { value: '' }, 'not a cue'),
      MEANINGS.map((name) => h('option', { value: `${name}=${code}` }, name))))));
});

watch(['link'], ({ link }) => {
  $('#train-rate').textContent = link.board ? `The model will be made for this headset's ${link.board.rate} Hz.` : '';
});

$('#train-files').onchange = lookForCodes;
addEventListener('hashchange', lookForCodes);

form.elements.disturbance.onchange = matchMethodToEyes;

watch(['training'], ({ training }) => {
  drawJob(form, $('#train-report'), training);
  const result = training?.result;
  const [href, label] = NEXT_STEPS[result?.advice] ?? [];
  fill($('#verdict'), result && [
    notice(result.verdict),
    stats(result.figures),
    h('div', { class: 'actions' },
      h('a', { class: 'button primary', href }, label),
      result.advice !== 'use' && h('a', { class: 'button', href: '#push' }, 'Push it anyway'),
      reportLink(result.report),
      h('span', { class: 'hint' }, `Saved as ${result.model}`)),
  ]);
});

onSubmit(form, async (values) => {
  const { method, disturbance, classes, channels } = Object.fromEntries(values);
  const order = (pick) => MEANINGS.indexOf(pick.split('=')[0]);
  const picks = values.getAll('pick').filter(Boolean).sort((a, b) => order(a) - order(b));
  if (await post('train', { files: chosenRuns(values), method, disturbance, classes, channels, picks })) reveal($('#verdict'));
});

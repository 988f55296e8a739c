import { $, fill, notice, setOptions } from '../dom.js';
import { onSubmit, post, watch } from '../server.js';
import { drawStage, leaveFullScreen, prepareStage } from '../views/stage.js';

const form = $('#calibration-form');
const TRIALS_OF_A_CLASS = [10, 20, 30, 50];
const TRIAL_SECONDS = 7.5;

function drawLengths() {
  const { task, trials } = form.elements;
  const chosen = trials.selectedIndex < 0 ? 2 : trials.selectedIndex;
  const counts = TRIALS_OF_A_CLASS.map((each) => each * ({ three: 3, four: 4 }[task.value] ?? 2));
  const label = (count) => `${count} trials, about ${Math.round((count * TRIAL_SECONDS) / 60)} minutes`;
  setOptions(trials, counts.map((count) => [count, label(count)]), counts[chosen]);
  $('#switch-movement').hidden = task.value !== 'switch';
}

watch(['run', 'serverLost'], ({ run, serverLost }) => {
  const calibration = run?.kind === 'calibration' && !serverLost ? run : null;
  const wasOpen = $('#stage').open;
  drawStage(calibration);
  fill($('#calibration-result'), calibration?.summary && notice(calibration.summary));
  $('#calibration-next').hidden = !(calibration?.summary && Math.min(...calibration.usable) >= calibration.fewest);
  form.querySelector('button').classList.toggle('primary', $('#calibration-next').hidden);
  if (wasOpen && !$('#stage').open) {
    // Back, or a reload, may have left another step behind the stage.
    location.hash = '#calibrate';
    $('#calibration-next a').focus({ preventScroll: true });
  }
});

watch(['fit'], ({ fit }) =>
  fill($('#calibration-warning'), ['bad', 'caution'].includes(fit?.advice.tone) && notice(fit.advice)));

form.onchange = drawLengths;
drawLengths();
onSubmit(form, async (values) => {
  prepareStage();
  const task = values.get('task') === 'switch' ? `switch-${values.get('movement')}` : values.get('task');
  if (!await post('calibrate', { task, trials: Number(values.get('trials')), eyes: values.has('eyes') })) leaveFullScreen();
});

import { $, fill, notice } from '../dom.js';
import { onSubmit, post, watch } from '../server.js';
import { drawStage, leaveFullScreen, prepareStage } from '../views/stage.js';

watch(['run', 'serverLost'], ({ run, serverLost }) => {
  const calibration = run?.kind === 'calibration' && !serverLost ? run : null;
  const wasOpen = $('#stage').open;
  drawStage(calibration);
  fill($('#calibration-result'), calibration?.summary && notice(calibration.summary));
  $('#calibration-next').hidden = !(calibration?.summary && calibration.done > 0);
  $('#calibration-form button').classList.toggle('primary', $('#calibration-next').hidden);
  if (wasOpen && !$('#stage').open) $('#calibration-next a').focus({ preventScroll: true });
});

onSubmit($('#calibration-form'), async (form) => {
  prepareStage();
  const started = await post('calibrate', { task: form.get('task'), trials: Number(form.get('trials')), eyes: form.has('eyes') });
  if (!started) leaveFullScreen();
});

import { $, fill, h, notice, setOptions } from '../dom.js';
import { onClick, onSubmit, post, watch } from '../server.js';
import { chosenRuns, drawFiles } from '../views/files.js';
import { drawJob, reportLink, reveal, stats } from '../views/job.js';

const form = $('#explain-form');
let suggestedModel = null;

watch(['folder', 'device'], ({ folder, device }) => {
  if (!folder) return;
  drawFiles($('#explain-files'), folder.recordings, {
    type: 'checkbox',
    suggested: folder.recordings.slice(0, 1).map(({ name }) => name),
    empty: `There are no recordings in ${folder.path}. Play a game, fetch the flight recorder, or copy some there.`,
  });
  const { model } = form.elements;
  const running = device?.model?.file;
  const options = folder.models.map(({ name }) => [name, name === running ? `${name} (on the headset)` : name]);
  setOptions(model, options, running === suggestedModel ? model.value : running);
  suggestedModel = running;
  $('#fetch-logs').disabled = !device;
});

watch(['explanation'], ({ explanation }) => {
  drawJob(form, $('#explain-report'), explanation);
  const result = explanation?.result;
  fill($('#causes'), result && [
    stats(result.figures),
    h('h2', {}, result.causes[0].tone === 'plain' ? 'No cause stands out' : 'Causes, the likeliest first'),
    ...result.causes.map((cause) => notice(cause)),
    h('div', { class: 'actions' }, reportLink(result.report)),
  ]);
});

onSubmit(form, async (values) => {
  const request = { files: chosenRuns(values), model: values.get('model'), classes: values.get('classes') };
  if (await post('explain', request)) reveal($('#causes'));
});
onClick($('#fetch-logs'), () => post('logs'));

import { $, facts, fill, notice } from '../dom.js';
import { onClick, onSubmit, post, state, watch } from '../server.js';
import { drawFiles } from '../views/files.js';

// What was last done. It is shown only while the model that it speaks of is the one that runs.
let last = null;

function done(headline, text, isRunning) {
  last = headline && { tone: 'good', headline, text, isRunning };
  drawResult(state);
}

const drawResult = ({ device }) => fill($('#push-result'), device?.model && last?.isRunning(device.model) ? notice(last) : null);

watch(['folder'], ({ folder }) => drawFiles($('#push-files'), folder.models, {
  type: 'radio',
  suggested: folder.models.slice(0, 1).map(({ name }) => name),
  empty: `There are no models in ${folder.path}. Train one first.`,
}));

watch(['device'], drawResult);
watch(['device'], ({ device }) => {
  const model = device?.model;
  fill($('#installed'), facts(model ? [
    ['Model', model.file ?? 'not one from this folder'],
    ['Checksum', model.checksum],
    ['Commands', model.classes.join(', ')],
    ['Method', model.method],
    ['Kept for rollback', device.previous ?? 'none'],
  ] : [['Model', 'none yet']]));
  $('#rollback').disabled = !device?.previous;
  $('#push-next').hidden = !model;
});

onSubmit($('#push-form'), async (form) => {
  done(null);
  if (await post('push', { file: form.get('file') ?? '' })) {
    const twin = state.device?.format1Only ? ' It runs only format 1, so it gets the format 1 twin of a newer model.' : '';
    const name = form.get('file');
    const pushed = state.folder.models.find((file) => file.name === name)?.checksum;
    done('Pushed', `The headset has tested ${name} and is running it.${twin}`,
      ({ checksum, file }) => checksum === pushed || file?.endsWith(` ${name}`));
  }
});

onClick($('#rollback'), async () => {
  done(null);
  const { previous, previousChecksum } = state.device;
  if (await post('rollback', { to: previousChecksum })) {
    done('Rolled back', `The headset is running ${previous}.`, ({ checksum }) => checksum === previousChecksum);
  }
});

import { $, facts, fill, notice } from '../dom.js';
import { onClick, onSubmit, post, watch } from '../server.js';
import { drawFiles } from '../views/files.js';

const done = (headline, text) => fill($('#push-result'), headline && notice({ tone: 'good', headline, text }));

watch(['folder'], ({ folder }) => drawFiles($('#push-files'), folder.models, {
  type: 'radio',
  suggested: folder.models.slice(0, 1).map(({ name }) => name),
  empty: `There are no models in ${folder.path}. Train one first.`,
}));

let format1Only = false;

watch(['device'], ({ device }) => {
  format1Only = device?.format1Only;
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
    const twin = format1Only ? ' It runs only format 1, so it gets the format 1 twin of a newer model.' : '';
    done('Pushed', `The headset has tested ${form.get('file')} and is running it.${twin}`);
  }
});

onClick($('#rollback'), async () => {
  done(null);
  if (await post('rollback')) done('Rolled back', 'The headset is running the model that it had before.');
});

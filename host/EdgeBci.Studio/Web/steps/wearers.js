// The choice of a wearer, in Connect, and their reports, in Progress.
import { $, fill, h } from '../dom.js';
import { busy, onClick, onSubmit, post, watch } from '../server.js';
import { date } from '../views/files.js';
import { address } from '../views/job.js';

const KINDS = { model: 'Training', explained: 'A day explained', progress: 'Progress' };

const choose = (name) => post('wearers/choose', { name });

function drawWearers({ folder: { wearer, wearers } }) {
  const names = wearers.length > 0 ? [...wearers, ''] : [];
  if ($('#wearers').dataset.names !== JSON.stringify(names)) {
    $('#wearers').dataset.names = JSON.stringify(names);
    $('#wearers').replaceChildren(...names.map((name) => h('button',
      { type: 'button', value: name, onclick: (event) => busy(event.currentTarget, () => choose(name)) }, name || '(no name)')));
  }
  for (const button of $('#wearers').children) button.ariaPressed = String(button.value === (wearer ?? ''));
  $('#wearer-state').textContent = wearer ?? '';
}

function drawReports({ folder: { path, wearer, reports } }) {
  $('#history-of').textContent = `${wearer ? `${wearer}'s` : 'The'} recordings, models and reports are in ${path}.`;
  fill($('#reports'), reports.length === 0 && h('p', { class: 'muted' }, 'There are none yet.'),
    reports.map(({ name, modified }) => h('a', { class: 'choice', href: address(name), target: '_blank' },
      h('span', {}, h('b', {}, KINDS[name.split('-')[0]] ?? 'Report'), h('small', {}, `${date(modified)} · ${name}`)))));
}

watch(['folder'], drawWearers);
watch(['folder'], drawReports);
onSubmit($('#wearer-form'), async (values) => {
  // The program has no Unicode tables, so the two spellings of “ë” are made one here.
  const name = values.get('name').normalize().trim();
  if (!name || await choose(name)) $('#wearer-form').reset();
});
onClick($('#chart'), () => post('wearers/progress'));

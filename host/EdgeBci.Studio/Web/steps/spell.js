import { $, fill, h, notice, number } from '../dom.js';
import { onClick, onSubmit, post, watch } from '../server.js';
import { movement } from '../views/prompts.js';

const form = $('#spell-form');

function prompt({ asking, offered, movements }) {
  if (!asking) return 'Find your letter, and relax';
  return offered == null ? 'Now: imagine the movement under it' : `Now: if it is marked, imagine ${movement(movements[0])}`;
}

watch(['speller'], ({ speller }) => {
  const going = Boolean(speller) && !speller.summary;
  const hadFocus = (going ? form : $('#speller')).contains(document.activeElement);
  [$('#speller').hidden, form.hidden] = [!going, going];
  if (hadFocus) (going ? $('#spell-stop') : form.elements.word).focus({ preventScroll: true });
  fill($('#spell-result'), speller?.summary && notice(speller.summary));
  if (!going) return;

  const { word, text, groups, movements, offered, asking } = speller;
  fill($('#spelled'), word && h('small', {}, `Copy ${word}`), h('b', {}, text));
  $('#spell-prompt').textContent = prompt(speller);
  $('#groups').classList.toggle('asking', asking);
  fill($('#groups'), groups.map((group, i) => h('div', { class: `tile${i === offered ? ' target' : ''}` },
    h('span', { class: 'letters' }, [...group].join(' ')),
    offered == null && h('b', {}, movement(movements[i])))));
  $('#spell-note').textContent = speller.note ?? '';
  $('#spell-speed').textContent = `${number(speller.lettersPerMinute, 1)} letters a minute`;
});

onSubmit(form, (values) => post('spell', { word: values.get('word') }));
onClick($('#spell-stop'), () => post('run/stop'));

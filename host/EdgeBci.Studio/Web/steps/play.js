import { $, $$, fill, h, notice, table } from '../dom.js';
import { onClick, post, state, watch } from '../server.js';
import { drawControls, drawOutcomes, instruction, isActive, movement, reportShown, togglePause } from '../views/prompts.js';

const controls = { start: $('#learn'), pause: $('#round-pause'), stop: $('#round-stop') };
const PROMPTS = { ready: 'Get ready', paused: 'Paused', break: 'A break: sit still, and do nothing' };

const roundOf = ({ run }) => (run?.kind === 'round' && isActive(run) ? run : null);

/** A tile for each class, which fills with its smooth probability. */
function drawTiles({ device, decision }) {
  const round = roundOf(state);
  const classes = round?.classes ?? device?.model?.classes ?? ['left', 'right'];
  if ($('#tiles').dataset.classes !== String(classes)) {
    $('#tiles').dataset.classes = classes;
    fill($('#tiles'), classes.map((name) => h('div', { class: 'tile' }, h('i'), h('b', {}, movement(name)))));
  }
  $$('#tiles .tile').forEach((tile, side) => {
    tile.style.setProperty('--level', (decision?.valid && decision.probabilities?.[side]) || 0);
    tile.classList.toggle('target', round?.phase === 'cue' && round.side === side);
  });
}

function prompt(round, going) {
  if (!round) return going ? 'Learning from that round…' : 'A round takes two and a half minutes';
  return round.phase === 'cue' ? instruction(round.classes[round.side]) : PROMPTS[round.phase] ?? 'Rest';
}

function drawRound({ lesson, decision }) {
  const round = roundOf(state);
  const going = Boolean(lesson) && !lesson.summary;
  if (round?.phase === 'cue' && $('#step-play').hidden) return;
  $('#round-prompt').textContent = prompt(round, going);
  const trouble = round && decision?.health.tone === 'bad' ? decision.health.headline : '';
  $('#round-note').textContent = round?.phase === 'paused' ? round.note : trouble;
  drawControls(controls, going, round);
  drawOutcomes($('#round-outcomes'), round?.total ?? 0, round?.asks.outcomes ?? []);
  if (round) reportShown(round);
}

function drawLesson({ lesson }) {
  const rounds = lesson?.rounds ?? [];
  fill($('#lesson-result'),
    lesson?.summary && notice(lesson.summary),
    lesson?.warnings.map((text) => notice({ tone: 'caution', headline: 'About this model', text })));
  const standing = lesson?.summary ? 'Saved as' : `Round ${rounds.length + 1} ·`;
  $('#round-model').textContent = lesson ? `${standing} ${lesson.model}` : '';
  $('#rounds').hidden = rounds.length === 0;
  $('#play-next').hidden = !lesson?.summary || rounds.length === 0;
  controls.start.classList.toggle('primary', $('#play-next').hidden);
  fill($('#rounds div'), table([
    ['Round', (round) => rounds.indexOf(round) + 1],
    ['Right', (round) => round.right, 'number'],
    ['Wrong', (round) => round.wrong, 'number'],
    ['No answer', (round) => round.outcomes.length - round.right - round.wrong, 'number'],
  ], rounds));
}

watch(['device', 'decision', 'run'], drawTiles);
watch(['run', 'lesson', 'decision'], drawRound);
watch(['lesson'], drawLesson);
addEventListener('hashchange', () => setTimeout(drawRound, 0, state));
onClick(controls.start, () => post('learn'));
onClick(controls.pause, togglePause);
onClick(controls.stop, () => post('run/stop'));

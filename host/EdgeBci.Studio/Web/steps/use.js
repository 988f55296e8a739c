import { $, $$, fill, h, notice, percent, plural, setOptions, stateLabel } from '../dom.js';
import { onClick, post, state, watch } from '../server.js';
import { drawControls, drawOutcomes, instruction, isActive, reportShown, togglePause } from '../views/prompts.js';

const BUDGETS = [0.25, 0.5, 1, 2, 4];
const TARGETS = 20;
const controls = { start: $('#play'), pause: $('#game-pause'), stop: $('#game-stop') };
const goals = $$('.goal');
let commandsSeen = null;

const gameOf = (run) => (run?.kind === 'game' ? run : null);

/** With more than two classes the ball runs one way, to a goal that is named after the class in the lead. */
const manyClasses = () => state.device?.model?.classes.length > 2;

function drawDevice({ device }) {
  if (!device?.model) return;
  device.model.classes.slice(0, 2).forEach((name, side) => {
    goals[side].querySelector('b').textContent = manyClasses() ? '' : name;
  });
  $$('[data-imagine]').forEach((button, side) => {
    button.hidden = side >= device.model.classes.length || side === device.model.rest;
    button.textContent = `Imagine ${device.model.classes[side]}`;
  });
  $('#play').disabled = manyClasses();
  $('#freeze').textContent = device.frozen ? 'Unfreeze' : 'Freeze';
  const budgets = [...new Set([...BUDGETS, device.falsePerMinute])].filter(Boolean).sort((a, b) => a - b);
  const options = budgets.map((budget) => [budget, `${budget} a minute`]);
  setOptions($('#budget'),
    device.falsePerMinute ? options : [[0, 'what the model was trained for'], ...options], device.falsePerMinute);
}

function flash(goal) {
  goal.classList.add('fired');
  setTimeout(() => goal.classList.remove('fired'), 600);
}

/** From -1 to 1, or with more classes from 0 toward the leader. Format 1 has no probabilities, so its evidence stands in. */
function lean({ probabilities, evidence }) {
  if (!probabilities) return evidence;
  const count = probabilities.length;
  return count === 2 ? probabilities[1] - probabilities[0] : (count * Math.max(...probabilities) - 1) / (count - 1);
}

function drawDecision({ decision }) {
  const at = decision ? lean(decision) : 0;
  const bar = $('#feedback');
  bar.style.setProperty('--at', at);
  bar.ariaValueNow = Math.round(100 * at);
  bar.classList.toggle('negative', at < 0);
  bar.classList.toggle('silent', !decision?.valid);
  fill($('#health'), decision
    ? stateLabel(decision.health.tone, decision.health.headline)
    : stateLabel('plain', 'Waiting for the headset'));
  $('#drift').hidden = $('#drift-text').hidden = $('#channel-health').hidden = !decision;
  if (!decision) return;

  const likeliest = decision.probabilities?.indexOf(Math.max(...decision.probabilities));
  if (manyClasses()) goals[1].querySelector('b').textContent = state.device.model.classes[likeliest] ?? '';
  if (commandsSeen != null && decision.commands > commandsSeen) flash(goals[manyClasses() ? 1 : decision.lastCommand]);
  commandsSeen = decision.commands;
  fill($('#channel-health'), decision.channels.map(({ name, tone, state: word }) =>
    h('li', { class: tone }, stateLabel(tone, tone === 'good' ? name : `${name} ${word}`))));
  $('#drift').value = decision.drift;
  $('#drift-text').textContent = (decision.frozen ? 'Frozen. ' : '') + (decision.calibrationDue
    ? 'Today is too far from calibration day. Calibrate again.'
    : `Drift is ${percent(decision.drift)} of the way to a new calibration.`);
}

function prompt(game) {
  if (!isActive(game)) return 'Free play';
  if (game.phase === 'cue') return instruction(game.classes[game.side]);
  return { ready: 'Get ready', paused: 'Paused' }[game.phase] ?? 'Rest';
}

function drawGame({ run }) {
  const game = gameOf(run);
  if (game?.phase === 'cue' && $('#step-use').hidden) return;
  $('#prompt').textContent = prompt(game);
  goals.forEach((goal, side) => goal.classList.toggle('target', game?.phase === 'cue' && game.side === side));
  drawControls(controls, isActive(game), game);
  $('#game-note').textContent = game?.phase === 'paused' ? game.note : '';
  $$('[data-imagine]').forEach((button) => { button.disabled = isActive(game); });

  const outcomes = game?.score?.outcomes ?? [];
  drawOutcomes($('#outcomes'), game?.total ?? 0, outcomes);
  const hits = outcomes.filter((outcome) => outcome === 'hit').length;
  $('#game-score').textContent =
    game ? `${hits} of ${outcomes.length} hit · ${plural(game.score.falseCommands, 'false command')}` : '';
  fill($('#game-result'), game?.summary && notice(game.summary));
  if (game) reportShown(game);
}

function imagine(side) {
  $$('[data-imagine]').forEach((button, index) => { button.ariaPressed = String(index === side); });
  return post('wearer/imagine', { movement: state.device.model.classes[side] ?? 'rest' });
}

watch(['device'], drawDevice);
watch(['decision'], drawDecision);
watch(['run'], drawGame);
addEventListener('hashchange', () => setTimeout(drawGame, 0, state));
onClick($('#play'), async () => {
  $$('[data-imagine]').forEach((button) => { button.ariaPressed = 'false'; });
  await post('play', { trials: TARGETS });
});
onClick($('#game-stop'), () => post('run/stop'));
onClick(controls.pause, togglePause);
onClick($('#freeze'), () => post('freeze', { frozen: !state.device.frozen }));
onClick($('#reset'), () => post('reset'));
$('#budget').onchange = async ({ target }) => {
  if (!await post('budget', { perMinute: Number(target.value) })) drawDevice(state);
};
$$('[data-imagine]').forEach((button, side) => onClick(button, () => imagine(button.ariaPressed === 'true' ? null : side)));

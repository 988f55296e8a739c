import { $, fill, h, notice } from '../dom.js';
import { onClick, onSubmit, post, state, watch } from '../server.js';

const form = $('#setup-form');
let drawn = null;

const numberOrNull = (text) => (text === '' ? null : Number(text));

/** A pin for each class of the model. Rest is never a command, so its place in the list is kept but not shown. */
function pinFields({ setup: { pins }, model }) {
  const count = Math.max(pins.length, model?.classes.length ?? 0);
  return Array.from({ length: count }, (_, i) => h('label', { hidden: i === model?.rest && pins[i] == null },
    model?.classes[i] ?? `Class ${i + 1}`, h('input', { name: 'pin', type: 'number', min: 0, value: pins[i] })));
}

// What is being typed stands until the headset's own settings change, as they do when any host stores some.
watch(['device'], ({ device }) => {
  if (!device) return;
  $('#arm').textContent = device.armed ? 'Disarm' : 'Arm now';
  $('#armed').textContent = device.armed ? 'Commands reach the pins.' : 'No command reaches the pins.';
  const { setup, model } = device;
  const latest = JSON.stringify([setup, model?.classes]);
  if (latest === drawn) return;
  drawn = latest;
  $('#montage').replaceChildren(...setup.channels.map((value, i) =>
    h('label', {}, `Input ${i + 1}`, h('input', { name: 'channel', value, spellcheck: 'false', autocapitalize: 'off' }))));
  $('#pins').replaceChildren(...pinFields(device));
  const { gain, control, every, budget, dwell, hold, armAtBoot } = form.elements;
  [gain.value, control.value, every.value] = [setup.gain, setup.pacesAsks ? 'asks' : 'commands', setup.askEverySeconds];
  [budget.value, dwell.value] = [setup.falsePerMinute ?? '', setup.dwellSeconds ?? ''];
  [hold.checked, armAtBoot.checked] = [setup.hold, setup.armAtBoot];
});

form.oninput = () => fill($('#setup-result'));
onClick($('#arm'), () => post('arm', { armed: !state.device.armed }));
onSubmit(form, async (values) => {
  const stored = await post('setup', {
    channels: values.getAll('channel'),
    gain: Number(values.get('gain')),
    pins: values.getAll('pin').map(numberOrNull),
    hold: values.has('hold'),
    armAtBoot: values.has('armAtBoot'),
    falsePerMinute: numberOrNull(values.get('budget')),
    dwellSeconds: numberOrNull(values.get('dwell')),
    pacesAsks: values.get('control') === 'asks',
    askEverySeconds: Number(values.get('every')),
  });
  fill($('#setup-result'), stored && notice({ tone: 'good', headline: 'Stored', text: 'The headset keeps it when it is off.' }));
  scrollTo(0, 0);
});

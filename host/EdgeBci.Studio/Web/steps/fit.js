import { $, fill, notice, number, stateLabel, table } from '../dom.js';
import { onClick, post, state, watch } from '../server.js';
import { drawHead } from '../views/head.js';
import { drawSpectrum } from '../views/spectrum.js';
import { addSamples, drawTraces } from '../views/traces.js';

const visible = () => !$('#step-fit').hidden;

function drawContacts({ fit }) {
  $('#step-fit .columns').hidden = !fit;
  if (!fit) fill($('#advice'), notice({ tone: 'plain', headline: 'Waiting for a signal' }));
  if (!fit || !visible()) return;
  const unplaced = fit.electrodes.filter(({ x }) => x == null).map(({ name }) => name).join(', ');
  $('#unplaced').textContent = unplaced && `Not on the map, for lack of a standard name: ${unplaced}. Set up can rename them.`;
  const compared = fit.electrodes.some((electrode) => electrode.timesCalibration != null);
  fill($('#advice'), notice(fit.advice));
  fill($('#contacts'), table([
    ['Name', (electrode) => electrode.name],
    ['Contact', (electrode) => stateLabel(electrode.tone, electrode.state)],
    ['Offset, mV', (electrode) => number(electrode.offsetMillivolts), 'number'],
    ['Drift, µV/s', (electrode) => number(electrode.driftMicrovolts), 'number'],
    [`${fit.mainsHertz}\u00a0Hz, µV`, (electrode) => number(electrode.mainsMicrovolts), 'number'],
    ['Impedance, kΩ', (electrode) => number(electrode.kiloOhms), 'number'],
    compared
      ? ['× calibration day', (electrode) => number(electrode.timesCalibration, 1), 'number']
      : ['8–30 Hz, µV', (electrode) => number(electrode.bandMicrovolts, 1), 'number'],
  ], fit.electrodes));
  drawHead($('#head'), fit.electrodes, fit.touch);
  drawSpectrum($('#spectrum'), fit);
}

watch(['fit'], drawContacts);
addEventListener('hashchange', () => setTimeout(drawContacts, 0, state));
watch(['traces'], ({ traces, fit }) => {
  addSamples(traces);
  if (fit && visible()) drawTraces($('#traces'), fit.electrodes);
});
onClick($('#measure'), () => post('check'));

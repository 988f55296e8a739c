import { $, facts, fill, h, notice, number, stateLabel, table } from '../dom.js';
import { busy, onClick, onSubmit, post, watch } from '../server.js';

const connect = (address) => post('connect', { address });

function drawPorts({ ports }) {
  fill($('#ports'), ports.map(({ address, name, description }) => h('button', {
    class: 'choice',
    'data-address': address,
    onclick: (event) => busy(event.currentTarget, () => connect(address)),
  }, h('span', {}, h('b', {}, name), h('small', {}, description)))));
}

function drawBoard({ link: { address, board } }) {
  const wasChoosing = $('#chooser').contains(document.activeElement);
  $('#chooser').hidden = Boolean(board);
  $('#board').hidden = $('#connect-next').hidden = !board;
  if (!board) return;
  if (wasChoosing) $('#connect-next a').focus();
  fill($('#board-facts'), facts([
    ['Board', board.simulated ? `${board.name} (simulated)` : board.name],
    ['Address', address],
    ['Firmware', board.firmware],
    ['Rate', `${board.rate} Hz`],
    ['Electrodes', board.channels.join(' ')],
  ]));
}

function drawCheck({ check }) {
  fill($('#check'), check && notice(check.summary));
  $('#check-details').hidden = !check?.inputs.length;
  fill($('#check-table'), check && table([
    ['Input', (input) => input.name],
    ['Result', (input) => (input.passed ? stateLabel('good', 'pass') : stateLabel('bad', 'fail'))],
    ['Noise, µV', (input) => number(input.noiseMicrovolts, 2), 'number'],
    ['Test wave, %', (input) => number(input.testWavePercent, 1), 'number'],
  ], check.inputs));
}

watch(['ports'], drawPorts);
watch(['link'], drawBoard);
watch(['check'], drawCheck);
onSubmit($('#address-form'), (form) => connect(form.get('address').trim()));
onClick($('#rescan'), () => post('ports'));
onClick($('#disconnect'), () => post('disconnect'));
onClick($('#self-test'), () => post('check'));

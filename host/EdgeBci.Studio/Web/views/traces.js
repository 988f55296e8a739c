import { colour, surface } from '../dom.js';

const SECONDS = 5;
const ROW_MICROVOLTS = 100;
const LEFT = 44;
let rows = [];
let length = 0;

export function addSamples({ rate, microvolts }) {
  length = Math.round(SECONDS * rate);
  rows = microvolts.map((added, channel) => [...(rows[channel] ?? []), ...added].slice(-length));
}

export function drawTraces(canvas, electrodes) {
  const { context, width, height } = surface(canvas);
  const rowHeight = height / rows.length;
  const step = (width - LEFT) / length;
  context.fillStyle = colour('line');
  for (let second = 0; second < SECONDS; second++) {
    context.fillRect(LEFT + Math.round((second * length * step) / SECONDS), 0, 1, height);
  }

  rows.forEach((samples, channel) => {
    const middle = (channel + 0.5) * rowHeight;
    const { name = '', tone } = electrodes[channel] ?? {};
    const troubled = tone === 'bad' || tone === 'caution';
    context.strokeStyle = context.fillStyle = colour(troubled ? tone : 'ink');
    context.fillText(troubled ? `${name} !` : name, 0, middle, LEFT - 4);
    context.beginPath();
    samples.forEach((value, i) => {
      const rise = Math.max(-0.7, Math.min(0.7, value / ROW_MICROVOLTS));
      context.lineTo(width - (samples.length - i) * step, middle - rise * rowHeight);
    });
    context.stroke();
  });
}

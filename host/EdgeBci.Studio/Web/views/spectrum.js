import { colour, surface } from '../dom.js';

const MARGIN = { left: 28, right: 4, top: 8, bottom: 22 };
const LEVELS = [0.1, 1, 10, 100];

/** Each electrode's spectrum holds µV/√Hz at 0, 1, 2… Hz. */
export function drawSpectrum(canvas, { electrodes }) {
  const { context, width, height } = surface(canvas);
  const top = electrodes[0].spectrum.length - 1;
  const x = (hertz) => MARGIN.left + (hertz / top) * (width - MARGIN.left - MARGIN.right);
  const y = (level) => {
    const fraction = Math.max(0, Math.min(1, Math.log10(level / LEVELS[0]) / (LEVELS.length - 1)));
    return height - MARGIN.bottom - fraction * (height - MARGIN.top - MARGIN.bottom);
  };
  const line = (levels, ink, thickness) => {
    [context.strokeStyle, context.lineWidth] = [ink, thickness];
    context.beginPath();
    levels.forEach((level, hertz) => hertz > 0 && context.lineTo(x(hertz), y(level)));
    context.stroke();
  };

  for (const level of LEVELS) {
    context.fillStyle = colour('line');
    context.fillRect(x(0), Math.round(y(level)), x(top) - x(0), 1);
    [context.fillStyle, context.textAlign] = [colour('muted'), 'right'];
    context.fillText(level, MARGIN.left - 5, y(level));
  }
  context.textAlign = 'center';
  for (let hertz = 10; hertz <= top; hertz += 10) {
    context.fillText(hertz + 10 > top ? `${hertz} Hz` : hertz, Math.min(x(hertz), width - 18), height - 8);
  }

  electrodes.forEach(({ spectrum, tone }) =>
    line(spectrum, tone === 'bad' || tone === 'caution' ? colour(tone) : '#1b223030', 1));
  const median = (hertz) => electrodes.map(({ spectrum }) => spectrum[hertz]).sort((a, b) => a - b)[electrodes.length >> 1];
  line(electrodes[0].spectrum.map((_, hertz) => median(hertz)), colour('ink'), 2);
}

import { fill, svg } from '../dom.js';

const SYMBOLS = { good: '✓', caution: '!', bad: '✕', plain: '…' };
const RADIUS = 100;

/** Electrodes come with x and y on a head whose ears are at radius 1, or with none where the name is not standard. */
export function drawHead(picture, electrodes, touch) {
  const placed = electrodes.filter((electrode) => electrode.x != null);
  const scale = RADIUS / Math.max(0.76, ...placed.map(({ x, y }) => Math.hypot(x, y) + 0.1));
  const gaps = placed.flatMap((a, i) => placed.slice(0, i).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  const size = Math.max(0.4, Math.min(1.3, (scale * Math.min(...gaps)) / 23));
  const disc = ({ name, tone, state, x, y }) => svg('g',
    { class: tone, transform: `translate(${scale * x} ${-scale * y}) scale(${size})` },
    svg('title', {}, `${name}: ${state}`),
    name === touch && svg('circle', { class: 'halo', r: 14 }),
    svg('circle', { class: 'disc', r: 10.5 }),
    svg('text', { y: 0 }, name),
    svg('text', { class: 'symbol', y: 7 }, SYMBOLS[tone]));

  fill(picture,
    svg('circle', { class: 'outline', r: RADIUS }),
    svg('path', { class: 'outline', d: 'M-11-99.4L0-113L11-99.4M-99-14c-13-6-13 34 0 28M99-14c13-6 13 34 0 28' }),
    placed.map(disc));
}

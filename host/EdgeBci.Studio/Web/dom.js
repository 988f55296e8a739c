// Builds the page from elements and text nodes only, so that a name from a file or a device is never read as markup.

export const $ = (selector) => document.querySelector(selector);
export const $$ = (selector) => [...document.querySelectorAll(selector)];

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name.slice('on'.length), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

export const h = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Replaces a node's content, unless it is the same: screen readers announce each change, and focus would be lost. */
export function fill(node, ...children) {
  const next = build(node.cloneNode(false), {}, children);
  if (!next.isEqualNode(node)) node.replaceChildren(...next.childNodes);
}

export const notice = ({ tone, headline, text }, ...extras) =>
  h('div', { class: `notice ${tone}` }, h('div', {}, h('strong', {}, headline), h('p', {}, text)), extras);

export const stateLabel = (tone, text) => h('span', { class: `state ${tone}` }, text);

export const facts = (pairs) => pairs.flatMap(([name, value]) => [h('dt', {}, name), h('dd', {}, value)]);

/** Each column is [heading, cell of a row, class]. */
export const table = (columns, rows) => h('table', {},
  h('thead', {}, h('tr', {}, columns.map(([heading, , kind]) => h('th', { scope: 'col', class: kind }, heading)))),
  h('tbody', {}, rows.map((row) => h('tr', {}, columns.map(([, cell, kind]) => h('td', { class: kind }, cell(row)))))));

export const number = (value, decimals = 0) => (value == null ? '–' : value.toFixed(decimals).replace('-', '−'));

export const percent = (fraction) => (fraction == null ? '–' : `${Math.round(100 * fraction)}%`);

export const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Sets a list's options from [value, label] pairs. It keeps the choice if that is still there, and else takes the first. */
export function setOptions(select, options, wanted = select.value) {
  fill(select, options.map(([value, label]) => h('option', { value }, label)));
  select.selectedIndex = Math.max(0, options.findIndex(([value]) => String(value) === String(wanted)));
}

/** A canvas's context, cleared, in CSS pixels. */
export function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  context.textBaseline = 'middle';
  return { context, width, height };
}

export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

import { fill, h } from '../dom.js';

const size = (bytes) => (bytes < 1e4 ? `${bytes} bytes` : `${(bytes / 1e6).toFixed(1)} MB`);
export const date = (time) => new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Lists files to choose from. The user's choice stands until the suggestion changes, as it does when a file is made. */
export function drawFiles(list, files, { type, suggested, empty }) {
  const fresh = list.dataset.suggested !== JSON.stringify(suggested);
  const chosen = fresh ? suggested : [...list.querySelectorAll(':checked')].map((input) => input.value);
  list.dataset.suggested = JSON.stringify(suggested);
  const choices = files.map(({ name, bytes, modified }) => h('label', { class: 'choice' },
    h('input', { type, name: 'file', value: name }),
    h('span', {}, h('b', {}, name), h('small', {}, `${date(modified)} · ${size(bytes)}`))));
  fill(list, files.length === 0 ? h('p', { class: 'muted' }, empty) : choices);
  list.querySelectorAll('input').forEach((input) => { input.checked = chosen.includes(input.value); });
}

/** The runs of a session are given in the order of their names, with numbers read as numbers. */
export const chosenRuns = (form) => form.getAll('file').sort(new Intl.Collator('en', { numeric: true }).compare);

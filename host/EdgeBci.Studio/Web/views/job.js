// What training and explaining share: a progress bar, then a result with a report.
import { h } from '../dom.js';

export const address = (report) => `reports/${encodeURIComponent(report)}`;

export const stats = (figures) => h('dl', { class: 'stats' }, figures.map(({ value, label, note }) =>
  h('div', {}, h('dt', {}, label), h('dd', {}, h('b', {}, value), h('small', {}, note)))));

export const reportLink = (report) =>
  h('a', { class: 'button', href: address(report), target: '_blank' }, 'Open the report in a tab');

export function drawJob(form, frame, job) {
  const bar = form.querySelector('progress');
  bar.hidden = !job?.running;
  if (job?.progress > 0) bar.value = job.progress;
  else bar.removeAttribute('value');

  const report = job?.result?.report;
  form.querySelector('button').classList.toggle('primary', !report);
  frame.hidden = !report;
  if (report && frame.getAttribute('src') !== address(report)) {
    frame.onload = () => fitToContent(frame);
    frame.src = address(report);
  }
}

function fitToContent(frame) {
  const { body } = frame.contentDocument;
  body.classList.add('embedded');
  new ResizeObserver(() => { frame.style.height = `${body.scrollHeight}px`; }).observe(body);
}

export function reveal(result) {
  scrollTo(0, 0);
  result.focus({ preventScroll: true });
}

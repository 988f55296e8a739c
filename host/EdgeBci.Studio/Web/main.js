import { $, $$, fill, h, notice, stateLabel } from './dom.js';
import { listen, onClick, post, showError, state, watch } from './server.js';
import { isActive } from './views/prompts.js';
import './steps/connect.js';
import './steps/fit.js';
import './steps/play.js';
import './steps/spell.js';
import './steps/calibrate.js';
import './steps/train.js';
import './steps/push.js';
import './steps/use.js';
import './steps/explain.js';
import './steps/setup.js';
import './steps/wearers.js';

const currentStep = () => document.getElementById(`step-${location.hash.slice(1)}`) ?? $('#step-connect');

function showStep() {
  const step = currentStep();
  $$('main > section').forEach((section) => { section.hidden = section !== step; });
  $$('nav a').forEach((link) => { link.ariaCurrent = `step-${link.hash.slice(1)}` === step.id ? 'step' : null; });
  document.title = `${step.querySelector('h1').textContent} · EdgeBci Studio`;
  showWhatIsMissing(state);
  showRunElsewhere(state);
}

function showWhatIsMissing({ link, device, serverLost }) {
  const step = currentStep();
  const unknown = serverLost || link?.phase === 'lost';
  const missing =
    (step.hasAttribute('data-needs-device') && unknown && ['The headset is out of reach.', '#connect', 'See the connection'])
    || (step.hasAttribute('data-needs-device') && !link?.board && ['No headset is connected.', '#connect', 'Connect one'])
    || (step.hasAttribute('data-needs-model') && !device?.model && ['The headset has no model yet.', '#push', 'Push one']);
  step.classList.toggle('blocked', Boolean(missing));
  $('#missing').hidden = !missing;
  if (missing) [$('#missing p').textContent, $('#missing a').href, $('#missing a').textContent] = missing;
  $$('[data-needs-wearer]').forEach((panel) => { panel.hidden = !link?.board?.wearerDay; });
}

/** The calibration's stage covers every step. The rest are each drawn in their own, so the others point there. */
function showRunElsewhere({ run, speller }) {
  const [name, href] = (isActive(run) && { game: ['A game', '#use'], round: ['A round', '#play'] }[run.kind])
    || (speller && !speller.summary ? ['Spelling', '#spell'] : []);
  const headline = `${name} is ${run?.phase === 'paused' ? 'paused' : 'under way'}`;
  $('#run-alert').hidden = !href || href === location.hash;
  fill($('#run-alert'), href && notice({ tone: 'plain', headline }, h('a', { class: 'button', href }, 'Go back to it')));
}

function showLink({ link, device, serverLost }) {
  const trouble =
    (serverLost && { headline: 'The studio has stopped', text: 'Run "edgebci studio" again, and this page will reconnect.' })
    || (link?.phase === 'lost' && { headline: 'The link to the headset is lost. Reconnecting…', text: link.problem })
    || (device?.problem && { headline: 'The headset has a problem', text: device.problem });
  $('#link-alert').hidden = !trouble;
  fill($('#link-alert'), trouble && notice({ tone: 'bad', ...trouble }));

  const name = link?.board?.wearerDay ? `Simulated, day ${link.board.wearerDay}` : link?.address;
  const [tone, text] = serverLost ? ['bad', 'Studio stopped'] : {
    connected: ['good', name],
    connecting: ['plain', 'Connecting'],
    lost: ['bad', 'Link lost'],
  }[link?.phase] ?? ['caution', 'Not connected'];
  fill($('#link-state'), stateLabel(tone, text));
}

$$('[data-wearer]').forEach((button) => onClick(button, () => post(`wearer/${button.dataset.wearer}`)));
watch(['link', 'device', 'serverLost'], showWhatIsMissing);
watch(['run', 'speller'], showRunElsewhere);
watch(['link', 'device', 'serverLost'], showLink);
addEventListener('hashchange', () => {
  showError(null);
  showStep();
  scrollTo(0, 0);
  currentStep().querySelector('h1').focus({ preventScroll: true });
});
showStep();
listen();

/** @import { Pipeline } from './api.js' */
import * as api from './api.js';
import './captions.js';
import { byId, make, say, typed } from './dom.js';
import * as list from './list.js';
import { enqueue, open, show, width } from './navigation.js';
import './pointer.js';
import './scatter.js';
import { changed, onChange, state } from './state.js';

const POLL = 500;

const views = typed('view', HTMLSelectElement);
const blind = typed('blind', HTMLInputElement);

// The address keeps the place, so that a reload returns to it.
const place = new URLSearchParams(location.hash.slice(1));

/** @type {Pipeline | undefined} */
let known;
/** @type {string[]} */
let warnings = [];

/** @param {string} id @param {string} text Left alone if it is the same, so that it can be selected and copied. */
function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

async function loadMarks() {
  const marks = await api.marks(state.view).catch(error => ({ warnings: [String(error.message)], trials: [] }));
  warnings = marks.warnings;
  list.mark(marks);
}

/** Opens a step, at the same trial and time if it has them. @param {string} view */
async function load(view) {
  const listing = await api.listing(view);
  const [id, sameView, start, length, cursor] = [state.trial?.id ?? place.get('trial'), view === state.view, state.window[0], width(), state.cursor];
  Object.assign(state, { view, listing, trial: null, lanes: sameView ? state.lanes : new Set(listing.lanes.slice(0, 2)) });
  views.value = view;
  await loadMarks();
  list.arrange();
  const wanted = listing.trials.find(trial => trial.id === id)?.id ?? list.first();
  if (wanted) await open(wanted);
  if (sameView && wanted === id) {
    state.cursor = cursor;
    show(start, length);
  }

  changed();
}

/** Takes up what another tab or an editor wrote. */
async function reloadTrial() {
  if (!state.trial) return;
  state.trial = await api.trial(state.view, state.trial.id);
  changed();
}

async function follow() {
  const [before, now] = [known, await api.pipeline(state.view)];
  known = now;
  if (now.version !== before?.version) {
    const view = now.views.find(name => name === (state.view || place.get('view'))) ?? now.views[0];
    const gainedEditor = before?.hint && !now.hint;
    views.replaceChildren(...now.views.map(name => make('option', { value: name }, name)));
    if (view) enqueue(() => load(gainedEditor ? now.views[0] : view));
    else say(now.running ? 'The pipeline is running. The terminal shows its progress.' : '');
  } else if (now.edits !== before.edits && state.view) {
    await loadMarks();
    enqueue(reloadTrial);
  }

  document.title = `${now.title} · FixPipe review`;
  write('title', now.running ? `${now.title} (running…)` : now.title);
  write('hint', now.hint);
  write('mistakes', [...now.mistakes, ...warnings].join('\n'));
}

async function poll() {
  await follow().catch(error => write('mistakes', String(error.message)));
  setTimeout(poll, known?.version ? POLL : POLL / 5);
}

views.addEventListener('change', () => {
  const view = views.value;
  views.blur();
  enqueue(() => load(view));
});

blind.addEventListener('change', () => {
  state.blind = blind.checked;
  list.arrange();
  changed();
});

onChange(() => {
  const hash = `#${new URLSearchParams({ view: state.view, trial: state.trial?.id ?? '', ...(state.blind && { blind: '1' }) })}`;
  if (state.trial && hash !== location.hash) history.replaceState(null, '', hash);
});

state.blind = blind.checked = place.has('blind');
poll();

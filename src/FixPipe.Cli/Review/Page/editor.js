/** @import { Change, Row, Span } from './api.js' */
import * as api from './api.js';
import { make, say, typed } from './dom.js';
import { markOne } from './list.js';
import { enqueue, focus, open } from './navigation.js';
import { changed, selected, snap, state } from './state.js';

/** The length of a new event, before its edges are moved. */
const USUAL = 0.02;

/**
 * What can be undone. A moved event's origin is where it was at first.
 * @type {{view: string, id: string, change: Change, what: string, origin?: Span}[]}
 */
const history = [];

const dialog = typed('exclusion', HTMLDialogElement);
const reason = typed('reason', HTMLInputElement);

function editable() {
  if (!state.trial || !state.listing.file) throw new Error('This view is read-only. Corrections need an edit step.');
  return state.trial;
}

function chosen() {
  editable();
  const event = selected();
  if (!event) throw new Error('Choose an event first, with the arrow keys or a click.');
  return event;
}

/** @param {Row['action']} action @param {Span} span @returns {Row} */
const row = (action, [onset, offset]) => ({ action, onset, offset });

/** @param {Change} change @param {string} what */
async function send(change, what) {
  try {
    const trial = await api.change(state.view, editable().id, change);
    markOne(trial);
    if (trial.id !== state.trial?.id) return;
    state.trial = trial;
    say(`${what}. Saved in ${state.listing.file}.`);
  } finally {
    state.draft = null;
    changed();
  }
}

/** @param {Change} change @param {string} what */
async function commit(change, what) {
  const { id } = editable();
  await send(change, what);
  history.push({ view: state.view, id, change, what });
}

/** @param {Span} span */
export async function add(span) {
  state.cursor = (span[0] + span[1]) / 2;
  await commit({ remove: [], add: [row('add', span)] }, 'Event added');
}

export async function addAtCursor() {
  const half = Math.max(USUAL / 2, 1 / editable().rate);
  if (selected()) throw new Error('An event lies at the cursor. Move its edges, or put the cursor elsewhere.');
  await add([snap(focus() - half), snap(focus() + half)]);
}

export async function remove() {
  const { onset, offset } = chosen();
  await commit({ remove: [], add: [row('delete', [onset, offset])] }, 'Event deleted');
}

/** Gives the chosen event new limits. Moves in a row are one edit, in the file and for undo. @param {Span} to */
export async function move(to) {
  const { onset, offset } = chosen();
  const last = history.at(-1);
  const same = (/** @type {Span} */ a, /** @type {Span} */ b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < 1e-5;
  const made = last?.view === state.view && last.id === state.trial?.id ? last.change.add.at(-1) : undefined;
  const earlier = made?.action === 'add' && same([made.onset ?? NaN, made.offset ?? NaN], [onset, offset]) ? last : undefined;
  const origin = earlier ? earlier.origin : /** @type {Span} */ ([onset, offset]);
  const apart = origin && (to[0] > origin[1] || to[1] < origin[0]);
  const rows = origin && same(origin, to) ? [] : [...(apart ? [row('delete', origin)] : []), row('add', to)];
  await send({ remove: earlier?.change.add ?? [], add: rows }, 'Event moved');
  if (earlier) history.pop();
  if (rows.length > 0) history.push({ view: state.view, id: editable().id, change: { remove: [], add: rows }, what: earlier?.what ?? 'Event moved', origin });
  state.cursor = (to[0] + to[1]) / 2;
  changed();
}

/** @param {number} early Samples by which the onset moves. @param {number} late Those for the offset. */
export function nudge(early, late) {
  const { onset, offset } = chosen();
  const { rate } = editable();
  return move([snap(onset + early / rate), snap(offset + late / rate)]);
}

/** @param {boolean} [on] By default the opposite of what it is. */
export async function check(on) {
  const marks = editable().rows.filter(({ action, onset }) => action === 'checked' && onset === null);
  if (marks.length === 0) await commit({ remove: [], add: [{ action: 'checked' }] }, 'Trial checked');
  else if (!on) await commit({ remove: marks, add: [] }, 'Trial no longer checked');
}

export const checkView = () => commit({ remove: [], add: [row('checked', state.window)] }, 'Stretch checked');

export async function exclude() {
  const marks = editable().rows.filter(({ action }) => action === 'exclude');
  if (marks.length > 0) return commit({ remove: marks, add: [] }, 'Trial included again');
  dialog.showModal();
  reason.select();
}

reason.addEventListener('keydown', event => {
  if (event.key !== 'Enter' || event.isComposing) return;
  const note = reason.value.trim();
  const reasons = typed('reasons', HTMLDataListElement);
  if (![...reasons.options].some(option => option.value === note)) reasons.append(make('option', { value: note }));
  event.preventDefault();
  dialog.close();
  reason.blur();
  enqueue(() => commit({ remove: [], add: [{ action: 'exclude', note }] }, 'Trial excluded'));
});

export async function undo() {
  const at = history.findLastIndex(entry => entry.view === state.view);
  if (at < 0) return say('There is nothing to undo in this tab.');
  const [{ id, change, what }] = history.splice(at, 1);
  await open(id);
  await send({ remove: change.add, add: change.remove }, `Undone: ${what.toLowerCase()}`);
}

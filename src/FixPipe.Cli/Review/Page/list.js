/** @import { Entry, Marks, Status } from './api.js' */
import { byId, make, say, typed } from './dom.js';
import { enqueue, open, prefetch } from './navigation.js';
import { onChange, state } from './state.js';

/** @typedef {{name: string, help: string, text: (entry: Entry) => string, number?: (entry: Entry) => number}} Column */

const ROW_HEIGHT = 24;
const SIGNS = { open: '', begun: '•', checked: '✓', excluded: '✕' };

const filter = typed('filter', HTMLInputElement);
const scroller = byId('scroller');
const natural = new Intl.Collator('en', { numeric: true });

/** @type {Map<string, Status>} */
let statuses = new Map();
/** @type {Entry[]} */
let listed = [];
/** @type {unknown} */
let painted;
let heading = 1;
let order = { name: 'doubt', reversed: false };

/** @param {Entry} entry */
const statusOf = entry => statuses.get(entry.id) ?? 'open';

const position = () => listed.findIndex(entry => entry.id === state.trial?.id);

/** @returns {Column[]} */
const keyColumns = () => state.listing.keys.flatMap(({ name, condition }, k) =>
  (condition && state.blind ? [] : [{ name, help: name, text: (/** @type {Entry} */ entry) => entry.keys[k] }]));

/** @returns {Column[]} */
function columns() {
  /** @type {(name: 'events' | 'unsure' | 'off' | 'loss' | 'doubt', help: string, format: (value: number) => string) => Column} */
  const measure = (name, help, format) => ({ name, help, number: entry => entry[name], text: entry => (entry[name] > 0 ? format(entry[name]) : '–') });
  return [
    { name: '✓', help: 'Checked, excluded or begun', text: entry => SIGNS[statusOf(entry)] },
    ...keyColumns(),
    measure('events', 'Events detected', String),
    ...(state.listing.trials.some(entry => entry.unsure > 0) ? [measure('unsure', 'Events with a confidence below 0.9', String)] : []),
    measure('off', 'Events off the main sequence', String),
    measure('loss', 'Time not observed', value => `${Math.ceil(100 * value)} %`),
    measure('doubt', 'Unsure events, those off the main sequence, and 1 for each 10 % lost', value => value.toFixed(1)),
  ];
}

/** @param {string} name @param {HTMLElement} cell */
function sized(name, cell) {
  if (name.length > 1) cell.style.flexGrow = String(name === 'loss' ? 6 : Math.min(name.length + 1, 10));
  return cell;
}

/** A trial's keys, without those that are hidden. @param {string} id */
export function nameOf(id) {
  const entry = state.listing.trials.find(trial => trial.id === id);
  return (entry && keyColumns().filter(key => key.text(entry)).map(key => `${key.name} ${key.text(entry)}`).join(' · ')) || 'Recording';
}

/** @param {Entry} entry @param {string} word @param {Column[]} keys */
function fits(entry, word, keys) {
  const [name, value] = word.split('=');
  if (value !== undefined) return keys.some(key => key.name.toLowerCase() === name && natural.compare(key.text(entry).toLowerCase(), value) === 0);
  return statusOf(entry) === word || (word === 'open' && statusOf(entry) === 'begun') || keys.some(key => key.text(entry).toLowerCase().includes(word));
}

/** Filters and sorts anew. An edit does not, so that the list holds still while it is worked through. */
export function arrange() {
  const [all, keys, words] = [columns(), keyColumns(), filter.value.toLowerCase().split(/[\s,]+/).filter(Boolean)];
  const by = all.find(column => column.name === order.name) ?? all[all.length - 1];
  const { number, text } = by;
  listed = state.listing.trials.filter(entry => words.every(word => fits(entry, word, keys)));

  // The pipeline's own order may follow the conditions.
  if (state.blind) listed.sort((a, b) => (a.id < b.id ? -1 : 1));
  listed.sort((a, b) => (order.reversed ? -1 : 1) * (number ? number(b) - number(a) : natural.compare(text(a), text(b))));
  byId('columns').replaceChildren(...all.map(({ name, help }) =>
    sized(name, make('button', { title: help, className: name === by.name ? 'sorted' : '', onclick: () => sortBy(name) }, name))));
  byId('rows').style.height = `${listed.length * ROW_HEIGHT}px`;
  paint();
}

/** @param {string} name */
function sortBy(name) {
  order = { name, reversed: name === order.name && !order.reversed };
  arrange();
}

export function sortByNext() {
  const all = columns();
  sortBy(all[(all.findIndex(column => column.name === order.name) + 1) % all.length].name);
}

export const reverse = () => sortBy(order.name);

export const first = () => listed.at(0)?.id;

/** @param {Marks} marks */
export function mark(marks) {
  statuses = new Map(marks.trials.map(({ id, status }) => [id, status]));
  paint();
}

/** @param {Marks['trials'][number]} trial */
export function markOne({ id, status }) {
  statuses.set(id, status);
  paint();
}

/** @param {1 | -1} direction */
export async function nextTrial(direction) {
  const next = listed[position() + direction];
  heading = direction;
  if (next) await open(next.id);
  else say(`This is the ${direction > 0 ? 'last' : 'first'} trial of the list.`);
}

/** Only the rows in sight are in the document. */
function paint() {
  const [all, top] = [columns(), Math.floor(scroller.scrollTop / ROW_HEIGHT)];
  byId('rows').replaceChildren(...listed.slice(top, top + Math.ceil(innerHeight / ROW_HEIGHT)).map((entry, i) => {
    const row = make(
      'div',
      { className: `row ${statusOf(entry)}`, role: 'option', ariaSelected: String(entry.id === state.trial?.id) },
      ...all.map(column => sized(column.name, make('span', {}, column.text(entry)))));
    row.addEventListener('mousedown', () => enqueue(() => open(entry.id)));
    row.style.top = `${(top + i) * ROW_HEIGHT}px`;
    return row;
  }));
  const count = (/** @type {Status} */ status) => listed.filter(entry => statusOf(entry) === status).length;
  const { length } = state.listing.trials;
  byId('progress').textContent = `${listed.length < length ? `${listed.length} of ` : ''}${length} listed`
    + (state.listing.file ? ` · ${count('checked')} checked · ${count('excluded')} excluded` : '');
}

onChange(() => {
  const { trial } = state;
  if (!trial || trial === painted) return;
  painted = trial;
  const [top, next] = [position() * ROW_HEIGHT, listed[position() + heading]];
  requestAnimationFrame(() => setTimeout(() => next && state.trial === trial && prefetch(next.id)));
  if (top >= 0) scroller.scrollTop = Math.min(top, Math.max(scroller.scrollTop, top + 2 * ROW_HEIGHT - scroller.clientHeight));
  markOne(trial);
});

scroller.addEventListener('scroll', paint);
filter.addEventListener('input', arrange);
filter.addEventListener('keydown', ({ key }) => {
  const id = first();
  if (key === 'Enter' || key === 'Escape') filter.blur();
  if (key === 'Enter' && id) enqueue(() => open(id));
});

import { press, toggleLane } from './commands.js';
import { byId, colours, make } from './dom.js';
import { nameOf } from './list.js';
import { onChange, selected, state } from './state.js';

const ACTIONS = [['Checked', 'Enter'], ['Exclude', 'x'], ['Undo', 'u']];

/** @param {string} colour @param {string} words */
function swatch(colour, words) {
  const patch = make('i', {});
  patch.style.background = colour;
  return make('span', {}, patch, words);
}

function legend() {
  const { trial, listing } = state;
  const eyes = [...new Set(trial?.channels.map(channel => channel.eye))].filter(eye => eye !== 'mono');
  return [
    ...eyes.map(eye => swatch(colours.eyes[eye], `${eye} eye`)),
    ...(listing.events ? [swatch(`${colours.detected}88`, listing.file ? 'detected' : listing.events), swatch(`${colours.doubtful}88`, 'doubtful')] : []),
    ...(listing.file ? [swatch(`${colours.byHand}88`, 'by hand'), swatch(`${colours.deleted}55`, 'deleted')] : []),
    swatch(`${colours.gap}66`, 'gap'),
    ...listing.lanes.map((name, i) => make(
      'button', { ariaPressed: String(state.lanes.has(name)), title: 'Show these events below', onclick: () => toggleLane(name) },
      `${name} `, i < 9 ? make('kbd', {}, String(i + 1)) : '')),
  ];
}

function describeEvent() {
  const [event, events] = [selected(), state.trial?.events ?? []];
  const measure = (/** @type {number | null} */ value, /** @type {number} */ digits, unit = '') => (value === null ? '' : `${value.toFixed(digits)} ${unit}`);
  const facts = !event ? [['Cursor', Number.isFinite(state.cursor) ? measure(state.cursor, 3, 's') : '']] : [
    ['Onset', measure(event.onset, 3, 's')],
    ['Offset', measure(event.offset, 3, 's')],
    ['Amplitude', measure(event.amplitude, 2, 'deg')],
    ['Peak velocity', measure(event.velocity, 0, 'deg/s')],
    ['Confidence', measure(event.confidence, 2)],
  ];
  byId('event-title').textContent = event ? `Event ${events.indexOf(event) + 1} of ${events.length}${event.byHand ? ', by hand' : ''}`
    : `${events.length} ${events.length === 1 ? 'event' : 'events'}`;
  byId('event').replaceChildren(...facts.filter(([, value]) => value)
    .flatMap(([name, value]) => [make('dt', { className: 'quiet' }, name), make('dd', {}, value)]));
}

/** @type {unknown[]} */
let described = [];

onChange(() => {
  const { trial, listing, blind, lanes } = state;
  const now = [trial, listing, blind, lanes.size];
  describeEvent();
  if (now.every((part, i) => part === described[i])) return;
  described = now;
  const note = trial?.rows.findLast(row => row.action === 'exclude')?.note;
  const status = trial?.status === 'excluded' ? `✕ excluded${note ? `: ${note}` : ''}` : trial?.status === 'checked' ? '✓ checked' : '';
  byId('trial').textContent = trial ? nameOf(trial.id) : '';
  Object.assign(byId('status'), { textContent: status, className: trial?.status ?? '' });
  byId('file').textContent = listing.file ? `saves to ${listing.file}` : 'read-only';
  byId('legend').replaceChildren(...legend());
  byId('actions').replaceChildren(...(listing.file ? ACTIONS : []).map(([words, key]) =>
    make('button', { onclick: () => press(key) }, `${key === 'x' && trial?.status === 'excluded' ? 'Include' : words} `, make('kbd', {}, key))));
});

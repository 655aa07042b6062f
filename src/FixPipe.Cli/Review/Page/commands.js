import { byId, make, typed } from './dom.js';
import * as editor from './editor.js';
import * as list from './list.js';
import * as navigation from './navigation.js';
import { changed, state } from './state.js';

/**
 * A line of the help: its words, and what each key does. A pair of keys mostly goes two ways.
 * @typedef {[help: string, keys: Record<string, () => unknown>]} Command
 */

const help = typed('help', HTMLDialogElement);
const NAMES = /** @type {Record<string, string>} */ ({ ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓' });
const ALIASES = /** @type {Record<string, string>} */ ({ '=': '+', Backspace: 'Delete', j: 'ArrowDown', k: 'ArrowUp' });

/** @param {string} name */
export function toggleLane(name) {
  if (!state.lanes.delete(name)) state.lanes.add(name);
  changed();
}

/** The next trial does not wait for the disk. A failure to save is told last, so that its message stays. */
async function accept() {
  const outcomes = await Promise.allSettled([state.listing.file && editor.check(true), list.nextTrial(1)]);
  for (const outcome of outcomes) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
}

function nextView() {
  const view = typed('view', HTMLSelectElement);
  view.selectedIndex = (view.selectedIndex + 1) % view.length;
  view.dispatchEvent(new Event('change'));
}

/** @type {Record<string, Command[]>} */
const GROUPS = {
  Trials: [
    ['Previous, next trial', { ArrowUp: () => list.nextTrial(-1), ArrowDown: () => list.nextTrial(1) }],
    ['Mark as checked, and go on', { Enter: accept }],
    ['Checked or not', { c: () => editor.check() }],
    ['Mark the view as checked', { C: editor.checkView }],
    ['Exclude, or include again', { x: editor.exclude }],
    ['Filter', { '/': () => byId('filter').focus() }],
    ['Sort by the next column, reverse', { o: list.sortByNext, O: list.reverse }],
    ['Hide conditions', { b: () => byId('blind').click() }],
    ['Next step', { v: nextView }],
    ['Report', { p: () => byId('report').click() }],
  ],
  Looking: [
    ['Previous, next event', { ArrowLeft: () => navigation.nextEvent(-1), ArrowRight: () => navigation.nextEvent(1) }],
    ['Next, previous doubtful event', { n: () => navigation.nextEvent(1, true), N: () => navigation.nextEvent(-1, true) }],
    ['Fastest movement without an event', { f: navigation.fastest }],
    ['Close look, and back', { z: navigation.closer }],
    ['Zoom in, out', { '+': () => navigation.zoom(0.5), '-': () => navigation.zoom(2) }],
    ['Whole trial', { 0: navigation.whole }],
    ['Pan', { PageUp: () => navigation.pan(-0.8), PageDown: () => navigation.pan(0.8) }],
    ['Move the cursor', { ',': () => navigation.moveCursor(-1), '.': () => navigation.moveCursor(1) }],
    ['Move it far', { '<': () => navigation.moveCursor(-10), '>': () => navigation.moveCursor(10) }],
    ['These keys', { '?': () => help.showModal() }],
  ],
  Correcting: [
    ['Add an event at the cursor', { a: editor.addAtCursor }],
    ['Delete the event', { Delete: editor.remove }],
    ['Onset a sample earlier, later', { q: () => editor.nudge(-1, 0), w: () => editor.nudge(1, 0) }],
    ['Offset a sample earlier, later', { e: () => editor.nudge(0, -1), r: () => editor.nudge(0, 1) }],
    ['Whole event earlier, later', { s: () => editor.nudge(-1, -1), d: () => editor.nudge(1, 1) }],
    ['Onset by five samples', { Q: () => editor.nudge(-5, 0), W: () => editor.nudge(5, 0) }],
    ['Offset by five samples', { E: () => editor.nudge(0, -5), R: () => editor.nudge(0, 5) }],
    ['Undo', { u: editor.undo }],
  ],
};

const bound = new Map(Object.values(GROUPS).flat().flatMap(([, keys]) => Object.entries(keys)));

/** Letters that are typed before their field has opened must not act as commands. */
let expectsText = false;

/** @param {string} key */
export function press(key) {
  const [command, lane] = [bound.get(ALIASES[key] ?? key), state.listing.lanes[Number(key) - 1]];
  if (command) navigation.enqueue(command);
  else if (lane) toggleLane(lane);
  if (key === 'x' || key === '/') {
    expectsText = true;
    navigation.enqueue(() => (expectsText = false));
  }

  return Boolean(command ?? lane);
}

document.addEventListener('keydown', event => {
  const { key, target } = event;
  const undoes = key === 'z' && (event.ctrlKey || event.metaKey);
  const typing = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type !== 'checkbox');
  const activates = key === 'Enter' && (target instanceof HTMLButtonElement || target instanceof HTMLAnchorElement);
  if (help.open) return void (key === '?' && help.close());
  if (typing || expectsText || activates || (!undoes && (event.ctrlKey || event.metaKey || event.altKey))) return;

  // A held key must not run ahead of the screen, nor check trials that nobody saw.
  if ((event.repeat && (navigation.isBusy() || key === 'Enter')) || press(undoes ? 'u' : key)) event.preventDefault();
});

// A clicked button would otherwise take the next Enter for itself.
document.addEventListener('mousedown', event => {
  if (event.target instanceof Element && event.target.closest('button, a')) event.preventDefault();
});
help.addEventListener('click', () => help.close());
byId('show-keys').addEventListener('click', () => press('?'));
for (const [title, commands] of Object.entries(GROUPS)) {
  const lines = commands.flatMap(([words, keys]) => [
    make('dt', {}, ...Object.keys(keys).flatMap(key => [' ', make('kbd', {}, NAMES[key] ?? key)])),
    make('dd', {}, words),
  ]);
  byId('keys').append(make('div', {}, make('h3', {}, title), make('dl', {}, ...lines)));
}

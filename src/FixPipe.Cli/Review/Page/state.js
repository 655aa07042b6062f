/** @import { EyeEvent, Listing, Span, Trial } from './api.js' */
/** @typedef {{times: number[], lines: (number | null)[][], values: Float64Array[]}} Samples */

/** What is on show. Whoever changes it calls `changed`. */
export const state = {
  view: '',
  blind: false,
  /** @type {Listing} */
  listing: { events: '', file: null, keys: [], lanes: [], trials: [], sequence: [] },
  /** @type {Trial | null} */
  trial: null,
  /** @type {Samples} */
  samples: { times: [], lines: [], values: [] },
  /** @type {Span} */
  window: [0, 1],
  cursor: 0,
  /** @type {Span | null} An event while it is being dragged. */
  draft: null,
  /** @type {Set<string>} */
  lanes: new Set(),
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export const onChange = listener => listeners.push(listener);

export const changed = () => listeners.forEach(listener => listener());

/** The event under the cursor. @returns {EyeEvent | undefined} */
export function selected() {
  const reach = 0.5 / (state.trial?.rate ?? 1);
  return state.trial?.events.find(event => event.onset - reach <= state.cursor && state.cursor <= event.offset + reach);
}

/** The time of the nearest sample. @param {number} time */
export function snap(time) {
  const { start, end, rate } = state.trial ?? { start: 0, end: 1, rate: 1 };
  return start + Math.max(0, Math.min(Math.round((time - start) * rate), Math.round((end - start) * rate) - 1)) / rate;
}

/** Cuts the server's rows apart. @param {Float64Array} numbers @param {Trial} trial @returns {Samples} */
export function unpack(numbers, { channels }) {
  const length = numbers.length / (1 + 2 * channels.length);
  const row = (/** @type {number} */ i) => numbers.subarray(i * length, (i + 1) * length);
  return {
    times: Array.from(row(0)),
    lines: channels.map((_, c) => Array.from(row(1 + c), value => (Number.isNaN(value) ? null : value))),
    values: channels.map((_, c) => row(1 + channels.length + c)),
  };
}

/** @import { Span } from './api.js' */
import * as api from './api.js';
import { byId, say } from './dom.js';
import { changed, selected, snap, state, unpack } from './state.js';

/** The seconds around an event when it is looked at closely. */
const CLOSE = 0.5;

/** The whole trial, which stands in while a wider view is on its way. */
let overview = state.samples;
let fetching = false;
let queue = Promise.resolve();
let waiting = 0;

const pixels = () => Math.round(byId('panels').clientWidth * devicePixelRatio) || 1000;

export const width = () => state.window[1] - state.window[0];

export const isBusy = () => waiting > 0;

/** Runs commands one after the other, so that quick keys each act on what the last one left. @param {() => unknown} command */
export function enqueue(command) {
  waiting++;
  document.body.ariaBusy = 'true';
  queue = queue.then(async () => void await command())
    .catch(error => say(error instanceof Error ? error.message : String(error), true))
    .finally(() => void (document.body.ariaBusy = String(--waiting > 0)));
}

/** @param {string} id */
const fetchTrial = id => Promise.all([api.trial(state.view, id), api.samples(state.view, id, pixels())]);

/** @type {{id: string, listing: unknown, parts: ReturnType<typeof fetchTrial>} | undefined} */
let ahead;

/** Fetches a trial while the user looks at the one before. A failure shows once it is opened. @param {string} id */
export function prefetch(id) {
  ahead = { id, listing: state.listing, parts: fetchTrial(id) };
  ahead.parts.catch(() => undefined);
}

/** @param {string} id @param {number} [time] Where to look closely. */
export async function open(id, time) {
  if (id !== state.trial?.id) {
    const [trial, numbers] = await (ahead?.id === id && ahead.listing === state.listing ? ahead.parts.catch(() => fetchTrial(id)) : fetchTrial(id));
    ahead = undefined;
    overview = unpack(numbers, trial);
    Object.assign(state, { trial, samples: overview, window: [trial.start, trial.end], cursor: -Infinity, draft: null });
    say(trial.warnings.join(' '), trial.warnings.length > 0);
    changed();
  }

  if (time !== undefined) {
    state.cursor = time;
    centre(time, Math.min(width(), 2 * CLOSE));
  }
}

/** Shows a stretch at once with the samples at hand, and fetches those that fit it. @param {number} start @param {number} length */
export function show(start, length) {
  if (!state.trial) return;
  const { trial } = state;
  const span = Math.min(Math.max(length, 20 / trial.rate), trial.end - trial.start);
  const from = Math.max(trial.start, Math.min(start, trial.end - span));
  const { times } = state.samples;
  state.window = [from, from + span];
  if (!(times[0] <= from + span / 20 && times[times.length - 1] >= from + span * 0.95)) state.samples = overview;
  changed();
  refine().catch(error => say(String(error.message), true));
}

/** One request at a time, always for the latest view, with a margin to pan into. */
async function refine() {
  if (fetching) return;
  fetching = true;
  try {
    for (let /** @type {Span | undefined} */ had; had !== state.window && state.trial;) {
      const { trial, view } = state;
      const margin = width() / 2;
      had = state.window;
      const numbers = await api.samples(view, trial.id, 2 * pixels(), [had[0] - margin, had[1] + margin]);
      if (state.view === view && state.trial?.id === trial.id) {
        state.samples = unpack(numbers, trial);
        changed();
      }
    }
  } finally {
    fetching = false;
  }
}

/** @param {number} time @param {number} length */
const centre = (time, length) => show(time - length / 2, length);

const inView = () => state.cursor >= state.window[0] && state.cursor <= state.window[1];

/** The cursor if it is in view, or else the middle. */
export const focus = () => (inView() ? state.cursor : state.window[0] + width() / 2);

/** @param {number} factor @param {number} [around] The time that stays in place. */
export const zoom = (factor, around = focus()) => show(around - (around - state.window[0]) * factor, width() * factor);

/** @param {number} share Of the view's width. */
export const pan = share => show(state.window[0] + share * width(), width());

export const whole = () => show(-Infinity, Infinity);

export const closer = () => (width() > 1.01 * CLOSE ? centre(focus(), CLOSE) : whole());

/** @param {number} time */
export function point(time) {
  state.cursor = time;
  if (inView()) changed();
  else centre(time, width());
}

/** @param {number} steps Hundredths of the view, and at least a sample each. */
export const moveCursor = steps => point(snap(focus() + steps * Math.max(width() / 100, 1 / (state.trial?.rate ?? 1))));

/** @param {1 | -1} direction @param {boolean} [onlyDoubtful] */
export function nextEvent(direction, onlyDoubtful = false) {
  const from = selected()?.onset ?? (inView() ? state.cursor : state.window[direction > 0 ? 0 : 1] - direction * 1e-9);
  const events = state.trial?.events.filter(event => event.doubtful || !onlyDoubtful) ?? [];
  const event = direction > 0 ? events.find(one => one.onset > from) : events.findLast(one => one.onset < from);
  if (!event) return say(`No ${direction > 0 ? 'later' : 'earlier'} ${onlyDoubtful ? 'doubtful ' : ''}event in this trial.`);
  state.cursor = (event.onset + event.offset) / 2;
  say('');
  centre(state.cursor, onlyDoubtful ? Math.min(width(), 2 * CLOSE) : width());
}

/** Goes to where a saccade is most likely to have been missed: the slower eye's highest speed away from events and gaps. */
export function fastest() {
  const { trial, samples: { times, lines }, window: [from, to] } = state;
  if (!trial) return;
  const margin = Math.max(0.04, 2 * (times[1] - times[0]));
  const speeds = lines.filter((_, c) => trial.channels[c].kind === 'speed');
  const taken = [...trial.events.map(event => [event.onset, event.offset]), ...trial.gaps];
  const best = times.map((time, i) => ({ time, speed: Math.min(...speeds.map(speed => speed[i] ?? 0)) }))
    .filter(({ time }) => time >= from && time <= to).sort((a, b) => b.speed - a.speed)
    .find(({ time }) => !taken.some(([start, end]) => time > start - margin && time < end + margin));
  if (!best) return say('Events and gaps fill the view.');
  state.cursor = snap(best.time);
  centre(state.cursor, Math.min(width(), 2 * CLOSE));
}

/**
 * What the server sends. Times are in seconds.
 * @typedef {[number, number]} Span
 * @typedef {'open' | 'begun' | 'checked' | 'excluded'} Status
 * @typedef {{version: number, title: string, running: boolean, mistakes: string[], views: string[], hint: string, edits: string}} Pipeline
 * @typedef {{id: string, keys: string[], events: number, unsure: number, off: number, loss: number, doubt: number}} Entry
 * @typedef {[trial: number, onset: number, amplitude: number, velocity: number, off: number]} Point
 * @typedef {{events: string, file: string | null, keys: {name: string, condition: boolean}[], lanes: string[], trials: Entry[], sequence: Point[]}} Listing
 * @typedef {{warnings: string[], trials: {id: string, status: Status}[]}} Marks
 * @typedef {{onset: number, offset: number, amplitude: number | null, velocity: number | null, confidence: number | null, byHand: boolean,
 *   doubtful: boolean}} EyeEvent
 * @typedef {{action: 'add' | 'delete' | 'exclude' | 'checked', onset?: number | null, offset?: number | null, note?: string}} Row
 * @typedef {{remove: Row[], add: Row[]}} Change
 * @typedef {{id: string, start: number, end: number, rate: number, channels: {kind: string, eye: string}[], gaps: Span[], events: EyeEvent[],
 *   deleted: Span[], lanes: Span[][], rows: Row[], status: Status, warnings: string[]}} Trial
 */

/** @typedef {Record<string, string | number>} Query */

/** @param {string} path @param {Query} query @param {RequestInit} [options] */
async function request(path, query, options) {
  const address = `${path}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;
  const response = await fetch(address, options).catch(() => {
    throw new Error('fixpipe review has stopped. All earlier changes are saved. Start it again, and open the new address.');
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {string} view @returns {Promise<Pipeline>} */
export const pipeline = async view => (await request('state', { view })).json();

/** @param {string} view @returns {Promise<Listing>} */
export const listing = async view => (await request('list', { view })).json();

/** @param {string} view @returns {Promise<Marks>} */
export const marks = async view => (await request('marks', { view })).json();

/** @param {string} view @param {string} id @returns {Promise<Trial>} */
export const trial = async (view, id) => (await request('trial', { view, trial: id })).json();

/** @param {string} view @param {string} id @param {Change} rows @returns {Promise<Trial>} */
export const change = async (view, id, rows) =>
  (await request('change', { view, trial: id }, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(rows) })).json();

/** @param {string} view @param {string} id @param {number} pixels @param {Span} [span] The whole trial if left out. */
export async function samples(view, id, pixels, span) {
  const response = await request('samples', { view, trial: id, pixels, ...(span && { from: span[0], to: span[1] }) });
  return new Float64Array(await response.arrayBuffer());
}

/** @import { EyeEvent, Span } from './api.js' */
import { axis, byId, colours } from './dom.js';
import { onChange, selected, state } from './state.js';

const LABELS = /** @type {Record<string, string>} */ ({ x: 'x (deg)', y: 'y (deg)', speed: 'Speed (deg/s)', pupil: 'Pupil' });
const LANE_HEIGHT = 18, TIME_AXIS = 44, VALUE_AXIS = 44;

const container = byId('panels');

/** @type {{plot: import('uplot'), channels: number[]}[]} */
let panels = [];
let layout = '';

/** @param {EyeEvent} event */
export const colourOf = event => (event.byHand ? colours.byHand : event.doubtful ? colours.doubtful : colours.detected);

/** The time under a point of the screen. @param {number} clientX */
export function timeAt(clientX) {
  const { left, width } = panels[0]?.plot.over.getBoundingClientRect() ?? { left: 0, width: 1 };
  return state.window[0] + (clientX - left) / width * (state.window[1] - state.window[0]);
}

/** @returns {{name: string, spans: Span[], colour: string}[]} */
function lanes() {
  const others = state.listing.lanes.map((name, i) => ({ name, spans: state.trial?.lanes[i] ?? [], colour: '#7b8894' }))
    .filter(({ name }) => state.lanes.has(name));
  const checked = state.trial?.rows.filter(row => row.action === 'checked').map(row => /** @type {Span} */ ([row.onset ?? -Infinity, row.offset ?? Infinity]));
  return [...others, ...(state.listing.file ? [{ name: 'checked', spans: checked ?? [], colour: `${colours.byHand}55` }] : [])];
}

/**
 * Fills the stretches in view, each at least a pixel wide, and no pixel twice.
 * @param {import('uplot')} plot @param {Span[]} spans @param {string} colour
 */
function shade({ ctx, bbox }, spans, colour, top = bbox.top, height = bbox.height) {
  const [from, to] = state.window;
  const scale = bbox.width / (to - from);
  let done = -1;
  ctx.fillStyle = colour;
  for (const [start, end] of spans) {
    const left = Math.round((Math.max(start, from) - from) * scale);
    const right = Math.max(left + 1, Math.round((Math.min(end, to) - from) * scale));
    if (end < from || start > to || (right === done && right === left + 1)) continue;
    ctx.fillRect(bbox.left + left, top, right - left, height);
    done = right;
  }
}

/** @param {import('uplot')} plot */
function drawEvents(plot) {
  const { trial, draft, cursor } = state;
  if (!trial) return;
  const event = selected();
  plot.ctx.save();
  shade(plot, trial.gaps, `${colours.gap}44`);
  shade(plot, trial.deleted, `${colours.deleted}33`);
  for (const colour of [colours.detected, colours.doubtful, colours.byHand]) {
    shade(plot, trial.events.filter(one => colourOf(one) === colour).map(one => [one.onset, one.offset]), `${colour}55`);
  }

  const edges = draft ?? (event ? [event.onset, event.offset] : [cursor]);
  shade(plot, edges.map(time => [time, time]), colours.ink);
  plot.ctx.restore();
}

/** @param {import('uplot')} plot */
function drawLanes(plot) {
  const { ctx, bbox } = plot;
  const height = LANE_HEIGHT * devicePixelRatio;
  ctx.save();
  Object.assign(ctx, { font: `${11 * devicePixelRatio}px system-ui`, textAlign: 'right', textBaseline: 'middle' });
  lanes().forEach(({ name, spans, colour }, i) => {
    shade(plot, spans, colour, bbox.top + (i + 0.2) * height, 0.6 * height);
    ctx.fillStyle = '#5f6b76';
    ctx.fillText(name.length > 11 ? name.slice(name.indexOf('.') + 1) : name, bbox.left - 4, bbox.top + (i + 0.5) * height, bbox.left - 4);
  });
  ctx.restore();
}

/** @param {string} kind Empty for the lanes, which carry the time axis. @param {number} height */
function panel(kind, height) {
  const all = state.trial?.channels ?? [];
  const channels = all.flatMap((channel, c) => (channel.kind === kind ? [c] : []));
  /** @type {import('uplot').Axis.Values} */
  const seconds = (_plot, ticks, _axis, _space, step) => ticks.map(tick => tick.toFixed(String(step).split('.')[1]?.length ?? 0));
  const times = kind ? { size: 0, label: undefined, values: [], ticks: { show: false } } : { size: TIME_AXIS - 16, values: seconds };
  const lines = channels.map(c => colours.eyes[all[c].eye]).map(colour => ({ stroke: colour, width: 1, points: { size: 3, space: 8, fill: colour } }));
  const plot = new uPlot({
    width: container.clientWidth,
    height,
    padding: [4, 16, kind ? 4 : 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: () => state.window }, y: kind ? {} : { range: [0, 1] } },
    axes: [
      { ...axis('Time (s)'), space: 90, ...times },
      { ...axis(LABELS[kind] ?? ' '), size: VALUE_AXIS, space: 24, ...(kind ? {} : { values: () => [], grid: { show: false }, ticks: { show: false } }) },
    ],
    series: [{}, ...(kind ? lines : [{}])],
    hooks: { drawAxes: [kind ? drawEvents : drawLanes] },
  }, [[], ...channels.map(() => []), ...(kind ? [] : [[]])], container);
  return { plot, channels };
}

function draw() {
  const { trial, samples: { times, lines } } = state;
  const kinds = Object.keys(LABELS).filter(kind => trial?.channels.some(channel => channel.kind === kind));
  const wanted = JSON.stringify([trial?.channels, lanes().length, container.clientWidth, container.clientHeight]);
  if (wanted !== layout) {
    const strip = lanes().length * LANE_HEIGHT + TIME_AXIS + 6;
    const weight = (/** @type {string} */ kind) => (kind === 'pupil' ? 0.6 : 1);
    const unit = Math.max(60, (container.clientHeight - strip) / kinds.reduce((sum, kind) => sum + weight(kind), 0));
    panels.forEach(({ plot }) => plot.destroy());
    panels = trial ? [...kinds.map(kind => panel(kind, Math.floor(unit * weight(kind)))), panel('', strip)] : [];
    layout = wanted;
  }

  container.classList.toggle('excluded', trial?.status === 'excluded');
  for (const { plot, channels } of panels) {
    plot.setData(channels.length > 0 ? [times, ...channels.map(c => lines[c])] : [state.window, [null, null]]);
  }
}

onChange(draw);
new ResizeObserver(draw).observe(container);

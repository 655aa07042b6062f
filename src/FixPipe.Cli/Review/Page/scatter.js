/** @import { Listing, Point, Span } from './api.js' */
import { axis, byId, colours } from './dom.js';
import { enqueue, open } from './navigation.js';
import { onChange, selected, state } from './state.js';
import { colourOf } from './traces.js';

const SIZE = { width: 250, height: 236 };
const LOG_TICKS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000];

/**
 * Square axes on which `draw` paints.
 * @param {string} id @param {[string, string]} labels @param {boolean} log @param {(plot: import('uplot')) => void} draw
 */
function square(id, labels, log, draw) {
  /** @param {0 | 1} i @returns {import('uplot').Scale} */
  const scale = i => ({ time: false, distr: log ? 3 : 1, range: plot => /** @type {Span} */ (plot.data[i]) });
  /** @type {import('uplot').Axis} */
  const ticks = {
    space: 44,
    filter: (_plot, all) => all,
    values: (_plot, all) => all.map(tick => String(Number(tick.toPrecision(4)))),
    ...(log && { splits: (_plot, _axis, least, most) => LOG_TICKS.filter(tick => tick >= least && tick <= most) }),
  };
  return new uPlot({
    ...SIZE,
    padding: [6, 8, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: scale(0), y: scale(1) },
    axes: [{ ...axis(labels[0]), ...ticks, size: 22 }, { ...axis(labels[1]), ...ticks, size: 34 }],
    series: [{}, { paths: () => null, points: { show: false } }],
    hooks: { draw: [plot => { plot.ctx.save(); draw(plot); plot.ctx.restore(); }] },
  }, [[1, 10], [1, 10]], byId(id));
}

/** @param {number[]} values @returns {Span} */
const limits = values => values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], /** @type {Span} */ ([Infinity, -Infinity]));

/** Each eye's samples in view; x is NaN in a gap. */
function paths() {
  const { trial, samples: { times, values }, window: [from, to] } = state;
  const channels = trial?.channels ?? [];
  return channels.flatMap(({ kind, eye }, c) => {
    const y = values[channels.findIndex(other => other.kind === 'y' && other.eye === eye)];
    if (kind !== 'x') return [];
    const points = times.map((time, i) => ({ time, x: values[c][i], y: y ? y[i] : 0 }));
    return [{ eye, points: points.filter(({ time }) => time >= from && time <= to) }];
  });
}

let eyes = paths();

const path = square('path', ['x (deg)', 'y (deg)'], false, plot => {
  const { ctx } = plot;
  const event = selected();
  /** @param {{x: number, y: number}[]} points @param {string} colour @param {number} width */
  function stroke(points, colour, width) {
    Object.assign(ctx, { strokeStyle: colour, lineWidth: width, lineJoin: 'round' });
    ctx.beginPath();
    points.forEach(({ x, y }, i) => ctx[Number.isNaN(points[i - 1]?.x) ? 'moveTo' : 'lineTo'](plot.valToPos(x, 'x', true), plot.valToPos(y, 'y', true)));
    ctx.stroke();
  }

  eyes.forEach(({ eye, points }) => stroke(points, `${colours.eyes[eye]}99`, 1));
  if (!event) return;
  for (const { points } of eyes) {
    stroke(points.filter(({ time }) => time > event.onset - 1e-6 && time < event.offset + 1e-6), colours.ink, 2 * devicePixelRatio);
  }
});

/** All saccades, painted once for a listing. @type {{of: Listing, ratio: number, image: OffscreenCanvas} | undefined} */
let cloud;

/** @param {import('uplot')} plot */
function paintCloud(plot) {
  const image = new OffscreenCanvas(plot.ctx.canvas.width, plot.ctx.canvas.height);
  const ctx = image.getContext('2d');
  const size = 2 * devicePixelRatio;
  for (const [, , amplitude, velocity, off] of state.listing.sequence) {
    if (ctx) ctx.fillStyle = off ? colours.doubtful : '#9aa3ab88';
    ctx?.fillRect(plot.valToPos(amplitude, 'x', true) - size / 2, plot.valToPos(velocity, 'y', true) - size / 2, size, size);
  }

  return { of: state.listing, ratio: devicePixelRatio, image };
}

const sequence = square('sequence', ['Amplitude (deg)', 'Peak velocity (deg/s)'], true, plot => {
  const { ctx } = plot;
  const [chosen, events] = [selected(), state.trial?.events ?? []];
  if (cloud?.of !== state.listing || cloud.ratio !== devicePixelRatio) cloud = paintCloud(plot);
  ctx.drawImage(cloud.image, 0, 0);

  // The events of hours would only cover the cloud.
  for (const event of [...(events.length <= 300 ? events : []), ...(chosen ? [chosen] : [])]) {
    if (!event.amplitude || !event.velocity) continue;
    Object.assign(ctx, { fillStyle: colourOf(event), strokeStyle: event === chosen ? colours.ink : '#fff' });
    ctx.lineWidth = devicePixelRatio * (event === chosen ? 2 : 0.5);
    ctx.beginPath();
    ctx.arc(plot.valToPos(event.amplitude, 'x', true), plot.valToPos(event.velocity, 'y', true), (event === chosen ? 5 : 3) * devicePixelRatio, 0, 2 * Math.PI);
    ctx.fill();
    ctx.stroke();
  }
});

sequence.over.addEventListener('click', ({ offsetX, offsetY }) => {
  const distance = (/** @type {Point} */ point) => Math.hypot(sequence.valToPos(point[2], 'x') - offsetX, sequence.valToPos(point[3], 'y') - offsetY);
  const [nearest] = state.listing.sequence.filter(point => distance(point) < 12).sort((a, b) => distance(a) - distance(b));
  const id = nearest && state.listing.trials[nearest[0]].id;
  if (id) enqueue(() => open(id, nearest[1]));
});

onChange(() => {
  eyes = paths();
  const points = eyes.flatMap(eye => eye.points).filter(({ x }) => !Number.isNaN(x));
  const [x, y] = [limits(points.map(point => point.x)), limits(points.map(point => point.y))];
  const half = 0.55 * Math.max(x[1] - x[0], y[1] - y[0], 0.05);
  const around = (/** @type {Span} */ [least, most]) => (points.length > 0 ? [(least + most) / 2 - half, (least + most) / 2 + half] : [-1, 1]);
  path.setData([around(x), around(y)]);

  const all = state.listing.sequence;
  const padded = (/** @type {Span} */ [least, most]) => (all.length > 0 ? [least / 1.3, most * 1.3] : [1, 10]);
  if (cloud?.of === state.listing) sequence.redraw(false);
  else sequence.setData([padded(limits(all.map(point => point[2]))), padded(limits(all.map(point => point[3])))]);
});

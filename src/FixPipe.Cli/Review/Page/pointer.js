/** @import { Span } from './api.js' */
import { byId } from './dom.js';
import { add, move } from './editor.js';
import { enqueue, pan, point, show, width, zoom } from './navigation.js';
import { changed, snap, state } from './state.js';
import { timeAt } from './traces.js';

/** How near the pointer must be, in pixels. */
const REACH = 4;

const panels = byId('panels');

/** @type {{x: number, start: number, anchor?: number, onset?: number, moved: boolean} | null} */
let drag = null;

const perPixel = () => timeAt(1) - timeAt(0);

/** @param {number} time */
const eventNear = time => state.trial?.events.find(({ onset, offset }) => time > onset - REACH * perPixel() && time < offset + REACH * perPixel());

/** An edge can be seized only where the event is wide enough to tell its two apart. @param {number} time */
function edgeNear(time) {
  const event = eventNear(time);
  const reach = REACH * perPixel();
  if (!event || !state.listing.file || event.offset - event.onset < 2 * reach) return undefined;
  const { onset, offset } = event;
  return time < onset + reach ? { onset, anchor: offset } : time > offset - reach ? { onset, anchor: onset } : undefined;
}

panels.addEventListener('pointerdown', event => {
  if (event.button !== 0) return;
  const time = timeAt(event.clientX);
  drag = { x: event.clientX, start: state.window[0], moved: false, ...(event.shiftKey ? { anchor: snap(time) } : edgeNear(time)) };
  panels.setPointerCapture(event.pointerId);
});

panels.addEventListener('pointermove', ({ clientX }) => {
  if (!drag) return void panels.classList.toggle('edge', edgeNear(timeAt(clientX)) !== undefined);
  drag.moved ||= Math.abs(clientX - drag.x) >= REACH;
  if (!drag.moved) return;
  if (drag.anchor === undefined) return show(drag.start - (clientX - drag.x) * perPixel(), width());
  const time = snap(timeAt(clientX));
  state.draft = [Math.min(drag.anchor, time), Math.max(drag.anchor, time)];
  changed();
});

panels.addEventListener('pointerup', ({ clientX }) => {
  const [ended, span] = [drag, /** @type {Span | null} */ (state.draft)];
  const event = eventNear(timeAt(clientX));
  drag = null;
  if (ended && !ended.moved) point(event ? (event.onset + event.offset) / 2 : snap(timeAt(clientX)));
  if (!ended || !span) return;
  enqueue(() => {
    state.cursor = ended.onset ?? state.cursor;
    return ended.onset === undefined ? add(span) : move(span);
  });
});

panels.addEventListener('wheel', event => {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  event.preventDefault();
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(unit * (event.deltaX || event.deltaY) / panels.clientWidth);
  else zoom(Math.exp(unit * event.deltaY / 400), timeAt(event.clientX));
}, { passive: false });

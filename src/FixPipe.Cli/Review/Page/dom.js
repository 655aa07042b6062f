/**
 * @template {HTMLElement} T
 * @param {string} id @param {new () => T} type
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`The page lacks #${id}.`);
  return found;
}

/** @param {string} id */
export const byId = id => typed(id, HTMLElement);

/**
 * Strings become text and never markup, since keys and notes come from files.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Partial<HTMLElementTagNameMap[K]>} properties @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} text */
export function say(text, wrong = false) {
  Object.assign(byId('message'), { textContent: text, className: wrong ? 'wrong' : '' });
}

/** Okabe and Ito's colours, which stay apart for colour-blind eyes. */
export const colours = {
  eyes: /** @type {Record<string, string>} */ ({ left: '#0072b2', right: '#d55e00', mono: '#0072b2' }),
  detected: '#56b4e9', doubtful: '#e69f00', byHand: '#009e73', deleted: '#cc79a7', gap: '#9aa3ab', ink: '#1d2730', grid: '#eef1f4',
};

/** @param {string} label @returns {import('uplot').Axis} */
export const axis = label => ({
  label, labelSize: 16, labelFont: '12px system-ui', font: '11px system-ui', stroke: '#5f6b76', gap: 2,
  grid: { stroke: colours.grid, width: 1 }, ticks: { stroke: colours.grid, width: 1, size: 4 },
});

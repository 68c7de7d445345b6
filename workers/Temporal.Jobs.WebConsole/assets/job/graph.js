import { jobAddress } from '../lib/address.js';
import { get, jobPath } from '../lib/api.js';
import { h, svg } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { sign, tone } from '../parts/status.js';
import { actions, button, empty, panel, quiet } from '../parts/widgets.js';
import { layOut } from './layout.js';

const [HEIGHT, LETTER, MARGIN, LONGEST_NAME, SMALLEST_FIT, ZOOM_STEP] = [48, 7.3, 20, 36, 0.75, 1.25];
const LABEL_LETTER = 6.7;
const TESTS = { f: 'failure', t: 'terminated', d: 'done', n: 'not running', e: 'exit' };

/** @typedef {{ x: number, y: number }} Point */

/** @param {string} name */
export function graphTab(name) {
  /** Null to suit the page. @type {number | null} */
  let zoom = null;
  /** @type {Region} */
  const view = live(() => get(`${jobPath(name)}/graph`), (/** @type {Graph} */ graph) => {
    if (graph.nodes.length === 0) return panel(empty('This box has no members.'));
    const room = view.clientWidth - 20;
    const { width, height, shapes } = draw(graph, name, room);
    const scale = zoom ?? Math.max(SMALLEST_FIT, Math.min(1, room / width));
    const whole = Math.min(1, room / width, (0.72 * innerHeight) / height);
    const zooms = { 'Zoom out': scale / ZOOM_STEP, Fit: whole, 'Zoom in': scale * ZOOM_STEP };
    return panel(
      h('div', { class: 'heading' },
        quiet('A solid arrow\'s condition holds. One without a label waits for success.'),
        graph.is_cut_short && h('strong', {}, 'There are too many jobs to draw them all.'),
        actions(Object.entries(zooms).map(([text, to]) => button(text, () => ((zoom = to), view.refresh()))))),
      h('div', { class: 'graph' }, svg('svg',
        { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale, role: 'group', 'aria-label': 'Graph' },
        svg('marker',
          { id: 'arrow', viewBox: '0 -4 8 8', refX: 7, markerWidth: 6, markerHeight: 6, orient: 'auto-start-reverse' },
          svg('path', { d: 'M0 -4L8 0L0 4z' })),
        shapes)));
  });
  view.refresh().then(() => {
    view.querySelector('.focus, .node.bad')?.scrollIntoView({ block: 'center', inline: 'center' });
    scrollTo(0, 0);
  });
  return view;
}

/**
 * Left to right if that fits or is the narrower, and else downwards.
 * @param {Graph} graph @param {string} focus @param {number} room
 */
function draw({ nodes, edges }, focus, room) {
  const linked = new Set(edges.flatMap(edge => [edge.from, edge.to]));
  const names = nodes.map(node => node.name).filter(name => linked.has(name));
  const width = Math.max(124, 24 + LETTER * Math.min(LONGEST_NAME, Math.max(...nodes.map(node => node.name.length))));
  const cell = { x: width + 18, y: HEIGHT + 20 };
  const labelRoom = LABEL_LETTER * Math.max(0, ...edges.map(edge => labelOf(edge).length));
  const [sideways, down] = [layOut(names, edges, cell.y), layOut(names, edges, cell.x)];
  const [gapAcross, gapDown] = [Math.max(40, labelRoom + 36), labelRoom ? 44 : 30];
  const isSideways = sideways.ranks * (width + gapAcross) <= Math.max(room / 0.8, down.across);
  const [layout, depth, gap] = isSideways ? [sideways, width, gapAcross] : [down, HEIGHT, gapDown];

  /** @param {import('./layout.js').Spot} spot @param {number} side -1 where edges enter it, 1 where they leave */
  const point = (spot, side) => {
    const along = MARGIN + spot.rank * (depth + gap) + (depth / 2) * (1 + side);
    return isSideways ? { x: along, y: MARGIN + spot.at } : { x: MARGIN + spot.at, y: along };
  };
  const length = Math.max(0, layout.ranks * (depth + gap) - gap);
  const [flowWidth, flowHeight] = isSideways ? [length, layout.across] : [layout.across, length];

  // Jobs with no arrow stand in rows below the rest.
  const loose = nodes.filter(node => !linked.has(node.name));
  const perRow = Math.max(1, Math.floor((room - 2 * MARGIN) / cell.x));
  /** @param {GraphNode} node */
  const centre = (node, at = loose.indexOf(node)) => (at < 0 ? point(layout.spots[node.name], 0) : {
    x: MARGIN + ((at % perRow) + 0.5) * cell.x, y: MARGIN + flowHeight + (Math.floor(at / perRow) + 0.5) * cell.y,
  });
  return {
    width: 2 * MARGIN + Math.max(flowWidth, Math.min(loose.length, perRow) * cell.x),
    height: 2 * MARGIN + flowHeight + Math.ceil(loose.length / perRow) * cell.y,
    shapes: [
      svg('g', {}, layout.routes.map(({ edge, route, isReversed }) =>
        arrow(edge, route.slice(1).map((spot, step) => [point(route[step], 1), point(spot, -1)]), isSideways, isReversed))),
      svg('g', {}, nodes.map(node => box(node, centre(node), width, node.name === focus, edges))),
    ],
  };
}

/** The arrow shows which job is meant, so a label can leave it out. @param {GraphEdge} edge */
function labelOf({ label, from }) {
  const test = Object.entries(TESTS).find(([letter]) => label?.startsWith(`${letter}(${from})`));
  return cut((test ? label?.replace(`${test[0]}(${from})`, test[1]) : label?.replace(`(${from},`, '(…,')) ?? '', 22);
}

/** @param {GraphEdge} edge @param {Point[][]} hops @param {boolean} isSideways @param {boolean} isReversed */
function arrow(edge, hops, isSideways, isReversed) {
  const d = hops.map(([a, b], step) => {
    const [x, y] = [(a.x + b.x) / 2, (a.y + b.y) / 2];
    const bends = isSideways ? `${x} ${a.y} ${x} ${b.y}` : `${a.x} ${y} ${b.x} ${y}`;
    return `${step ? 'L' : 'M'}${a.x} ${a.y}C${bends} ${b.x} ${b.y}`;
  }).join('');
  const [a, b] = hops[hops.length - 1];
  const width = 12 + LABEL_LETTER * labelOf(edge).length;
  return svg('g', { class: `edge ${edge.holds ? 'holds' : ''}` },
    svg('title', {}, edge.label ?? `s(${edge.from})`),
    svg('path', { d, [isReversed ? 'marker-start' : 'marker-end']: 'url(#arrow)' }),
    edge.label && svg('g', { transform: `translate(${(a.x + b.x) / 2} ${(a.y + b.y) / 2})` },
      svg('rect', { x: -width / 2, y: -9, width, height: 18, rx: 9 }), svg('text', {}, labelOf(edge))));
}

/** @param {GraphNode} node @param {Point} centre @param {number} width @param {boolean} isFocus @param {GraphEdge[]} edges */
function box(node, centre, width, isFocus, edges) {
  const awaited = edges.filter(edge => edge.to === node.name).map(edge => edge.label ?? edge.from);
  const words = [node.name, node.status, awaited.length > 0 && `after ${awaited.join(', ')}`].filter(Boolean).join(', ');
  const shape = svg('g',
    {
      class: `node ${node.status ? tone(node.status) : 'idle'} ${node.is_outside ? 'outside' : ''} ${isFocus ? 'focus' : ''}`,
      transform: `translate(${centre.x - width / 2} ${centre.y - HEIGHT / 2})`,
    },
    svg('title', {}, words),
    svg('rect', { width, height: HEIGHT, rx: 8 }),
    svg('text', { x: 12, y: node.status ? 20 : 28, class: 'title' }, cut(node.name, LONGEST_NAME)),
    node.status && [sign(node.status, { x: 10, y: 27 }), svg('text', { x: 28, y: 38 }, node.status)],
    node.type && node.type !== 'CMD' && svg('text', { x: width - 10, y: 38, class: 'type' }, node.type));
  return node.status ? svg('a', { href: jobAddress(node.name), 'aria-label': words, 'data-key': node.name }, shape) : shape;
}

/** @param {string} text @param {number} most */
const cut = (text, most) => (text.length > most ? `${text.slice(0, most / 2 - 1)}…${text.slice(-most / 2)}` : text);

// Layered graph drawing: rank by longest path, give long edges a waypoint in each rank, then order and place each rank.

const [SWEEPS, WAYPOINT_BREADTH] = [8, 18];

/** @typedef {{ rank: number, at: number, isWaypoint: boolean, before: Spot[], after: Spot[] }} Spot */

/**
 * `at` is the centre across the flow. A route runs from lower rank to higher, so one that closes a circle `isReversed`.
 * @param {string[]} names @param {GraphEdge[]} edges @param {number} breadth what a node takes across the flow, with its gap
 */
export function layOut(names, edges, breadth) {
  const ranks = rank(names, edges);
  /** @type {Spot[][]} */
  const layers = Array.from({ length: Math.max(-1, ...ranks.values()) + 1 }, () => []);
  /** @param {number} level @param {boolean} isWaypoint */
  const add = (level, isWaypoint) => {
    /** @type {Spot} */
    const spot = { rank: level, at: layers[level].length, isWaypoint, before: [], after: [] };
    layers[level].push(spot);
    return spot;
  };
  const spots = Object.fromEntries(names.map(name => [name, add(ranks.get(name) ?? 0, false)]));

  const routes = edges.map(edge => {
    const [first, last] = [spots[edge.from], spots[edge.to]].sort((a, b) => a.rank - b.rank);
    const waypoints = Array.from({ length: last.rank - first.rank - 1 }, (_, step) => add(first.rank + 1 + step, true));
    const route = [first, ...waypoints, last];
    route.slice(1).forEach((spot, step) => (spot.before.push(route[step]), route[step].after.push(spot)));
    return { edge, route, isReversed: first !== spots[edge.from] };
  });

  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    const isForward = sweep % 2 === 0;
    for (const layer of isForward ? layers : layers.toReversed()) place(layer, isForward, breadth);
  }
  const all = layers.flat();
  const least = all.reduce((low, spot) => Math.min(low, spot.at), Infinity) - breadth / 2;
  for (const spot of all) spot.at -= least;
  return { spots, routes, ranks: layers.length, across: all.reduce((high, spot) => Math.max(high, spot.at + breadth / 2), 0) };
}

/** @param {string[]} names @param {GraphEdge[]} edges */
function rank(names, edges) {
  const [into, outOf] = [Map.groupBy(edges, edge => edge.to), Map.groupBy(edges, edge => edge.from)];
  /** @type {Map<string, number>} */
  const ranks = new Map();

  /** A job that is met again on its own path closes a circle, and counts for nothing. @param {string} name @returns {number} */
  const visit = name => {
    if (!ranks.has(name)) {
      ranks.set(name, -1);
      ranks.set(name, 1 + Math.max(-1, ...(into.get(name) ?? []).map(edge => visit(edge.from))));
    }
    return ranks.get(name) ?? 0;
  };
  names.toReversed().forEach(visit);

  // A source goes just before its first use, which shortens its edges.
  for (const name of names.filter(each => !into.has(each)))
    ranks.set(name, Math.min(...(outOf.get(name) ?? []).map(edge => visit(edge.to))) - 1);
  return ranks;
}

/**
 * Puts each spot as near its neighbours' mean as its rank has room for.
 * @param {Spot[]} layer @param {boolean} isForward @param {number} breadth
 */
function place(layer, isForward, breadth) {
  for (const spot of layer) {
    const near = isForward ? spot.before : spot.after;
    if (near.length) spot.at = near.reduce((sum, other) => sum + other.at, 0) / near.length;
  }
  layer.sort((a, b) => a.at - b.at);

  // Spots that would overlap join in a block, which sits at the mean of their wishes.
  /** @type {{ sum: number, count: number }[]} */
  const blocks = [];
  let end = 0;
  const offsets = layer.map(spot => {
    const size = spot.isWaypoint ? WAYPOINT_BREADTH : breadth;
    end += size;
    const block = { sum: spot.at - (end - size / 2), count: 1 };
    for (let last = blocks.at(-1); last && last.sum / last.count > block.sum / block.count; last = blocks.at(-1)) {
      block.sum += last.sum;
      block.count += last.count;
      blocks.pop();
    }
    blocks.push(block);
    return end - size / 2;
  });
  const shifts = blocks.flatMap(block => Array(block.count).fill(block.sum / block.count));
  layer.forEach((spot, at) => (spot.at = shifts[at] + offsets[at]));
}

'use strict';
// Axes, and the outlines of sets in a plane. Nothing here touches the page.

/** The variable that stands for time. The others are indexes into a state. */
const STEP = -1;

/** An axis whose values span more orders of magnitude than this is logarithmic. */
const MAX_LINEAR_DECADES = 9;

/** Cells along each side of the grid on which an outline is traced. */
const GRID = 90;

/** A projection is searched over this many values of each hidden variable, if there are at most two. */
const HIDDEN_VALUES = 13;

/** An axis that holds the values, from pixel `from` to pixel `to`. Its labels count from zero, not from `origin`. */
function axis(values, origin, from, to, { whole, mayBeLogarithmic }) {
  let lo = values.length ? Math.min(...values) : 0;
  let hi = values.length ? Math.max(...values) : 0;
  const size = Math.max(-lo, hi);
  const logarithmic = mayBeLogarithmic && size > 10 ** MAX_LINEAR_DECADES * Math.max(1, Math.abs(values[0]));
  const warp = logarithmic ? Math.asinh : value => value;
  const unwarp = logarithmic ? Math.sinh : value => value;
  [lo, hi] = [warp(lo), warp(hi)];
  const margin = (hi - lo) * (whole ? 0.025 : 0.09) || Math.abs(hi + origin) / 2 || 1;
  [lo, hi] = [lo - margin, hi + margin];
  const count = Math.max(3, Math.abs(to - from) / (from < to ? 75 : 50));
  return {
    from, to, logarithmic,
    pixel: value => from + (to - from) * (warp(value) - lo) / (hi - lo),
    value: pixel => unwarp(lo + (hi - lo) * (pixel - from) / (to - from)),
    ticks: logarithmic
      ? multiples(lo / Math.LN10, hi / Math.LN10, count, 1).filter(power => Math.abs(power) <= 308).map(powerTick)
      : multiples(lo + origin, hi + origin, count, whole ? 1 : 0).map(at => ({ at: at - origin, label: numeral(at) })),
  };
}

/** About `count` round numbers in a range, at least `least` apart. */
function multiples(lo, hi, count, least) {
  const rough = Math.max((hi - lo) / count, least);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * [1, 2, 5, 10].find(factor => factor * unit * 1.3 >= rough);
  const first = Math.ceil(lo / gap);
  return Array.from({ length: Math.min(20, Math.floor(hi / gap) - first + 1) }, (_, i) => (first + i) * gap);
}

function powerTick(power) {
  const at = Math.sign(power) * 10 ** Math.abs(power);
  return { at, label: numeral(at) };
}

function numeral(value) {
  const clean = Number(value.toPrecision(12));
  const plain = clean === 0 || (Math.abs(clean) >= 1e-3 && Math.abs(clean) < 1e6);
  return (plain ? String(clean) : clean.toExponential().replace('e+', 'e')).replace('-', '\u2212');
}

const variablesOf = clause => [...new Set(clause.flat().flatMap(term => term.of))];

/** The polynomial in h and v that remains when the other variables have their values in `state`. */
function restrict(terms, h, v, state) {
  const sums = new Map();
  for (const { c, of } of terms) {
    const [i, j] = [h, v].map(shown => of.filter(k => k === shown).length);
    const factor = of.reduce((product, k) => k === h || k === v ? product : product * state[k], c);
    sums.set(`${i} ${j}`, [(sums.get(`${i} ${j}`)?.[0] ?? 0) + factor, i, j]);
  }
  const remaining = [...sums.values()];
  return (x, y) => {
    let sum = 0;
    for (const [c, i, j] of remaining) {
      let product = c;
      for (let n = 0; n < i; n++) product *= x;
      for (let n = 0; n < j; n++) product *= y;
      sum += product;
    }
    return sum;
  };
}

/**
 * A shape in the plane of h and v: a test for its points, apart from its box, and whether it is drawn too large.
 * With a state `through`, it is the slice through that state. Otherwise it is the projection, found by trying values
 * of the hidden variables: a grid over `extent(k)`, and those of the `known` states.
 */
function inPlane(shape, h, v, { through, extent, known }) {
  const hiddenIn = clause => variablesOf(clause).filter(k => k !== h && k !== v);
  const hidden = [...new Set(shape.clauses.flatMap(hiddenIn))];
  const loose = !through && hidden.length > 2;
  const clauses = loose ? shape.clauses.filter(clause => !hiddenIn(clause).length) : shape.clauses;
  let states = [through ?? []];
  if (!through && !loose && hidden.length) {
    for (const k of hidden) {
      const [lo, hi] = extent(k).map((end, side) => shape.box[k][side] ?? end);
      const values = Array.from({ length: HIDDEN_VALUES }, (_, i) => lo + (hi - lo) * i / (HIDDEN_VALUES - 1));
      states = states.flatMap(state => values.map(value => Object.assign([...state], { [k]: value })));
    }
    states.push(...known);
  }
  const missesBox = through?.some((value, k) =>
    k !== h && k !== v && (value < (shape.box[k][0] ?? value) || value > (shape.box[k][1] ?? value)));
  const cases = states.map(state => clauses.map(clause => clause.map(terms => restrict(terms, h, v, state))));
  const contains = (x, y) => cases.some(all => all.every(clause => clause.some(excess => excess(x, y) <= 0)));
  return { contains: clauses.length ? contains : null, empty: Boolean(missesBox), loose };
}

/** The closed outlines of a set within a rectangle, by marching squares, as an SVG path. */
function outline(inside, [left, right], [top, bottom]) {
  const clamp = index => Math.min(GRID, Math.max(0, index)) / GRID;
  const at = ([i, j]) => [left + (right - left) * clamp(i), top + (bottom - top) * clamp(j)];
  const grid = Array.from({ length: GRID + 1 }, (_, i) => Array.from({ length: GRID + 1 }, (_, j) => inside(...at([i, j]))));
  const isIn = ([i, j]) => grid[i]?.[j] ?? false;

  // Going round a cell, each edge that leaves the set leads to the next edge that enters it.
  const links = new Map();
  for (let i = -1; i <= GRID; i++) {
    for (let j = -1; j <= GRID; j++) {
      const corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
      const corner = n => corners[n % 4];
      for (let n = 0; n < 4; n++) {
        if (isIn(corner(n)) && !isIn(corner(n + 1))) {
          let m = n + 1;
          while (!isIn(corner(m + 1))) m++;
          const point = crossing(inside, at(corner(n)), at(corner(n + 1)));
          links.set(`${corner(n)} ${corner(n + 1)}`, { point, next: `${corner(m + 1)} ${corner(m)}` });
        }
      }
    }
  }
  let path = '';
  for (const [start] of links) {
    const points = [];
    for (let key = start, link; (link = links.get(key)); key = link.next) {
      links.delete(key);
      points.push(link.point.map(pixel => pixel.toFixed(1)));
    }
    path += `M${points.join('L')}Z`;
  }
  return path;
}

/** Where the segment from a point in the set to one outside it crosses the boundary, to a small part of a pixel. */
function crossing(inside, a, b) {
  for (let halving = 0; halving < 6; halving++) {
    const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    [a, b] = inside(...middle) ? [middle, b] : [a, middle];
  }
  return a;
}


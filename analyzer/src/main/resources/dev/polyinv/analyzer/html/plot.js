// Draws each figure from its data. Names come from the analysed code, so they are only ever set as text.

const MARGIN = { left: 62, right: 10, top: 10, bottom: 38 };

/** A set that is thinner than this many pixels is drawn this thick. */
const THINNEST = 5;

/** Runs with more states than these lose their dots, and their bold line. */
const MOST_DOTTED = 25;
const MOST_BOLD = 300;

/** Later plots wait until they come into view, so that a long report opens quickly. */
const DRAWN_AT_ONCE = 20;

/** Makes an element; an SVG one if the tag starts with `svg:`. */
function make(tag, attributes, ...children) {
  const element = tag.startsWith('svg:')
    ? document.createElementNS('http://www.w3.org/2000/svg', tag.slice(4))
    : document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

const path = (style, d, more = {}) => make('svg:path', { class: style, d, ...more });
const rectangle = ([left, right], [top, bottom]) => `M${left},${top}H${right}V${bottom}H${left}Z`;
const ring = ([x, y]) => `M${x - 3},${y}a3,3 0 1 0 6,0a3,3 0 1 0 -6,0`;
const cross = ([x, y]) => `M${x - 5},${y - 5}l10,10m0,-10l-10,10`;

class Plot {
  constructor(figure, id) {
    this.figure = figure;
    this.id = id;
    this.data = JSON.parse(figure.dataset.plot);
    this.enter(0);
  }

  enter(index) {
    this.index = index;
    this.place = this.data.places[index];
    const [first, second] = this.place.variables;
    [this.h, this.v] = this.data.counterexample || second === undefined ? [STEP, first] : [first, second];
    this.sliced = false;
    this.points = [...this.place.runs.flat(), ...this.place.samples.map(at => ({ at }))];
  }

  name(k) {
    return k === STEP ? 'step' : this.data.names[k];
  }

  /** The finite values that the plot must have room for. */
  values(k) {
    const { invariant, initial, allowed } = this.place;
    if (k === STEP) return [0, 1, ...this.place.runs.flat().map(point => point.step)];
    const limits = [...invariant, ...initial].flatMap(shape => shape.box[k]);
    const values = [...this.points.map(point => point.at[k]), ...limits].filter(value => value !== null);
    // A limit of the property is brought into view too, unless that would dwarf the rest.
    const [lo, hi] = [Math.min(...values), Math.max(...values)];
    const stated = allowed.flatMap(shape => shape.clauses.flat()).flatMap(terms => limitOn(k, terms));
    return [...values, ...stated.filter(limit => lo - (hi - lo) <= limit && limit <= hi + (hi - lo))];
  }

  axis(k, from, to) {
    const options = { whole: k === STEP, mayBeLogarithmic: k !== STEP && !this.place.invariant.length };
    return axis(this.values(k), this.place.origins[k] ?? 0, from, to, options);
  }

  others() {
    return this.place.variables.filter(k => k !== this.h && k !== this.v);
  }

  /** The variables that are projected or sliced away. A plot over time hides none, unless a set depends on them. */
  hidden() {
    const { invariant, initial, allowed } = this.place;
    const read = [...invariant, ...initial, ...allowed].flatMap(shape => shape.clauses).flatMap(variablesOf);
    return this.h === STEP && read.every(k => k === this.v) ? [] : this.others();
  }

  /** The state that slices go through: a counterexample's last finite one, or else the most central one simulated. */
  centre() {
    const states = this.points.map(point => point.at).filter(state => !state.includes(null));
    if (this.data.counterexample) return states.at(-1);
    const ranges = this.hidden().map(k => [k, ...this.extent(k)]);
    const distance = state => ranges.reduce((sum, [k, lo, hi]) => sum + ((state[k] - (lo + hi) / 2) / (hi - lo || 1)) ** 2, 0);
    return states.reduce((best, state) => distance(state) < distance(best) ? state : best, states[0]);
  }

  extent(k) {
    const values = this.values(k);
    return [Math.min(...values), Math.max(...values)];
  }

  draw() {
    const width = this.figure.clientWidth;
    const height = Math.min(400, Math.round(width * (this.h === STEP ? 0.68 : 0.85)));
    this.width = width;
    this.x = this.axis(this.h, MARGIN.left, width - MARGIN.right);
    this.y = this.axis(this.v, height - MARGIN.bottom, MARGIN.top);
    this.through = this.sliced && this.hidden().length ? this.centre() : undefined;
    this.legend = [];
    this.loose = false;
    const frame = rectangle([this.x.from, this.x.to], [this.y.to, this.y.from]);
    const layers = [...this.forbidden(frame), ...this.sets('invariant'), ...this.sets('initial'), ...this.states()];
    const title = `${this.name(this.v)} against ${this.name(this.h)}`;
    const svg = make('svg:svg', { width, height, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title },
      make('svg:clipPath', { id: `${this.id}-frame` }, path('', frame)),
      make('svg:pattern', { id: `${this.id}-hatch`, width: 7, height: 7, patternUnits: 'userSpaceOnUse' },
        path('hatch', 'M-1,8l9,-9M-1,1l2,-2M6,8l2,-2')),
      ...this.scales(height),
      make('svg:g', { 'clip-path': `url(#${this.id}-frame)` }, ...layers),
      path('frame', frame));
    const legend = make('div', { class: 'legend' }, ...this.legend);
    this.figure.replaceChildren(this.pickers(), svg, make('figcaption', {}, legend, this.caption()));
  }

  scales(height) {
    const { x, y } = this;
    const text = (content, attributes) => make('svg:text', { 'text-anchor': 'middle', ...attributes }, content);
    const title = (k, scale) => this.name(k) + (scale.logarithmic ? ' (logarithmic)' : '');
    return [
      ...x.ticks.flatMap(({ at, label }) => [
        path('grid', `M${x.pixel(at)},${y.from}V${y.to}`), text(label, { x: x.pixel(at), y: y.from + 15 })]),
      ...y.ticks.flatMap(({ at, label }) => [
        path('grid', `M${x.from},${y.pixel(at)}H${x.to}`), text(label, { x: x.from - 5, y: y.pixel(at) + 4, 'text-anchor': 'end' })]),
      text(title(this.h, x), { class: 'name', x: (x.from + x.to) / 2, y: height - 6 }),
      text(title(this.v, y), { class: 'name', transform: `translate(11,${(y.from + y.to) / 2}) rotate(-90)` }),
    ];
  }

  /** A shape's path, in pixels. A side with no limit ends outside the frame. */
  trace(shape, onlyAtStart) {
    const { contains, empty, loose } = inPlane(shape, this.h, this.v, {
      through: this.through,
      extent: k => this.extent(k),
      known: this.place.samples.slice(0, 2 * this.data.names.length + 2),
    });
    this.loose ||= loose;
    const spans = [[this.h, this.x], [this.v, this.y]].map(([k, scale]) => {
      const limits = k === STEP ? (onlyAtStart ? [0, 0] : [null, null]) : shape.box[k];
      const beyond = 4 * Math.sign(scale.to - scale.from);
      const [a, b] = [scale.from - beyond, scale.to + beyond]
        .map((edge, side) => limits[side] === null ? edge : scale.pixel(limits[side])).sort((p, q) => p - q);
      return b - a < THINNEST ? [(a + b - THINNEST) / 2, (a + b + THINNEST) / 2] : [a, b];
    });
    if (empty || !contains) return { d: empty ? '' : rectangle(...spans), loose };
    const within = (k, value) => k === STEP ? 0 : Math.min(shape.box[k][1] ?? value, Math.max(shape.box[k][0] ?? value, value));
    const inside = (px, py) => contains(within(this.h, this.x.value(px)), within(this.v, this.y.value(py)));
    return { d: outline(inside, ...spans), loose };
  }

  sets(style) {
    const paths = this.place[style].map(shape => this.trace(shape, style === 'initial').d).filter(Boolean);
    if (paths.length) this.explain(`${style} set`, path(style, rectangle([1, 21], [1, 13])));
    return paths.map(d => path(style, d));
  }

  forbidden(frame) {
    return this.place.allowed.flatMap(shape => {
      const { d } = this.trace(shape, false);
      const hatch = { fill: `url(#${this.id}-hatch)` };
      const swatch = rectangle([1, 21], [1, 13]);
      this.explain('property fails', path('', swatch, hatch), path('boundary', swatch));
      return [path('forbidden', frame + d, hatch), path('boundary', d)];
    });
  }

  states() {
    const value = (point, k) => k === STEP ? point.step : point.at[k];
    const pixels = points => points
      .filter(point => Number.isFinite(value(point, this.h)) && Number.isFinite(value(point, this.v)))
      .map(point => [this.x.pixel(value(point, this.h)), this.y.pixel(value(point, this.v))].map(p => Math.round(p * 10) / 10));
    const runs = this.place.runs.map(pixels).filter(run => run.length);
    const style = this.data.counterexample ? 'counterexample' : 'run';
    // A run of a few long jumps shows its states as dots. A smooth one is clearer without.
    const jumps = this.h === STEP ? [] : runs.filter(run => run.length <= MOST_DOTTED).flat();
    const dots = [...pixels(this.place.samples.map(at => ({ at }))), ...jumps];
    const layers = [path('sample', dots.map(dot => `M${dot}h0`).join(''))];
    layers.push(...runs.map(run => path(run.length > MOST_BOLD ? `${style} dense` : style, `M${run.join('L')}`)));
    layers.push(...runs.map(run => path('start', ring(run[0]))));
    if (runs.length) this.explain(this.data.counterexample ? 'counterexample' : 'simulated runs', path(style, 'M4,7H22'), path('start', ring([4, 7])));
    if (this.data.counterexample && runs.length) {
      const end = this.place.runs[0].at(-1);
      const last = runs[0].at(-1);
      layers.push(path('failure', cross(this.h === STEP ? [this.x.pixel(end.step), last[1]] : last)));
      this.explain(pixels([end]).length ? 'fails here' : 'no longer finite', path('failure', cross([11, 7])));
    }
    return layers;
  }

  explain(label, ...swatch) {
    this.legend.push(make('span', {}, make('svg:svg', { width: 22, height: 14, 'aria-hidden': true }, ...swatch), label));
  }

  caption() {
    const hidden = this.hidden();
    if (!hidden.length) return '';
    const list = text => hidden.slice(0, 5).map(text).join(', ') + (hidden.length > 5 ? ` and ${hidden.length - 5} more` : '');
    if (this.through) {
      const fixed = list(k => `${this.name(k)} = ${numeral(this.place.origins[k] + Number(this.through[k].toPrecision(3)))}`);
      return `Slice at ${fixed}. Runs are projected, so they may leave it.`;
    }
    return `Projection along ${list(k => this.name(k))}.`
      + (this.loose ? ' Conditions on the hidden variables are left out; the slice shows them.' : '');
  }

  pickers() {
    const { places } = this.data;
    const variables = this.place.variables.map(k => [k, this.name(k)]);
    const pick = (label, options, chosen, choose) => {
      const select = make('select', { name: label }, ...options.map(([value, text]) => make('option', { value }, text)));
      select.value = chosen;
      select.addEventListener('change', () => {
        choose(Number(select.value));
        this.draw();
        this.figure.querySelector(`select[name=${label}]`)?.focus();
      });
      return options.length > 1 ? [make('label', {}, `${label} `, select)] : [];
    };
    // Picking the other axis's variable swaps the two.
    const across = k => {
      const spare = this.h === STEP ? this.others()[0] : this.h;
      [this.h, this.v] = [k, k === this.v ? spare : this.v];
    };
    const up = k => { [this.h, this.v] = [k === this.h ? this.v : this.h, k]; };
    return make('div', { class: 'pickers' },
      ...pick('at', places.map((place, index) => [index, place.name]), this.index, index => this.enter(index)),
      ...pick('across', variables.length > 1 ? [[STEP, 'step'], ...variables] : [], this.h, across),
      ...pick('up', variables, this.v, up),
      ...pick('view', this.hidden().length ? [[0, 'projection'], [1, 'slice']] : [], Number(this.sliced), view => { this.sliced = view === 1; }));
  }
}

/** The value of variable k at which a polynomial is zero, if it is linear and reads no other. */
function limitOn(k, terms) {
  const slope = terms.find(term => term.of.length === 1 && term.of[0] === k);
  const constant = terms.find(term => !term.of.length);
  return slope && terms.every(term => term === slope || term === constant) ? [-(constant?.c ?? 0) / slope.c] : [];
}

document.querySelectorAll('figure[data-plot]').forEach((figure, index) => {
  let plot;
  const refresh = () => {
    plot ??= new Plot(figure, `plot-${index}`);
    if (figure.clientWidth && figure.clientWidth !== plot.width) plot.draw();
  };
  if (index < DRAWN_AT_ONCE) refresh();
  addEventListener('beforeprint', refresh);
  new ResizeObserver(() => requestAnimationFrame(refresh)).observe(figure);
});

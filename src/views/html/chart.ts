// Draws charts as SVG, so that they show and print without any script.

import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { degreeName } from '../../domain/measures.js';
import { digits } from '../../domain/text.js';
import type { Axis, BarChart, Chart, Frame, Line, Mark } from '../../domain/view/chart.js';
import { type Format, shortNumber, significant } from '../../domain/view/numerals.js';
import { INK } from '../../domain/view/palette.js';
import type { Wording } from '../../notices/wording.js';
import { drawLegend } from './bars.js';
import { Html, html } from './markup.js';
import { FONT_PX, widenToLabels } from './view-box.js';

// The command's bundle has no parser of HTML, so the document starts empty.
const { document } = parseHTML('');
document.append(document.createElement('html'));

const FRAME: Frame = { width: 400, height: 240, marginLeft: 44, marginBottom: 34 };
const POSITIONS = new Set(['d', 'transform', 'x', 'y', 'x1', 'y1', 'x2', 'y2', 'cx', 'cy', 'width', 'height']);
const SIZED_RADII = [1.5, 13];

/** Only positions are rounded: a label such as SA(0.125) must keep its digits. */
function roundPositions(mark: Element): void {
  for (const name of mark.getAttributeNames())
    if (POSITIONS.has(name))
      mark.setAttribute(name, (mark.getAttribute(name) ?? '').replace(/(\.\d\d)\d+(?![\de])/g, '$1'));
}

function drawSvg(description: string, options: Plot.PlotOptions): Html {
  const svg = Plot.plot({
    document,
    className: 'chart',
    style: { fontSize: `${FONT_PX}px`, fontFamily: 'inherit' },
    ariaLabel: description,
    ...options,
  });
  svg.setAttribute('role', 'img');
  svg.querySelector('style')?.remove();
  widenToLabels(svg);
  for (const part of svg.querySelectorAll('*')) {
    // The chart is one picture to a screen reader, so its parts may have no names.
    part.removeAttribute('aria-label');
    roundPositions(part);
  }
  return new Html(svg.outerHTML);
}

const TICK_FORMATS: Record<NonNullable<Axis['format']>, Format> = {
  plain: (value) => significant(value, 6),
  short: shortNumber,
  degree: degreeName,
  'powers-of-ten': (value) => (/^[0.]*10*$/.test(digits(value)) ? shortNumber(value) : ''),
  'one-two-five': (value) => (/^[0.]*[125]0*$/.test(digits(value)) ? shortNumber(value) : ''),
};

function scaleOf({ label, format, ...scale }: Axis, wording: Wording): Plot.ScaleOptions {
  // Plot's own ticks are always English.
  const tickText = TICK_FORMATS[format ?? (scale.type === 'log' ? 'one-two-five' : 'plain')];
  return {
    ...scale,
    label: label === undefined ? null : wording.text(label),
    tickFormat: (value: number) => wording.text(tickText(value)),
  };
}

function strokeOf({ colour, width, dash }: Pick<Line, 'colour' | 'width' | 'dash'> = {}): Plot.MarkOptions {
  return { stroke: colour, strokeWidth: width, strokeDasharray: dash?.join(' ') };
}

function plotMark(mark: Mark, wording: Wording): Plot.Markish {
  switch (mark.kind) {
    case 'line':
      return Plot.line(mark.points, { ...strokeOf(mark), curve: mark.isStepped ? 'step-before' : undefined });
    case 'rules':
      return mark.axis === 'x' ? Plot.ruleX(mark.at, strokeOf(mark)) : Plot.ruleY(mark.at, strokeOf(mark));
    case 'dots': {
      const { points, colour, opacity, sizes, radius, symbol, outline } = mark;
      return Plot.dot(points, { fill: colour, fillOpacity: opacity, r: sizes ?? radius, symbol, ...strokeOf(outline) });
    }
    case 'band':
      return Plot.areaY(mark.points, { x: '0', y1: '1', y2: '2', fill: mark.colour, fillOpacity: 0.22 });
    case 'bins':
      return Plot.rectY(mark.bins, { x1: '0', x2: '1', y: '2', fill: mark.colour, inset: 0.5 });
    case 'labels':
      return Plot.text(
        mark.labels.map(({ at }) => at),
        {
          text: mark.labels.map(({ text }) => wording.text(text)),
          textAnchor: 'start',
          dx: 6,
          fill: INK,
          stroke: '#fff',
        },
      );
  }
}

function drawFigure(
  { title, subtitle, legend }: Pick<Chart, 'title' | 'subtitle' | 'legend'>,
  svg: Html,
  wording: Wording,
): Html {
  const caption =
    title && html`<figcaption><b>${wording.text(title)}</b> ${subtitle && wording.text(subtitle)}</figcaption>`;
  return html`<figure>${caption}${legend && drawLegend(legend, wording)}${svg}</figure>`;
}

export function chartSvg(chart: Chart, wording: Wording): Html {
  const isSized = chart.marks.some((mark) => mark.kind === 'dots' && mark.sizes);
  return drawSvg(wording.text(chart.description), {
    ...FRAME,
    ...chart.frame,
    grid: !chart.isGridless,
    x: scaleOf(chart.x, wording),
    y: scaleOf(chart.y, wording),
    r: isSized ? { range: SIZED_RADII } : undefined,
    marks: chart.marks.map((mark) => plotMark(mark, wording)),
  });
}

export function barChartSvg(chart: BarChart, wording: Wording): Html {
  const {
    title,
    groups,
    x,
    legend: { colours },
  } = chart;
  const bars = groups.flatMap(({ values }, group) => values.map((value, series) => ({ group, series, value })));
  const names = groups.map(({ name }) => wording.text(name));
  return drawSvg(wording.text(title), {
    width: 440,
    height: 44 + groups.length * (8 * colours.length + 10),
    marginLeft: 12 + 6.6 * Math.max(...names.map((name) => name.length)),
    marginTop: 6,
    marginBottom: 36,
    x: { ...scaleOf(x, wording), grid: true },
    y: { axis: null, padding: 0.05 },
    fy: {
      domain: [...groups.keys()],
      axis: 'left',
      label: null,
      padding: 0.25,
      tickFormat: (group: number) => names[group],
    },
    marks: [
      Plot.barX(bars, { x: 'value', y: 'series', fy: 'group', fill: ({ series }) => colours[series] }),
      Plot.ruleX([0]),
    ],
  });
}

export const drawChart = (chart: Chart, wording: Wording): Html => drawFigure(chart, chartSvg(chart, wording), wording);

export const drawBarChart = (chart: BarChart, wording: Wording): Html =>
  drawFigure(chart, barChartSvg(chart, wording), wording);

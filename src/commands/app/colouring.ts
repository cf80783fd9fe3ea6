// How the app's map colours buildings by a layer of a run.

import { colourClassesOf } from '../../domain/view/colour-classes.js';
import { MAP_QUANTITIES } from '../../domain/view/interactive-map.js';
import { NOT_ASSESSED, seriesColour } from '../../domain/view/palette.js';
import { say } from '../../notices/say.js';
import type { Wording } from '../../notices/wording.js';
import { lastAtOrBelow } from '../../numerics/interpolation.js';
import type { LayerValues, RunLayer } from './run-state.js';

type LegendItem = readonly [label: string, colour: string];

interface Keyed {
  readonly key: string;
}

export interface Colouring<E = Keyed> {
  readonly title: string;
  readonly legend: readonly LegendItem[];
  /** An index into the legend. */
  classOf(entry: E): number;
}

const BLANK_COLOUR = '#ffffff';

interface Classes {
  /** Where each class but the first starts. */
  readonly breaks: readonly number[];
  readonly legend: readonly LegendItem[];
}

/** The first label says that there is nothing to show. */
function classesOfLabels(labels: readonly string[]): Classes {
  return {
    breaks: [...labels.keys()].slice(1),
    legend: labels.map((label, k) => [label, k === 0 ? BLANK_COLOUR : seriesColour(k - 1)]),
  };
}

function classesOfValues({ isRatio, isAnnual }: RunLayer, values: number[], wording: Wording): Classes {
  const ratio = isAnnual ? MAP_QUANTITIES.annualLossRatio : MAP_QUANTITIES.lossRatio;
  const { breaks, colours, labels } = colourClassesOf(values, isRatio ? ratio : MAP_QUANTITIES.deaths);
  return { breaks, legend: labels.map((label, k) => [wording.text(label), colours[k]]) };
}

/** The runs of version 1 name no scales, and there all ratios of one span share one. */
function scaleOf({ scale, isRatio, isAnnual }: RunLayer, index: number): string | number {
  return scale ?? (isRatio ? `ratio ${Boolean(isAnnual)}` : index);
}

/** A colour means the same under every method and scenario of the run. */
export function layerColouring(
  layers: readonly RunLayer[],
  index: number,
  stored: LayerValues,
  entries: readonly Keyed[],
  wording: Wording,
): Colouring {
  const layer = layers[index];
  const scales = layers.map(scaleOf);
  const onScale = stored.values.filter((_, k) => scales[k] === scales[index]).flat();
  const known = onScale.filter((value) => value !== null);
  const { breaks, legend } = layer.labels ? classesOfLabels(layer.labels) : classesOfValues(layer, known, wording);
  const values = new Map(stored.keys.map((key, row) => [key, stored.values[index][row]]));
  const isAllAssessed = known.length === onScale.length && entries.every(({ key }) => values.has(key));
  return {
    title: layer.title,
    legend: isAllAssessed ? legend : [...legend, [wording.text(say('app-map.not-assessed')), NOT_ASSESSED]],
    classOf({ key }) {
      const value = values.get(key) ?? null;
      return value === null ? legend.length : lastAtOrBelow(breaks, value) + 1;
    },
  };
}

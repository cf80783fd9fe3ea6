// How the app's map colours buildings by an answer of the survey.

import {
  answerTitle,
  FACETS,
  type Facet,
  type FacetName,
  NOT_KNOWN,
  orderedCounts,
} from '../../../analyses/survey/facets.js';
import type { Colouring } from '../../../commands/app/colouring.js';
import { AGES, RAMP, seriesColour, spread } from '../../../domain/view/palette.js';
import type { Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Entry } from '../stock-view.js';
import { appWording } from '../wording.js';

const MAX_ANSWERS = 8;
const OTHER_COLOUR = '#b8c0c8';
/** Each list is in the order of its facet's answers. */
const OWN_COLOURS: Partial<Record<FacetName, readonly string[]>> = {
  status: ['#ffffff', '#d55e00', '#56b4e9', '#0b4f8a'],
  visited: ['#ffffff', '#56b4e9', '#0b4f8a'],
  // They differ in lightness too, for those who cannot tell red from green.
  tag: ['#ffffff', '#4cb87a', '#ffe14d', '#a01a20'],
};

/** Answers that have an order are coloured along a ramp, and the others by how common they are. */
function colourOfAnswer(name: FacetName, answer: string, rank: number): string {
  const { order }: Facet = FACETS[name];
  if (!order) return seriesColour(rank);
  const colours = OWN_COLOURS[name] ?? spread(name === 'age' ? AGES : RAMP, order.length);
  return colours[order.indexOf(answer)] ?? seriesColour(rank);
}

/** The colours are those of the whole stock, so that a filter does not change them. */
export function facetColouring(name: FacetName, all: readonly Entry[]): Colouring<Entry> {
  const facet = FACETS[name];
  const counts = new Map<string, number>();
  for (const { facets } of all) counts.set(facets[name], 1 + (counts.get(facets[name]) ?? 0));
  const answers = orderedCounts(facet, counts)
    .map(([answer]) => answer)
    .filter((answer) => answer !== NOT_KNOWN);
  const shown = answers.slice(0, MAX_ANSWERS);
  const legend = shown.map((answer, rank): [Text, string] => [
    answerTitle(facet, answer),
    colourOfAnswer(name, answer, rank),
  ]);
  if (answers.length > shown.length) legend.push([say('app-map.other'), OTHER_COLOUR]);
  else if (counts.has(NOT_KNOWN)) legend.push([answerTitle(facet, NOT_KNOWN), OTHER_COLOUR]);
  const ranks = new Map(shown.map((answer, rank) => [answer, rank]));
  return {
    title: appWording().text(facet.label),
    legend: legend.map(([title, colour]) => [appWording().text(title), colour]),
    classOf: ({ facets }) => ranks.get(facets[name]) ?? shown.length,
  };
}

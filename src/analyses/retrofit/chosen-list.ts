import type { Retrofit } from './choice.js';
import { chosenAt, chosenRows } from './summary.js';
import type { Valued } from './valuation.js';

export interface Chosen {
  /** It counts from 1. */
  readonly rank: number;
  readonly row: number;
  readonly option: Valued;
  /** The cost of this row and of all before it. */
  readonly spent: number;
}

/** Buildings that pay alike keep the order of their rows. Further digits are rounding, and differ between browsers. */
const WORTH_DIGITS = 12;

/** The chosen rows, those with the most benefit for their cost first. */
export function chosenList({ choices: [choice] }: Retrofit): Chosen[] {
  const worth = ({ benefit, cost }: Valued): number =>
    Math.min(Number((benefit / cost).toPrecision(WORTH_DIGITS)), Number.MAX_VALUE);
  let spent = 0;
  return chosenRows(choice)
    .map((row) => ({ row, option: chosenAt(choice, row) as Valued }))
    .map((chosen) => ({ ...chosen, worth: worth(chosen.option) }))
    .sort((a, b) => b.worth - a.worth)
    .map(({ row, option }, k) => {
      spent += option.cost;
      return { rank: k + 1, row, option, spent };
    });
}

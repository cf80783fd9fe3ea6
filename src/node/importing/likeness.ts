// How much a row of a file and a record of a stored building are alike.

import { AS_WRITTEN } from '../../commands/importing/column-names.js';
import { isRunningNumberHeader, OTHER_ID } from '../../commands/importing/stored-rows.js';
import { HOUSE_NUMBER, STREET, withHouseNumber } from '../../domain/addresses.js';
import { once } from '../../domain/once.js';
import { type Answers, answerIn } from '../../domain/survey-form.js';
import { nameKey, plainWords } from '../../domain/text.js';
import { firstPointOf } from '../../formats/geo/shapes.js';
import { type Building, type BuildingContent, isFootprint } from '../database/building.js';
import { comparePlaces, metresBetween, type Nearness } from './places.js';
import { addressKey, areAlikeAddresses } from './spelling.js';

/** With the same id or address, a position may be corrected by this much without a question. */
export const CORRECTION_M = 50;
/** Farther apart than this, one address may be that of two villages. */
const SAME_VILLAGE_M = 500;

/** The `nameKey` of columns that say which village an address is in. The list is model-written. */
const LOCALITY =
  /^(zone|village|town|city|settlement|locality|municipality|postcode|zip|addrcity|mjesto|selo|grad|opcina|naselje|koy|mahalle|frazione|localita|comune|commune|ville)$/;

/** A row, or a building as it is or once was. */
export interface Description extends BuildingContent {
  /** These are empty where they are not known. */
  readonly address: string;
  readonly writtenAddress: string;
  readonly locality: string;
  readonly place: string;
}

export interface StoredDescription extends Description {
  readonly building: Building;
}

export interface Likeness {
  /** The lower, the more alike. */
  readonly rank: number;
  /** Whether it needs no question, if nothing else is as alike. */
  readonly isSure: boolean;
  readonly nearness?: Nearness;
  readonly hasSameAddress: boolean;
}

const textIn = (values: Answers, name: string): string => String(answerIn(values, name) ?? '');

function isAnswer(name: string): boolean {
  const isName = ['id', 'address', 'currency', OTHER_ID].includes(name) || isRunningNumberHeader(name);
  return !isName && !name.endsWith(AS_WRITTEN) && !LOCALITY.test(nameKey(name));
}

/** All the answers of a record, also those that the other side lacks. */
export const wholeKey = ({ values }: Description): string =>
  JSON.stringify(
    Object.entries(values)
      .filter(([name]) => isAnswer(name))
      .sort(),
  );

const RANK_OF_NEARNESS: Readonly<Record<Nearness, number>> = { same: 0, inside: 1, close: 2, near: 3, apart: 4 };
/** The place counts for more than any number of answers, and the address for more than the place. */
const PLACE_STEP = 1000;
const ADDRESS_STEP = 10_000;

export class Comparer {
  private readonly answers: readonly string[];
  private readonly localities: readonly string[];
  private readonly keys = new Map<string, string>();
  private readonly streets: readonly string[];
  private readonly houseNumbers: readonly string[];

  constructor(inFile: ReadonlySet<string>, inDatabase: ReadonlySet<string>) {
    const all = [...new Set([...inFile, ...inDatabase])];
    this.streets = all.filter((name) => STREET.test(plainWords(name)));
    this.houseNumbers = all.filter((name) => HOUSE_NUMBER.test(plainWords(name)));
    const columns = [...inFile].filter((name) => inDatabase.has(name));
    this.answers = columns.filter(isAnswer);
    this.localities = columns.filter((name) => LOCALITY.test(nameKey(name)));
  }

  /** A street without a number names no building. */
  private addressIn(values: Answers): string {
    const firstOf = (names: readonly string[]): string => names.map((name) => textIn(values, name)).find(Boolean) ?? '';
    const address = textIn(values, 'address');
    const number = firstOf(this.houseNumbers);
    const place = address || firstOf(this.streets);
    return place && number ? withHouseNumber(place, number) : address;
  }

  describe({ values, shape }: BuildingContent): Description {
    const keyOf = (text: string): string => text && once(this.keys, text, () => addressKey(text));
    const writtenAddress = this.addressIn(values);
    const locality = this.localities.map((name) => keyOf(textIn(values, name))).join('');
    const corner = shape && firstPointOf(shape).map((degrees) => Math.round(degrees * 1e6));
    const place = corner ? `${corner} ${isFootprint(shape)}` : '';
    return { values, shape, address: keyOf(writtenAddress), writtenAddress, locality, place };
  }

  /** Keys for an index: one for each answer that is given. */
  answerKeys({ values }: Description): string[] {
    return this.answers.filter((name) => textIn(values, name)).map((name) => `${name}\0${textIn(values, name)}`);
  }

  /** It is equal for records that say the same. */
  contentKey({ values, address, locality, place }: Description): string {
    return [address, locality, place, ...this.answers.map((name) => textIn(values, name))].join('\0');
  }

  private countAnswers(a: Answers, b: Answers): { equal: number; different: number } {
    let equal = 0;
    let different = 0;
    for (const name of this.answers) {
      const own = textIn(a, name);
      const other = textIn(b, name);
      if (own === '' || other === '') continue;
      if (own === other) equal++;
      else different++;
    }
    return { equal, different };
  }

  /** Undefined where they are two buildings. `isSharedPlace` tells that several rows or buildings have this position. */
  compare(row: Description, stored: Description, isSharedPlace: boolean): Likeness | undefined {
    const nearness = row.shape && stored.shape && comparePlaces(row.shape, stored.shape);
    const { equal, different } = this.countAnswers(row.values, stored.values);
    const isUnlike = different >= 2 && different > equal;
    const hasSameAnswers = different === 0 && equal >= 2;
    const likeness = (addressRank: number, isSure: boolean): Likeness => {
      const rank = addressRank * ADDRESS_STEP + RANK_OF_NEARNESS[nearness ?? 'near'] * PLACE_STEP + different;
      return { rank, isSure, nearness, hasSameAddress: addressRank === 0 };
    };

    if (!row.address || !stored.address) {
      if (nearness === 'apart') return undefined;
      if (nearness) return likeness(1, nearness === 'inside' || (nearness !== 'near' && !isUnlike));
      // Nothing says where either is, so only the answers can tell.
      const isPlaceless = !row.address && !stored.address;
      return isPlaceless && equal > 0 && equal >= different ? likeness(2, different === 0) : undefined;
    }
    const hasLocalities = row.locality !== '' && stored.locality !== '';
    const isElsewhere = hasLocalities && row.locality !== stored.locality;
    if (row.address !== stored.address) {
      const mayBeRetyped = !isUnlike && !isElsewhere && (!nearness || nearness === 'near');
      if (mayBeRetyped && areAlikeAddresses(row.writtenAddress, stored.writtenAddress)) return likeness(2, false);
      const isThere = nearness === 'same' || nearness === 'inside' || nearness === 'close';
      return isThere && (!isSharedPlace || different === 0) ? likeness(2, false) : undefined;
    }
    if (nearness && nearness !== 'apart') return likeness(0, nearness === 'inside' || !isUnlike);
    const metres = row.shape && stored.shape ? metresBetween(row.shape, stored.shape) : undefined;
    if (metres !== undefined && metres <= CORRECTION_M) return likeness(0, !isUnlike);
    if (isElsewhere) {
      const mayBeRetyped = !isUnlike && areAlikeAddresses(row.locality, stored.locality);
      return hasSameAnswers || mayBeRetyped ? likeness(2, false) : undefined;
    }
    if (metres === undefined) return likeness(0, !isUnlike);
    return metres <= SAME_VILLAGE_M || hasLocalities || different === 0 ? likeness(2, false) : undefined;
  }
}

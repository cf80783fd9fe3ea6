// Finds the stored building that each row of a file stands for: by id, by equal content, and then by address or place.

import type { StoredRow } from '../../commands/importing/stored-rows.js';
import { once } from '../../domain/once.js';
import { type Building, isFootprint, keyOfBuilding } from '../database/building.js';
import { Candidates, groupBy } from './candidates.js';
import {
  CORRECTION_M,
  Comparer,
  type Description,
  type Likeness,
  type StoredDescription,
  wholeKey,
} from './likeness.js';
import type { Past } from './past.js';
import { comparePlaces, metresBetween } from './places.js';
import { looseId } from './spelling.js';

export type DoubtReason = 'far' | 'address' | 'several' | 'alike';

/** A row with neither member is a new building. */
export interface Match {
  readonly building?: Building;
  /** The likeliest candidate is first. */
  readonly doubt?: { readonly reason: DoubtReason; readonly candidates: readonly Building[] };
}

interface Pair extends Likeness {
  readonly row: number;
  readonly building: Building;
}

const MAX_CANDIDATES = 5;
/** Each round of pairing can leave a row with only one candidate. */
const ROUNDS = 3;

/** The ids that quakeloss makes up are in no register. */
export const isMadeUpId = (id: string | number | undefined): boolean => /^(new|row)-\d+$/.test(String(id));
const hasOwnId = ({ values: { id } }: Description | Building): boolean => id !== undefined && !isMadeUpId(id);

function filledColumns(contents: readonly (StoredRow | Building)[]): Set<string> {
  const names = new Set<string>();
  for (const { values } of contents) for (const name in values) names.add(name);
  return names;
}

const isExact = ({ nearness, hasSameAddress }: Pair): boolean => nearness === 'same' || hasSameAddress;

/** Why a row may not be the building that has its id. `known` is all that the building has been. */
function objectionTo(row: Description, known: readonly Description[]): DoubtReason | undefined {
  const { shape, address } = row;
  const shapes = known.flatMap((each) => each.shape ?? []);
  if (shape && shapes.length > 0) {
    const isNear = shapes.some(
      (own) => comparePlaces(shape, own) !== 'apart' || metresBetween(shape, own) <= CORRECTION_M,
    );
    if (!isNear) return 'far';
  }
  const addresses = known.flatMap((each) => each.address || []);
  return address && addresses.length > 0 && !addresses.includes(address) ? 'address' : undefined;
}

/** The pair that is more alike than all others. A footprint with two points has none, whatever their answers. */
function clearlyBest(pairs: readonly Pair[]): Pair | undefined {
  const [best, second] = pairs;
  if (!second) return best;
  const isShared = best.nearness === 'inside' && pairs.some((other) => other !== best && other.nearness === 'inside');
  return isShared || second.rank === best.rank ? undefined : best;
}

/** Whether it makes no difference which of these rows goes to which of the buildings that they agree with. */
function canPairInOrder(
  rows: readonly Description[],
  equals: readonly StoredDescription[],
  buildings: number,
): boolean {
  if (buildings === 0 || (rows.length === 1 && buildings === 1)) return true;
  const areRowsAlike = new Set(rows.map(wholeKey)).size === 1;
  const areBuildingsAlike = [...groupBy(equals, wholeKey).values()].some(({ length }) => length >= buildings);
  if (rows.length === buildings) return areRowsAlike || areBuildingsAlike;
  return rows.length > buildings ? areRowsAlike : areBuildingsAlike;
}

class Matcher {
  readonly matches: Match[];
  private readonly comparer: Comparer;
  private readonly rows: readonly Description[];
  private readonly known = new Map<Building, StoredDescription[]>();
  /** The buildings as they are come before what they were. */
  private readonly stored: StoredDescription[];
  private readonly byPlace: Map<string, StoredDescription[]>;
  private readonly taken = new Set<Building>();
  private readonly objections = new Map<number, { reason: DoubtReason; holder: Building }>();
  /** Whether the file uses the ids of the database, so that another id is another building. */
  private sharesIds = false;

  constructor(rows: readonly StoredRow[], buildings: readonly Building[], past: Past) {
    this.comparer = new Comparer(filledColumns(rows), filledColumns(buildings));
    this.rows = rows.map((row) => this.comparer.describe(row));
    this.matches = rows.map(() => ({}));
    for (const building of buildings) {
      const contents = [building, ...past.formerContents(building.fid)];
      this.known.set(
        building,
        contents.map((content) => Object.assign(this.comparer.describe(content), { building })),
      );
    }
    const all = [...this.known.values()];
    this.stored = [...all.map(([present]) => present), ...all.flatMap((own) => own.slice(1))];
    this.byPlace = groupBy(this.stored, ({ place }) => place);
  }

  private pair(row: number, building: Building): void {
    this.matches[row] = { building };
    this.taken.add(building);
  }

  private openRows(): number[] {
    return [...this.rows.keys()].filter((row) => !this.matches[row].building);
  }

  /** Where ids are only the numbers of rows, a renumbered row lies exactly on a neighbour of its namesake. */
  private liesOnAnother({ place, address }: Description, holder: Building): boolean {
    const known = this.known.get(holder) ?? [];
    if (!place || !holder.shape || !this.byPlace.has(place)) return false;
    return !known.some((own) => own.place === place || (address !== '' && own.address === address));
  }

  matchIds(): void {
    const holders = groupBy(this.stored, ({ values, building }) =>
      String(values.id ?? keyOfBuilding({ ...building, values })),
    );
    // A present id is served before a former one.
    for (const isPresentOnly of [true, false]) {
      for (const row of this.openRows()) {
        const own = this.rows[row];
        if (own.values.id === undefined) continue;
        const id = String(own.values.id);
        for (const { building } of holders.get(id) ?? []) {
          if (this.taken.has(building) || (isPresentOnly && keyOfBuilding(building) !== id)) continue;
          const objection = objectionTo(own, this.known.get(building) ?? []);
          const reason = objection ?? (this.liesOnAnother(own, building) ? 'several' : undefined);
          if (reason) {
            once(this.objections, row, () => ({ reason, holder: building }));
            continue;
          }
          this.pair(row, building);
          this.objections.delete(row);
          break;
        }
      }
    }
    this.sharesIds = this.taken.size > this.objections.size;
  }

  /** Where nothing else tells which building a row is, 7 may be 007, and B8 may be b8. */
  doubtRetypedIds(): void {
    const open = this.openRows().filter((row) => hasOwnId(this.rows[row]) && !this.objections.has(row));
    if (open.length === 0) return;
    const free = this.stored.filter((stored) => hasOwnId(stored) && !this.taken.has(stored.building));
    const holders = groupBy(free, ({ values }) => looseId(values.id));
    for (const row of open) {
      const own = this.rows[row];
      const holder = holders.get(looseId(own.values.id))?.[0].building;
      if (holder && !objectionTo(own, this.known.get(holder) ?? []))
        this.objections.set(row, { reason: 'alike', holder });
    }
  }

  matchEqualContents(): void {
    const isPlaced = ({ address, shape }: Description): boolean => address !== '' || shape !== undefined;
    const hasId = (row: number): boolean => this.rows[row].values.id !== undefined;
    const open = this.openRows().filter(
      (row) => !this.objections.has(row) && (isPlaced(this.rows[row]) || !hasId(row)),
    );
    if (open.length === 0) return;
    const free = this.stored.filter(({ building }) => !this.taken.has(building));
    const storedByContent = groupBy(free, (stored) => this.comparer.contentKey(stored));
    for (const [key, rows] of groupBy(open, (row) => this.comparer.contentKey(this.rows[row]))) {
      const admitsIds = isPlaced(this.rows[rows[0]]) && !rows.some(hasId);
      const isOpen = ({ building }: StoredDescription): boolean =>
        !this.taken.has(building) && (admitsIds || !hasOwnId(building));
      const equals = storedByContent.get(key)?.filter(isOpen) ?? [];
      const buildings = [...new Set(equals.map(({ building }) => building))];
      if (
        !canPairInOrder(
          rows.map((row) => this.rows[row]),
          equals,
          buildings.length,
        )
      )
        continue;
      for (const [i, building] of buildings.slice(0, rows.length).entries()) this.pair(rows[i], building);
    }
  }

  /** The most alike first. */
  private findPairs(row: number, candidates: Candidates, isSharedPlace: boolean): Pair[] {
    const own = this.rows[row];
    const isContested = this.objections.has(row);
    const pairs = new Map<Building, Pair>();
    for (const stored of candidates.of(own)) {
      const { building } = stored;
      const hasOtherId = hasOwnId(own) && hasOwnId(building);
      if (hasOtherId && this.sharesIds && !isContested) continue;
      const likeness = this.comparer.compare(own, stored, isSharedPlace);
      if (!likeness || likeness.rank >= (pairs.get(building)?.rank ?? Infinity)) continue;
      // Two ids may be two buildings at one point or one address, but not in one footprint.
      const hasFootprint = likeness.nearness !== undefined && (isFootprint(own.shape) || isFootprint(stored.shape));
      const isPlaceless = !own.address && !own.shape;
      if (isPlaceless && hasOwnId(building)) continue;
      const isSure = likeness.isSure && !isContested && (!hasOtherId || hasFootprint);
      pairs.set(building, { ...likeness, isSure, row, building });
    }
    return [...pairs.values()].sort((a, b) => a.rank - b.rank);
  }

  matchAlike(): void {
    const open = this.openRows();
    if (open.length === 0) return;
    const candidates = new Candidates(
      this.stored.filter(({ building }) => !this.taken.has(building)),
      this.comparer,
    );
    const rowsByPlace = groupBy(this.rows, ({ place }) => place);
    const isShared = ({ place }: Description): boolean => {
      const here = this.byPlace.get(place) ?? [];
      return (rowsByPlace.get(place)?.length ?? 0) > 1 || (here[0]?.building !== here[1]?.building && here.length > 1);
    };
    let pairsOfRows = open.map((row) => this.findPairs(row, candidates, isShared(this.rows[row])));
    for (let round = 0; round < ROUNDS; round++) {
      const rivals = new Map<Building, Pair[]>();
      for (const pair of pairsOfRows.flat()) once(rivals, pair.building, () => []).push(pair);
      const bestOfBuildings = new Set(
        [...rivals.values()].map((own) => clearlyBest(own.sort((a, b) => a.rank - b.rank))),
      );
      for (const pairs of pairsOfRows) {
        const best = clearlyBest(pairs);
        if (best?.isSure && bestOfBuildings.has(best)) this.pair(best.row, best.building);
      }
      pairsOfRows = pairsOfRows.map((pairs) =>
        pairs.filter(({ row, building }) => !this.matches[row].building && !this.taken.has(building)),
      );
    }
    const claimed = new Set(pairsOfRows.flatMap((pairs) => pairs.filter(isExact).map(({ building }) => building)));
    for (const [i, row] of open.entries())
      if (!this.matches[row].building) this.raiseDoubt(row, pairsOfRows[i], claimed);
  }

  /** The `claimed` buildings have a row at their address or position, so an id alone does not make them a candidate. */
  private raiseDoubt(row: number, pairs: readonly Pair[], claimed: ReadonlySet<Building>): void {
    const objection = this.objections.get(row);
    const likely = pairs.slice(0, MAX_CANDIDATES);
    const buildingsOf = (own: readonly Pair[]): Building[] => own.map(({ building }) => building);
    const exact = likely.filter(isExact);
    const holder =
      objection && !this.taken.has(objection.holder) && !claimed.has(objection.holder) ? [objection.holder] : [];
    const candidates = objection
      ? [...new Set([...buildingsOf(exact), ...holder, ...buildingsOf(likely)])]
      : buildingsOf(likely);
    if (candidates.length === 0) return;
    const reason = objection?.reason ?? (candidates.length > 1 || likely[0].isSure ? 'several' : 'alike');
    this.matches[row] = { doubt: { reason, candidates } };
  }
}

/** One match for each row. No building is the sure match of two. */
export function matchRows(rows: readonly StoredRow[], buildings: readonly Building[], past: Past): Match[] {
  if (buildings.length === 0) return rows.map(() => ({}));
  const matcher = new Matcher(rows, buildings, past);
  matcher.matchIds();
  matcher.doubtRetypedIds();
  matcher.matchEqualContents();
  matcher.matchAlike();
  return matcher.matches;
}

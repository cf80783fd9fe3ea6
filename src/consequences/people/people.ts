// The residents of each row and its people indoors, where the inventory does not state them.

import type { Inventory } from '../../domain/inventory.js';
import type { Step } from '../../domain/method.js';
import type { Base, Time, TimeOfDay } from '../../domain/quantities.js';
import { type ModelTables, rowOf } from '../../domain/tables.js';
import { anyOf, inQuotes, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Estimator } from '../estimates.js';
import { type Shares, UNKNOWN_USE, type Use, type Uses } from '../uses.js';
import { type Density, type DensitySettings, givenDensities } from './densities.js';
import { explainUse, type NonResidents } from './explain-use.js';
import { type HeadCounts, readHeadCounts } from './head-counts.js';

export interface PeopleSettings extends DensitySettings {
  readonly time: Time;
  /** Whether a method also counts people at the other time of day. */
  readonly bothTimes: boolean;
  readonly uses: Uses;
  /** Whether the user has named the column of residents. */
  readonly areResidents: boolean;
}

const TIMES_OF_DAY = ['day', 'night'] as const;
const MAX_USES_NAMED = 6;

/** At such a share, a count tells little of the fullest hours, and people who are not known add little to a total. */
const ALL_BUT_EMPTY = 0.1;

const fullestShare = ({ day, night }: Shares): number => Math.max(day, night);

const isTimeOfDay = (time: Time): time is TimeOfDay => time === 'day' || time === 'night';

class People {
  private readonly counts: HeadCounts;
  private readonly usedDensities = new Set<Density>();
  /** Those who use a row without living there. */
  private readonly others: Float64Array;
  private readonly hasOthers: boolean;

  constructor(
    private readonly estimator: Estimator,
    private readonly inventory: Inventory,
    private readonly densities: readonly Density[],
    private readonly settings: PeopleSettings,
    private readonly tables: ModelTables,
  ) {
    this.counts = readHeadCounts(inventory, settings.uses, settings.areResidents);
    this.hasOthers = this.someUse(({ residentShare }) => residentShare < 1);
    this.others = new Float64Array(inventory.size);
    if (this.hasOthers) for (let row = 0; row < inventory.size; row++) this.others[row] = this.othersOf(row).people;
  }

  private useOf(row: number): Use {
    const { uses } = this.settings;
    const use = uses.of(row) ?? UNKNOWN_USE;
    const isLeftEmpty = use.residentShare === 0 && fullestShare(use.othersIndoors) === 0;
    return isLeftEmpty && (this.counts.fullest?.[row] ?? 0) > 0 ? uses.workplace() : use;
  }

  private atHome(when: TimeOfDay): number {
    return Number(rowOf(this.tables, 'time_of_day', { time: when }).share);
  }

  private othersOf(row: number): NonResidents {
    const use = this.useOf(row);
    const { residentShare, othersIndoors } = use;
    if (residentShare === 1 || fullestShare(othersIndoors) === 0) return { people: 0 };
    const fullest = this.counts.fullest?.[row] ?? Number.NaN;
    if (fullest >= 0) return { people: fullest / fullestShare(othersIndoors), counted: 'fullest' };
    const counted = residentShare === 0 ? this.countedOthers(row, othersIndoors) : undefined;
    return counted ?? this.othersByDensity(row, use);
  }

  /** In a building where nobody lives, the people indoors at one time of day tell how many use it. */
  private countedOthers(row: number, indoorShares: Shares): NonResidents | undefined {
    for (const when of TIMES_OF_DAY) {
      const indoors = this.counts[when]?.[row] ?? Number.NaN;
      if (indoors >= 0 && indoorShares[when] > ALL_BUT_EMPTY)
        return { people: indoors / indoorShares[when], counted: when };
    }
    return undefined;
  }

  private othersByDensity(row: number, { residentShare, hasFlats }: Use): NonResidents {
    // Dwellings say least of a building that is no home, and nothing where they are flats or there are none.
    for (const isByDwellings of [false, true]) {
      for (const density of this.densities) {
        if ((density.amount === 'dwellings') !== isByDwellings) continue;
        const people = density.peopleAt(row);
        if (Number.isNaN(people) || (isByDwellings && (hasFlats || people === 0))) continue;
        this.usedDensities.add(density);
        return { people: people * (1 - residentShare), density };
      }
    }
    return { people: Number.NaN };
  }

  /** The residents that a density gives a row; NaN where it cannot tell them. */
  private residentsBy(density: Density, row: number): number {
    const { residentShare, hasFlats } = this.useOf(row);
    if (density.amount === 'dwellings') return hasFlats ? density.peopleAt(row) : Number.NaN;
    return residentShare > 0 ? density.peopleAt(row) * residentShare : Number.NaN;
  }

  private residentsAmong(atNight: number, row: number): number {
    const { residentShare, othersIndoors } = this.useOf(row);
    if (residentShare === 0) return Number.NaN;
    return (atNight * residentShare) / (residentShare + (1 - residentShare) * othersIndoors.night);
  }

  private someUse(test: (use: Use) => boolean): boolean {
    for (let row = 0; row < this.inventory.size; row++) if (test(this.useOf(row))) return true;
    return false;
  }

  fillResidents(): void {
    const { estimator, counts } = this;
    const { exposure, warnings } = estimator;
    const { night } = counts;
    const hasMixedUse = this.hasOthers && this.someUse(({ residentShare }) => residentShare > 0 && residentShare < 1);
    const lessWorkers = (rule: Text): Text => (hasMixedUse ? say('estimate.less-workers', { rule }) : rule);
    exposure.residents = counts.residents;
    if (night) {
      const rule = lessWorkers(say('estimate.occupants-at-night'));
      estimator.fill('residents', rule, (row) => this.residentsAmong(night[row], row));
    }
    for (const density of this.densities) {
      const rule = density.amount === 'dwellings' ? density.rule : lessWorkers(density.rule);
      const rows = estimator.fill('residents', rule, (row) => this.residentsBy(density, row));
      if (rows > 0) this.usedDensities.add(density);
      for (const warning of density.rate.warnings?.() ?? []) warnings.add(warning);
    }

    const knowsPeople = [exposure.residents, counts.day, night, counts.fullest].some((each) =>
      each?.some((people) => people >= 0),
    );
    const hasHomes = this.someUse(({ residentShare }) => residentShare > 0);
    // A town whose homes are all unknown must not seem to have no people because it has a garage.
    if (this.hasOthers && (knowsPeople || this.usedDensities.size > 0 || !hasHomes)) {
      const none = (row: number): number => (this.useOf(row).residentShare === 0 ? 0 : Number.NaN);
      estimator.fill('residents', say('estimate.no-residents'), none);
    }
    const hasGaps = estimator.hasGaps('residents') || this.others.includes(Number.NaN);
    for (const density of this.densities)
      if (hasGaps && !this.usedDensities.has(density)) estimator.warnOfIdleRate(density.option, density.amount);
  }

  private indoorsByUse(row: number, when: TimeOfDay, atHome: number): number {
    const { residentsIndoors, othersIndoors } = this.useOf(row);
    const residents = this.estimator.exposure.residents?.[row] ?? Number.NaN;
    const ofResidents = residents * (residentsIndoors?.[when] ?? atHome);
    if (!Number.isNaN(this.others[row])) return ofResidents + this.others[row] * othersIndoors[when];
    // A school that is known only to have no residents is not empty by day.
    return residents > 0 || othersIndoors[when] <= ALL_BUT_EMPTY ? ofResidents : Number.NaN;
  }

  private fillIndoors(base: Exclude<Base, 'count'>, when: TimeOfDay): void {
    const { estimator } = this;
    const { residents } = estimator.exposure;
    if (!residents || !estimator.hasGaps(base)) return;
    const atHome = this.atHome(when);
    const isPlainHome = (use: Use): boolean => use.residentShare === 1 && !use.residentsIndoors;
    estimator.fill(base, say('estimate.at-home', { share: atHome, when }), (row) =>
      isPlainHome(this.useOf(row)) ? residents[row] * atHome : Number.NaN,
    );
    estimator.fill(base, say('estimate.indoors-by-use', { when }), (row) => this.indoorsByUse(row, when, atHome));
  }

  fillOccupants(): void {
    const { exposure } = this.estimator;
    const { time, bothTimes } = this.settings;
    if (isTimeOfDay(time)) {
      exposure.occupants ??= this.counts[time];
      this.fillIndoors('occupants', time);
    }
    const needsMean = !isTimeOfDay(time) && !exposure.occupants;
    if (!bothTimes && !needsMean) return;
    for (const when of TIMES_OF_DAY) {
      exposure[`occupants_${when}`] = when === time ? exposure.occupants : this.counts[when];
      if (when !== time) this.fillIndoors(`occupants_${when}`, when);
    }
    const { occupants_day: byDay, occupants_night: atNight } = exposure;
    if (needsMean) exposure.occupants = atNight && byDay?.map((people, row) => (people + atNight[row]) / 2);
  }

  /** Rates that hold the share of residents at home would find a school empty. Its pupils count as so many residents. */
  fillResidentEquivalents(): void {
    const { exposure } = this.estimator;
    const { residents, occupants } = exposure;
    exposure.resident_equivalents = residents;
    if (!this.hasOthers || !residents || !occupants) return;
    const { time } = this.settings;
    const atHome = isTimeOfDay(time) ? this.atHome(time) : (this.atHome('day') + this.atHome('night')) / 2;
    exposure.resident_equivalents = residents.map((people, row) =>
      this.useOf(row).residentShare === 1 || atHome === 0 ? people : occupants[row] / atHome,
    );
  }

  private restsOnUse(row: number): boolean {
    const { estimates, estimatedInRow } = this.estimator;
    return estimates.some(({ base }, k) => base !== 'area_m2' && base !== 'value' && estimatedInRow[row] & (1 << k));
  }

  warnOfUnknownUses(): void {
    const { uses } = this.settings;
    const labels = new Set<string>();
    let rows = 0;
    for (let row = 0; row < this.others.length; row++) {
      const written = uses.writtenAt(row);
      if (written === undefined || uses.of(row) || !this.restsOnUse(row) || this.inventory.notBuildings.has(row))
        continue;
      labels.add(inQuotes(written));
      rows++;
    }
    if (rows === 0) return;
    this.estimator.warnings.add(say('assumed-use', { uses: anyOf([...labels], MAX_USES_NAMED) }), rows);
  }

  explain(row: number): Step[] {
    const { uses } = this.settings;
    const written = uses.writtenAt(row);
    if (!this.restsOnUse(row) || (written === undefined && !uses.of(row))) return [];
    return explainUse(written, this.useOf(row), this.othersOf(row));
  }
}

/** Adds the people to an exposure. Returns the steps by which a row's use divides them. */
export function estimatePeople(
  estimator: Estimator,
  inventory: Inventory,
  storeysOf: (row: number) => number,
  settings: PeopleSettings,
  tables: ModelTables,
): (row: number) => Step[] {
  const densities = givenDensities(settings, estimator.exposure, inventory.numbers.dwellings, storeysOf);
  const { residents, occupants_day: day, occupants_night: night } = inventory.numbers;
  if (!residents && !day && !night && densities.length === 0) return () => [];
  const people = new People(estimator, inventory, densities, settings, tables);
  people.fillResidents();
  people.fillOccupants();
  people.fillResidentEquivalents();
  people.warnOfUnknownUses();
  return (row) => people.explain(row);
}

import type { HorizontalComponent, IntensityScale, Measure } from '../../../domain/measures.js';
import { HORIZONTAL_COMPONENTS } from '../../../domain/measures.js';
import { parseMeasure } from '../../../formats/measures/measure-names.js';
import type { Table } from '../../../formats/table/table.js';
import { InputError } from '../../../notices/input-error.js';
import { anyOf } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { HazardSettings } from './curve-checks.js';
import { checkedSpanYears } from './curve-checks.js';

/** What the lines above a table of hazard say of it, as in OpenQuake's `investigation_time=50, imt='PGA'`. */
export class TableNotes {
  /** The years within which the probabilities apply. It stays undefined unless a column of probabilities is read. */
  spanYears?: number;

  constructor(
    private readonly table: Table,
    private readonly settings: HazardSettings,
  ) {}

  private noted(key: string, signs = '=:'): string | undefined {
    return new RegExp(`\\b${key} ?[${signs}] ?['"]?([\\w.]+(\\([\\d.]+\\))?)`, 'i').exec(
      this.table.preamble ?? '',
    )?.[1];
  }

  requireSpanYears(): number {
    this.spanYears ??= checkedSpanYears(this.table.file, this.noted('investigation_time'), this.settings.spanYears);
    return this.spanYears;
  }

  /** The measure of levels that their headers do not name. */
  requireMeasure(): Measure {
    const imt = this.noted('imt');
    const measure = imt ? parseMeasure(imt)?.measure : this.settings.measure;
    if (measure) return measure;
    throw new InputError({ ...say('hazard-file.no-measure'), file: this.table.file, value: imt });
  }

  get on(): 'rock' | 'surface' | undefined {
    const on = this.noted('on')?.toLowerCase();
    return on === 'rock' || on === 'surface' ? on : undefined;
  }

  /** A title such as "Component: horizontal" is no setting, so only an equals sign counts. */
  get component(): HorizontalComponent | undefined {
    const value = this.noted('component', '=');
    const component = HORIZONTAL_COMPONENTS.find((name) => name === value?.toLowerCase());
    if (component || !value) return component;
    const components = anyOf(HORIZONTAL_COMPONENTS);
    throw new InputError({ ...say('hazard-file.unknown-component', { components }), file: this.table.file, value });
  }

  get intensityScale(): IntensityScale | undefined {
    const names = [this.noted('imt') ?? '', ...this.table.columns.map(({ header }) => header)];
    return names.map((name) => parseMeasure(name)?.scale).find(Boolean);
  }
}

import type { FullView } from '../domain/view/view.js';
import type { ResultLayer } from '../formats/results/map-layer.js';
import { InputError } from '../notices/input-error.js';
import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Wording } from '../notices/wording.js';
import type { FlagReader } from '../options/parse.js';
import type { Settings } from '../study/options/option-table.js';
import type { Executor, Files, Outputs, Paths } from '../study/ports.js';
import type { StudyDefinition } from '../study/study.js';
import type { ReportSettings } from '../views/html/page.js';

/** The ports of one kind of machine. */
export interface Host {
  readonly paths: Paths;
  /** For variants and scenarios that are written as flags. */
  readonly readFlags?: FlagReader;
  /** The words of reports, where their reader has no command line. */
  readonly reportWording?: Wording;
  /** Is given what a report shows, so that it can be drawn again in another language. */
  keepReport?(view: FullView, settings: ReportSettings): void;
  /** The time of a report. No other result has one. */
  today?(): Date;
  /** Refuses more buildings than this machine has room for. */
  checkRows?(count: number): void;
  openFiles(paths: readonly string[]): Files;
  openOutputs(study: StudyDefinition<unknown>, folder: string): Outputs;
  /** `readingMs` is how long the study took to read, which each further thread spends again. */
  startExecutor(study: StudyDefinition, readingMs: number, notify: (text: Text) => void): Promise<Executor>;
  /** It needs SQLite, which not every host has. */
  encodeGeoPackage?(layers: readonly ResultLayer[]): Promise<Uint8Array>;
}

/** A study on the machine that runs it. */
export interface HostedStudy<S = Settings> extends StudyDefinition<S> {
  readonly host: Host;
}

export function geoPackageOn(host: Host, layers: readonly ResultLayer[]): Promise<Uint8Array> {
  if (host.encodeGeoPackage) return host.encodeGeoPackage(layers);
  throw new InputError(say('host.no-geopackage'));
}

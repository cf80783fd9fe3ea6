// One job, from its files to all that the page asks about its results.

import { derivationView } from '../../../src/analyses/derive/view/view.js';
import { type Explanation, explainBuilding } from '../../../src/analyses/explain/explanation.js';
import { rankingView } from '../../../src/analyses/ranking/view/view.js';
import { explainRetrofit } from '../../../src/analyses/retrofit/explain.js';
import type { OnProgress } from '../../../src/calculators/progress.js';
import {
  type Calculated,
  calculateRetrofit,
  calculateRun,
  layerValuesOf,
} from '../../../src/commands/app/calculate.js';
import { type Colouring, layerColouring } from '../../../src/commands/app/colouring.js';
import { type MapEntry, type MapView, mapViewOf } from '../../../src/commands/app/map-view.js';
import { outlinesForMap } from '../../../src/commands/app/outlines.js';
import { type Shown, wordOutcome } from '../../../src/commands/app/run-outcome.js';
import type { LayerValues, RunOutcome } from '../../../src/commands/app/run-state.js';
import { deriveKind, runDerive } from '../../../src/commands/derive.js';
import type { Host, HostedStudy } from '../../../src/commands/host.js';
import { openOn, readApart } from '../../../src/commands/open-study.js';
import { shapeOfRow } from '../../../src/commands/outputs.js';
import { rankKind, runRank } from '../../../src/commands/rank.js';
import { retrofitKind } from '../../../src/commands/retrofit.js';
import type { Bounds, Position } from '../../../src/domain/geometry.js';
import { once } from '../../../src/domain/once.js';
import { frameOf } from '../../../src/domain/view/frame.js';
import type { FullView, View } from '../../../src/domain/view/view.js';
import { centreOf } from '../../../src/formats/geo/shapes.js';
import type { RunTown } from '../../../src/node/server/run-map.js';
import { InputError } from '../../../src/notices/input-error.js';
import { say } from '../../../src/notices/say.js';
import type { Wording } from '../../../src/notices/wording.js';
import { solveWithHighs } from '../../../src/numerics/highs.js';
import { STUDY_FILE } from '../../../src/study/file-names.js';
import { RUN } from '../../../src/study/settle-run.js';
import type { StudyKind } from '../../../src/study/study.js';
import { commandOf } from '../../../src/study/study-file.js';
import { packStudy } from '../../../src/study/study-zip.js';
import type { ReportSettings } from '../../../src/views/html/page.js';
import type { Job } from '../job.js';
import { blobOf, hostOf } from './files.js';

export class PageRun {
  private readonly written = new Map<string, Uint8Array>();
  private readonly colourings = new Map<number, Colouring>();
  private study!: HostedStudy<{ readonly synthetic?: boolean }>;
  private outcome!: RunOutcome;
  private report?: { readonly view: FullView; readonly settings: ReportSettings };
  /** A ranking and derived curves have no buildings. */
  private calculated?: Calculated;
  private placed?: readonly MapEntry[];
  private values?: LayerValues;

  constructor(
    private readonly job: Job,
    readonly wording: Wording,
  ) {}

  private async open<S extends { readonly synthetic?: boolean }>(
    host: Host,
    kind: StudyKind<S>,
  ): Promise<HostedStudy<S>> {
    // The recorded study then names its inputs as they lie in the zip.
    const study = await openOn(host, kind, this.job.studyFile, { ...this.job.options, out: '/' });
    this.study = study;
    return study;
  }

  private withoutBuildings(view: View, files: readonly string[]): Omit<Shown, 'isSynthetic'> {
    return { briefing: { ...view, firstPage: [] }, layers: [], files };
  }

  private async perform(host: Host, onProgress: OnProgress): Promise<Omit<Shown, 'isSynthetic'>> {
    const { studyFile, options } = this.job;
    const command = studyFile && (await commandOf(readApart(host, host.paths.resolve(studyFile))));
    if (command === 'rank') {
      const { shown, written } = await runRank(await this.open(host, rankKind()));
      return this.withoutBuildings(rankingView(shown), written);
    }
    if (command === 'derive') {
      const { shown, written } = await runDerive(await this.open(host, deriveKind()), onProgress);
      return this.withoutBuildings(derivationView(shown), written);
    }
    this.calculated =
      command === 'retrofit' || options.budget !== undefined
        ? await calculateRetrofit(await this.open(host, retrofitKind()), solveWithHighs, onProgress)
        : await calculateRun(await this.open(host, RUN), onProgress);
    return this.calculated;
  }

  async calculate(onProgress: OnProgress): Promise<RunOutcome> {
    const host: Host = {
      ...(await hostOf(this.job.files, this.written)),
      reportWording: this.wording,
      keepReport: (view, settings) => {
        this.report = { view, settings };
      },
    };
    const shown = await this.perform(host, onProgress);
    this.outcome = wordOutcome({ ...shown, isSynthetic: this.study.settings.synthetic === true }, this.wording);
    return this.outcome;
  }

  private get buildings(): Calculated {
    if (!this.calculated) throw new InputError(say('api.no-layer'));
    return this.calculated;
  }

  private get entries(): readonly MapEntry[] {
    const { assessment } = this.buildings;
    const { inventory } = assessment.portfolio;
    this.placed ??= Array.from({ length: inventory.size }, (_, row) => {
      const shape = shapeOfRow(assessment, row);
      return { key: inventory.id(row), shape, at: shape && centreOf(shape) };
    });
    return this.placed;
  }

  town(): RunTown {
    const { names, polygons = [] } = this.buildings.assessment.portfolio.zones;
    const zones = polygons.flatMap((own, zone) => (own ? { name: names[zone], polygons: own } : []));
    return { frame: frameOf(this.entries.flatMap(({ at }) => (at ? [at] : []))), districts: outlinesForMap(zones) };
  }

  map(bounds: Bounds, layer: number): MapView {
    const values = this.values ?? layerValuesOf(this.buildings);
    this.values = values;
    const colouring = once(this.colourings, layer, () =>
      layerColouring(this.outcome.layers, layer, values, this.entries, this.wording),
    );
    return mapViewOf(this.entries, bounds, colouring);
  }

  explain(id: string): Explanation & { at?: Position; warnings: [] } {
    const { assessment, retrofit } = this.buildings;
    const explanation = retrofit
      ? explainRetrofit(retrofit, id, this.wording)
      : explainBuilding(assessment, id, this.wording);
    return { ...explanation, at: this.entries.find(({ key }) => key === explanation.id)?.at, warnings: [] };
  }

  async file(name: string): Promise<Blob> {
    const written = this.written.get(name);
    if (written) return blobOf(written);
    if (name === 'study.zip')
      return blobOf(packStudy(this.written.get(STUDY_FILE) as Uint8Array, this.study.files.contents));
    if (name !== 'report.docx' || !this.report) throw new InputError({ ...say('api.no-file'), value: name });
    const { drawDocument } = await import('../../../src/views/word/document.js');
    return blobOf(await drawDocument(this.report.view, this.report.settings, this.wording));
  }
}

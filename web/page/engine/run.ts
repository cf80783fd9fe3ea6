// One job, from its files to all that the page asks about its results.

import { derivationView } from '../../../src/analyses/derive/view/view.js';
import type { Explanation } from '../../../src/analyses/explain/explanation.js';
import { rankingLayers } from '../../../src/analyses/ranking/view/layers.js';
import { rankingView } from '../../../src/analyses/ranking/view/view.js';
import type { OnProgress } from '../../../src/calculators/progress.js';
import { calculateRetrofit, calculateRun } from '../../../src/commands/app/calculate.js';
import { type Colouring, layerColouring } from '../../../src/commands/app/colouring.js';
import { type MapEntry, type MapView, mapViewOf } from '../../../src/commands/app/map-view.js';
import { type Shown, wordOutcome } from '../../../src/commands/app/run-outcome.js';
import type { LayerValues, RunLayer, RunOutcome } from '../../../src/commands/app/run-state.js';
import { deriveKind, runDerive } from '../../../src/commands/derive.js';
import type { Host, HostedStudy } from '../../../src/commands/host.js';
import { openOn, readApart } from '../../../src/commands/open-study.js';
import { rankKind, runRank } from '../../../src/commands/rank.js';
import { retrofitKind } from '../../../src/commands/retrofit.js';
import type { Bounds, Position } from '../../../src/domain/geometry.js';
import { once } from '../../../src/domain/once.js';
import { frameOf } from '../../../src/domain/view/frame.js';
import type { FullView } from '../../../src/domain/view/view.js';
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
import { type Mapped, mappedBuildings, mappedPlaces } from './mapped.js';
import { jobWording } from './words.js';

type Performed = Omit<Shown, 'isSynthetic'>;

export class PageRun {
  private readonly written = new Map<string, Uint8Array>();
  private readonly colourings = new Map<number, Colouring>();
  private study!: HostedStudy<{ readonly synthetic?: boolean }>;
  private shown!: Promise<Shown>;
  private layers: readonly RunLayer[] = [];
  private report?: { readonly view: FullView; readonly settings: ReportSettings; readonly locale: string };
  /** Derived curves have no map. */
  private mapped?: Mapped;
  private placed?: readonly MapEntry[];
  private values?: LayerValues;

  constructor(private readonly job: Job) {}

  get wording(): Wording {
    return jobWording(this.job);
  }

  private async open<S extends { readonly synthetic?: boolean }>(
    host: Host,
    kind: StudyKind<S>,
  ): Promise<HostedStudy<S>> {
    // The recorded study then names its inputs as they lie in the zip.
    const study = await openOn(host, kind, this.job.studyFile, { ...this.job.options, out: '/' });
    this.study = study;
    return study;
  }

  private async perform(host: Host, onProgress: OnProgress): Promise<Performed> {
    const { studyFile, options } = this.job;
    const command = studyFile && (await commandOf(readApart(host, host.paths.resolve(studyFile))));
    if (command === 'rank') {
      const { shown, written } = await runRank(await this.open(host, rankKind()));
      const layers = rankingLayers(shown.ranking);
      this.mapped = mappedPlaces(shown.ranking, layers);
      return { briefing: { ...rankingView(shown), firstPage: [] }, layers, files: written, isOfPlaces: true };
    }
    if (command === 'derive') {
      const { shown, written } = await runDerive(await this.open(host, deriveKind()), onProgress);
      return { briefing: { ...derivationView(shown), firstPage: [] }, layers: [], files: written };
    }
    const calculated =
      command === 'retrofit' || options.budget !== undefined
        ? await calculateRetrofit(await this.open(host, retrofitKind()), solveWithHighs, onProgress)
        : await calculateRun(await this.open(host, RUN), onProgress);
    this.mapped = mappedBuildings(calculated);
    return calculated;
  }

  private async calculate(onProgress: OnProgress): Promise<Shown> {
    const { wording } = this;
    const host: Host = {
      ...(await hostOf(this.job.files, this.written)),
      reportWording: wording,
      keepReport: (view, settings) => {
        this.report = { view, settings, locale: wording.locale };
      },
    };
    const performed = await this.perform(host, onProgress);
    return { ...performed, isSynthetic: this.study.settings.synthetic === true };
  }

  start(onProgress: OnProgress): void {
    this.shown = this.calculate(onProgress);
  }

  /** In the present language, however often it is asked for. */
  async outcome(): Promise<RunOutcome> {
    const outcome = wordOutcome(await this.shown, this.wording);
    this.layers = outcome.layers;
    this.colourings.clear();
    return outcome;
  }

  private get subject(): Mapped {
    if (!this.mapped) throw new InputError(say('api.no-layer'));
    return this.mapped;
  }

  private get entries(): readonly MapEntry[] {
    this.placed ??= this.subject.entries();
    return this.placed;
  }

  town(): RunTown {
    return { frame: frameOf(this.entries.flatMap(({ at }) => (at ? [at] : []))), districts: this.subject.districts() };
  }

  map(bounds: Bounds, layer: number): MapView {
    const values = this.values ?? this.subject.layerValues();
    this.values = values;
    const colouring = once(this.colourings, layer, () =>
      layerColouring(this.layers, layer, values, this.entries, this.wording),
    );
    return mapViewOf(this.entries, bounds, colouring);
  }

  explain(id: string): Explanation & { at?: Position; warnings: [] } {
    const explanation = this.subject.explain(id, this.wording);
    return { ...explanation, at: this.entries.find(({ key }) => key === explanation.id)?.at, warnings: [] };
  }

  async file(name: string): Promise<Blob> {
    const { report, wording } = this;
    if (name === 'report.docx' && report) {
      const { drawDocument } = await import('../../../src/views/word/document.js');
      return blobOf(await drawDocument(report.view, report.settings, wording));
    }
    if (name === 'report.html' && report && report.locale !== wording.locale) {
      const { drawPage } = await import('../../../src/views/html/page.js');
      return blobOf(drawPage(report.view, report.settings, wording));
    }
    if (name === 'study.zip')
      return blobOf(packStudy(this.written.get(STUDY_FILE) as Uint8Array, this.study.files.contents));
    const written = this.written.get(name);
    if (!written) throw new InputError({ ...say('api.no-file'), value: name });
    return blobOf(written);
  }
}

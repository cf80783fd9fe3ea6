import type { JSX } from 'preact';
import type { RunOutcome, RunState } from '../../../src/commands/app/run-state.js';
import { DownloadLink } from '../download-link.js';
import { port } from '../port.js';
import { WarningList } from '../widgets.js';
import { t } from '../words.js';
import { OutcomeMap } from './outcome-map.js';
import { RunPlanningScenarios } from './planning-scenarios.js';
import { ViewBlocks } from './view.js';

const REPORT = 'report.html';
const RETROFIT_LIST = 'retrofit-list.csv';

const pathOf = (run: RunState, name: string): string => `/api/runs/${run.id}/files/${name}`;

export function Outcome({ run, outcome }: { run: RunState; outcome: RunOutcome }): JSX.Element {
  const { answers, cautions, synthetic, files } = outcome;
  const [answer, ...more] = answers;
  const hasList = files.includes(RETROFIT_LIST);
  const hasBuildings = port.hasServer || outcome.layers.length > 0;
  return (
    <>
      {synthetic && (
        <p class="synthetic" data-invented>
          {synthetic}
        </p>
      )}
      <p class="answer">
        {answer}{' '}
        {more.map((sentence) => (
          <small key={sentence}>{sentence}</small>
        ))}
      </p>
      {cautions.map((sentence) => (
        <p key={sentence} class="synthetic">
          {sentence}
        </p>
      ))}
      <div class="actions">
        {files.includes(REPORT) && (
          <DownloadLink class="button primary" href={pathOf(run, REPORT)}>
            {t('app.run.download-report')}
          </DownloadLink>
        )}
        {files.includes(REPORT) && port.hasServer && (
          <a class="button" href={`/api/runs/${run.id}/report`} target="_blank" rel="noopener">
            {t('app.run.open-report')}
          </a>
        )}
        {files.includes(REPORT) && (
          <DownloadLink class="button" href={pathOf(run, 'report.docx')}>
            {t('app.run.download-word')}
          </DownloadLink>
        )}
        {!port.hasServer && (
          <DownloadLink class="button" href={pathOf(run, 'study.zip')}>
            {t('page.save-study')}
          </DownloadLink>
        )}
        {hasList && (
          <DownloadLink class="button" href={pathOf(run, RETROFIT_LIST)}>
            {t('app.run.download-list')}
          </DownloadLink>
        )}
      </div>
      {outcome.offersScenarios && <RunPlanningScenarios run={run} />}
      <ViewBlocks blocks={outcome.blocks} />
      <WarningList warnings={outcome.warnings} />
      {hasBuildings && <h2>{t('app.run.map')}</h2>}
      {hasBuildings && <OutcomeMap run={run} layers={outcome.layers} isOfPlaces={outcome.isOfPlaces} />}
      {outcome.details.length > 0 && <h2>{hasList ? t('app.run.list') : t('app.run.details')}</h2>}
      <ViewBlocks blocks={outcome.details} />
      <h2>{t('app.run.files')}</h2>
      <div class="actions">
        {files.map((name) => (
          <DownloadLink key={name} href={pathOf(run, name)}>
            {name}
          </DownloadLink>
        ))}
      </div>
    </>
  );
}

import { prewarm, setWorkerUrl } from 'maplibre-gl';
import { type JSX, render } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { StockFacts } from '../../src/node/server/routes/stock.js';
import { useAction, useApi } from '../app/api.js';
import { applyLanguage, LANGUAGE } from '../app/language/choice.js';
import { LanguageSwitch, TranslationNote } from '../app/language/switch.js';
import { linkTo, type PageProps, parseLink } from '../app/page.js';
import { setPort } from '../app/port.js';
import { RunForm } from '../app/runs/run-form.js';
import { EarlierRuns, RunView, showRun } from '../app/runs/runs-page.js';
import { Problems } from '../app/widgets.js';
import { t } from '../app/words.js';
import { watchScrolling } from '../report/scrolling.js';
import { forgetAll, isKeeping, kept, loadKept } from './kept.js';
import { scriptUrl } from './payload.js';
import { PAGE_PORT } from './port.js';
import { prepareWorker } from './runs.js';
import { StartPage } from './start.js';
import { StudyPage } from './study/page.js';
import { uploaded } from './uploads.js';

function ScenariosPage(props: PageProps): JSX.Element {
  const { argument: id, stock } = props;
  const isOfStudy = kept.runs?.find((run) => run.id === id)?.job.form !== undefined;
  if (id) return <RunView key={id} id={id} formLink={isOfStudy ? linkTo('study') : undefined} />;
  return (
    <>
      {stock.rows > 0 && <p class="note">{t('page.buildings', { name: stock.name, count: stock.rows })}</p>}
      {stock.rows > 0 && <RunForm key={stock.name} {...props} onStarted={showRun} />}
      {!kept.town && <a href={linkTo('start')}>{t('page.no-town')}</a>}
      <EarlierRuns />
    </>
  );
}

function Keeping(): JSX.Element {
  const { problems, act } = useAction();
  async function clear(): Promise<void> {
    if (!confirm(t('page.clear-question'))) return;
    await forgetAll();
    location.hash = '';
    location.reload();
  }
  return (
    <div class="keeping actions">
      <span class="note">{isKeeping ? t('page.kept') : t('page.not-kept')}</span>
      <button type="button" onClick={() => act(clear)}>
        {t('page.clear')}
      </button>
      <Problems problems={problems} />
    </div>
  );
}

function Screens(): JSX.Element {
  const [hash, setHash] = useState(location.hash);
  const [version, setVersion] = useState(0);
  const { data: stock, problems } = useApi<StockFacts>('/stock', version);
  const refresh = async (): Promise<void> => setVersion((earlier) => earlier + 1);
  // A reload would end the worker that holds the results.
  function changeLanguage(code: string): void {
    applyLanguage(code);
    refresh();
  }
  useLayoutEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  useLayoutEffect(() => scrollTo(0, 0), [hash]);

  const pages = [
    { name: 'start', title: t('page.start'), Page: StartPage },
    ...(kept.studyFiles ? [{ name: 'study', title: t('page.study'), Page: StudyPage }] : []),
    ...(kept.town || kept.runs ? [{ name: 'scenarios', title: t('app.page.scenarios'), Page: ScenariosPage }] : []),
  ];
  const { page, argument } = parseLink(hash);
  const current = pages.find(({ name }) => name === page) ?? pages[0];
  useEffect(() => {
    if (current.name !== 'start' && !argument) prepareWorker();
  }, [hash]);
  return (
    <>
      <nav>
        <b>quakeloss</b>
        {pages.map(({ name, title }) => (
          <a key={name} href={linkTo(name)} aria-current={name === current.name ? 'page' : undefined}>
            {title}
          </a>
        ))}
        <LanguageSwitch onChosen={changeLanguage} />
      </nav>
      <main key={LANGUAGE}>
        <h1>{current.title}</h1>
        {stock && <current.Page stock={stock} version={version} argument={argument} refresh={refresh} />}
        {!stock && !problems && <progress aria-label={t('app.run.starting')} />}
        <Problems problems={problems} />
        <Keeping />
      </main>
      <TranslationNote />
    </>
  );
}

async function start(): Promise<void> {
  setPort(PAGE_PORT);
  setWorkerUrl(await scriptUrl('packed-map-worker'));
  // The map's worker then outlives each map, which may be closed while it still draws.
  prewarm();
  await loadKept();
  Object.assign(uploaded, kept.previewFiles);
  document.body.replaceChildren();
  render(<Screens />, document.body);
  watchScrolling(() => t('report.scroll-hint'));
}

start();

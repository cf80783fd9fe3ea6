import type { ComponentChildren, JSX } from 'preact';
import type { WordedProblem } from '../../src/notices/problem.js';
import { formatProblems } from '../../src/notices/problem-text.js';
import type { WordedWarning } from '../../src/notices/warnings.js';
import { linkTo } from './page.js';
import { LOCALE, t, wording } from './words.js';

export const timeText = (time: string): string =>
  new Date(time).toLocaleString(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });

export const andList = (names: readonly string[]): string => new Intl.ListFormat(LOCALE).format(names);

export function Problems({ problems }: { problems?: readonly WordedProblem[] }): JSX.Element | null {
  if (!problems?.length) return null;
  // A worded message already names its variant.
  const worded = problems.map((problem) => ({ ...problem, variant: undefined }));
  return (
    <pre class="problems" role="alert">
      {formatProblems(worded, wording)}
    </pre>
  );
}

export function WarningList({ warnings }: { warnings: readonly WordedWarning[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <details>
      <summary>{t('app.warnings', { count: warnings.length })}</summary>
      <ul>
        {warnings.map(({ message }) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </details>
  );
}

export function EmptyStock(): JSX.Element {
  return (
    <>
      <p class="answer">{t('app.empty')}</p>
      <p class="actions">
        <a class="button primary" href={linkTo('files')}>
          {t('app.empty.import')}
        </a>
        <a class="button" href={linkTo('survey')}>
          {t('app.empty.survey')}
        </a>
      </p>
    </>
  );
}

interface TableProps {
  /** An empty title is for a column of buttons or bars, which needs none. */
  readonly titles: readonly ComponentChildren[];
  readonly rows: readonly (readonly ComponentChildren[])[];
  /** Its name for a screen reader. */
  readonly label?: string;
  readonly order?: { readonly column: number; readonly isDescending: boolean };
}

export function Table({ titles, rows, label, order }: TableProps): JSX.Element {
  const direction = order?.isDescending ? 'descending' : 'ascending';
  const headers = titles.map((title, column) =>
    title === '' ? (
      <td />
    ) : (
      <th scope="col" aria-sort={column === order?.column ? direction : undefined}>
        {title}
      </th>
    ),
  );
  return (
    // biome-ignore lint/a11y: the arrow keys scroll a table only while its box has the focus.
    <div class="scroll" role="group" aria-label={label ?? t('app.table')} tabIndex={0}>
      <table>
        <thead>
          <tr>{headers}</tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

// The mark on what a published study still brings to the user's data.

import type { JSX } from 'preact';
import { t } from '../../app/words.js';

export const PaperMark = (): JSX.Element => <mark class="from-paper">{t('page.from-paper')}</mark>;

export function PaperSetting({ label, onDefault }: { label: string; onDefault(): void }): JSX.Element {
  return (
    <p class="actions paper-setting">
      <PaperMark />
      <button type="button" class="plain" aria-label={t('page.use-default-of', { label })} onClick={onDefault}>
        {t('page.use-default')}
      </button>
    </p>
  );
}

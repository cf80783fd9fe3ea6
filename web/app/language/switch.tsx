import type { JSX } from 'preact';
import { t, wording } from '../words.js';
import { keepLanguage, LANGUAGE, OFFERED } from './choice.js';

/** A language's name for itself, which its speakers find whatever the page is in. */
function ownNameOf(code: string): string {
  const name = new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code;
  return name[0].toLocaleUpperCase(code) + name.slice(1);
}

/** Without `onChosen` it loads the page again. */
export function LanguageSwitch({ onChosen }: { onChosen?(code: string): void }): JSX.Element | null {
  if (OFFERED.length === 1) return null;
  function choose(code: string): void {
    keepLanguage(code);
    if (onChosen) onChosen(code);
    else location.reload();
  }
  return (
    <select
      id="language"
      aria-label={t('option.language.label')}
      value={LANGUAGE}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      {OFFERED.map((code) => (
        <option key={code} value={code} lang={code}>
          {ownNameOf(code)}
        </option>
      ))}
    </select>
  );
}

export function TranslationNote(): JSX.Element | null {
  return wording.isTranslated ? <footer class="translated">{t('language.model-translated')}</footer> : null;
}

// Settles the language when the page opens: the one chosen on this device, or else the browser's.

import { LANGUAGE_COOKIE, matchLanguage } from '../../../src/notices/languages.js';
import { type Catalogue, Wording } from '../../../src/notices/wording.js';
import { setWording } from '../words.js';

const STORED_AS = 'language';

const translations: Record<string, Catalogue> = JSON.parse(
  document.getElementById('translations')?.textContent ?? '{}',
);

export const OFFERED = ['en', ...Object.keys(translations)];

const wishes = [localStorage.getItem(STORED_AS) ?? '', ...navigator.languages];

export let LANGUAGE = 'en';

export function applyLanguage(code: string): void {
  LANGUAGE = code;
  setWording(new Wording(undefined, translations[code], code));
  document.documentElement.lang = code;
  // A header would not go with a link, such as that of the report.
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs a secure page, and answers after the first request.
  document.cookie = `${LANGUAGE_COOKIE}=${code}; SameSite=Strict; Path=/`;
}

export const keepLanguage = (code: string): void => localStorage.setItem(STORED_AS, code);

applyLanguage(wishes.map((tag) => matchLanguage(tag, OFFERED)).find(Boolean) ?? 'en');

import type { ImportSummary } from '../../../src/node/commands/import.js';

type UnknownLabel = ImportSummary['unknownLabels'][number];
type ByName = Readonly<Record<string, string>>;

/** `means` is empty for a label that is kept as it is written. One that is remembered has no count of rows. */
export type Translation = Omit<UnknownLabel, 'rows'> & { readonly rows?: number; readonly means: string };

/** An address register, and the header in the file and in the register by which they are joined. */
export interface Register {
  readonly uploads: readonly string[];
  readonly name: string;
  readonly columns: readonly string[];
  readonly own: string;
  readonly other: string;
}

/** What the user has said about a file that is to be imported. */
export interface ImportChoices {
  readonly uploads: readonly string[];
  /** The header that holds each field. An empty one switches the field off. */
  readonly column: ByName;
  readonly translations: readonly Translation[];
  /** Other options of the reader, as they were typed. */
  readonly reading: ByName;
  /** The answers to doubtful matches and to conflicts. */
  readonly match: ByName;
  readonly prefer: ByName;
  readonly register?: Register;
  /** The earlier file whose choices these began as. */
  readonly rememberedFrom?: string;
  /** Whether these choices take the place of those that the database remembers. */
  readonly forget?: boolean;
  /** Whether the rows with errors are to be left out. A preview shows them all the same. */
  readonly skipInvalid?: boolean;
}

export function noChoices(uploads: readonly string[]): ImportChoices {
  return { uploads, column: {}, translations: [], reading: {}, match: {}, prefer: {} };
}

/** Makes what the database remembers the user's own choices, to be changed like any other. */
export function withRemembered(choices: ImportChoices, { remembered }: ImportSummary): ImportChoices {
  if (!remembered || choices.rememberedFrom) return choices;
  const { column, ...reading } = remembered.reading;
  return {
    ...choices,
    column: column ?? {},
    reading: { ...(reading as ByName), ...choices.reading },
    translations: remembered.labels,
    rememberedFrom: remembered.file,
  };
}

/** Where the file is read differently, its rows may be other buildings, so the answers about them are dropped. */
export function readDifferently(choices: ImportChoices, changed: Partial<ImportChoices>): ImportChoices {
  return { ...choices, ...changed, match: {}, prefer: {}, forget: choices.forget || Boolean(choices.rememberedFrom) };
}

export function requestOf({
  uploads,
  column,
  translations,
  reading,
  match,
  prefer,
  forget,
  register,
}: ImportChoices): object {
  const labels = translations.filter(({ means }) => means).map(({ field, label, means }) => ({ field, label, means }));
  const options = Object.entries(reading).filter(([, value]) => value);
  const join =
    register?.own && register.other ? { locations: register.uploads, on: `${register.own}=${register.other}` } : {};
  return { uploads, column, labels, match, prefer, forget, ...join, ...Object.fromEntries(options) };
}

/** A label that has been translated is known to the next preview, but must stay in the list. */
export function withUnknownLabels({ translations }: ImportChoices, unknown: readonly UnknownLabel[]): Translation[] {
  const isListed = ({ field, label }: UnknownLabel): boolean =>
    translations.some((other) => other.field === field && other.label.toLowerCase() === label.toLowerCase());
  return [...translations, ...unknown.filter((own) => !isListed(own)).map((own) => ({ ...own, means: '' }))];
}

/** As in `area_m2=Area,year=Built`. Text that is still being typed comes back as it is. */
export function columnsText(column: ImportChoices['column']): string {
  return Object.entries(column)
    .map(([field, header]) => (header ? `${field}=${header}` : field))
    .join();
}

export function parseColumns(text: string): ImportChoices['column'] {
  return Object.fromEntries(text.split(',').map((pair) => (/=./.test(pair) ? pair.split('=') : [pair, ''])));
}

/** What each part of the preview gets. */
export interface PreviewProps {
  readonly summary: ImportSummary;
  readonly choices: ImportChoices;
  /** The fields of an inventory. */
  readonly fields: readonly string[];
  choose(next: ImportChoices): void;
}

/** The ending of a column that keeps a field's original text, such as `storeys_as_written` for P+2. */
export const AS_WRITTEN = '_as_written';

/** SQLite ignores the case of ASCII letters in names, and of no others. */
export const foldCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

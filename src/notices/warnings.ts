import { keyOf, type Notice, type Text } from './notice.js';
import { say } from './say.js';
import { ENGLISH, type Wording } from './wording.js';

/** Something that a result rests on and that its reader should know. `code` is stable; `message` is for people. */
export interface WordedWarning {
  readonly code: string;
  readonly message: string;
}

/** The user's own methods word their warnings themselves. */
export type Warning = (Notice | WordedWarning) & {
  /** The number of inventory rows concerned. */
  readonly rows?: number;
  /** The variant of the study in which it arose. */
  readonly variant?: string;
};

/** The stable code. Warnings of one kind share it: `title-unit.column` and `title-unit.note` are both `title-unit`. */
export const kindOf = (warning: Warning): string => ('params' in warning ? warning.code.split('.')[0] : warning.code);

/** Equal for two warnings that say the same, whatever their rows. */
export function warningKey(warning: Warning): string {
  const said = 'params' in warning ? keyOf(warning.params) : warning.message;
  return `${warning.code} ${warning.variant ?? ''} ${said}`;
}

/** For warnings that were gathered from the rows, so that the order of the rows does not show in them. */
export function byWarningKey(a: Warning, b: Warning): number {
  const first = warningKey(a);
  const second = warningKey(b);
  return Number(first > second) - Number(first < second);
}

export function warningText(warning: Warning): Text {
  const { code, rows, variant } = warning;
  let message: Text = 'params' in warning ? { code, params: warning.params } : warning.message;
  if (rows) message = say('warning.with-rows', { message, rows });
  return variant === undefined ? message : say('warning.in-variant', { message, variant });
}

export function wordWarnings(warnings: readonly Warning[], wording: Wording = ENGLISH): WordedWarning[] {
  return warnings.map((warning) => ({ code: kindOf(warning), message: wording.text(warningText(warning)) }));
}

/** Collects warnings, each once, in the order in which they first came up. */
export class Warnings {
  private readonly byKey = new Map<string, Warning>();

  /** `rows` is the number of inventory rows concerned; the largest count given is the one reported. */
  add(warning: Warning, rows = 0): void {
    const key = warningKey(warning);
    const largest = Math.max(rows, warning.rows ?? 0, this.byKey.get(key)?.rows ?? 0);
    this.byKey.set(key, largest > 0 ? { ...warning, rows: largest } : warning);
  }

  found(): Warning[] {
    return [...this.byKey.values()];
  }

  /** In English. */
  list(): WordedWarning[] {
    return wordWarnings(this.found());
  }
}

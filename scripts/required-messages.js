// Which messages every language must have. This is the one statement of the rule.
import { readMessages } from './messages.js';

/**
 * The catalogues whose paths start so may stay English: only the command line shows them, and to specialists.
 * The page runs any study file, so it can show every message outside src/node.
 */
const ENGLISH_ONLY = ['src/node/cli/program', 'src/node/runners/', 'src/node/commands/export-exposure'];

/** The required messages, each with its code and its file. */
export function requiredMessages() {
  return readMessages().filter(
    ({ file }) => !ENGLISH_ONLY.some((start) => file.replaceAll('\\', '/').startsWith(start)),
  );
}

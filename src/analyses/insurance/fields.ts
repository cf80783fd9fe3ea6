// The columns of an inventory that hold the terms of insurance.

import { MONEY, RATIO } from '../../formats/numbers/units.js';
import { type FieldSpec, headerMatcher } from '../../formats/table/headers.js';

const moneyOrShare: FieldSpec = { units: (key) => RATIO(key) ?? MONEY(key), min: 0 };

export const POLICY_FIELDS = {
  deductible: {
    ...moneyOrShare,
    aliases: 'insurance deductible, excess, fransiza, muafiyet, franchigia, franchise, franquicia',
  },
  limit: {
    ...moneyOrShare,
    aliases: 'insurance limit, policy limit, limit pokrica, massimale',
    fallbacks: 'sum insured, insured sum',
  },
} satisfies Record<string, FieldSpec>;

const POLICY_HEADER = headerMatcher(POLICY_FIELDS);

/** The term that each of some tags is read as. A fallback counts only beside a sure name, and yields to one. */
export function policyTerms(tags: readonly { readonly header: string }[]): Map<string, string> {
  const matches = tags.flatMap(({ header }) => {
    const match = POLICY_HEADER(header);
    return match ? { header, ...match } : [];
  });
  if (!matches.some(({ rank }) => rank === 0)) return new Map();
  const best = matches.filter(
    ({ field, rank }) => !matches.some((other) => other.field === field && other.rank < rank),
  );
  return new Map(best.map(({ header, field }) => [header, field]));
}

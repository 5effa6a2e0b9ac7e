// The lines of text that open a session with Databento's live gateway: `key=value|key=value`.
import { createHash } from 'node:crypto';
import { VERSION } from '../../platform/version.js';
import type { Product } from '../../rulebook/products.js';
import { VENDOR_HEARTBEAT_MS } from './messages.js';

/** These start from as far back as the vendor keeps them: a day, or for definitions the week. */
export const REPLAYED_SCHEMAS = ['definition', 'status', 'statistics'];

export function fieldsOf(line: string): Partial<Record<string, string>> {
  return Object.fromEntries(
    line
      .trim()
      .split('|')
      .map((field) => field.split(/=(.*)/s, 2) as [string, string]),
  );
}

/** The key itself never leaves, but for the five characters that say whose it is. */
export function loginLine(challenge: string, key: string): string {
  const answer = `${createHash('sha256').update(`${challenge}|${key}`).digest('hex')}-${key.slice(-5)}`;
  const options = `ts_out=0|compression=none|client=tickgate/${VERSION}|heartbeat_interval_s=${VENDOR_HEARTBEAT_MS / 1000}`;
  return `auth=${answer}|dataset=GLBX.MDP3|encoding=dbn|${options}\n`;
}

/** A product's futures come with their spreads. */
export function subscriptionLines(products: readonly Product[]): string {
  const parents = products.flatMap(({ code, family, btic, isOptions }) =>
    isOptions ? `${family}.OPT` : [code, ...(btic ? [btic.code] : [])].map((root) => `${root}.FUT`),
  );
  const lines = [...REPLAYED_SCHEMAS, 'mbp-1'].map((schema, index) => {
    const start = REPLAYED_SCHEMAS.includes(schema) ? '|start=0' : '';
    return `schema=${schema}|stype_in=parent${start}|id=${index + 1}|symbols=${parents.join()}|snapshot=0|is_last=1\n`;
  });
  return `${lines.join('')}start_session\n`;
}

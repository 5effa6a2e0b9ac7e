import type { Facts } from '../facts/facts.js';
import { each, filtered, type Work } from '../platform/work.js';
import type { DefinitionEvent } from './events.js';

const FACT = 'definition/';
/** A symbol comes round again every ten years. */
const HALF_A_DECADE_MS = 5 * 365 * 86_400_000;

/** The exchange's word on each contract. A feed's is kept until its next, and the file's is read at each start. */
export class Definitions {
  private readonly heard: Map<string, DefinitionEvent>;
  private filed = new Map<string, DefinitionEvent>();

  constructor(private readonly facts: Facts) {
    this.heard = facts.under(FACT);
  }

  /** The later of the feed's and the file's, for the contract that ends at about this time. */
  of(symbol: string, endsMs: number): DefinitionEvent | undefined {
    const [heard, filed] = [this.heard.get(symbol), this.filed.get(symbol)].map((definition) =>
      definition && isOfContract(definition, endsMs) ? definition : undefined,
    );
    return heard && !(filed && filed.atMs > heard.atMs) ? heard : filed;
  }

  hear(definition: DefinitionEvent): void {
    this.heard.set(definition.symbol, definition);
    this.facts.set(FACT + definition.symbol, definition);
  }

  forget(symbol: string): void {
    this.heard.delete(symbol);
    this.facts.set(FACT + symbol, undefined);
  }

  /** The symbols whose figures in these rows are not those of the last file. */
  *changedBy(rows: readonly DefinitionEvent[]): Work<string[]> {
    const next = yield* bySymbol(rows);
    const figuresOf = (definition?: DefinitionEvent): string => JSON.stringify({ ...definition, atMs: 0 });
    const changed = yield* filtered(
      next.keys(),
      (symbol) => figuresOf(next.get(symbol)) !== figuresOf(this.filed.get(symbol)),
    );
    return changed.concat(yield* filtered(this.filed.keys(), (symbol) => !next.has(symbol)));
  }

  /** Returns every symbol that has a definition now, or had one before. */
  *loadFile(rows: readonly DefinitionEvent[]): Work<Set<string>> {
    const [next, symbols] = [yield* bySymbol(rows), new Set<string>()];
    for (const known of [this.heard, this.filed, next]) yield* each(known.keys(), (symbol) => symbols.add(symbol));
    this.filed = next;
    return symbols;
  }
}

export function isOfContract({ expiresMs }: DefinitionEvent, endsMs: number): boolean {
  return Math.abs((expiresMs ?? endsMs) - endsMs) < HALF_A_DECADE_MS;
}

function* bySymbol(rows: readonly DefinitionEvent[]): Work<Map<string, DefinitionEvent>> {
  const definitions = new Map<string, DefinitionEvent>();
  yield* each(rows, (row) => definitions.set(row.symbol, row));
  return definitions;
}

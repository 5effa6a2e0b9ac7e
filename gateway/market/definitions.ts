import type { Facts } from '../facts/facts.js';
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

  get symbols(): string[] {
    return [...new Set([...this.heard.keys(), ...this.filed.keys()])];
  }

  /** The later of the feed's and the file's, for the contract that ends at about this time. */
  of(symbol: string, endsMs: number): DefinitionEvent | undefined {
    const [heard, filed] = [this.heard.get(symbol), this.filed.get(symbol)].map((each) =>
      each && Math.abs((each.expiresMs ?? endsMs) - endsMs) < HALF_A_DECADE_MS ? each : undefined,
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

  loadFile(definitions: readonly DefinitionEvent[]): void {
    this.filed = new Map(definitions.map((definition) => [definition.symbol, definition]));
  }
}

import type { Product } from '../../rulebook/products.js';
import { DAY_MS } from '../../units/days.js';
import { ownSymbol } from '../symbols.js';
import { DEFINITION, MAPPING, RecordType } from './layout.js';
import type { Mapping } from './metadata.js';
import type { DbnReader } from './reader.js';

/** Finds the gateway's symbol for a record's instrument id, from files' metadata, mapping records and definitions. */
export class Symbology {
  /** Ids that had records while nothing named them. */
  readonly unnamed = new Set<number>();

  private readonly dated = new Map<number, Mapping[]>();
  private readonly told = new Map<number, string>();
  /** By CME's symbol of an option. */
  private readonly strikes = new Map<string, number | undefined>();
  /** For one day. It is empty for an instrument that is not the gateway's. */
  private readonly found = new Map<number, string>();
  private day = NaN;

  constructor(private readonly products: readonly Product[] | undefined) {}

  addMappings(mappings: readonly Mapping[]): void {
    for (const mapping of mappings) {
      if (!this.dated.get(mapping.instrumentId)?.push(mapping)) this.dated.set(mapping.instrumentId, [mapping]);
    }
    this.found.clear();
  }

  /** From a mapping record or a definition. */
  learn(record: DbnReader): void {
    const definition = record.type === RecordType.Definition ? DEFINITION[record.layout] : undefined;
    const { symbol, symbolBytes } = definition ?? MAPPING[record.layout];
    const raw = record.text(symbol, symbolBytes);
    this.told.set(record.instrumentId, raw);
    this.found.delete(record.instrumentId);
    if (definition && /[CP]/.test(record.text(definition.kind, 1)))
      this.strikes.set(raw, record.nanos(definition.strike) || undefined);
  }

  symbolOf({ instrumentId, receivedMs }: DbnReader): string {
    const day = Math.floor(receivedMs / DAY_MS);
    if (day !== this.day) this.found.clear();
    this.day = day;
    return this.found.get(instrumentId) ?? this.find(instrumentId, day);
  }

  /** Metadata may have only what was asked for, such as ES.c.0, and then a definition must name the contract. */
  private find(instrumentId: number, day: number): string {
    const dated = this.dated.get(instrumentId)?.filter(({ fromDay, untilDay }) => fromDay <= day && day < untilDay);
    const names = [...(dated ?? []).map(({ symbol }) => symbol), this.told.get(instrumentId) ?? ''];
    const raw = names.find((name) => name !== '' && !/\.([cnv]\.\d+|FUT|OPT)$/.test(name));
    if (raw === undefined) this.unnamed.add(instrumentId);
    const symbol = (raw && ownSymbol(raw, day, this.products, this.strikes.get(raw))) ?? '';
    this.found.set(instrumentId, symbol);
    return symbol;
  }
}

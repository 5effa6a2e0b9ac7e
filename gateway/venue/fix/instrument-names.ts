import { InstrumentKind } from '../../core/codes.js';
import type { VenueHost } from '../link.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import { entryOf, type FixSettings, INSTRUMENT_KINDS, type InstrumentKindName, tagOf } from './settings.js';
import { fillIn, symbolFrom, TemplateReader } from './template.js';

const BY_SYMBOL = [`${Tag.Symbol}={symbol}`];
/** Exchanges describe an instrument by the very symbol that the gateway uses. */
const BY_DESCRIPTION = [`${Tag.SecurityDesc}={symbol}`];
const KIND_NAMES: Record<InstrumentKind, InstrumentKindName> = {
  [InstrumentKind.Outright]: 'future',
  [InstrumentKind.Spread]: 'spread',
  [InstrumentKind.Btic]: 'btic',
  [InstrumentKind.Option]: 'option',
};

export type InstrumentHost = Pick<VenueHost, 'instrumentOf' | 'instrumentIdOf' | 'products'>;

/** One way of naming instruments. Those that go by {symbol} have no root. */
interface Way {
  readonly reader: TemplateReader;
  readonly root?: string;
  readonly kind: InstrumentKindName;
  readonly priceScale: number;
}

/** What the broker calls each instrument, and how it writes its prices. */
export class InstrumentNames {
  /** Some product's prices are not written as the others' are. */
  readonly hasOwnScales: boolean;
  private readonly ways: Way[];
  private readonly symbolsByAlias = new Map<string, string[]>();

  constructor(
    private readonly settings: FixSettings,
    private readonly host: InstrumentHost,
  ) {
    const { products, symbols, priceScale } = settings;
    this.hasOwnScales = Object.values(products).some((product) => product.priceScale !== undefined);
    const own = host.products.flatMap(({ code, family, btic }) =>
      INSTRUMENT_KINDS.flatMap((kind): Way[] => {
        const template = entryOf(products, code)?.[kind];
        const root = { future: code, spread: code, btic: btic?.code, option: family }[kind];
        return template ? [{ reader: new TemplateReader(template), root, kind, priceScale: this.scaleOf(code) }] : [];
      }),
    );
    const plain = [BY_DESCRIPTION, BY_SYMBOL].map((each) => new TemplateReader(each));
    // An option's or a spread's report may have all the fields of a future's too.
    const isFuture = ({ kind }: Way): number => Number(kind === 'future' || kind === 'btic');
    this.ways = [
      ...own.sort((a, b) => isFuture(a) - isFuture(b)),
      ...plain.map((reader): Way => ({ reader, kind: 'future', priceScale })),
    ];
    for (const [symbol, alias] of Object.entries(symbols)) {
      this.symbolsByAlias.set(alias, [...(this.symbolsByAlias.get(alias) ?? []), symbol]);
    }
  }

  fieldsOf(instrumentId: number): string[] {
    const { symbol, kind, product, parts } = this.host.instrumentOf(instrumentId);
    const template = entryOf(this.settings.products, product.code)?.[KIND_NAMES[kind]] ?? BY_SYMBOL;
    const alias = entryOf(this.settings.symbols, symbol);
    return fillIn(template, { symbol: alias ?? symbol, parts, priceScale: this.scaleOf(product.code) });
  }

  /** How many of a price's nine decimal places are still after the point once it is scaled. 0 is no instrument. */
  placesOf(instrumentId: number): number {
    const isOwn = this.hasOwnScales && instrumentId !== 0;
    const scale = isOwn ? this.scaleOf(this.host.instrumentOf(instrumentId).product.code) : this.settings.priceScale;
    return 9 - Math.round(Math.log10(scale));
  }

  /** The instrument that a report names, or 0 if that cannot be told. Where it may be the order's own, it is. */
  instrumentIn(report: FixMessage, ownId: number): number {
    if (this.mayBeOwnOption(report, ownId)) return ownId;
    const named = this.ways.flatMap((way) => this.symbolsIn(report, way).map((symbol) => ({ symbol, way })));
    const ownSymbol = ownId === 0 ? undefined : this.host.instrumentOf(ownId).symbol;
    const fitting = named.filter(({ symbol }) => symbol === ownSymbol || this.fitsType(report, symbol));
    const best = fitting.filter(({ way }) => way.kind === fitting[0].way.kind && !way.root === !fitting[0].way.root);
    if (best.some(({ symbol }) => symbol === ownSymbol)) return ownId;
    return new Set(best.map(({ symbol }) => symbol)).size === 1 ? this.host.instrumentIdOf(best[0].symbol) : 0;
  }

  /** A report that echoes only some of an option's fields may read as its future. */
  private mayBeOwnOption(report: FixMessage, ownId: number): boolean {
    if (ownId === 0 || this.host.instrumentOf(ownId).kind !== InstrumentKind.Option) return false;
    return this.fieldsOf(ownId).every((field) => {
      const value = report.get(tagOf(field), 'utf8');
      return value === undefined || field === `${tagOf(field)}=${value}`;
    });
  }

  private symbolsIn(report: FixMessage, { reader, root, kind, priceScale }: Way): string[] {
    const readings = reader.read(report);
    if (readings === undefined) return [];
    const name = readings.get('symbol');
    if (name !== undefined) return this.symbolsByAlias.get(name) ?? [name];
    return root !== undefined && (readings.get('root') ?? root) === root
      ? [symbolFrom(readings, root, kind, priceScale)]
      : [];
  }

  /** A broker may give an option or a spread the symbol of its future. */
  private fitsType(report: FixMessage, symbol: string): boolean {
    const id = this.host.instrumentIdOf(symbol);
    if (id === 0) return false;
    const { kind } = this.host.instrumentOf(id);
    const type = report.get(Tag.SecurityType);
    if (type === 'OPT' || report.scaled(Tag.StrikePrice, 9) > 0) return kind === InstrumentKind.Option;
    return type !== 'MLEG' || kind === InstrumentKind.Spread || report.get(Tag.MultiLegReportingType) === '2';
  }

  private scaleOf(productCode: string): number {
    return entryOf(this.settings.products, productCode)?.priceScale ?? this.settings.priceScale;
  }
}

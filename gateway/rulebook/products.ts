import { isQuarterly, type SymbolParts } from './symbols.js';

/** A product's terms. Prices and percentages are decimal text. */
export interface Product {
  code: string;
  name: string;
  /** Its CME rulebook chapter, for citing rules; or empty. */
  chapter: string;
  index: string;
  /** Dollars a point. */
  multiplier: number;
  tick: string;
  spreadTick: string;
  btic?: { code: string; tick: string };
  monthsListed: number;
  /** 36202.G has this clause; 36802.G and 38902.G do not. */
  endsBeforeUnscheduledHoliday: boolean;

  regime: 'daily' | 'quarterly';
  limitRounding: string;
  /** A wider quote is left out of Tier 2. */
  widestQuote: string;
  overnightPercent: string;
  ladderPercents: [string, string, string];
  dynamicLimits?: { percent: string; windowMinutes: number; haltMinutes: number };
  /** Half the width of the sanity bands. By default it is the first offset of the ladder. */
  spreadBand?: string;
  bticBand?: string;
  protection: string;
  spreadProtection: string;
  /** The exchange's, for a contract that has no definition. */
  priceBand?: string;
  maxOrderQuantity?: number;

  /** The product whose ladder and halts it follows and whose position limit it counts toward: often itself. */
  family: string;
  /** Read from the family's own product, in its contracts. */
  positionLimit?: number;
  optionsPositionLimit?: number;
  reportableLevel?: number;
  marginDollars?: number;
  spreadMarginDollars?: number;

  /** Options are on the futures of their family. */
  isOptions: boolean;
  oddPrice?: string;
  strikeStep: string;
  fineStrikeStep: string;
}

const EMD: Product = {
  code: 'EMD',
  name: 'E-mini S&P MidCap 400',
  chapter: '362',
  index: 'MID',
  multiplier: 100,
  tick: '0.10',
  spreadTick: '0.05',
  btic: { code: 'EMT', tick: '0.05' },
  monthsListed: 5,
  endsBeforeUnscheduledHoliday: true,
  regime: 'daily',
  limitRounding: '0.10',
  widestQuote: '0.20',
  overnightPercent: '7',
  ladderPercents: ['7', '13', '20'],
  dynamicLimits: { percent: '3.5', windowMinutes: 60, haltMinutes: 2 },
  protection: '2.00',
  spreadProtection: '0.50',
  family: 'EMD',
  positionLimit: 125_000,
  optionsPositionLimit: 25_000,
  reportableLevel: 25,
  isOptions: false,
  strikeStep: '5',
  fineStrikeStep: '2.5',
};

/** A product's terms without what belongs to it alone. */
export function termsOf(product: Product): Product {
  const own = {
    btic: undefined,
    positionLimit: undefined,
    optionsPositionLimit: undefined,
    reportableLevel: undefined,
    priceBand: undefined,
    maxOrderQuantity: undefined,
  };
  return { ...product, ...own, chapter: '', marginDollars: undefined, spreadMarginDollars: undefined };
}

const terms = termsOf(EMD);
const smallCap = { ...terms, index: 'SML', family: 'SMC' };

export const BUILT_IN_PRODUCTS: readonly Product[] = [
  EMD,
  { ...terms, code: 'MMC', name: 'Micro E-mini S&P MidCap 400', chapter: '381', multiplier: 10 },
  {
    ...smallCap,
    code: 'SMC',
    name: 'E-mini S&P SmallCap 600',
    chapter: '368',
    endsBeforeUnscheduledHoliday: false,
    positionLimit: 125_000,
    reportableLevel: 25,
  },
  { ...smallCap, code: 'MSC', name: 'Micro E-mini S&P SmallCap 600', chapter: '382', multiplier: 10 },
  {
    ...terms,
    code: 'SLP',
    name: 'S&P MLP Total Return',
    chapter: '389',
    index: 'SPMLPT',
    family: 'SLP',
    multiplier: 10,
    tick: '1.00',
    spreadTick: '0.50',
    btic: { code: 'SLT', tick: '0.50' },
    limitRounding: '1.00',
    widestQuote: '2.00',
    endsBeforeUnscheduledHoliday: false,
  },
  {
    ...terms,
    code: 'EMD_OPTIONS',
    name: 'Options on E-mini S&P MidCap 400',
    chapter: '362A',
    isOptions: true,
    tick: '0.05',
    oddPrice: '0.025',
  },
];

/** The product that such a symbol would belong to, if it is one that could exist. */
export function productOf(parts: SymbolParts, products: readonly Product[]): Product | undefined {
  const { root, month, deferredMonth, strikeNanos } = parts;
  if (strikeNanos !== undefined) return products.find(({ isOptions, family }) => isOptions && family === root);
  if (!isQuarterly(month)) return undefined;
  if (deferredMonth !== undefined && (deferredMonth <= month || !isQuarterly(deferredMonth))) return undefined;
  const matches = ({ code, btic }: Product): boolean =>
    code === root || (btic?.code === root && deferredMonth === undefined);
  return products.find((product) => !product.isOptions && matches(product));
}

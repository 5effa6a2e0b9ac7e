// The ledger's tables as a snapshot sees them. The names of the tables and columns are part of the stored format.
import type { Order } from '../bridge/generated/core.js';
import { MAX_LOGINS } from '../core/codes.js';
import type { Ledger } from '../risk/ledger.js';

export type SavedRow = Record<string, number | boolean>;
type ValueOf = (column: string) => number;

export interface SavedTable {
  columns: string[];
  /** The rows in use, in the order to restore them. */
  rows(): Iterable<SavedRow>;
  /** Makes the row for saved values, which the caller then copies into it. */
  add(valueOf: ValueOf): SavedRow;
}

/** In the order to restore them. */
export function savedTables({ core, orders, replaces, positions, fills }: Ledger): Record<string, SavedTable> {
  const sequencesOf = (loginId: number) => Object.assign(core.sequencesOf(loginId), { loginId });
  function* sequencesInUse() {
    for (let loginId = 1; loginId <= MAX_LOGINS; loginId++) {
      const sequences = sequencesOf(loginId);
      if (sequences.lastReport > 0) yield sequences;
    }
  }
  return {
    sequences: table(['loginId', 'lastRequestId', 'lastReport'], sequencesInUse, (valueOf) =>
      sequencesOf(valueOf('loginId')),
    ),
    orders: table(
      [
        ...(['loginId', 'orderId', 'accountId', 'instrumentId', 'side', 'timeInForce', 'tradeDay', 'flags'] as const),
        ...(['quantity', 'priceNanos', 'stopPriceNanos', 'confirmedRevision', 'priority', 'filled', 'leaves'] as const),
        ...(['revision', 'cancelRequestId', 'statedFilled'] as const),
      ],
      () => orders,
      (valueOf) => core.restoreOrder(valueOf('loginId'), valueOf('orderId'), valueOf('priority')),
    ),
    replaces: table(
      ['loginId', 'orderId', 'revision', 'requestId', 'quantity', 'priceNanos', 'stopPriceNanos', 'flags'],
      () => [...replaces].sort((a, b) => a.revision - b.revision),
      (valueOf) =>
        core.addReplace(core.findOrder(valueOf('loginId'), valueOf('orderId')) as Order, valueOf('revision')),
    ),
    positions: table(
      ['accountId', 'instrumentId', 'quantity', 'startOfDay', 'takenBack', 'costNanos', 'lastPriceNanos'],
      () => positions,
      (valueOf) => core.addPosition(valueOf('accountId'), valueOf('instrumentId')),
    ),
    fills: table(
      [
        ...(['loginId', 'keyLow', 'keyHigh', 'orderId', 'accountId', 'instrumentId', 'side', 'quantity'] as const),
        ...([
          'priceNanos',
          'basePriceNanos',
          'pricingDay',
          'busted',
          'isEarlier',
          'nextKeyLow',
          'nextKeyHigh',
        ] as const),
        ...(['flags', 'tailKey', 'statedFilled', 'toldQuantity', 'toldPriceNanos', 'timeMs'] as const),
      ],
      () => numbered(fills.size, (turn) => core.fillInTurn(turn)),
      (valueOf) => core.addFill(valueOf('loginId'), valueOf('keyLow'), valueOf('keyHigh')),
    ),
    ended: table(
      [
        ...([
          'loginId',
          'orderId',
          'accountId',
          'instrumentId',
          'side',
          'filled',
          'statedFilled',
          'priceNanos',
        ] as const),
        ...([
          'stopPriceNanos',
          'quantity',
          'timeInForce',
          'tradeDay',
          'flags',
          'revision',
          'confirmedRevision',
        ] as const),
      ],
      () => numbered(core.endedCount(), (turn) => core.endedOfAge(core.endedCount() - 1 - turn)),
      // Version 1 has no columns from stopPriceNanos on.
      () => Object.assign(core.addEnded(), { stopPriceNanos: NaN }),
    ),
  };
}

/** The compiler holds each column to a field of the row. */
function table<Row>(
  columns: NoInfer<keyof Row & string>[],
  rows: () => Iterable<Row>,
  add: (of: ValueOf) => Row,
): SavedTable {
  return { columns, rows, add } as SavedTable;
}

function* numbered<Row>(count: number, rowOf: (index: number) => Row): Generator<Row> {
  for (let index = 0; index < count; index++) yield rowOf(index);
}

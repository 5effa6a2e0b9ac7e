// What a status, a statistic, a definition and a notice say, apart from which instrument they are about.
import type { ExchangeEvent, ExchangePhase } from '../../market/events.js';
import { DAY_MS, dateOfDay } from '../../units/days.js';
import { NANOS_PER_POINT } from '../../units/price.js';
import { DEFINITION, Definition, Header, NOTICE, type RecordType, STATISTIC, Statistic, Status } from './layout.js';
import type { DbnReader } from './reader.js';

const enum Action {
  PreOpen = 1,
  PriceIndication = 6,
  Trading = 7,
  Halt = 8,
  Suspend = 10,
  PreClose = 11,
  Close = 12,
  PostClose = 13,
  Unavailable = 15,
}

const enum Why {
  Scheduled = 1,
  Activation = 4,
  Expiry = 5,
}

const enum StatisticType {
  Settlement = 3,
  UpperLimit = 17,
  LowerLimit = 18,
}

const [YES, NO, DELETE_DEFINITION] = [...'YND'].map((letter) => letter.charCodeAt(0));
const DELETE_STATISTIC = 2;
const INTRADAY = 8;
const NO_QUANTITY = 0x7fffffff;

/** CME announces a short halt as a pre-open, which only its reason tells from the daily one. */
export function phaseOf(record: DbnReader): ExchangePhase | undefined {
  const [action, why, trading] = [record.u16(Status.Action), record.u16(Status.Reason), record.u8(Status.IsTrading)];
  if (action >= Action.Halt && action <= Action.Suspend) return 'halted';
  if (trading === YES || (trading !== NO && (action === Action.Trading || action === Action.PreClose))) return 'open';
  const isPlanned = why === Why.Scheduled || why === Why.Activation || why === Why.Expiry;
  if (action >= Action.PreOpen && action <= Action.PriceIndication) return isPlanned ? 'preOpen' : 'halted';
  const isShut = action === Action.Close || action === Action.PostClose || action === Action.Unavailable;
  if (!isShut && trading !== NO) return undefined;
  if (!isPlanned) return 'halted';
  return !isShut && record.u8(Status.IsQuoting) === YES ? 'preOpen' : 'closed';
}

export function statisticOf(record: DbnReader, symbol: string): ExchangeEvent | undefined {
  const layout = STATISTIC[record.layout];
  const type = record.u16(layout.type);
  const priceNanos = record.u8(layout.update) === DELETE_STATISTIC ? undefined : record.nanos(Statistic.Price);
  if (type === StatisticType.UpperLimit || type === StatisticType.LowerLimit) {
    const isUpper = type === StatisticType.UpperLimit;
    return { type: 'exchangeLimit', symbol, isUpper, priceNanos, atMs: Math.floor(record.receivedMs) };
  }
  // Its trading day is written as midnight in UTC.
  const day = Math.floor(record.timeMs(Statistic.ReferenceTime) / DAY_MS);
  const isOfDay = type === StatisticType.Settlement && day > 0 && !(record.u8(layout.flags) & INTRADAY);
  return isOfDay && priceNanos !== undefined
    ? { type: 'settlement', symbol, date: dateOfDay(day), priceNanos }
    : undefined;
}

/** Its price limits are left out: they are those of the day on which it was first sent. */
export function definitionOf(record: DbnReader, symbol: string): ExchangeEvent | undefined {
  const layout = DEFINITION[record.layout];
  if (record.u8(layout.update) === DELETE_DEFINITION) return undefined;
  const positive = (value = NaN): number | undefined => (value > 0 ? value : undefined);
  const maxQuantity = record.u32(layout.maxQuantity);
  return {
    type: 'definition',
    symbol,
    atMs: Math.floor(record.receivedMs),
    tickNanos: positive(record.nanos(Definition.Tick)),
    multiplier: positive((record.nanos(layout.multiplier) ?? NaN) / NANOS_PER_POINT),
    expiresMs: positive(Math.floor(record.timeMs(Definition.Expiry))),
    priceBandNanos: positive(record.nanos(Definition.PriceBand)),
    maxOrderQuantity: maxQuantity < NO_QUANTITY ? positive(maxQuantity) : undefined,
  };
}

/** Of a system message or an error. */
export function noticeOf(record: DbnReader): { text: string; code: number | undefined } {
  const { textBytes, code } = NOTICE[record.type as RecordType.System | RecordType.Error][record.layout];
  return { text: record.text(Header.Bytes, textBytes), code: code === undefined ? undefined : record.u8(code) };
}

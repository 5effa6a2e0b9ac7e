// Where a venue's events come in. Whatever is said twice counts once.
import { ExecutionKind, Side } from '../../wire/codes';
import { Finding, MAX_LOGINS, Receipt, Trait } from '../codes';
import { instrumentOrNone } from '../market/instruments';
import { census } from '../totals/parties';
import { takeAnswer } from './answers';
import { catchUp, followThrough } from './catch-up';
import { EVENT_ROOM, eventAt, EventFields } from './event';
import { receiveFill } from './fills';
import { findings, forgetFindings } from './findings';
import { settleStatus } from './statuses';
import { receiveUndoing } from './undoings';

/** TypeScript fills it in. It need not write the details of an event that has none. */
export const venueEvent = eventAt(memory.data(EVENT_ROOM, 16));

export function receiveEvent(): Receipt {
  forgetFindings();
  vet(venueEvent);
  const receipt = route(venueEvent);
  venueEvent.clearDetails();
  if (receipt === Receipt.Unmatched || findings() === 0) return receipt;
  return findings() & Finding.Disputes ? Receipt.Disputed : Receipt.Applied;
}

function vet(event: EventFields): void {
  // No order has login 0, and an id that does not fit a record must not wrap around to somebody else's.
  if (u32(event.loginId) > u32(MAX_LOGINS)) event.loginId = 0;
  if (u32(event.accountId) > u32(census.accounts)) event.accountId = 0;
  if (!instrumentOrNone(event.instrumentId).isListed) event.instrumentId = 0;
  if (u32(event.side) > u32(Side.Sell)) event.side = Side.Unspecified;
  if (event.kind !== ExecutionKind.Replaced && !event.isStatus) return;
  // These have no trade, and give the order's terms in its place.
  event.orderQuantity = event.orderQuantity || event.quantity;
  if (isNaN(event.orderPriceNanos)) event.orderPriceNanos = event.priceNanos;
  if (event.kind !== ExecutionKind.StatusGone && !event.has(Trait.Done)) event.traits |= Trait.Working;
}

function route(event: EventFields): Receipt {
  if (event.kind === ExecutionKind.Filled) return receiveFill(event);
  if (event.kind === ExecutionKind.Busted || event.kind === ExecutionKind.Corrected) return receiveUndoing(event);
  if (event.isStatus) {
    settleStatus(event);
    return Receipt.Applied;
  }
  catchUp(event, 0);
  const receipt = takeAnswer(event);
  followThrough(event);
  return receipt;
}

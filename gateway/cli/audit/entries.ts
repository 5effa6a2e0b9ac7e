import type { Decision, Execution, FillMark, Outline } from '../../bridge/generated/core.js';
import { stringOf } from '../../bridge/texts.js';
import { BookingKind, FillFlag, RecordKind } from '../../core/codes.js';
import { bearsOnAccount, type Note, subjectsOf } from '../../facts/history.js';
import { codec } from '../../journal/codec.js';
import type { FactRecord, Records } from '../../journal/records.js';
import { Action, Reason } from '../../wire/codes.js';
import { dateOfDay } from '../../units/days.js';
import { formatNanos } from '../../units/price.js';
import { enumNames } from '../../wire/schema.js';
import { formatBound, opensAtMsOf } from '../../wire/bound.js';

export const COLUMNS = [
  ...['sequence', 'at', 'record', 'action', 'by', 'login', 'requestId', 'orderId', 'account', 'symbol', 'side'],
  ...['orderType', 'timeInForce', 'quantity', 'price', 'stopPrice', 'verdict', 'reason', 'cause', 'bound', 'status'],
  ...['lower', 'upper', 'filled', 'leaves', 'execId', 'refExecId', 'pricingDate', 'text', 'details'],
] as const;

export type Entry = Partial<Record<(typeof COLUMNS)[number], string | number | object>>;

const ACTIONS = ['none', 'order', 'cancel', 'replace', 'inquiry', 'expire', 'massCancel'];
const BOOKINGS: Record<number, string> = {
  [BookingKind.Trade]: 'trade',
  [BookingKind.StartOfDay]: 'startOfDay',
  [BookingKind.NewDay]: 'newDay',
  [BookingKind.Transfer]: 'transfer',
  [BookingKind.EarlierTrade]: 'earlierTrade',
  [BookingKind.LateTrade]: 'lateTrade',
};
const SIDES = namer('Side');
const TYPES = namer('OrderType');
const TIMES_IN_FORCE = namer('TimeInForce');
const REASONS = namer('RejectReason');
const CAUSES = namer('RejectCause');
const EXCHANGE_CHECKS = namer('ExchangeCheck');
const STATUSES = namer('TradingStatus');
const KINDS = namer('ExecutionKind');

function namer(enumName: string): (code: number) => string | undefined {
  const names = enumNames(enumName);
  return (code) => (code === 0 ? undefined : (names[code] ?? 'INVALID'));
}

function priceOf(nanos: number): string | undefined {
  return Number.isNaN(nanos) ? undefined : Number.isFinite(nanos) ? formatNanos(nanos) : 'INVALID';
}

/** Turns records into entries with names in place of ids. It learns the names from the facts as they go by. */
export class Entries {
  private readonly logins: string[] = [];
  private readonly accounts: string[] = [];
  private readonly symbols: string[] = [];
  private readonly owners = new Map<string, string>();

  hasAccount(name: string): boolean {
    return this.accounts.includes(name);
  }

  /** A note is also about an account if it is about everything, the owner that it then had, or a login's use of it. */
  isAbout(account: string, { account: own, record, action, details }: Entry): boolean {
    const note = record === 'note' && ({ action, ...(details as object) } as Note);
    return note ? bearsOnAccount(note, account, this.owners.get(account) ?? account) : own === account;
  }

  learn([key, json]: FactRecord): void {
    const [, kind, rest] = /^(login|account|instrument|owner)\/(.*)$/s.exec(key) ?? [];
    if (kind === 'owner') return void this.owners.set(rest, json === undefined ? rest : (JSON.parse(json) as string));
    if (kind === undefined || json === undefined) return;
    if (kind === 'instrument') this.symbols[Number(rest)] = (JSON.parse(json) as { symbol: string }).symbol;
    else (kind === 'login' ? this.logins : this.accounts)[Number(json)] = rest;
  }

  /** All but the sequence and time. */
  read(records: Records, at: number): Entry {
    switch (records.kindAt(at)) {
      case RecordKind.Decision:
        return this.ofDecision(records.storeIn(codec(), at).storedDecision());
      case RecordKind.Execution:
        return this.ofExecution(records.storeIn(codec(), at).storedExecution());
      case RecordKind.Booking: {
        const booking = records.storeIn(codec(), at).storedBooking();
        const { kind, quantity, priceNanos } = booking;
        return {
          record: 'position',
          action: BOOKINGS[kind],
          ...this.names(booking),
          quantity,
          price: priceOf(priceNanos),
        };
      }
      case RecordKind.Restatement:
        return this.ofRestatement(records.storeIn(codec(), at).storedRestatement());
      case RecordKind.FillMark:
        return this.ofFillMark(records.storeIn(codec(), at).storedFillMark());
      case RecordKind.Fact: {
        const [key, json] = records.jsonAt<FactRecord>(at);
        return { record: 'fact', action: key, details: { value: JSON.parse(json ?? 'null') as unknown } };
      }
      default:
        return ofNote(records.jsonAt<Note>(at));
    }
  }

  private names({ accountId, instrumentId }: { accountId: number; instrumentId: number }): Entry {
    return { account: this.accounts[accountId], symbol: this.symbols[instrumentId] };
  }

  private ofDecision(decision: Decision): Entry {
    const { action, reason, reportSequence } = decision;
    const [login, opensAtMs] = [this.logins[decision.loginId], opensAtMsOf(decision)];
    const hasTerms = action === Action.New || (action !== Action.MassCancel && decision.accountId !== 0);
    return {
      record: 'decision',
      action: ACTIONS[action],
      by: reportSequence > 0 ? login : 'gateway',
      login,
      requestId: decision.requestId || undefined,
      orderId: decision.orderId || undefined,
      ...this.names(decision),
      side: SIDES(decision.side),
      orderType: hasTerms ? TYPES(decision.orderType) : undefined,
      timeInForce: hasTerms ? TIMES_IN_FORCE(decision.timeInForce) : undefined,
      quantity: Number.isFinite(decision.quantity) ? decision.quantity : 'INVALID',
      price: priceOf(decision.priceNanos),
      stopPrice: priceOf(decision.stopPriceNanos),
      verdict: reason === Reason.None ? 'forwarded' : 'rejected',
      reason: REASONS(reason),
      cause: CAUSES(decision.cause),
      ...(decision.exchangeCheck !== 0 && { details: { exchangeCheck: EXCHANGE_CHECKS(decision.exchangeCheck) } }),
      ...(opensAtMs !== undefined && { details: { opensAt: new Date(opensAtMs).toISOString() } }),
      bound: formatBound(decision),
      status: STATUSES(decision.status),
      lower: priceOf(decision.lowerNanos),
      upper: priceOf(decision.upperNanos),
    };
  }

  private ofRestatement(order: Outline): Entry {
    return {
      record: 'restatement',
      by: 'venue',
      login: this.logins[order.loginId],
      orderId: order.orderId,
      ...this.names(order),
      side: SIDES(order.side),
      quantity: order.quantity,
      price: priceOf(order.priceNanos),
      stopPrice: priceOf(order.stopPriceNanos),
      filled: order.filled,
    };
  }

  private ofFillMark(fill: FillMark): Entry {
    const { flags, isEarlier } = fill;
    return {
      record: 'fill',
      login: this.logins[fill.loginId],
      orderId: fill.orderId,
      ...this.names(fill),
      quantity: fill.quantity,
      price: priceOf(fill.priceNanos),
      details: { estimate: (flags & FillFlag.Estimate) !== 0, heldOvernight: isEarlier },
    };
  }

  /** One that no router hears of is a leg, a trade from elsewhere, or the late report of a fill that was booked. */
  private ofExecution(execution: Execution): Entry {
    return {
      record: execution.reportSequence > 0 ? 'execution' : 'brokerReport',
      action: KINDS(execution.kind),
      login: this.logins[execution.loginId],
      requestId: execution.requestId,
      orderId: execution.orderId,
      ...this.names(execution),
      side: SIDES(execution.side),
      quantity: execution.quantity || undefined,
      price: priceOf(execution.priceNanos),
      filled: execution.filledQuantity,
      leaves: execution.leavesQuantity,
      execId: stringOf(execution.execId) || undefined,
      refExecId: stringOf(execution.refExecId) || undefined,
      pricingDate: execution.pricingDay ? dateOfDay(execution.pricingDay) : undefined,
      text: stringOf(execution.text) || undefined,
    };
  }
}

/** A note about an account or a login is found by the filter for it. */
function ofNote(note: Note): Entry {
  const { action, by, ...details } = note;
  const { account, login, orderId } = subjectsOf(note);
  return { record: 'note', action, by, login, orderId, account, details };
}

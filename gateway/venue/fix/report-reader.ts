import { createHash } from 'node:crypto';
import { Trait } from '../../core/codes.js';
import { type EventDetails, VenueEvent } from '../../engine/instruction.js';
import { DAY_MS, dayOfDate } from '../../units/days.js';
import { ExecutionKind, Side } from '../../wire/codes.js';
import type { VenueHost } from '../link.js';
import type { RequestKey } from './client-order-id.js';
import type { InstrumentNames } from './instrument-names.js';
import type { FixMessage } from './message.js';
import { State, Tag } from './protocol.js';
import { isMarkedAsLeg, isMarkedAsWhole, OVER, PENDING, statusOf, WORKING } from './report-kinds.js';
import { brokerIdIn } from './report-subject.js';
import { entryOf, type FixSettings } from './settings.js';

/** FIX's sides: buy, sell, buy minus, sell plus, sell short and sell short exempt. */
const SIDES: Record<string, Side | undefined> = {
  1: Side.Buy,
  2: Side.Sell,
  3: Side.Buy,
  4: Side.Sell,
  5: Side.Sell,
  6: Side.Sell,
};
const TRADE_KINDS = {
  [State.Trade]: ExecutionKind.Filled,
  [State.TradeCorrect]: ExecutionKind.Corrected,
  [State.TradeCancel]: ExecutionKind.Busted,
};
/** Midnight in Chicago has passed by then, in UTC, and its morning has not. */
const CHICAGO_NIGHT_MS = 6 * 3_600_000;

export type TradeType = keyof typeof TRADE_KINDS;

/** Reads the figures of an ExecutionReport into an event, which is valid until the next one. */
export class ReportReader {
  private readonly event = new VenueEvent();
  /** By the broker's name in capitals, as an exchange may echo it. */
  private readonly accountsByAlias = new Map<string, string[]>();

  constructor(
    private readonly settings: FixSettings,
    private readonly names: InstrumentNames,
    private readonly host: VenueHost,
  ) {
    for (const [account, alias] of Object.entries(settings.accounts)) {
      this.accountsByAlias.set(alias.toUpperCase(), [
        ...(this.accountsByAlias.get(alias.toUpperCase()) ?? []),
        account,
      ]);
    }
  }

  /** The accounts that the broker's name may stand for. */
  accountIdsIn(report: FixMessage): number[] {
    const name = report.get(Tag.Account, 'utf8') ?? '';
    const own = entryOf(this.settings.accounts, name) === undefined ? [name] : [];
    const accounts = [...(this.accountsByAlias.get(name.toUpperCase()) ?? []), ...own];
    return accounts.map((account) => this.host.accountIdOf(account)).filter((id) => id !== 0);
  }

  /** For a report that is not a trade. */
  read(kind: ExecutionKind, report: FixMessage, key: RequestKey): VenueEvent {
    const ownId = this.host.instrumentOfOrder(key);
    const event = this.begin(kind, report, key, ownId || this.names.instrumentIn(report, 0), ownId);
    const ends = kind === ExecutionKind.Canceled || kind === ExecutionKind.Expired || kind === ExecutionKind.StatusGone;
    const { details } = event;
    if (ends) event.leavesQuantity = -1;
    if (ends) event.traits &= ~(Trait.Working | Trait.Done);
    details.tradeDay = this.dayOfTrade(report);
    return event;
  }

  /** Throws if it cannot be booked. */
  readTrade(type: TradeType, report: FixMessage, key: RequestKey): VenueEvent {
    const kind = TRADE_KINDS[type];
    const ownId = key.loginId === 0 ? 0 : this.host.instrumentOfOrder(key);
    const instrumentId = this.names.instrumentIn(report, ownId);
    const event = this.begin(kind, report, key, instrumentId, ownId);
    event.quantity = kind === ExecutionKind.Busted ? report.count(Tag.LastQty) || 0 : report.requiredCount(Tag.LastQty);
    event.priceNanos = report.scaled(Tag.LastPx, this.names.placesOf(instrumentId || ownId));
    event.execId.set(report.get(Tag.ExecID, 'utf8') ?? `seq-${report.sequence}`);
    event.traits |= (isMarkedAsLeg(report) ? Trait.Leg : 0) | (isMarkedAsWhole(report) ? Trait.Whole : 0);
    if (kind === ExecutionKind.Filled) {
      event.details.tradeDay = this.dayOfTrade(report);
      return event;
    }
    const refExecId = report.get(Tag.ExecRefID, 'utf8');
    if (refExecId === undefined) throw report.faultIn(Tag.ExecRefID);
    event.refExecId.set(refExecId);
    // The TradeDate of a bust is the trade's. It stands in for the bust's own only if that was missed, and has no time.
    const [ownDay, tradeDay] = [this.dayByTime(report), this.dayOfTrade(report)];
    event.details.tradeDay = ownDay >= tradeDay ? ownDay : event.traits & Trait.MayBeRepeat ? tradeDay : 0;
    // Its states may be an echo of the trade's too.
    event.traits |= Trait.Interim | (OVER.has(statusOf(report)) ? Trait.Done : 0);
    return event;
  }

  private begin(kind: ExecutionKind, report: FixMessage, key: RequestKey, instrumentId: number, ownId: number) {
    const event = this.event.begin(kind, key.loginId, key.orderId);
    const places = this.names.placesOf(ownId || instrumentId);
    const accountIds = this.accountIdsIn(report);
    const details: EventDetails = {
      orderQuantity: report.count(Tag.OrderQty) || 0,
      orderPriceNanos: report.scaled(Tag.Price, places),
      accountId: accountIds.length === 1 ? accountIds[0] : 0,
      instrumentId,
      side: SIDES[report.count(Tag.Side)] ?? Side.Unspecified,
      tradeDay: 0,
      elsewhereId: 0,
    };
    event.revision = key.revision;
    event.filledQuantity = statedIn(report, Tag.CumQty);
    event.leavesQuantity = OVER.has(statusOf(report)) ? -1 : statedIn(report, Tag.LeavesQty);
    event.stopPriceNanos = report.scaled(Tag.StopPx, places) || NaN;
    event.averagePriceNanos = report.scaled(Tag.AvgPx, places);
    event.traits = traitsOf(report, event, details);
    if (event.traits & Trait.Done && event.filledQuantity <= 0) event.filledQuantity = details.orderQuantity || -1;
    event.text.set(report.text ?? '');
    return Object.assign(event, { details });
  }

  /** Some brokers date an evening's trade by the calendar. Its time then shows that the next day had begun. */
  private dayOfTrade(report: FixMessage): number {
    const dateMs = DAY_MS * dayOfDate(report.get(Tag.TradeDate)?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') ?? '');
    if (Number.isNaN(dateMs)) return this.dayByTime(report);
    const [morningMs, timeMs] = [dateMs + CHICAGO_NIGHT_MS, report.timeMs(Tag.TransactTime)];
    return this.host.tradeDayAt(timeMs > morningMs && timeMs < morningMs + DAY_MS ? timeMs : morningMs);
  }

  private dayByTime(report: FixMessage): number {
    const timeMs = report.timeMs(Tag.TransactTime) || report.timeMs(Tag.OrigSendingTime);
    return timeMs > 0 ? this.host.tradeDayAt(timeMs) : 0;
  }
}

/** A number that stands for the broker's order, the same in every session. */
export function elsewhereIdOf(report: FixMessage): number {
  const name = brokerIdIn(report) ?? report.get(Tag.ClOrdID) ?? report.get(Tag.Account) ?? '';
  return createHash('sha256').update(name).digest().readUIntBE(0, 6) + 1;
}

function statedIn(report: FixMessage, tag: Tag): number {
  const quantity = report.count(tag);
  return Number.isNaN(quantity) ? -1 : quantity;
}

function traitsOf(report: FixMessage, { filledQuantity, leavesQuantity }: VenueEvent, details: EventDetails): number {
  const status = statusOf(report);
  const isUsedUp = leavesQuantity === 0 && details.orderQuantity > 0 && filledQuantity >= details.orderQuantity;
  const isDone = isUsedUp || (status === State.Filled && leavesQuantity <= 0);
  const isWorking = !isDone && (WORKING.has(status) || PENDING.has(status));
  const isInterim = PENDING.has(status) || PENDING.has(report.get(Tag.ExecType) as State | undefined);
  return (
    (isDone ? Trait.Done : 0) |
    (isWorking ? Trait.Working : 0) |
    (isInterim ? Trait.Interim : 0) |
    (report.flag(Tag.PossDupFlag) || report.flag(Tag.PossResend) ? Trait.MayBeRepeat : 0)
  );
}

import { InstrumentKind, Trait } from '../../core/codes.js';
import type { VenueHost } from '../link.js';
import type { FixMessage } from './message.js';
import { Tag } from './protocol.js';
import { isMarkedAsLeg, isTrade, typeOf } from './report-kinds.js';
import { elsewhereIdOf, type ReportReader } from './report-reader.js';

/** Books the trades of orders that were entered elsewhere for the gateway's accounts. */
export class OtherFills {
  constructor(
    private readonly reader: ReportReader,
    private readonly host: VenueHost,
  ) {}

  read(report: FixMessage): void {
    const type = typeOf(report);
    const accountIds = isTrade(type) ? this.reader.accountIdsIn(report) : [];
    if (!isTrade(type) || accountIds.length === 0) return;
    const ids = idsIn(report);
    if (accountIds.length > 1) return this.host.dispute('a trade from elsewhere may be in several accounts', ids);
    if (ids.execId === undefined) return this.host.dispute('a trade from elsewhere has no ExecID', ids);

    const event = this.reader.readTrade(type, report, { loginId: 0, orderId: elsewhereIdOf(report), revision: 0 });
    const instrumentId = event.details?.instrumentId ?? 0;
    const isKnown = instrumentId !== 0 && !(isMarkedAsLeg(report) && this.isSpread(instrumentId));
    if (!isKnown && event.refExecId.length === 0)
      return this.host.log.warn(ids, 'A trade from elsewhere is in no instrument that the gateway knows');
    // What the order had traded before, and what it still has working, are not the gateway's to follow.
    event.filledQuantity = event.leavesQuantity = -1;
    event.traits = (event.traits & (Trait.Leg | Trait.Whole)) | Trait.Elsewhere;
    this.host.receive(event);
  }

  private isSpread(instrumentId: number): boolean {
    return this.host.instrumentOf(instrumentId).kind === InstrumentKind.Spread;
  }
}

export function idsIn(report: FixMessage): Record<string, string | undefined> {
  const tags = {
    clOrdId: Tag.ClOrdID,
    brokerOrderId: Tag.OrderID,
    execId: Tag.ExecID,
    account: Tag.Account,
    symbol: Tag.Symbol,
  };
  return Object.fromEntries(Object.entries(tags).map(([name, tag]) => [name, report.get(tag, 'utf8')]));
}
